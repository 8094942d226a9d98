#include "cli/options.h"
#include "conformance/case/names.h"
#include "conformance/files/images/image_file.h"
#include "golden/own_goldens.h"
#include "util/parallel.h"

#define MOST_SHOWN 100

typedef struct job {
    const cli_arguments *arguments;
    tx_selection selection;
    const char *folder;
    size_t shown, differences;
} job;

static void show_difference(void *const context, const char *const name, const char *const difference)
{
    job *const self = context;
    if (self->shown++ < MOST_SHOWN)
        printf("%s: %s\n", name, difference);
}

static tx_status export_case(void *const context, const size_t index, tx_error *const error)
{
    const job *const self = context;
    static const char *const SUFFIXES[] = {"png", "exr", "npy", "json", NULL};
    unsigned suffix = TX_COUNT(SUFFIXES);
    tx_case test;
    tx_image exact = {0};
    TX_TRY(cli_choice(self->arguments, "format", SUFFIXES, &suffix, error));
    TX_TRY(tx_case_source_build(&self->selection.cases[index], &test, error));
    const tx_path name = tx_path_component(test.name),
                  path = tx_path_format("%s/%s.%s", self->folder, name.text,
                                        suffix < TX_COUNT(SUFFIXES) ? SUFFIXES[suffix]
                                                                    : tx_golden_suffix(&test) + 1);
    tx_status status = tx_case_exact(&test, 1, &exact, error);
    if (status == TX_OK)
        status =
            tx_image_write(self->arguments->guard, path.text, &exact,
                           test.kind == TX_CASE_SCENE ? test.scene.target.format : TX_FORMAT_RGBA8, error);
    tx_image_destroy(&exact);
    tx_case_destroy(&test);
    return status;
}

static tx_status build_case(const void *const selection, const size_t index, tx_case *const out,
                            tx_error *const error)
{
    return tx_case_source_build(&((const tx_selection *)selection)->cases[index], out, error);
}

static tx_status check_own_cases(const job *const self, tx_error *const error)
{
    for (size_t i = 0; i < self->selection.count; i++)
        if (self->selection.cases[i].entry)
            return TX_FAIL(error, TX_INVALID,
                           "check and regen cover the whole catalogue, or else your own case files; to write "
                           "the images of some catalogue cases, use export");
    return cli_value(self->arguments, "dir")
               ? TX_OK
               : TX_FAIL(error, TX_INVALID, "name the folder for the goldens of your own cases with --dir");
}

static tx_status perform(job *const self, tx_error *const error)
{
    static const char *const ACTIONS[] = {"check", "regen", "export", NULL};
    enum { CHECK, REGEN, EXPORT };
    const cli_arguments *const arguments = self->arguments;
    const int32_t action = tx_name_find(ACTIONS, arguments->operands[0]);
    const tx_path usual = cli_golden_folder();
    tx_golden_request request = {&self->selection.catalogue,
                                 cli_value(arguments, "dir") ? cli_value(arguments, "dir") : usual.text, 1,
                                 show_difference, self};
    if (action < 0)
        return TX_FAIL(error, TX_INVALID, "golden takes check, regen or export, not \"%s\"",
                       arguments->operands[0]);
    if (action != EXPORT && cli_value(arguments, "out"))
        return TX_FAIL(error, TX_INVALID,
                       "golden %s works in the folder that --dir names; --out is for export",
                       ACTIONS[action]);
    TX_TRY(cli_threads(arguments, &request.threads, error));
    TX_TRY(cli_select(arguments, 1, &self->selection, error));
    if (action == EXPORT) {
        TX_TRY(cli_required(arguments, "out", &self->folder, error));
        TX_TRY(tx_parallel_for(request.threads, self->selection.count, export_case, self, error));
        printf("Wrote %zu images to %s.\n", self->selection.count, self->folder);
        return TX_OK;
    }
    const bool own = arguments->operand_count > 1 || cli_value(arguments, "caselist");
    if (own) {
        const tx_own_goldens goldens = {&request, self->selection.count, build_case, &self->selection,
                                        arguments->guard};
        TX_TRY(check_own_cases(self, error));
        TX_TRY(tx_own_goldens_compare(&goldens, action == REGEN, &self->differences, error));
    } else {
        TX_TRY((action == CHECK ? tx_golden_check : tx_golden_regen)(&request, &self->differences, error));
    }
    if (self->differences > MOST_SHOWN)
        printf("... and %zu more\n", self->differences - MOST_SHOWN);
    if (self->differences == 0)
        printf("All %zu goldens in %s match the reference%s.\n",
               own ? self->selection.count : request.catalogue->count, request.folder,
               action == REGEN ? "; nothing changed" : "");
    else
        printf("%zu difference%s %s %s.\n", self->differences, self->differences == 1 ? "" : "s",
               action == CHECK ? "between the reference and" : "mended in", request.folder);
    if (action == REGEN)
        self->differences = 0;
    return TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    job self = {.arguments = arguments};
    tx_error error;
    const tx_status status = perform(&self, &error);
    tx_selection_destroy(&self.selection);
    return status == TX_OK && self.differences ? CLI_DEVIATION : cli_exit(status, &error);
}

const cli_command cli_golden = {
    .name = "golden",
    .operands = "check | regen | export [GLOB or FILE]...",
    .summary =
        "Verifies, rewrites or exports the golden images.\ncheck compares the manifest and images with the "
        "reference; regen brings them up to date. Both take the catalogue, or your own case files with "
        "--dir;\nexport writes the exact images of the core set, or of the "
        "cases named.",
    .example = "texact golden export 'texact.showcase.*' --out pictures",
    .least = 1,
    .most = SIZE_MAX,
    .takes_globs = true,
    .run = run,
    .options = {{"dir", "DIR", "the golden folder, for check and regen (the program's own)", 0},
                {"out", "DIR", "where export writes", 'o'},
                {"all", NULL, "export the whole catalogue", 0},
                {"caselist", "FILE", "names, globs or case files, one a line", 0},
                {"format", "NAME",
                 "export as png, exr, npy or json (whichever of the first two keeps every bit)", 0},
                CLI_OVERWRITE_OPTION,
                CLI_WORK_OPTION,
                CLI_THREADS_OPTION},
};
