/* A test double that needs only libc, and so builds for any processor. It answers with the exact image, in
 * which any byte that the link has misplaced shows. */
#include <texact/adapter.h>

static tx_status exact_open(const tx_open_params *params, int32_t *count, tx_device_info *info,
                            tx_device **out, tx_error *error)
{
    (void)params, (void)error;
    *count = 1;
    *info = (tx_device_info){.name = "reference",
                             .renderer = "the reference",
                             .simulated = true,
                             .vendor_id = 0x10203,
                             .limits = {.api = TX_API_GLES,
                                        .subtexel_bits = 8,
                                        .mip_bits = 7,
                                        .subpixel_bits = 6,
                                        .max_lod_bias = 15.5f}};
    *out = NULL;
    return TX_OK;
}

static tx_status exact_run(tx_device *device, const tx_case *test, tx_outcome *outcome, tx_error *error)
{
    (void)device;
    if (test->kind == TX_CASE_PYRAMID)
        return TX_FAIL(error, TX_UNSUPPORTED, "mip generation");
    tx_image_destroy(&outcome->image);
    return tx_case_exact(test, 1, &outcome->image, error);
}

static void exact_close(tx_device *device)
{
    (void)device;
}

const tx_adapter texact_adapter = {TX_ADAPTER_ABI, exact_open, exact_run, exact_close};
const uint64_t texact_adapter_features = UINT64_MAX;
