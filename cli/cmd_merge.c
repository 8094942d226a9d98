#include "cli/command.h"
#include "run/run.h"

static tx_status merge(const cli_arguments *const arguments, const char *const refusal,
                       tx_run_ending *const out, tx_error *const error)
{
    tx_merge_request request = {.shards = arguments->operands,
                                .count = arguments->operand_count,
                                .baseline_to_write = cli_value(arguments, "write-baseline"),
                                .refusal = refusal};
    TX_TRY(cli_required(arguments, "out", &request.folder, error));
    return tx_merge(&request, out, error);
}

static void refused(const cli_arguments *const arguments, const char *const message)
{
    merge(arguments, message, &(tx_run_ending){0}, &(tx_error){""});
}

static int run(const cli_arguments *const arguments)
{
    tx_run_ending ending = {0};
    tx_error error;
    const tx_status status = merge(arguments, NULL, &ending, &error);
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
