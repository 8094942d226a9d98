#include "cli/options.h"

static int run(const cli_arguments *const arguments)
{
    tx_selection selection;
    tx_error error;
    const tx_status status = cli_select(arguments, 0, &selection, &error);
    if (status == TX_OK)
        for (size_t i = 0; i < selection.count; i++)
            puts(selection.cases[i].name);
    tx_selection_destroy(&selection);
    return cli_exit(status, &error);
}

const cli_command cli_list = {
    .name = "list",
    .operands = "[GLOB]...",
    .summary = "Prints the names of cases, one a line.\nWith no glob it lists the core set; a "
               "glob searches the whole catalogue.",
    .example = "texact list 'texact.lod.cube.*'",
    .most = SIZE_MAX,
    .run = run,
    .options = {{"all", NULL, "list the whole catalogue", 0},
                CLI_SMOKE_OPTION,
                {"core", NULL, "keep only core cases among those that the globs match", 0}},
};
