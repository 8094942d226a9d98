#include "drivers/common/batches.h"

#include <stdlib.h>
#include <string.h>

/* Bit c is set if a pass leaves channel c unused. A list ends with 15. */
static const int32_t UNUSED_CHANNELS[][5] = {[TX_CHANNELS_TOGETHER] = {0, 15},
                                             [TX_CHANNELS_ONE_BY_ONE] = {14, 13, 11, 7, 15},
                                             [TX_CHANNELS_RG_BA] = {12, 3, 15},
                                             [TX_CHANNELS_RB_GA] = {10, 5, 15},
                                             [TX_CHANNELS_RGB_A] = {8, 7, 15}};

static size_t turn_count(const tx_case *const test)
{
    const tx_control_flow flow = test->path.control_flow;
    if (test->path.coordinates == TX_COORDINATES_CONSTANT)
        return test->lookup_count;
    return flow == TX_FLOW_DISCARD || (flow == TX_FLOW_BRANCH && !test->implicit) ? 2 : 1;
}

/* Without a pattern, so that neighbouring invocations part in every way. */
static uint32_t coin(const size_t lookup)
{
    return (uint32_t)lookup * 2654435761U >> 20 & 1;
}

static void pack(const tx_case *const test, const size_t index, float texels[16])
{
    const tx_lookup *const lookup = &test->lookups[index];
    const size_t turn =
        test->path.coordinates == TX_COORDINATES_CONSTANT ? index : coin(index) % turn_count(test);
    tx_lookup_pack(lookup, texels);
    memcpy(texels + 12, (const float[4]){lookup->cube, lookup->reference, (float)turn, (float)coin(index)},
           sizeof(float[4]));
}

static tx_status run_batches(tx_device *const device, const tx_case *const test, tx_program *const program,
                             tx_batch_runner *const run, tx_image *const image, tx_error *const error)
{
    const int32_t scale = test->implicit ? 2 : 1;
    tx_status status = TX_OK;
    for (size_t first = 0; first < test->lookup_count && status == TX_OK; first += TX_BATCH_SIZE) {
        const size_t left = test->lookup_count - first, count = left < TX_BATCH_SIZE ? left : TX_BATCH_SIZE;
        const int32_t rows = (int32_t)((count + TX_BATCH_COLUMNS - 1) / TX_BATCH_COLUMNS);
        const size_t padded = (size_t)rows * TX_BATCH_COLUMNS;
        /* A quad's four results are the most that a lookup needs. */
        void *const scratch = malloc(padded * sizeof(float[4][4]));
        if (!scratch)
            return TX_OUT_OF_MEMORY(error);
        for (size_t i = 0; i < padded; i++)
            pack(test, first + i % count, (float *)scratch + 16 * i);
        program->units[program->map_count] =
            tx_unit_of_picture(TX_FORMAT_RGBA32F, scratch, 4 * TX_BATCH_COLUMNS, rows);
        status = run(
            device, program,
            &(const tx_batch){first, count, rows, scale, {TX_BATCH_COLUMNS * scale, rows * scale}, scratch},
            image, error);
        free(scratch);
    }
    return status;
}

static tx_status run_passes(tx_device *const device, const tx_case *const test, tx_program *const program,
                            tx_batch_runner *const run, tx_image *const image, tx_error *const error)
{
    int32_t *const constants = program->variant.constants;
    memset(image->pixels, 0, test->lookup_count * sizeof *image->pixels);
    for (size_t turn = 0; turn < turn_count(test); turn++)
        for (const int32_t *unused = UNUSED_CHANNELS[test->path.channels]; *unused != 15; unused++) {
            constants[TX_CONSTANT_UNUSED] = *unused;
            program->params.turn = (float)turn;
            if (test->path.coordinates == TX_COORDINATES_CONSTANT)
                memcpy(&constants[TX_CONSTANT_CONSTANT_X], test->lookups[turn].coord, sizeof(float[3]));
            TX_TRY(run_batches(device, test, program, run, image, error));
        }
    return TX_OK;
}

tx_status tx_run_batches(tx_device *const device, const tx_case *const test, tx_program *const program,
                         tx_batch_runner *const run, tx_image *const image, tx_error *const error)
{
    TX_TRY(run_passes(device, test, program, run, image, error));
    if (!tx_case_reads_integers(test))
        return TX_OK;
    tx_image high;
    TX_TRY(tx_image_create(&high, image->width, image->height, error));
    program->params.integer_shift = 16;
    const tx_status status = run_passes(device, test, program, run, &high, error);
    tx_join_integer_halves(test, &high, image);
    tx_image_destroy(&high);
    return status;
}

size_t tx_batch_output_bytes(const tx_batch *const batch)
{
    return (size_t)batch->size[0] * (size_t)batch->size[1] * sizeof(float[4]);
}

void tx_batch_unpack(const tx_batch *const batch, const void *const output, tx_image *const image)
{
    const size_t scale = (size_t)batch->scale;
    for (size_t i = 0; i < batch->count; i++) {
        const size_t pixel = (i / TX_BATCH_COLUMNS * (size_t)batch->size[0] + i % TX_BATCH_COLUMNS) * scale;
        uint32_t before[4], found[4];
        memcpy(before, image->pixels[batch->first + i], sizeof before);
        memcpy(found, (const float *)output + 4 * pixel, sizeof found);
        for (int c = 0; c < 4; c++)
            found[c] |= before[c];
        memcpy(image->pixels[batch->first + i], found, sizeof found);
    }
}
