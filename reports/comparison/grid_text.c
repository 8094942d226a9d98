/* The comparison as Markdown and as CSV. */
#include "reports/comparison/grid.h"
#include "reports/text/accuracy_text.h"
#include "reports/text/escape.h"
#include "reports/text/findings.h"

#include <stdlib.h>
#include <string.h>

static tx_authorship authorship_of(const tx_result *const result)
{
    json_t *const record = tx_result_record(result);
    const tx_authorship authorship = tx_record_authorship(record);
    json_decref(record);
    return authorship;
}

static void print_cell(FILE *const stream, const char *const text)
{
    fputs("| ", stream);
    tx_print_markdown(stream, text);
    fputc(' ', stream);
}

static void print_device_row(FILE *const stream, const tx_column *const column)
{
    const json_t *const device = tx_column_device(column);
    const tx_totals totals = tx_totals_of(column->run->results, column->device);
    const size_t broken =
        totals.verdicts[TX_FAIL] + totals.verdicts[TX_CRASH] + totals.verdicts[TX_TIMED_OUT];
    const bool partial =
        json_is_false(json_object_get(column->run->results->header, "complete")) || totals.judged == 0;
    print_cell(stream, column->label);
    print_cell(stream, tx_device_nature(device));
    print_cell(stream, tx_text_at(device, "api_version"));
    print_cell(stream, tx_text_at(device, "driver"));
    print_cell(stream, tx_text_at(device, "system"));
    fprintf(stream, "| %s | %zu | %zu | %zu | %zu |\n", partial ? "no" : "yes", totals.verdicts[TX_PASS],
            totals.verdicts[TX_WARN], broken, totals.verdicts[TX_SKIP]);
}

static bool has_browser(const tx_grid *const grid)
{
    for (size_t c = 0; c < grid->column_count; c++)
        if (strcmp(tx_text_at(tx_column_device(&grid->columns[c]), "api"), "webgl") == 0)
            return true;
    return false;
}

/* A catalogue name's second part; any other name is a user's case. */
static size_t group_of(const char **const name)
{
    *name = strncmp(*name, "texact.", 7) == 0 ? *name + 7 : "own cases";
    return strcspn(*name, ".");
}

static void print_feature_cell(FILE *const stream, const tx_grid *const grid, const size_t first,
                               const size_t end, const size_t column)
{
    size_t count = 0, exact = 0, verdicts[TX_VERDICT_COUNT] = {0}, ours = 0;

    for (size_t name = first; name < end; name++) {
        const tx_result *const cell = tx_grid_cell(grid, name, column);
        if (!cell || cell->verdict == TX_SKIP)
            continue;
        count++;
        exact += cell->bit_exact;
        verdicts[tx_imin((int32_t)cell->verdict, TX_FAIL)]++;
        ours += authorship_of(cell) != TX_BY_DRIVER;
    }
    if (!count) {
        fputs("| skipped ", stream);
        return;
    }
    if (verdicts[TX_FAIL])
        fprintf(stream, "| **%zu fail**", verdicts[TX_FAIL]);
    else if (verdicts[TX_WARN])
        fprintf(stream, "| %zu warn", verdicts[TX_WARN]);
    else
        fputs("| pass", stream);
    fprintf(stream, " of %zu, %.0f%% exact%s ", count, 100.0 * (double)exact / (double)count,
            ours ? " (k)" : "");
}

static void print_features(FILE *const stream, const tx_grid *const grid)
{
    fputs("\n## By feature\n\nEach cell has the worst verdict, the cases that the device ran, and the share "
          "of those that are "
          "bit-exact.\n(k) marks stages done by texact's own shader or kernel.\n\n| feature | cases ",
          stream);
    for (size_t c = 0; c < grid->column_count; c++)
        print_cell(stream, grid->columns[c].label);
    fputs("|\n|---|--:", stream);
    for (size_t c = 0; c < grid->column_count; c++)
        fputs("|---", stream);
    fputs("|\n", stream);
    for (size_t first = 0, end = 0; first < grid->name_count; first = end) {
        const char *group = grid->names[first];
        const size_t length = group_of(&group);
        for (const char *next; end < grid->name_count; end++) {
            next = grid->names[end];
            if (group_of(&next) != length || strncmp(group, next, length) != 0)
                break;
        }
        const tx_path title = tx_path_format("%.*s", (int)length, group);
        print_cell(stream, title.text);
        fprintf(stream, "| %zu ", end - first);
        for (size_t c = 0; c < grid->column_count; c++)
            print_feature_cell(stream, grid, first, end, c);
        fputs("|\n", stream);
    }
}

static void print_findings(FILE *const stream, const tx_column *const column)
{
    size_t count;
    tx_finding *const findings = tx_findings_of(column->run->results, &count);
    for (const tx_finding *finding = findings; count && finding < findings + count; finding++) {
        if (finding->example->device != column->device || finding->example->verdict < TX_WARN)
            continue;
        print_cell(stream, column->label);
        fprintf(stream, "| %s | %zu ", tx_verdict_names[finding->example->verdict], finding->count);
        print_cell(stream, finding->text);
        print_cell(stream, finding->example->name);
        fputs("|\n", stream);
    }
    free(findings);
}

void tx_grid_print_markdown(FILE *const stream, const void *const subject)
{
    const tx_grid *const grid = subject;
    fputs("# texact comparison\n\n", stream);
    if (grid->mixed_goldens)
        fputs("**Warning: these runs were judged against different goldens, so their figures may not be "
              "comparable.**\n\n",
              stream);
    fputs("| run | texact | manifest |\n|---|---|---|\n", stream);
    for (const tx_report_run *run = grid->runs; run < grid->runs + grid->run_count; run++) {
        const tx_path name = tx_run_files_name(run->files);
        print_cell(stream, name.text);
        print_cell(stream, tx_text_at(run->results->header, "texact"));
        print_cell(stream, tx_text_at(run->results->header, "manifest"));
        fputs("|\n", stream);
    }
    fputs("\n| device | kind | API | driver | system | complete | pass | warn | fail | skip "
          "|\n|---|---|---|---|---|---|--:|--:|--:|--:|\n",
          stream);
    for (size_t c = 0; c < grid->column_count; c++)
        print_device_row(stream, &grid->columns[c]);
    if (has_browser(grid))
        fputs("\nA verdict on a `webgl` device is on the browser and the driver together: either may be at "
              "fault.\n",
              stream);
    fputs("\n## Accuracy\n" TX_ACCURACY_MARKDOWN_HEAD, stream);
    for (const tx_column *column = grid->columns; column < grid->columns + grid->column_count; column++)
        tx_accuracy_print_markdown(stream, column->run->results, column->device, column->label);
    print_features(stream, grid);
    fputs("\n## Findings\n\n| device | verdict | cases | cause | example |\n|---|---|--:|---|---|\n", stream);
    for (size_t c = 0; c < grid->column_count; c++)
        print_findings(stream, &grid->columns[c]);
}

static void print_csv_accuracy(FILE *const stream, const tx_result *const cell)
{
    json_t *const record = tx_result_record(cell);
    const json_t *const accuracy = json_object_get(record, "accuracy");
    tx_measure measure = 0;
    while (measure < TX_MEASURE_COUNT && isnan(tx_accuracy_figure(accuracy, measure, "count")))
        measure++;
    if (measure == TX_MEASURE_COUNT)
        fputs(",,,,,\n", stream);
    else
        fprintf(stream, "%s,%s,%.4g,%.4g,%.4g,%.4g\n", tx_measures[measure].name, tx_measures[measure].unit,
                tx_accuracy_figure(accuracy, measure, "median"), tx_accuracy_figure(accuracy, measure, "p99"),
                tx_accuracy_figure(accuracy, measure, "max"), tx_accuracy_figure(accuracy, measure, "mean"));
    json_decref(record);
}

void tx_grid_print_csv(FILE *const stream, const void *const subject)
{
    static const char *const AUTHORS[] = {"driver", "both", "texact"};
    const tx_grid *const grid = subject;
    fputs("case,device,driver,manifest,cause,status,bit_exact,max_ulp,max_error,pixels_differing,pixels_"
          "outside,stages_by,run_by_all,measure,unit,median,p99,max,mean\n",
          stream);
    for (size_t i = 0; i < grid->name_count * grid->column_count; i++) {
        const tx_column *const column = &grid->columns[i % grid->column_count];
        const tx_result *const cell = grid->cells[i];
        if (!cell)
            continue;
        const char *const texts[] = {cell->name, column->label,
                                     tx_text_at(tx_column_device(column), "driver"),
                                     tx_text_at(column->run->results->header, "manifest"), cell->cause};
        for (size_t k = 0; k < TX_COUNT(texts); k++) {
            tx_print_csv(stream, texts[k]);
            fputc(',', stream);
        }
        fprintf(stream, "%s,%s,%.0f,%.9g,%.0f,%.0f,%s,%s,", tx_verdict_names[cell->verdict],
                cell->bit_exact ? "true" : "false", cell->max_ulp, cell->max_error, cell->pixels_differing,
                cell->pixels_outside, AUTHORS[authorship_of(cell)],
                grid->common[i / grid->column_count] ? "true" : "false");
        print_csv_accuracy(stream, cell);
    }
}
