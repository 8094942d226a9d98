/* Commands and their arguments. */
#ifndef TX_COMMAND_H
#define TX_COMMAND_H

#include "common.h"
#include "file.h"

enum { CLI_OK, CLI_DEVIATION, CLI_BAD_INPUT, CLI_NOTHING_JUDGED };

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
    int (*run)(const cli_arguments *arguments);
    cli_option options[24];
} cli_command;

struct cli_arguments {
    const cli_command *command;
    const char *program;
    const char *const *operands;
    size_t operand_count;
    const char **names, **values; /* of the options given, in order */
    size_t option_count;
};

#define CLI_DEVICE_OPTION                                                                   \
    {                                                                                       \
        "device", "ID", "the device to use, as 'texact devices' lists it, or model:NAME", 0 \
    }
#define CLI_TIMEOUT_OPTION                                                \
    {                                                                     \
        "timeout", "S", "seconds that a driver gets for one case (60)", 0 \
    }
#define CLI_VALIDATE_OPTION                                                                              \
    {                                                                                                    \
        "validate", NULL, "turn on the Vulkan validation layer and KHR_debug; a complaint is a crash", 0 \
    }
#define CLI_THREADS_OPTION                                      \
    {                                                           \
        "threads", "N", "threads to use (one a processor)", 'j' \
    }

extern const cli_command cli_devices, cli_list, cli_show, cli_sample, cli_render, cli_run, cli_judge,
    cli_golden, cli_pyramid, cli_probe, cli_reduce, cli_merge, cli_diff, cli_report, cli_selftest;

/* Parses a command's arguments (argv[0] is its name) and runs it, or prints its help. */
int cli_dispatch(const cli_command *command, const char *program, int argc, char **argv);

/* The last value given for an option; "" for a flag; NULL if it was not given. */
const char *cli_value(const cli_arguments *arguments, const char *name);

/* The nth value given for a repeatable option, or NULL. */
const char *cli_nth_value(const cli_arguments *arguments, const char *name, size_t n);

/* Each leaves *out alone if the option was not given. */
tx_status cli_integer(const cli_arguments *arguments, const char *name, int32_t least, int32_t most,
                      int32_t *out, tx_error *error);
tx_status cli_number(const cli_arguments *arguments, const char *name, double least, double most, double *out,
                     tx_error *error);
tx_status cli_choice(const cli_arguments *arguments, const char *name, const char *const choices[],
                     unsigned *out, tx_error *error);

tx_status cli_profile(const cli_arguments *arguments, bool *strict, tx_error *error);
tx_status cli_timeout(const cli_arguments *arguments, double *out, tx_error *error);
tx_status cli_threads(const cli_arguments *arguments, int32_t *out, tx_error *error);
tx_status cli_required(const cli_arguments *arguments, const char *name, const char **out, tx_error *error);

/* Prints the error, if any, and returns the exit status that goes with it. */
int cli_exit(tx_status status, const tx_error *error);

/* Where the program's own files are, whether it runs from its build tree or installed. */
tx_path cli_adapter_folder(void);
tx_path cli_golden_folder(void);

/* Answers as a dEQP test binary does. */
int cli_deqp(int argc, char **argv);

#endif
