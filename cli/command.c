#include "command.h"
#include "names.h"
#include "parallel.h"
#include "text.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FIRST_LONG_OPTION 256

static void print_help(const cli_command *const command)
{
    printf("Usage: texact %s%s%s%s\n\n%s\n\nOptions:\n", command->name, *command->operands ? " " : "",
           command->operands, command->options[0].name ? " [OPTION]..." : "", command->summary);
    for (const cli_option *option = command->options; option->name; option++) {
        char form[64] = "    ";
        if (option->letter)
            snprintf(form, sizeof form, "-%c, ", option->letter);
        tx_text_append(form, sizeof form, "--%s %s", option->name, option->value ? option->value : "");
        printf("  %-26s %s\n", form, option->help);
    }
    printf("  %-26s %s\n\nExample:\n  %s\n", "-h, --help", "show this help", command->example);
}

static int refuse_option(const cli_command *const command, const char *const given, const bool lacks_value)
{
    const char *names[TX_COUNT(command->options)];
    for (size_t i = 0; i < TX_COUNT(names); i++)
        names[i] = command->options[i].name;
    const char *const guess = lacks_value ? NULL : tx_name_suggest(names, given + strspn(given, "-"));
    fprintf(stderr, lacks_value ? "texact: %s needs a value" : "texact: unknown option %s", given);
    if (guess)
        fprintf(stderr, "; did you mean --%s?\n", guess);
    else
        fprintf(stderr, "; see 'texact %s --help'\n", command->name);
    return CLI_BAD_INPUT;
}

/* Returns an exit status, or -1 to go on. */
static int parse(cli_arguments *const arguments, const int argc, char **const argv)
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
    for (int code = getopt_long(argc, argv, letters, known, NULL); code != -1;
         code = getopt_long(argc, argv, letters, known, NULL)) {
        if (code == '?' && optopt > 0 && optopt < FIRST_LONG_OPTION)
            return refuse_option(command, (const char[]){'-', (char)optopt, '\0'}, false);
        if (code == '?' || code == ':')
            return refuse_option(command, argv[optind - 1], code == ':');
        if (code == 'h') {
            print_help(command);
            return CLI_OK;
        }
        const cli_option *option = command->options;
        while (option->letter != code && option - command->options != code - FIRST_LONG_OPTION)
            option++;
        if (optarg && !*optarg)
            return refuse_option(command, tx_path_format("--%s", option->name).text, true);
        arguments->names[arguments->option_count] = option->name;
        arguments->values[arguments->option_count++] = optarg ? optarg : "";
    }
    arguments->operands = (const char *const *)argv + optind;
    arguments->operand_count = (size_t)(argc - optind);
    if (arguments->operand_count >= command->least && arguments->operand_count <= command->most)
        return -1;
    fprintf(stderr, "texact: too %s arguments\nUsage: texact %s %s\nExample: %s\n",
            arguments->operand_count < command->least ? "few" : "many", command->name, command->operands,
            command->example);
    return CLI_BAD_INPUT;
}

int cli_dispatch(const cli_command *const command, const char *const program, const int argc,
                 char **const argv)
{
    const char **const room = calloc(2 * (size_t)argc, sizeof *room);
    if (!room)
        return cli_exit(TX_NO_MEMORY, &(const tx_error){"out of memory"});
    cli_arguments arguments = {.command = command, .program = program, .names = room, .values = room + argc};
    int status = parse(&arguments, argc, argv);
    if (status < 0)
        status = command->run(&arguments);
    free(room);
    return status;
}

const char *cli_nth_value(const cli_arguments *const arguments, const char *const name, size_t n)
{
    for (size_t i = 0; i < arguments->option_count; i++)
        if (strcmp(arguments->names[i], name) == 0 && n-- == 0)
            return arguments->values[i];
    return NULL;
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
    const long value = strtol(text, &end, 10);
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

tx_status cli_profile(const cli_arguments *const arguments, bool *const strict, tx_error *const error)
{
    static const char *const PROFILES[] = {"legal", "strict", NULL};
    unsigned profile = 0;
    TX_TRY(cli_choice(arguments, "profile", PROFILES, &profile, error));
    *strict = profile == 1;
    return TX_OK;
}

tx_status cli_timeout(const cli_arguments *const arguments, double *const out, tx_error *const error)
{
    const char *const text = cli_value(arguments, "timeout");
    char *end = "";
    *out = text ? strtod(text, &end) : 60;
    return !*end && *out > 0 && *out < 1e9
               ? TX_OK
               : TX_FAIL(error, TX_INVALID, "--timeout takes a positive number of seconds, not \"%s\"", text);
}

tx_status cli_threads(const cli_arguments *const arguments, int32_t *const out, tx_error *const error)
{
    *out = tx_processor_count();
    return cli_integer(arguments, "threads", 1, 256, out, error);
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

static tx_path near_program(const char *const in_build_tree, const char *const installed)
{
    tx_path program = {""};
    if (readlink("/proc/self/exe", program.text, sizeof program.text - 1) < 0)
        program.text[0] = '\0';
    const tx_path marker = tx_path_beside(program.text, "CMakeCache.txt");
    const tx_path folder =
        tx_path_beside(program.text, tx_file_exists(marker.text) ? in_build_tree : installed);
    tx_path real;
    return realpath(folder.text, real.text) ? real : folder;
}

tx_path cli_adapter_folder(void)
{
    return near_program("adapters", TX_INSTALLED_ADAPTERS);
}
tx_path cli_golden_folder(void)
{
    return near_program(TX_SOURCE_GOLDENS, TX_INSTALLED_GOLDENS);
}
