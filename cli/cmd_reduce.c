#include "cli/options.h"
#include "conformance/diagnosis/reduce.h"
#include "conformance/files/cases/case_file.h"

#include "util/text/text.h"

#include <string.h>

static tx_status reduce(const cli_arguments *const arguments, tx_case *const test, tx_device_set *const set,
                        tx_error *const error)
{
    tx_verdict verdict;
    const char *const path = cli_value(arguments, "out");
    if (path)
        TX_TRY(tx_output_check_early(arguments->guard, path, error));
    TX_TRY(cli_load_case(arguments, test, error));
    TX_TRY(cli_one_device(arguments, set, error));
    TX_TRY(tx_tested_device_check_live(set->items, error));
    const char *const id = set->items->found.id;
    const tx_runner runner = tx_tested_device_runner(set->items);
    TX_TRY(tx_verdict_on(&runner, test, &verdict, error));
    if (verdict <= TX_PASS)
        return TX_FAIL(error, TX_UNSUPPORTED, "%s is a %s on %s, so there is nothing to reduce", test->name,
                       tx_verdict_names[verdict], id);
    TX_TRY(tx_reduce(&runner, verdict, test, error));
    tx_text_append(test->name, sizeof test->name, ".reduced");
    const tx_status status =
        path ? tx_case_write(arguments->guard, path, test, error) : tx_case_print(stdout, test, error);
    if (status == TX_OK)
        fprintf(stderr, "The reduced case still gets %s on %s.\n", tx_verdict_names[verdict], id);
    return status;
}

static int run(const cli_arguments *const arguments)
{
    tx_case test = {0};
    tx_device_set set = {0};
    tx_error error;
    const tx_status status = reduce(arguments, &test, &set, &error);
    tx_device_set_destroy(&set);
    tx_case_destroy(&test);
    return cli_exit(status, &error);
}

const cli_command cli_reduce = {
    .name = "reduce",
    .operands = "CASE --device ID",
    .summary = "Shrinks a failing case to a tiny case file that still fails.",
    .example = "texact reduce my-case.json --device gl:softpipe -o bug.json",
    .least = 1,
    .most = 1,
    .run = run,
    .options = {CLI_DEVICE_OPTION,
                {"out", "FILE", "where to write it (standard output)", 'o'},
                CLI_OVERWRITE_OPTION,
                CLI_DRIVER_OPTIONS,
                CLI_WORK_OPTION},
};
