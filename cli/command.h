/* Commands and their arguments. */
#ifndef TX_COMMAND_H
#define TX_COMMAND_H

#include "conformance/files/output.h"
#include "util/common.h"

enum { CLI_OK, CLI_DEVIATION, CLI_BAD_INPUT, CLI_NOTHING_JUDGED, CLI_SKIP_COMMIT = 125 };

typedef struct cli_option {
    const char *name;
    const char *value; /* what it takes, or NULL for a flag */
    const char *help;
    char letter; /* its short form, or 0 */
} cli_option;

typedef struct cli_arguments cli_arguments;

typedef struct cli_command {
    const char *name, *operands, *summary, *example;
    size_t least, most; /* operands */
    bool takes_globs;   /* of cases' names, among them */
    int (*run)(const cli_arguments *arguments);
    cli_option options[40];
    /* Called instead of `run`, with what could be read, if the command line is wrong. May be NULL. */
    void (*refused)(const cli_arguments *arguments, const char *message);
} cli_command;

struct cli_arguments {
    const cli_command *command;
    const char *program;
    const char *const *operands;
    size_t operand_count;
    const char **names, **values; /* of the options given, in order */
    size_t option_count;
    const tx_guard *guard; /* knows --overwrite, and takes each file that an argument names for an input */
};

extern const cli_command cli_devices, cli_list, cli_show, cli_sample, cli_render, cli_run, cli_judge,
    cli_golden, cli_pyramid, cli_probe, cli_reduce, cli_reproduce, cli_hunt, cli_merge, cli_diff, cli_report,
    cli_selftest;

/* Parses a command's arguments (argv[0] is its name) and runs it, or prints its help. */
int cli_dispatch(const cli_command *command, const char *program, int argc, char **argv);

/* The last value given for an option; "" for a flag; NULL if it was not given. */
const char *cli_value(const cli_arguments *arguments, const char *name);

/* All the values given for a repeatable option. Fails if there are more than `most`. */
tx_status cli_values(const cli_arguments *arguments, const char *name, size_t most, const char **out,
                     size_t *count, tx_error *error);

/* Each leaves *out alone if the option was not given. */
tx_status cli_integer(const cli_arguments *arguments, const char *name, int32_t least, int32_t most,
                      int32_t *out, tx_error *error);
tx_status cli_number(const cli_arguments *arguments, const char *name, double least, double most, double *out,
                     tx_error *error);
tx_status cli_choice(const cli_arguments *arguments, const char *name, const char *const choices[],
                     unsigned *out, tx_error *error);

tx_status cli_required(const cli_arguments *arguments, const char *name, const char **out, tx_error *error);

/* Prints text that starts at `column`, breaking its lines at spaces to fit 80 columns. */
void cli_print_wrapped(const char *text, size_t column, size_t indent);

/* Prints the error, if any, and returns the exit status that goes with it. */
int cli_exit(tx_status status, const tx_error *error);

/* Where the program's own goldens are, whether it runs from its build tree or installed. */

tx_path cli_golden_folder(void);

/* What a double click does: it runs the smoke set, and shows the report. */
int cli_desktop(const char *program);

/* Answers as a dEQP test binary does. */
int cli_deqp(int argc, char **argv);

#endif
