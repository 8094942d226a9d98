#include "cli/command.h"
#include "conformance/case/names.h"
#include "conformance/files/cases/picture_views.h"

#include "util/os/libc.h"
#include "util/text/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_LONG_OPTION 256
#define HELP_WIDTH 80
#define HELP_INDENT 26

void cli_print_wrapped(const char *text, size_t column, const size_t indent)
{
    while (*text) {
        size_t length = strcspn(text, "\n");
        if (column + length > HELP_WIDTH) {
            const char *const space =
                column < HELP_WIDTH ? memrchr(text, ' ', HELP_WIDTH - column + 1) : NULL;
            length = space ? (size_t)(space - text) : strcspn(text, " \n");
        }
        printf("%.*s\n", (int)length, text);
        text += length + (text[length] != '\0');
        column = indent;
        if (*text)
            printf("%*s", (int)indent, "");
    }
}

static void print_option(const cli_option *const option)
{
    char form[64] = "    ";
    if (option->letter)
        snprintf(form, sizeof form, "-%c, ", option->letter);
    tx_text_append(form, sizeof form, "--%s %s", option->name, option->value ? option->value : "");
    const int column = printf(" %-*s ", HELP_INDENT - 2, form);
    cli_print_wrapped(option->help, (size_t)column, HELP_INDENT);
}

static void print_help(const cli_command *const command)
{
    printf("Usage: texact %s%s%s%s\n\n", command->name, *command->operands ? " " : "", command->operands,
           command->options[0].name ? " [OPTION]..." : "");
    cli_print_wrapped(command->summary, 0, 0);
    puts("\nOptions:");
    for (const cli_option *option = command->options; option->name; option++)
        print_option(option);
    print_option(&(const cli_option){"help", NULL, "show this help", 'h'});
    printf("\nExample:\n  %s\n", command->example);
}

/* Only the first mistake is kept. */
static void refuse_option(const cli_command *const command, const char *const given, const bool lacks_value,
                          tx_error *const mistake)
{
    const char *names[TX_COUNT(command->options)];
    for (size_t i = 0; i < TX_COUNT(names); i++)
        names[i] = command->options[i].name;
    const char *const guess = lacks_value ? NULL : tx_name_suggest(names, given + strspn(given, "-"));
    if (mistake->message[0])
        return;
    tx_error_set(mistake, lacks_value ? "%s needs a value" : "unknown option %s", given);
    if (guess)
        tx_error_set(mistake, "%s; did you mean --%s?", mistake->message, guess);
    else if (*command->name)
        tx_error_set(mistake, "%s; see 'texact %s --help'", mistake->message, command->name);
}

/* Reads on after a mistake, so that the command can learn where its output was to go. */
static void parse(cli_arguments *const arguments, const int argc, char **const argv, bool *const wants_help,
                  tx_error *const mistake)
{
    const cli_command *const command = arguments->command;
    struct option known[TX_COUNT(command->options) + 1] = {{"help", no_argument, NULL, 'h'}};
    char letters[3 * TX_COUNT(command->options)] = ":h";
    for (int i = 0; command->options[i].name; i++) {
        const cli_option *const option = &command->options[i];
        known[i + 1] = (struct option){option->name, option->value != NULL, NULL, FIRST_LONG_OPTION + i};
        if (option->letter)
            tx_text_append(letters, sizeof letters, option->value ? "%c:" : "%c", option->letter);
    }
    /* The page runs one command after another. */
    optind = 0;
    for (int code = getopt_long(argc, argv, letters, known, NULL); code != -1;
         code = getopt_long(argc, argv, letters, known, NULL)) {
        const cli_option *option = command->options;
        while (option->name && option->letter != code &&
               option - command->options != code - FIRST_LONG_OPTION)
            option++;
        if (code == '?' && optopt > 0 && optopt < FIRST_LONG_OPTION) {
            refuse_option(command, (const char[]){'-', (char)optopt, '\0'}, false, mistake);
        } else if (code == '?' || code == ':') {
            refuse_option(command, argv[optind - 1], code == ':', mistake);
        } else if (code == 'h') {
            *wants_help = true;
        } else if (optarg && !*optarg) {
            refuse_option(command, tx_path_format("--%s", option->name).text, true, mistake);
        } else {
            arguments->names[arguments->option_count] = option->name;
            arguments->values[arguments->option_count++] = optarg ? optarg : "";
        }
    }
}

/* Windows' shells leave wildcards to the program. Where a glob may be of cases, only a path is one of files.
 */
static bool add_operand(const cli_command *const command, const char *const word, tx_paths *const operands)
{
    const bool is_path =
        tx_path_name(word) != word || tx_path_ends_with(word, ".json") || tx_names_picture(word);
    const bool expands = strpbrk(word, "*?") && (is_path || !command->takes_globs) && !tx_file_exists(word);
    tx_paths matches = expands ? tx_paths_matching(word) : (tx_paths){0};
    bool added = matches.count || tx_paths_add(operands, word);
    for (size_t i = 0; i < matches.count && added; i++)
        added = tx_paths_add(operands, matches.items[i]);
    tx_paths_destroy(&matches);
    return added;
}

static void take_operands(cli_arguments *const arguments, const int argc, char **const argv,
                          tx_paths *const operands, tx_error *const mistake)
{
    const cli_command *const command = arguments->command;
    for (int i = optind; i < argc; i++)
        if (!add_operand(command, argv[i], operands))
            tx_error_set(mistake, "out of memory");
    arguments->operands = (const char *const *)operands->items;
    arguments->operand_count = operands->count;
    if (!mistake->message[0] &&
        (arguments->operand_count < command->least || arguments->operand_count > command->most))
        tx_error_set(mistake, "too %s arguments; the usage is 'texact %s %s', as in: %s",
                     arguments->operand_count < command->least ? "few" : "many", command->name,
                     command->operands, command->example);
}

static void note_inputs(const cli_arguments *const arguments)
{
    static const char *const INPUT_OPTIONS[] = {"caselist", "baseline",           "skips",
                                                "flakes",   "deqp-caselist-file", NULL};
    for (size_t i = 0; i < arguments->operand_count; i++)
        tx_guard_note_input(arguments->guard, arguments->operands[i]);
    for (size_t i = 0; i < arguments->option_count; i++)
        if (tx_name_find(INPUT_OPTIONS, arguments->names[i]) >= 0)
            tx_guard_note_input(arguments->guard, arguments->values[i]);
}

int cli_dispatch(const cli_command *const command, const char *const program, const int argc,
                 char **const argv)
{
    /* Short flags may share one argument. */
    size_t room = 0;
    for (int i = 0; i < argc; i++)
        room += strlen(argv[i]) + 1;
    const char **const given = calloc(2 * room + 1, sizeof *given);
    if (!given)
        return cli_exit(TX_NO_MEMORY, &(const tx_error){"out of memory"});
    tx_guard guard = {.inputs = json_object(), .remedy = "move it, choose another --out, or add --overwrite"};
    cli_arguments arguments = {
        .command = command, .program = program, .names = given, .values = given + room, .guard = &guard};
    tx_error mistake = {""};
    bool wants_help = false;
    int status = CLI_OK;
    tx_paths operands = {0};
    parse(&arguments, argc, argv, &wants_help, &mistake);
    take_operands(&arguments, argc, argv, &operands, &mistake);
    guard.overwrites = cli_value(&arguments, "overwrite") != NULL;
    note_inputs(&arguments);
    if (wants_help) {
        print_help(command);
    } else if (!mistake.message[0]) {
        status = command->run(&arguments);
    } else {
        if (command->refused)
            command->refused(&arguments, mistake.message);
        status = cli_exit(TX_INVALID, &mistake);
    }
    /* git bisect would take either for a bad commit. */
    if ((status == CLI_BAD_INPUT || status == CLI_NOTHING_JUDGED) && cli_value(&arguments, "bisect"))
        status = CLI_SKIP_COMMIT;
    json_decref(guard.inputs);
    tx_paths_destroy(&operands);
    free(given);
    return status;
}

tx_status cli_values(const cli_arguments *const arguments, const char *const name, const size_t most,
                     const char **const out, size_t *const count, tx_error *const error)
{
    *count = 0;
    for (size_t i = 0; i < arguments->option_count; i++) {
        if (strcmp(arguments->names[i], name) != 0)
            continue;
        if (*count == most)
            return TX_FAIL(error, TX_INVALID, "--%s may be given %zu times at most", name, most);
        out[(*count)++] = arguments->values[i];
    }
    return TX_OK;
}

const char *cli_value(const cli_arguments *const arguments, const char *const name)
{
    for (size_t i = arguments->option_count; i-- > 0;)
        if (strcmp(arguments->names[i], name) == 0)
            return arguments->values[i];
    return NULL;
}

tx_status cli_integer(const cli_arguments *const arguments, const char *const name, const int32_t least,
                      const int32_t most, int32_t *const out, tx_error *const error)
{
    const char *const text = cli_value(arguments, name);
    if (!text)
        return TX_OK;
    char *end;
    const long long value = strtoll(text, &end, 10);
    if (*end || value < least || value > most)
        return TX_FAIL(error, TX_INVALID, "--%s takes a whole number from %d to %d, not \"%s\"", name, least,
                       most, text);
    *out = (int32_t)value;
    return TX_OK;
}

tx_status cli_number(const cli_arguments *const arguments, const char *const name, const double least,
                     const double most, double *const out, tx_error *const error)
{
    const char *const text = cli_value(arguments, name);
    if (!text)
        return TX_OK;
    char *end;
    const double value = strtod(text, &end);
    if (*end || !(value >= least && value <= most))
        return TX_FAIL(error, TX_INVALID, "--%s takes a number from %g to %g, not \"%s\"", name, least, most,
                       text);
    *out = value;
    return TX_OK;
}

tx_status cli_choice(const cli_arguments *const arguments, const char *const name,
                     const char *const choices[], unsigned *const out, tx_error *const error)
{
    const char *const text = cli_value(arguments, name);
    if (!text)
        return TX_OK;
    char advice[512];
    const int32_t found = tx_name_find(choices, text);
    tx_name_advise(choices, text, advice, sizeof advice);
    if (found < 0)
        return TX_FAIL(error, TX_INVALID, "--%s: unknown value \"%s\"; %s", name, text, advice);
    *out = (unsigned)found;
    return TX_OK;
}

tx_status cli_required(const cli_arguments *const arguments, const char *const name, const char **const out,
                       tx_error *const error)
{
    *out = cli_value(arguments, name);
    return *out ? TX_OK
                : TX_FAIL(error, TX_INVALID, "%s needs --%s, as in: %s", arguments->command->name, name,
                          arguments->command->example);
}

int cli_exit(const tx_status status, const tx_error *const error)
{
    if (status == TX_OK)
        return CLI_OK;
    tx_error shown = *error;
    tx_text_sanitise(shown.message);
    fflush(stdout);
    fprintf(stderr, "texact: %s\n", shown.message);
    if (status == TX_UNSUPPORTED)
        return CLI_NOTHING_JUDGED;
    return status == TX_DEVICE_ERROR || status == TX_TIMEOUT ? CLI_DEVIATION : CLI_BAD_INPUT;
}

tx_path cli_golden_folder(void)
{
    return tx_program_file(TX_SOURCE_GOLDENS, TX_INSTALLED_GOLDENS);
}
