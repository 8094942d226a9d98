#include "cli/options.h"
#include "conformance/files/cases/case_arrays.h"
#include "util/activity.h"
#include "util/parallel.h"

typedef struct job {
    const cli_arguments *arguments;
    tx_selection selection;
} job;

static tx_status write_case(void *const context, const size_t index, tx_error *const error)
{
    const job *const self = context;
    const tx_guard *const guard = self->arguments->guard;
    tx_case test;
    TX_TRY(tx_case_source_build(&self->selection.cases[index], &test, error));
    tx_activity_note("writing cases", index + 1, self->selection.count);
    const tx_path stem =
        tx_path_format("%s/%s", cli_value(self->arguments, "out"), tx_path_component(test.name).text);
    tx_status status = tx_case_write(guard, tx_path_format("%s.json", stem.text).text, &test, error);
    if (status == TX_OK)
        status = tx_case_write_arrays(guard, stem.text, &test, error);
    tx_case_destroy(&test);
    return status;
}

static tx_status print_case(const tx_selection *const selection, tx_error *const error)
{
    if (selection->count > 1)
        return TX_FAIL(error, TX_INVALID,
                       "that matches %zu cases; name one, such as %s, or write them all with --out DIR",
                       selection->count, selection->cases[0].name);
    tx_case test;
    TX_TRY(tx_case_source_build(selection->cases, &test, error));
    const tx_status status = tx_case_print(stdout, &test, error);
    tx_case_destroy(&test);
    return status;
}

static tx_status show(job *const self, tx_error *const error)
{
    const char *const folder = cli_value(self->arguments, "out");
    int32_t threads;
    TX_TRY(cli_threads(self->arguments, &threads, error));
    TX_TRY(cli_select(self->arguments, 0, &self->selection, error));
    if (!folder)
        return print_case(&self->selection, error);
    TX_TRY(tx_parallel_for(threads, self->selection.count, write_case, self, error));
    printf("Wrote %zu case%s to %s.\n", self->selection.count, self->selection.count == 1 ? "" : "s", folder);
    return TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    job self = {.arguments = arguments};
    tx_error error;
    const tx_status status = show(&self, &error);
    tx_selection_destroy(&self.selection);
    return cli_exit(status, &error);
}

const cli_command cli_show = {
    .name = "show",
    .operands = "[GLOB or FILE]...",
    .summary = "Prints a case as a case file that reproduces it.\nWith --out it writes any number, the core "
               "set by default, each with its texels and lookups as NumPy arrays.",
    .example = "texact show texact.blend.half_red.rgba32f > mine.json",
    .most = SIZE_MAX,
    .takes_globs = true,
    .run = run,
    .options = {{"out", "DIR", "write CASE.json and the folder CASE here", 'o'},
                CLI_SET_OPTIONS,
                CLI_OVERWRITE_OPTION,
                CLI_WORK_OPTION,
                CLI_THREADS_OPTION},
};
