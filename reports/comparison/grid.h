/* Several runs as one table of cases by devices. */
#ifndef TX_GRID_H
#define TX_GRID_H

#include "reports/comparison/report.h"

/* Whose work a result shows. */
typedef enum tx_authorship { TX_BY_DRIVER, TX_BY_BOTH, TX_BY_TEXACT } tx_authorship;

typedef struct tx_column {
    const tx_report_run *run;
    size_t run_index, device;
    char label[256]; /* the name that it was given; or its id, with its run's name if another run has that id
                        too */
} tx_column;

typedef struct tx_grid {
    const tx_report_run *runs;
    size_t run_count;
    tx_column *columns;
    size_t column_count;
    const char **names; /* sorted; borrowed from the results */
    size_t name_count;
    const tx_result **cells; /* by name, then column; NULL where a device has no result */
    bool *common;            /* by name: no device skipped or lacks it */
    bool mixed_goldens;
} tx_grid;

/* Destroy the grid whatever this returns. */
tx_status tx_grid_create(const tx_report_request *request, tx_grid *out, tx_error *error);
void tx_grid_destroy(tx_grid *grid);

static inline const tx_result *tx_grid_cell(const tx_grid *const grid, const size_t name, const size_t column)
{
    return grid->cells[name * grid->column_count + column];
}

json_t *tx_column_device(const tx_column *column);
tx_authorship tx_record_authorship(const json_t *record);

json_t *tx_page_data(const tx_grid *grid);

/* Adds to the object `out` the images for that data that fit within `budget` bytes. No text in it needs an
 * escape. */
tx_status tx_page_add_images(const tx_grid *grid, const json_t *data, size_t budget, json_t *out,
                             tx_error *error);

/* tx_printers of a grid. */
void tx_grid_print_markdown(FILE *stream, const void *grid);
void tx_grid_print_csv(FILE *stream, const void *grid);

#endif
