/* The worker's side: loads one adapter, opens one device and answers until the channel closes. */
#include "conformance/case/case_codec.h"
#include "conformance/case/supersample.h"
#include "drivers/host/messages.h"

#include "drivers/host/worker.h"
#include "util/common.h"
#include "util/os/libc.h"
#include "util/os/system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <texact/adapter.h>

typedef struct opened {
    const tx_adapter *adapter;
    uint64_t features;
    bool uploads_blocks;
    tx_device *device;
    tx_handle channel; /* to the parent */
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

/* Reads a case that there is no room for, so that the reply can say so. */
static bool discard(const opened *const target, uint64_t size)
{
    char part[4096];
    for (size_t step; size > 0; size -= step) {
        step = size < sizeof part ? size : sizeof part;
        if (tx_channel_receive(target->channel, part, step, TX_NO_DEADLINE) != TX_OK)
            return false;
    }
    return true;
}

static bool answer(opened *const target)
{
    uint64_t size;
    char name[TX_NAME_SIZE];
    if (tx_channel_receive(target->channel, &size, sizeof size, TX_NO_DEADLINE) != TX_OK ||
        tx_channel_receive(target->channel, name, sizeof name, TX_NO_DEADLINE) != TX_OK)
        return false;
    tx_bytes bytes = {malloc(size), size};
    tx_case test = {0};
    tx_reply reply = {0};
    bool alive = bytes.data ? tx_channel_receive(target->channel, bytes.data, size, TX_NO_DEADLINE) == TX_OK
                            : discard(target, size);
    if (alive)
        reply.status =
            bytes.data ? tx_case_decode(&bytes, &test, &reply.error) : TX_OUT_OF_MEMORY(&reply.error);
    free(bytes.data);
    memcpy(test.name, name, sizeof name);
    const double start = tx_now();
    if (alive && reply.status == TX_OK)
        reply.status = run(target, &test, &reply.outcome, &reply.error);
    reply.seconds = tx_now() - start;
    fflush(NULL);
    alive = alive && tx_channel_send(target->channel, &reply, sizeof reply, TX_NO_DEADLINE) == TX_OK;
    if (alive && reply.status == TX_OK)
        alive = tx_channel_send(target->channel, reply.outcome.image.pixels,
                                tx_image_pixel_count(&reply.outcome.image) * sizeof(float[4]),
                                TX_NO_DEADLINE) == TX_OK;
    tx_image_destroy(&reply.outcome.image);
    tx_case_destroy(&test);
    return alive;
}

int tx_worker_serve(const int argc, char **const argv)
{
    opened target = {0};
    void *notes;
    if (argc != 6 || !tx_child_attach(argv[0], &target.channel, &notes))
        return 2;
    for (int i = 4; i < argc; i++)
        if (argv[i][0])
            putenv(argv[i]);
    const tx_open_params params = {(int32_t)strtol(argv[2], NULL, 10), argv[3][0] == '1'};
    tx_hello *const hello = notes;
    hello->status = load(argv[1], &target, &hello->error);
    if (hello->status == TX_OK)
        hello->status =
            target.adapter->open(&params, &hello->count, &hello->info, &target.device, &hello->error);
    fflush(NULL);
    bool serving = tx_channel_send(target.channel, hello, sizeof *hello, TX_NO_DEADLINE) == TX_OK &&
                   hello->status == TX_OK;
    while (serving)
        serving = answer(&target);
    if (target.adapter && target.device)
        target.adapter->close(target.device);
    /* This byte says that the device closed. */
    tx_channel_send(target.channel, "", 1, TX_NO_DEADLINE);
    return 0;
}
