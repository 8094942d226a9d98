#include "cli/options.h"
#include "conformance/files/cases/case_file.h"

static int run(const cli_arguments *const arguments)
{
    tx_case test;
    tx_error error;
    tx_status status = cli_load_case(arguments, &test, &error);
    if (status == TX_OK)
        status = tx_case_print(stdout, &test, &error);
    tx_case_destroy(&test);
    return cli_exit(status, &error);
}

const cli_command cli_show = {
    .name = "show",
    .operands = "CASE",
    .summary = "Prints a case as a case file that reproduces it.",
    .example = "texact show texact.blend.half_red.rgba32f > mine.json",
    .least = 1,
    .most = 1,
    .run = run,
    .options = {CLI_WORK_OPTION},
};
