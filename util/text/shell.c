#include "util/text/shell.h"

#include "util/text/text.h"

#include <ctype.h>
#include <string.h>

#define POSIX_PLAIN "_-+=.,:/"
#define POWERSHELL_PLAIN "_-+=.:/\\"

static bool is_plain(const char letter, const char *const punctuation)
{
    return isalnum((unsigned char)letter) || strchr(punctuation, letter);
}

static bool needs_quotes(const tx_shell shell, const char *const word)
{
    for (const char *letter = word; *letter; letter++)
        if (!is_plain(*letter, shell == TX_POWERSHELL ? POWERSHELL_PLAIN : POSIX_PLAIN))
            return true;
    /* PowerShell cuts "-a.json" in two. */
    return !*word || (shell == TX_POWERSHELL && *word == '-' && strpbrk(word, ".:"));
}

static void quote_for_posix(char *const text, const size_t size, const char *const word)
{
    /* Every shell has printf, which lets the command itself stay one line of text. */
    const bool printable = tx_text_is_printable(word);
    tx_text_append(text, size, printable ? "'" : "\"$(printf -- '");
    for (const char *letter = word; *letter; letter++) {
        if (!printable && !is_plain(*letter, POSIX_PLAIN))
            tx_text_append(text, size, "\\%03o", (unsigned char)*letter);
        else if (*letter == '\'')
            tx_text_append(text, size, "'\\''");
        else
            tx_text_append(text, size, "%c", *letter);
    }
    tx_text_append(text, size, printable ? "'" : "')\"");
}

/* PowerShell takes the typographic single quotes, U+2018 to U+201B, for quotes too. */
static int quote_length(const char *const text)
{
    if (strncmp(text, "\xe2\x80", 2) == 0 && text[2] && strchr("\x98\x99\x9a\x9b", text[2]))
        return 3;
    return *text == '\'';
}

static void quote_for_powershell(char *const text, const size_t size, const char *const word)
{
    const bool printable = tx_text_is_printable(word);
    tx_text_append(text, size, printable ? "'" : "('");
    for (const char *letter = word; *letter; letter++) {
        tx_text_append(text, size, "%.*s", quote_length(letter), letter);
        if (iscntrl((unsigned char)*letter))
            tx_text_append(text, size, "' + [char]%d + '", *letter);
        else
            tx_text_append(text, size, "%c", *letter);
    }
    tx_text_append(text, size, printable ? "'" : "')");
}

void tx_shell_append_word(const tx_shell shell, char *const command, const size_t size,
                          const char *const word)
{
    const bool quoted = needs_quotes(shell, word),
               is_program = !*command || command[strlen(command) - 1] == ';';
    /* Without the call operator, PowerShell would print a quoted program's name. */
    tx_text_append(command, size, "%s%s", *command ? " " : "",
                   is_program && quoted && shell == TX_POWERSHELL ? "& " : "");
    if (!quoted)
        tx_text_append(command, size, "%s", word);
    else if (shell == TX_POWERSHELL)
        quote_for_powershell(command, size, word);
    else
        quote_for_posix(command, size, word);
}

void tx_shell_append_variable(const tx_shell shell, char *const command, const size_t size,
                              const char *const name, const char *const value)
{
    const size_t before = strlen(command);
    for (const char *letter = name; *letter; letter++)
        if (!is_plain(*letter, "_"))
            return;
    tx_text_append(command, size, "%s%s%s=", before ? " " : "", shell == TX_POWERSHELL ? "$env:" : "", name);
    if (shell == TX_POWERSHELL) {
        quote_for_powershell(command, size, value);
        tx_text_append(command, size, ";");
    } else if (needs_quotes(shell, value)) {
        quote_for_posix(command, size, value);
    } else {
        tx_text_append(command, size, "%s", value);
    }
    if (strlen(command) + 1 == size)
        command[before] = '\0';
}
