#include "reports/comparison/grid.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

json_t *tx_column_device(const tx_column *const column)
{
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): every counted column has its run
    return tx_results_device(column->run->results, column->device);
}

tx_authorship tx_record_authorship(const json_t *const record)
{
    const json_t *const stages = json_object_get(record, "stages");
    if (json_array_size(json_object_get(stages, "texact")) == 0)
        return TX_BY_DRIVER;
    return json_array_size(json_object_get(stages, "driver")) ? TX_BY_BOTH : TX_BY_TEXACT;
}

static void label_columns(const tx_grid *const grid)
{
    for (size_t i = 0; i < grid->column_count; i++) {
        tx_column *const column = &grid->columns[i];
        const char *const id = tx_text_at(tx_column_device(column), "id");
        const tx_path name = tx_run_files_name(column->run->files);
        bool shares_id = false, shares_name = false;
        for (size_t k = 0; k < grid->column_count; k++) {
            const tx_column *const other = &grid->columns[k];
            if (other == column || strcmp(id, tx_text_at(tx_column_device(other), "id")) != 0)
                continue;
            const tx_path other_name = tx_run_files_name(other->run->files);
            shares_id = true;
            shares_name = shares_name || strcmp(name.text, other_name.text) == 0;
        }
        snprintf(column->label, sizeof column->label, shares_id ? "%.140s (%.80s)" : "%.140s", id, name.text);
        if (shares_name)
            tx_text_append(column->label, sizeof column->label, " #%zu", column->run_index + 1);
        tx_text_sanitise(column->label);
    }
}

static bool is_called(const tx_column *const column, const char *const which)
{
    return strcmp(which, column->label) == 0 ||
           strcmp(which, tx_text_at(tx_column_device(column), "id")) == 0 ||
           strcmp(which, tx_run_files_name(column->run->files).text) == 0 ||
           strcmp(which, column->run->files->path.text) == 0;
}

static tx_status name_column(const tx_grid *const grid, const char *const naming, tx_error *const error)
{
    const size_t length = strcspn(naming, "=");
    const tx_path which = tx_path_format("%.*s", (int)length, naming);
    if (!naming[length] || !naming[length + 1] || strlen(naming + length + 1) >= sizeof grid->columns->label)
        return TX_FAIL(error, TX_INVALID,
                       "--name takes a device or a run, \"=\" and a name of up to 255 bytes, not \"%s\"",
                       naming);
    const char *const name = naming + length + 1;
    tx_column *named = NULL;
    for (tx_column *column = grid->columns; column < grid->columns + grid->column_count; column++) {
        const bool meant = is_called(column, which.text);
        if (meant && named)
            return TX_FAIL(error, TX_INVALID, "--name: \"%s\" is both \"%s\" and \"%s\"; give one of those",
                           which.text, named->label, column->label);
        if (!meant && strcmp(column->label, name) == 0)
            return TX_FAIL(error, TX_INVALID, "--name: two devices would be called \"%s\"", name);
        named = meant ? column : named;
    }
    if (!named)
        return TX_FAIL(error, TX_INVALID, "--name: no device or run here is called \"%s\"", which.text);
    snprintf(named->label, sizeof named->label, "%s", name);
    tx_text_sanitise(named->label);
    return TX_OK;
}

static int compare_names(const void *const a, const void *const b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void list_names(tx_grid *const grid)
{
    size_t count = 0;
    for (const tx_report_run *run = grid->runs; run < grid->runs + grid->run_count; run++)
        for (size_t i = 0; i < run->results->count; i++)
            grid->names[count++] = run->results->items[i].name;
    qsort(grid->names, count, sizeof *grid->names, compare_names);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || strcmp(grid->names[i], grid->names[grid->name_count - 1]) != 0)
            grid->names[grid->name_count++] = grid->names[i];
}

tx_status tx_grid_create(const tx_report_request *const request, tx_grid *const out, tx_error *const error)
{
    const tx_report_run *const runs = request->runs;
    const size_t count = request->count;
    size_t devices = 0, results = 0;
    *out = (tx_grid){.runs = runs, .run_count = count};
    for (size_t i = 0; i < count; i++) {
        devices += tx_results_device_count(runs[i].results);
        results += runs[i].results->count;
        out->mixed_goldens =
            out->mixed_goldens || strcmp(tx_text_at(runs[i].results->header, "manifest"),
                                         tx_text_at(runs[0].results->header, "manifest")) != 0;
    }
    out->columns = calloc(devices + 1, sizeof *out->columns);
    out->names = calloc(results + 1, sizeof *out->names);
    if (!out->columns || !out->names)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        for (size_t device = 0; device < tx_results_device_count(runs[i].results); device++)
            out->columns[out->column_count++] = (tx_column){&runs[i], i, device, ""};
    label_columns(out);
    for (size_t i = 0; i < request->name_count; i++)
        TX_TRY(name_column(out, request->names[i], error));
    list_names(out);
    out->cells = calloc(out->name_count * devices + 1, sizeof(const tx_result *));
    out->common = calloc(out->name_count + 1, sizeof *out->common);
    if (!out->cells || !out->common)
        return TX_OUT_OF_MEMORY(error);
    for (size_t name = 0; name < out->name_count; name++) {
        out->common[name] = true;
        for (size_t c = 0; c < out->column_count; c++) {
            const tx_result *const cell = out->cells[name * devices + c] =
                tx_results_find(out->columns[c].run->results, out->names[name], out->columns[c].device);
            out->common[name] = out->common[name] && cell && cell->verdict != TX_SKIP;
        }
    }
    return TX_OK;
}

void tx_grid_destroy(tx_grid *const grid)
{
    free(grid->columns);
    free(grid->names);
    free(grid->cells);
    free(grid->common);
    *grid = (tx_grid){0};
}
