#include "cli/options.h"
#include "conformance/diagnosis/traits.h"
#include "util/text/text.h"

static tx_status print_needs(const tx_case_source *const source, tx_error *const error)
{
    tx_case test;
    tx_traits needs;
    TX_TRY(tx_case_source_build(source, &test, error));
    tx_needs_of(&test, &needs);
    tx_case_destroy(&test);
    printf("%s\t%s\n", source->name, tx_text_trim(needs.words));
    return TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    tx_selection selection;
    tx_error error;
    tx_status status = cli_select(arguments, 0, &selection, &error);
    for (size_t i = 0; i < selection.count && status == TX_OK; i++)
        if (cli_value(arguments, "needs"))
            status = print_needs(&selection.cases[i], &error);
        else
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
    .takes_globs = true,
    .run = run,
    .options = {CLI_SET_OPTIONS,
                {"needs", NULL, "after each name, print the words for what the case needs", 0}},
};
