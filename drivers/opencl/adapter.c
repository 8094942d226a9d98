/* Runs a case, and says which of its stages were our kernels' work. */
#include "drivers/opencl/opencl_device.h"

#include <stdlib.h>

static tx_status upload_lookups(tx_device *const device, const tx_case *const test, cl_mem *const out,
                                tx_error *const error)
{
    float(*const rows)[12] = malloc(test->lookup_count * sizeof *rows);
    if (!rows)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < test->lookup_count; i++) {
        tx_lookup_pack(&test->lookups[i], rows[i]);
    }
    const tx_status status = cl_new_buffer(device, test->lookup_count * sizeof *rows, rows, out, error);
    free(rows);
    return status;
}

static tx_status read_sums(const tx_device *const device, const cl_map *const map,
                           const tx_image *const image, tx_error *const error)
{
    CL_TRY("reading results",
           clEnqueueReadBuffer(device->queue, map->sums, CL_TRUE, 0, map->count * sizeof(cl_float4),
                               image->pixels, 0, NULL, NULL));
    return TX_OK;
}

static tx_status add_high_halves(tx_device *const device, const tx_case *const test, cl_map *const map,
                                 cl_mem lookups, tx_image *const image, tx_error *const error)
{
    tx_image high;
    map->integer_shift = 16;
    TX_TRY(cl_map_read(device, map, lookups, error));
    TX_TRY(tx_image_create(&high, image->width, image->height, error));
    const tx_status status = read_sums(device, map, &high, error);
    tx_join_integer_halves(test, &high, image);
    tx_image_destroy(&high);
    return status;
}

static tx_status run_lookups(tx_device *const device, const tx_case *const test, const bool drivers_mips,
                             tx_image *const image, tx_error *const error)
{
    cl_map map;
    cl_mem lookups;
    TX_TRY(cl_map_create(device, &test->map, &test->read, test->lookup_count, &map, error));
    if (test->kind == TX_CASE_PYRAMID)
        TX_TRY(cl_map_generate(device, &map, test->mipmaps_from, test->reduction, error));
    TX_TRY(upload_lookups(device, test, &lookups, error));
    TX_TRY(drivers_mips ? cl_mips_read(device, &map, lookups, error)
                        : cl_map_read(device, &map, lookups, error));
    TX_TRY(read_sums(device, &map, image, error));
    return tx_case_reads_integers(test) ? add_high_halves(device, test, &map, lookups, image, error) : TX_OK;
}

static tx_status cl_run(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                        tx_error *const error)
{
    const bool drivers_mips = cl_mips_suit(device, test);
    const tx_status status = test->kind == TX_CASE_SCENE
                                 ? cl_run_scene(device, &test->scene, &outcome->image, error)
                                 : run_lookups(device, test, drivers_mips, &outcome->image, error);
    cl_release(device, 0);
    outcome->own_stages = ~(TX_STAGE_BIT(TX_STAGE_ADDRESS) | TX_STAGE_BIT(TX_STAGE_FILTER));
    if (drivers_mips)
        outcome->own_stages &= ~(TX_STAGE_BIT(TX_STAGE_LOD) | TX_STAGE_BIT(TX_STAGE_MIP_BLEND));
    return status;
}

const tx_adapter texact_adapter = {TX_ADAPTER_ABI, cl_open, cl_run, cl_close};
const uint64_t texact_adapter_features = TX_FEATURE_FORMATS | TX_FEATURE_INTEGERS | TX_FEATURE_1D_ARRAYS |
                                         TX_FEATURE_FILL | TX_FEATURE_UNNORMALIZED | TX_FEATURE_MIPMAPS_FROM |
                                         TX_FEATURE_BLEND_EQUATIONS | TX_FEATURE_WRITE_MASK |
                                         TX_FEATURE_PROVOKING_LAST | TX_FEATURE_UPLOAD_PATHS;
