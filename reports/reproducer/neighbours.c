/* Some bugs show only beside other lookups. An adapter fills the rest of a group of invocations with lookups
 * of zeros, and a reproducer with its own, over and over. */
#include "reports/reproducer/reproducer.h"

#include <stdlib.h>
#include <string.h>

/* Whole rows of the adapters' grid, and enough of them for any driver's group. */
enum { COLUMNS = 256, ROWS = 4, LOOKUPS = COLUMNS * ROWS };

static tx_status keep_own_pixels(const tx_case *const test, tx_outcome *const out, tx_error *const error)
{
    tx_image repeated = out->image;
    int32_t size[2];
    tx_case_image_size(test, size);
    const tx_status status = tx_image_create(&out->image, size[0], size[1], error);
    for (size_t i = 0; status == TX_OK && i < tx_image_pixel_count(&out->image); i++)
        memcpy(out->image.pixels[i],
               repeated.pixels[i / test->lookup_count * LOOKUPS + i % test->lookup_count],
               sizeof *repeated.pixels);
    tx_image_destroy(&repeated);
    return status;
}

static tx_status run_repeated(void *const context, const tx_case *const test, tx_outcome *const out,
                              tx_error *const error)
{
    const tx_runner *const device = context;
    if (test->kind != TX_CASE_LOOKUP || test->lookup_count > TX_MOST_REPRODUCED_LOOKUPS ||
        test->path.coordinates == TX_COORDINATES_CONSTANT)
        return device->run(device->context, test, out, error);
    *out = (tx_outcome){0};
    tx_case repeated = *test;
    repeated.lookup_count = LOOKUPS;
    repeated.columns = COLUMNS;
    repeated.lookups = calloc(LOOKUPS, sizeof *repeated.lookups);
    if (!repeated.lookups)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < LOOKUPS; i++)
        repeated.lookups[i] = test->lookups[i % COLUMNS % test->lookup_count];
    const tx_status status = device->run(device->context, &repeated, out, error);
    free(repeated.lookups);
    return status == TX_OK ? keep_own_pixels(test, out, error) : status;
}

tx_runner tx_reproducer_runner(tx_runner *const device)
{
    return (tx_runner){run_repeated, device, device->limits};
}

tx_status tx_add_idle_lookup(tx_case *const test, tx_error *const error)
{
    tx_lookup *const lookups = realloc(test->lookups, (test->lookup_count + 1) * sizeof *lookups);
    if (!lookups)
        return TX_OUT_OF_MEMORY(error);
    /* A cube has no direction of zero. */
    lookups[test->lookup_count++] = (tx_lookup){.coord = {tx_texture_is_cube(test->map.texture->type)},
                                                .has_gradients = lookups->has_gradients};
    test->lookups = lookups;
    test->columns = (int32_t)test->lookup_count;
    return TX_OK;
}
