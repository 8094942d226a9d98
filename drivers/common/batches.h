/* Running a case's lookups in as many draws as their number and their shader's shape ask for. */
#ifndef TX_BATCHES_H
#define TX_BATCHES_H

#include "drivers/common/program.h"

/* Lookups run in batches, laid out in rows. With implicit gradients each takes a 2x2 quad. */
#define TX_BATCH_COLUMNS 256
#define TX_BATCH_SIZE ((size_t)TX_BATCH_COLUMNS * 256)

typedef struct tx_batch {
    size_t first, count;
    int32_t rows;
    int32_t scale;   /* pixels a lookup, on each axis */
    int32_t size[2]; /* of the render target */
    void *scratch;   /* room for the output, once the units are uploaded */
} tx_batch;

/* The program's second map holds the batch's lookups, four texels each. */
typedef tx_status tx_batch_runner(tx_device *device, const tx_program *program, const tx_batch *batch,
                                  tx_image *image, tx_error *error);

tx_status tx_run_batches(tx_device *device, const tx_case *test, tx_program *program, tx_batch_runner *run,
                         tx_image *image, tx_error *error);

size_t tx_batch_output_bytes(const tx_batch *batch);

/* All passes but one give a value zeros, so their bits are joined. */
void tx_batch_unpack(const tx_batch *batch, const void *output, tx_image *image);

#endif
