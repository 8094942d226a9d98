/* The worker's side: loads one adapter, opens one device and answers until the channel closes. */
#include "conformance/case/case_codec.h"
#include "conformance/case/supersample.h"
#include "drivers/host/protocol.h"

#include "drivers/host/worker.h"
#include "util/common.h"
#include "util/os/libc.h"
#include "util/os/system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <texact/adapter.h>

/* An opening is filled in there, so that what was learnt survives a crash. */
_Static_assert(sizeof(tx_opening) <= TX_NOTES_SIZE, "the notes must hold it");

typedef struct opened {
    const tx_adapter *adapter;
    uint64_t features;
    bool uploads_blocks;
    tx_device *device;
    tx_wire wire; /* to the parent */
} opened;

static tx_status load(const char *const path, opened *const out, tx_error *const error)
{
    tx_module *const module = tx_module_load(path, false);
    out->adapter = module ? tx_module_symbol(module, "texact_adapter") : NULL;
    if (!out->adapter)
        return TX_FAIL(error, TX_UNSUPPORTED, "cannot load the adapter: %s", tx_module_error());
    if (out->adapter->abi != TX_ADAPTER_ABI)
        return TX_FAIL(error, TX_UNSUPPORTED,
                       "%s was compiled for adapter interface %u, and this texact has %d; recompile it", path,
                       out->adapter->abi, TX_ADAPTER_ABI);
    const uint64_t *const features = tx_module_symbol(module, "texact_adapter_features");
    out->features = features ? *features : 0;
    out->uploads_blocks = tx_module_symbol(module, "texact_adapter_uploads_blocks") != NULL;
    return TX_OK;
}

static tx_status run_pass(void *const context, const tx_case *const test, tx_outcome *const outcome,
                          tx_error *const error)
{
    const opened *const target = context;
    return target->adapter->run(target->device, test, outcome, error);
}

static tx_status run(opened *const target, tx_case *const test, tx_outcome *const outcome,
                     tx_error *const error)
{
    const uint64_t unknown = tx_case_features(test) & ~target->features;
    if (unknown)
        return TX_FAIL(error, TX_UNSUPPORTED, "%s, in this adapter", tx_feature_name(unknown));
    if (!target->uploads_blocks)
        tx_case_decode_blocks(test, INFINITY);
    int32_t size[2];
    tx_case_image_size(test, size);
    TX_TRY(tx_image_create(&outcome->image, size[0], size[1], error));
    /* The levels that the device must make are wiped, so that no adapter can pass ours off as its own. */
    for (int32_t k = test->mipmaps_from + 1;
         test->kind == TX_CASE_PYRAMID && k < test->map.texture->level_count; k++) {
        const tx_level *const level = &test->map.texture->levels[k];
        memset(level->texels, 0,
               tx_level_texel_count(level) * (size_t)tx_format_describe(test->map.texture->format)->bytes);
    }
    return tx_render_in_passes(run_pass, target, test, outcome, error);
}

static bool answer(opened *const target)
{
    tx_heading heading;
    tx_order order = {0};
    tx_attempt attempt = {0};
    tx_case test;
    if (tx_wire_receive_heading(&target->wire, &heading) != TX_OK ||
        tx_receive_value(&target->wire, &heading, tx_walk_order, &order) != TX_OK)
        return false;
    tx_bytes data;
    const tx_status received = tx_wire_expect(&target->wire, "DATA", UINT64_MAX, &data);
    if (received != TX_OK && received != TX_NO_MEMORY) {
        free(data.data);
        return false;
    }
    attempt.status = tx_take_case(&order, &data, &test, &attempt.cause);
    const double start = tx_now();
    if (attempt.status == TX_OK)
        attempt.status = run(target, &test, &attempt.outcome, &attempt.cause);
    attempt.seconds = tx_now() - start;
    tx_case_destroy(&test);
    fflush(NULL);
    return tx_send_attempt(&target->wire, &attempt) == TX_OK;
}

int tx_worker_serve(const int argc, char **const argv)
{
    opened target = {.wire.patience = TX_NO_DEADLINE};
    void *notes;
    if (argc != 6 || !tx_child_attach(argv[0], &target.wire.in, &target.wire.out, &notes))
        return 2;
    for (int i = 4; i < argc; i++)
        if (argv[i][0])
            putenv(argv[i]);
    const tx_open_params params = {(int32_t)strtol(argv[2], NULL, 10), argv[3][0] == '1'};
    tx_opening *const opening = notes;
    opening->status = load(argv[1], &target, &opening->error);
    if (opening->status == TX_OK)
        opening->status =
            target.adapter->open(&params, &opening->count, &opening->info, &target.device, &opening->error);
    /* Wine passes off some software as a well-known GPU, and even a true name is of its host's driver. */
    if (tx_system_is_emulated() && !opening->info.software)
        opening->info.virtual_gpu = true;
    fflush(NULL);
    bool serving = tx_send_value(&target.wire, "OPEN", tx_walk_opening, opening, NULL) == TX_OK &&
                   opening->status == TX_OK;
    while (serving)
        serving = answer(&target);
    if (target.adapter && target.device)
        target.adapter->close(target.device);
    /* This says that the device closed. */
    tx_send_attempt(&target.wire, &(tx_attempt){0});
    return 0;
}
