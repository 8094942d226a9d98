/* The interface between texact and a driver. An adapter is a shared object named texact-NAME.so, or .dll on
 * Windows, that exports `texact_adapter`; its devices get ids of the form NAME:device. It turns cases into
 * pixels, and never judges them. It runs in a worker process, on one thread, with one device open. */
#ifndef TEXACT_ADAPTER_H
#define TEXACT_ADAPTER_H

#include <texact/device.h>
#include <texact/feature.h>

/* An adapter that was compiled for another is refused. Its source only needs compiling again. */
#define TX_ADAPTER_ABI 2

/* Each adapter defines this for itself. */
typedef struct tx_device tx_device;

typedef struct tx_open_params {
    int32_t index;
    bool validate; /* turn on the API's own checks, and make any complaint a TX_DEVICE_ERROR */
} tx_open_params;

typedef struct tx_adapter {
    uint32_t abi; /* TX_ADAPTER_ABI */

    /* Sets *count as soon as it is known, so that one unusable device does not hide the rest. Then fills the
     * zeroed `info` and opens device `index`. Fails, with the reason, if that device is absent or unusable.
     */
    tx_status (*open)(const tx_open_params *params, int32_t *count, tx_device_info *info, tx_device **out,
                      tx_error *error);

    /* Fills outcome->image, which is already allocated, and the rest of the zeroed outcome. The case is
     * valid and lives only for the call. It never asks for supersampling, which the worker does in passes,
     * nor for a footprint filter or LOD formula that only the reference has.
     * Returns TX_UNSUPPORTED, naming the feature, only if the device lacks one. Any other failure counts
     * as a crash, and the next case gets a new worker; but TX_NO_MEMORY on a case of 64 MiB or more is a
     * skip. */
    tx_status (*run)(tx_device *device, const tx_case *test, tx_outcome *outcome, tx_error *error);

    /* Also called on whatever a failed open left in *out, unless that is NULL. */
    void (*close)(tx_device *device);
} tx_adapter;

#ifdef _WIN32
#define TX_VISIBLE __declspec(dllexport)
#else
#define TX_VISIBLE __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
#define TX_ADAPTER_EXPORT extern "C" TX_VISIBLE
#else
#define TX_ADAPTER_EXPORT extern TX_VISIBLE
#endif

TX_ADAPTER_EXPORT const tx_adapter texact_adapter;

/* Optional: the tx_feature bits that `run` knows of. A case with any other is skipped without asking it. */
TX_ADAPTER_EXPORT const uint64_t texact_adapter_features;

/* Optional: define it if `run` reads only the blocks of a compressed texture, and never its decoded texels.
 * The worker then saves the time and memory of decoding. */
TX_ADAPTER_EXPORT const bool texact_adapter_uploads_blocks;

#endif
