#include "cli/options.h"
#include "reports/comparison/report.h"

#include <stdlib.h>
#include <string.h>

#define MOST_NAMES 256

static tx_status report(const cli_arguments *const arguments, tx_stored_run *const sources,
                        tx_report_run *const runs, tx_error *const error)
{
    const char *const path = cli_value(arguments, "out") ? cli_value(arguments, "out") : "report.html";
    TX_TRY(tx_output_check_early(arguments->guard, path, error));
    for (size_t i = 0; i < arguments->operand_count; i++) {
        TX_TRY(tx_stored_run_read(arguments->operands[i], &sources[i], error));
        runs[i] = (tx_report_run){&sources[i].results, &sources[i].files};
        if (strcmp(tx_text_at(sources[i].results.header, "manifest"),
                   tx_text_at(sources[0].results.header, "manifest")) != 0)
            fprintf(stderr,
                    "texact: warning: %s and %s were judged against different goldens (their manifests "
                    "differ); the report says so\n",
                    arguments->operands[0], arguments->operands[i]);
    }
    const char *names[MOST_NAMES];
    tx_report_request request = {runs, arguments->operand_count, names, 0};
    TX_TRY(cli_values(arguments, "name", MOST_NAMES, names, &request.name_count, error));
    TX_TRY(tx_report_write(arguments->guard, &request, path, error));
    printf("Report: %s\n", path);
    return TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    tx_stored_run *const sources = calloc(arguments->operand_count, sizeof *sources);
    tx_report_run *const runs = calloc(arguments->operand_count, sizeof *runs);
    tx_error error;
    const tx_status status =
        sources && runs ? report(arguments, sources, runs, &error) : TX_OUT_OF_MEMORY(&error);
    for (size_t i = 0; sources && i < arguments->operand_count; i++)
        tx_stored_run_destroy(&sources[i]);
    free(sources);
    free(runs);
    return cli_exit(status, &error);
}

const cli_command cli_report = {
    .name = "report",
    .operands = "DIR or ZIP... -o FILE",
    .summary = "Compares any number of runs, from any machines, in one file.",
    .example = "texact report amd intel nvidia -o report.html",
    .least = 1,
    .most = SIZE_MAX,
    .run = run,
    .options = {{"out", "FILE", "ending in .html, .md or .csv (report.html)", 'o'},
                {"name", "WHICH=NAME",
                 "show a device, given by its id or its run, under another name; repeatable", 0},
                CLI_OVERWRITE_OPTION},
};
