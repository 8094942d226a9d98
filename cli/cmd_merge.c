#include "compare.h"
#include "run_folder.h"

static tx_status merge(const cli_arguments *const arguments, tx_results *const results, tx_error *const error)
{
    const char *folder;
    TX_TRY(cli_required(arguments, "out", &folder, error));
    TX_TRY(tx_results_merge(arguments->operands, arguments->operand_count, folder, results, error));
    return cli_conclude(results, folder, error);
}

static int run(const cli_arguments *const arguments)
{
    tx_results results = {0};
    tx_error error;
    const tx_status status = merge(arguments, &results, &error);
    const int exit_status = status == TX_OK ? tx_results_exit_status(&results) : cli_exit(status, &error);
    tx_results_destroy(&results);
    return exit_status;
}

const cli_command cli_merge = {"merge",
                               "DIR... --out DIR",
                               "Joins the shards of a run, and exits as the whole run would.",
                               "texact merge shard-1 shard-2 --out results",
                               1,
                               SIZE_MAX,
                               run,
                               {{"out", "DIR", "the folder for the joined results", 'o'}}};
