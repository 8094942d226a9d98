#include "cli/command.h"
#include "reports/results/compare.h"

static int run(const cli_arguments *const arguments)
{
    tx_stored_run before, after = {0};
    tx_error error;
    size_t changes = 0;
    tx_status status = tx_stored_run_read(arguments->operands[0], &before, &error);
    if (status == TX_OK)
        status = tx_stored_run_read(arguments->operands[1], &after, &error);
    if (status == TX_OK && before.results.count + after.results.count == 0)
        status =
            TX_FAIL(&error, TX_UNSUPPORTED, "there are no results in either run, so nothing was compared");
    if (status == TX_OK)
        status = tx_runs_diff(stdout, &before, &after, &changes, &error);
    if (status == TX_OK) {
        if (changes)
            printf("%zu result%s changed.\n", changes, changes == 1 ? "" : "s");
        else
            printf("No change: all %zu results have the same status and the same bits.\n",
                   after.results.count);
    }
    tx_stored_run_destroy(&before);
    tx_stored_run_destroy(&after);
    return changes ? CLI_DEVIATION : cli_exit(status, &error);
}

const cli_command cli_diff = {
    .name = "diff",
    .operands = "BEFORE AFTER",
    .summary = "Shows what changed between two runs, down to one bit.\nExits 1 if anything did.",
    .example = "texact diff main-results branch-results",
    .least = 2,
    .most = 2,
    .run = run,
};
