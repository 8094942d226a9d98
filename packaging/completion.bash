# Bash completion for texact. Commands, options and cases come from the program itself.
_texact() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} choices=
    if ((COMP_CWORD == 1)); then
        choices=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
    elif [[ $previous == --device ]]; then
        choices="gl gles vulkan opencl"
    elif [[ $previous == --profile ]]; then
        choices="legal strict"
    elif [[ $word == -* ]]; then
        choices=$("$program" "$command" --help 2>/dev/null | sed -n 's/^ ....\(--[a-z-]*\) .*/\1/p')
    elif [[ $command == golden ]] && ((COMP_CWORD == 2)); then
        choices="check regen export"
    elif [[ $word == texact.* ]]; then
        choices=$("$program" list "$word*" 2>/dev/null)
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _texact texact
