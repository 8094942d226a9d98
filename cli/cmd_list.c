#include "selection.h"

static int run(const cli_arguments *const arguments)
{
    cli_selection selection;
    tx_error error;
    const tx_status status = cli_select(arguments->operands, arguments->operand_count,
                                        cli_scope_from(arguments), &selection, &error);
    for (size_t i = 0; status == TX_OK && i < selection.count; i++)
        puts(selection.cases[i].name);
    cli_selection_destroy(&selection);
    return cli_exit(status, &error);
}

const cli_command cli_list = {"list",
                              "[GLOB]...",
                              "Prints the names of cases, one a line.\nWith no glob it lists the core set; a "
                              "glob searches the whole catalogue.",
                              "texact list 'texact.lod.cube.*'",
                              0,
                              SIZE_MAX,
                              run,
                              {{"all", NULL, "list the whole catalogue", 0},
                               {"core", NULL, "keep only core cases among those that the globs match", 0}}};
