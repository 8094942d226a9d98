/* The JSON that the page is drawn from. page/data.js describes its shape. */
#include "conformance/files/json/json_out.h"
#include "reports/comparison/topics.h"
#include "reports/results/accuracy_json.h"
#include "reports/results/difference.h"
#include "reports/text/findings.h"

#include <stdlib.h>
#include <string.h>

#define DETAIL_BYTES ((size_t)4 << 20)

typedef struct builder {
    const tx_grid *grid;
    json_t *strings, *string_ids, *details;
    size_t detail_bytes;
} builder;

static json_int_t intern(const builder *const page, const char *const text)
{
    const json_t *const known = json_object_get(page->string_ids, text);
    if (known)
        return json_integer_value(known);
    json_object_set_new(page->string_ids, text, json_integer((json_int_t)json_array_size(page->strings)));
    json_array_append_new(page->strings, tx_json_text(text));
    return (json_int_t)json_array_size(page->strings) - 1;
}

/* The first column with these very bits, or -1 if there are none. */
static json_int_t same_bits_as(const tx_grid *const grid, const size_t name, const tx_result *const cell)
{
    for (size_t c = 0; c < grid->column_count && *cell->digest; c++)
        if (tx_grid_cell(grid, name, c) && strcmp(tx_grid_cell(grid, name, c)->digest, cell->digest) == 0)
            return (json_int_t)c;
    return -1;
}

static json_t *device_json(builder *const page, const size_t c)
{
    const tx_grid *const grid = page->grid;
    const tx_column *const column = &grid->columns[c];
    json_t *const device = json_copy(tx_column_device(column)), *const rows = json_array(),
                  *const histogram = json_array();
    json_int_t buckets[TX_ULP_BUCKETS] = {0};
    for (size_t name = 0; name < grid->name_count; name++) {
        const tx_result *const cell = tx_grid_cell(grid, name, c);
        json_t *const record = cell ? tx_result_record(cell) : NULL;
        const tx_authorship authorship = tx_record_authorship(record);
        for (size_t i = 0; i < TX_ULP_BUCKETS && grid->common[name] && authorship != TX_BY_TEXACT; i++)
            buckets[i] += json_integer_value(json_array_get(json_object_get(record, "ulp_histogram"), i));
        json_array_append_new(
            rows,
            !cell ? json_null()
                  : json_pack("[i, i, I, f, I, I, i, I, I, i]", (int)cell->verdict, cell->bit_exact,
                              (json_int_t)tx_min(cell->max_ulp, UINT32_MAX), tx_min(cell->max_error, 1e38),
                              (json_int_t)tx_min(cell->pixels_differing, 1e15),
                              (json_int_t)tx_min(cell->pixels_outside, 1e15), (int)authorship,
                              same_bits_as(grid, name, cell),
                              intern(page, cell->bit_exact ? "" : tx_result_reason(cell)), cell->kept));
        json_decref(record);
    }
    for (size_t i = 0; i < TX_ULP_BUCKETS; i++)
        json_array_append_new(histogram, json_integer(buckets[i]));
    json_object_del(device, "missing");
    json_object_set_new(device, "accuracy", tx_device_accuracy(column->run->results, column->device));
    json_object_set_new(device, "unmeasured", tx_device_unmeasured(column->run->results, column->device));
    json_object_set_new(device, "comparable", json_boolean(tx_accuracy_is_comparable(column->run->results)));
    json_object_set_new(device, "kind", json_string(tx_device_nature(device)));
    json_object_set_new(device, "label", json_string(column->label));
    json_object_set_new(device, "run", json_integer((json_int_t)column->run_index));
    json_object_set_new(device, "rows", rows);
    json_object_set_new(device, "histogram", histogram);
    return device;
}

static void add_detail(builder *const page, const size_t name, const size_t c)
{
    const tx_result *const cell = tx_grid_cell(page->grid, name, c);
    char key[48];
    snprintf(key, sizeof key, "%zu:%zu", name, c);
    if (page->detail_bytes > DETAIL_BYTES || json_object_get(page->details, key))
        return;
    json_t *const record = tx_result_record(cell);
    static const char *const UNUSED[] = {"case", "device", "digest", "ulp_histogram", "images", "seconds"};
    for (size_t i = 0; i < TX_COUNT(UNUSED); i++)
        json_object_del(record, UNUSED[i]);
    json_object_del(json_object_iter_value(json_object_iter(json_object_get(record, "accuracy"))), "bins");
    /* As text, so that the page parses only the records that are opened. */
    char *const text = json_dumps(record, JSON_COMPACT | JSON_REAL_PRECISION(9));
    if (text)
        json_object_set_new(page->details, key, json_string(text));
    page->detail_bytes += text ? strlen(text) * 5 / 4 : 0;
    free(text);
    json_decref(record);
}

static size_t place_of(const tx_grid *const grid, const tx_result *const result, const size_t c)
{
    size_t name = 0;
    while (tx_grid_cell(grid, name, c) != result)
        name++;
    return name;
}

static void add_findings(builder *const page, const size_t c, json_t *const list)
{
    const tx_grid *const grid = page->grid;
    const tx_column *const column = &grid->columns[c];
    size_t count;
    tx_finding *const findings = tx_findings_of(column->run->results, &count);
    for (const tx_finding *finding = findings; count && finding < findings + count; finding++) {
        if (finding->example->device != column->device || finding->example->verdict < TX_WARN)
            continue;
        json_t *const members = json_array();
        for (size_t name = 0; name < grid->name_count; name++)
            if (tx_grid_cell(grid, name, c) && tx_finding_includes(finding, tx_grid_cell(grid, name, c)))
                json_array_append_new(members, json_integer((json_int_t)name));
        const size_t example = place_of(grid, finding->example, c);
        add_detail(page, example, c);
        json_array_append_new(
            list,
            json_pack("{s:I, s:i, s:b, s:o, s:o, s:o, s:I, s:o}", "device", (json_int_t)c, "verdict",
                      (int)finding->example->verdict, "known", finding->kind == TX_FINDING_KNOWN, "text",
                      tx_json_text(finding->text), "key", tx_json_text(tx_finding_key(finding)), "sizes",
                      tx_json_text(finding->sizes), "example", (json_int_t)example, "cases", members));
    }
    free(findings);
}

static json_t *measures_json(void)
{
    json_t *const list = json_array();
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++)
        json_array_append_new(list, json_pack("{s:s, s:s, s:s}", "key", tx_measures[measure].name, "title",
                                              tx_measures[measure].title, "unit", tx_measures[measure].unit));
    return list;
}

static json_t *topics_json(const tx_grid *const grid)
{
    tx_topic_list topics = tx_topic_list_create(grid);
    json_t *const list = json_array();
    for (const tx_topic *topic = topics.items; topic < topics.items + topics.count; topic++) {
        json_t *const standings = json_array();
        for (size_t c = 0; c < grid->column_count; c++)
            json_array_append_new(standings, json_integer(topic->tallies[c].standing));
        json_array_append_new(list, json_pack("{s:s, s:b, s:o, s:[]}", "title", topic->title, "isFormat",
                                              topic->is_format, "standings", standings, "cases"));
    }
    for (size_t name = 0; name < grid->name_count; name++) {
        const tx_topics own = tx_topics_of(grid->names[name]);
        const tx_topic *const found[] = {tx_topic_find(&topics, own.feature),
                                         tx_topic_find(&topics, own.format)};
        for (size_t i = 0; i < TX_COUNT(found); i++)
            if (found[i])
                json_array_append_new(
                    json_object_get(json_array_get(list, (size_t)(found[i] - topics.items)), "cases"),
                    json_integer((json_int_t)name));
    }
    tx_topic_list_destroy(&topics);
    return list;
}

json_t *tx_page_data(const tx_grid *const grid)
{
    builder page = {grid, json_array(), json_object(), json_object(), 0};
    json_t *const runs = json_array(), *const names = json_array(), *const devices = json_array(),
                  *const findings = json_array();
    for (const tx_report_run *run = grid->runs; run < grid->runs + grid->run_count; run++) {
        const json_t *const header = run->results->header;
        const tx_path name = tx_run_files_name(run->files);
        json_array_append_new(runs, json_pack("{s:s, s:s, s:s, s:s, s:b, s:O?}", "name", name.text, "texact",
                                              tx_text_at(header, "texact"), "manifest",
                                              tx_text_at(header, "manifest"), "started",
                                              tx_text_at(header, "started"), "complete",
                                              !json_is_false(json_object_get(header, "complete")),
                                              "environment", json_object_get(header, "environment")));
    }
    for (size_t name = 0; name < grid->name_count; name++)
        json_array_append_new(names, json_string(grid->names[name]));
    for (size_t c = 0; c < grid->column_count; c++) {
        json_array_append_new(devices, device_json(&page, c));
        add_findings(&page, c, findings);
    }
    for (tx_verdict verdict = TX_TIMED_OUT; verdict >= TX_PASS; verdict--)
        for (size_t i = 0; i < grid->name_count * grid->column_count; i++)
            if (grid->cells[i] && grid->cells[i]->verdict == verdict &&
                (verdict > TX_PASS || !grid->cells[i]->bit_exact))
                add_detail(&page, i / grid->column_count, i % grid->column_count);
    json_decref(page.string_ids);
    return json_pack("{s:o, s:o, s:o, s:b, s:o, s:o, s:o, s:o, s:o}", "measures", measures_json(), "topics",
                     topics_json(grid), "runs", runs, "mixedGoldens", grid->mixed_goldens, "names", names,
                     "devices", devices, "findings", findings, "strings", page.strings, "details",
                     page.details);
}
