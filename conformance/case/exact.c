#include "util/activity.h"
#include "util/common.h"

#include "util/parallel.h"
#include <texact/case.h>

#define PIXELS_PER_TILE 32768

typedef struct tiling {
    const tx_case *test;
    tx_image *image;
    size_t step; /* rows of a scene, or lookups */
} tiling;

static tx_status compute_tile(void *const context, const size_t index, tx_error *const error)
{
    const tiling *const job = context;
    const tx_case *const test = job->test;
    const size_t first = index * job->step,
                 total = test->kind == TX_CASE_SCENE ? (size_t)job->image->height : test->lookup_count;
    const size_t count = total - first < job->step ? total - first : job->step;
    if (index > 0)
        tx_activity_note("computing an exact image", first + count, total);
    if (test->kind == TX_CASE_SCENE)
        return tx_scene_render_rows(&test->scene, (int32_t)first, (int32_t)count, job->image, error);
    tx_read read = test->read;
    TX_TRY(tx_sample(test->map.texture, &test->map.sampler, &read, test->lookups + first, count,
                     job->image->pixels + first, error));
    read.low_bits = tx_case_has_low_bits(test);
    return read.low_bits ? tx_sample(test->map.texture, &test->map.sampler, &read, test->lookups + first,
                                     count, job->image->pixels + total + first, error)
                         : TX_OK;
}

tx_status tx_case_exact(const tx_case *const test, const int32_t threads, tx_image *const out,
                        tx_error *const error)
{
    int32_t size[2];
    tx_case_image_size(test, size);
    TX_TRY(tx_image_create(out, size[0], size[1], error));
    const bool scene = test->kind == TX_CASE_SCENE;
    tiling job = {test, out,
                  scene ? (size_t)tx_imax(16, PIXELS_PER_TILE / size[0]) & ~(size_t)1 : PIXELS_PER_TILE};
    const size_t total = scene ? (size_t)size[1] : test->lookup_count;
    const tx_status status =
        tx_parallel_for(threads, (total + job.step - 1) / job.step, compute_tile, &job, error);
    if (status != TX_OK)
        tx_image_destroy(out);
    return status;
}
