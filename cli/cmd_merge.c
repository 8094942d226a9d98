#include "cli/command.h"
#include "run/run.h"

static void refused(const cli_arguments *const arguments, const char *const message)
{
    const char *const folder = cli_value(arguments, "out");
    if (folder)
        tx_run_refused(folder, tx_merges_in_place(arguments->operands, arguments->operand_count, folder),
                       message);
}

static int run(const cli_arguments *const arguments)
{
    const char *folder;
    tx_run_ending ending = {0};
    tx_error error;
    tx_status status = cli_required(arguments, "out", &folder, &error);
    if (status == TX_OK)
        status = tx_merge(arguments->operands, arguments->operand_count, folder,
                          cli_value(arguments, "write-baseline"), &ending, &error);
    return status == TX_OK ? ending.exit_status : cli_exit(status, &error);
}

const cli_command cli_merge = {
    .name = "merge",
    .operands = "DIR... --out DIR",
    .summary = "Joins the shards of a run, and exits as the whole run would.",
    .example = "texact merge shard-1 shard-2 --out results",
    .least = 1,
    .most = SIZE_MAX,
    .run = run,
    .options = {{"out", "DIR", "the folder for the joined results", 'o'},
                {"write-baseline", "FILE", "bring a baseline up to date with them, or start one", 0}},
    .refused = refused,
};
