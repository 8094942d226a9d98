/* The comparison as Markdown and as CSV. */
#include "reports/comparison/topics.h"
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

static void print_tally(FILE *const stream, const tx_topic_tally *const tally)
{
    const size_t all = tally->right + tally->imprecise + tally->wrong + tally->skipped;
    fputs("| ", stream);
    if (tally->wrong)
        fprintf(stream, "**%zu wrong** of %zu", tally->wrong, all);
    else if (tally->imprecise)
        fprintf(stream, "%zu imprecise of %zu", tally->imprecise, all);
    else if (tally->right)
        fprintf(stream, "%zu right", tally->right);
    else
        fputs(tx_standing_names[tally->standing], stream);
    if (tally->skipped)
        fprintf(stream, ", %zu skipped", tally->skipped);
    fputc(' ', stream);
}

static void print_topics(FILE *const stream, const tx_grid *const grid)
{
    tx_topic_list topics = tx_topic_list_create(grid);
    for (const tx_topic *topic = topics.items; topic < topics.items + topics.count; topic++) {
        if (topic == topics.items || topic->is_format != topic[-1].is_format) {
            const char *const kind = topic->is_format ? "format" : "feature";
            fprintf(stream, "\n## What can I rely on? By %s\n\n| %s | across these devices ", kind, kind);
            for (size_t c = 0; c < grid->column_count; c++)
                print_cell(stream, grid->columns[c].label);
            fputs("|\n|---|---", stream);
            for (size_t c = 0; c < grid->column_count; c++)
                fputs("|---", stream);
            fputs("|\n", stream);
        }
        fprintf(stream, topic->is_format ? "| `%s` " : "| %s ", topic->title);
        print_cell(stream, tx_topic_conclusion(topic, grid->column_count));
        for (size_t c = 0; c < grid->column_count; c++)
            print_tally(stream, &topic->tallies[c]);
        fputs("|\n", stream);
    }
    tx_topic_list_destroy(&topics);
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
        print_cell(stream,
                   tx_path_format(*finding->sizes ? "%s (%s)" : "%s", finding->text, finding->sizes).text);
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
    print_topics(stream, grid);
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
        fputs(",,,,,", stream);
    else
        fprintf(stream, "%s,%s,%.4g,%.4g,%.4g,%.4g", tx_measures[measure].name, tx_measures[measure].unit,
                tx_accuracy_figure(accuracy, measure, "median"), tx_accuracy_figure(accuracy, measure, "p99"),
                tx_accuracy_figure(accuracy, measure, "max"), tx_accuracy_figure(accuracy, measure, "mean"));
    json_decref(record);
}

static void print_csv_topic(FILE *const stream, const tx_grid *const grid, const tx_topic *const topic,
                            const size_t column)
{
    if (topic)
        fprintf(stream, ",%s,%s,%s", topic->title, tx_standing_names[topic->tallies[column].standing],
                tx_topic_conclusion(topic, grid->column_count));
    else
        fputs(",,,", stream);
}

void tx_grid_print_csv(FILE *const stream, const void *const subject)
{
    static const char *const AUTHORS[] = {"driver", "both", "texact"};
    const tx_grid *const grid = subject;
    fputs("case,device,driver,manifest,cause,status,bit_exact,max_ulp,max_error,pixels_differing,pixels_"
          "outside,stages_by,run_by_all,measure,unit,median,p99,max,mean,feature,feature_on_device,feature_"
          "overall,format,format_on_device,format_overall\n",
          stream);
    tx_topic_list topics = tx_topic_list_create(grid);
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
        const tx_topics own = tx_topics_of(cell->name);
        print_csv_topic(stream, grid, tx_topic_find(&topics, own.feature), i % grid->column_count);
        print_csv_topic(stream, grid, tx_topic_find(&topics, own.format), i % grid->column_count);
        fputc('\n', stream);
    }
    tx_topic_list_destroy(&topics);
}
