/* The worker's side: loads one adapter, opens one device and answers until the socket closes. */
#include "conformance/case/case_codec.h"
#include "conformance/case/supersample.h"
#include "drivers/host/channel.h"
#include "drivers/host/first_abi.h"
#include "drivers/host/worker.h"
#include "util/common.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <texact/adapter.h>
#include <unistd.h>

typedef struct opened {
    const tx_adapter *adapter;
    uint64_t features;
    bool uploads_blocks;
    tx_device *device;
} opened;

static tx_status load(const char *const path, opened *const out, tx_error *const error)
{
    void *const module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    out->adapter = module ? dlsym(module, "texact_adapter") : NULL;
    if (!out->adapter)
        return TX_FAIL(error, TX_UNSUPPORTED, "cannot load the adapter: %s", dlerror());
    if (out->adapter->abi < 1 || out->adapter->abi > TX_ADAPTER_ABI)
        return TX_FAIL(error, TX_UNSUPPORTED, "%s has adapter ABI %u, and this texact has %d; rebuild it",
                       path, out->adapter->abi, TX_ADAPTER_ABI);
    const uint64_t *const features = out->adapter->abi > 1 ? dlsym(module, "texact_adapter_features") : NULL;
    out->features = features ? *features : 0;
    out->uploads_blocks = dlsym(module, "texact_adapter_uploads_blocks") != NULL;
    return TX_OK;
}

static tx_status run_pass(void *const context, const tx_case *const test, tx_outcome *const outcome,
                          tx_error *const error)
{
    const opened *const target = context;
    if (target->adapter->abi == 1)
        return tx_first_abi_run(target->adapter, target->device, test, outcome, error);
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
static bool discard(uint64_t size)
{
    char part[4096];
    for (size_t step; size > 0; size -= step) {
        step = size < sizeof part ? size : sizeof part;
        if (tx_channel_receive(TX_WORKER_SOCKET, part, step, TX_NO_DEADLINE) != TX_OK)
            return false;
    }
    return true;
}

static bool answer(opened *const target)
{
    uint64_t size;
    char name[TX_NAME_SIZE];
    if (tx_channel_receive(TX_WORKER_SOCKET, &size, sizeof size, TX_NO_DEADLINE) != TX_OK ||
        tx_channel_receive(TX_WORKER_SOCKET, name, sizeof name, TX_NO_DEADLINE) != TX_OK)
        return false;
    tx_bytes bytes = {malloc(size), size};
    tx_case test = {0};
    tx_reply reply = {0};
    bool alive = bytes.data ? tx_channel_receive(TX_WORKER_SOCKET, bytes.data, size, TX_NO_DEADLINE) == TX_OK
                            : discard(size);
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
    alive = alive && tx_channel_send(TX_WORKER_SOCKET, &reply, sizeof reply, TX_NO_DEADLINE) == TX_OK;
    if (alive && reply.status == TX_OK)
        alive = tx_channel_send(TX_WORKER_SOCKET, reply.outcome.image.pixels,
                                tx_image_pixel_count(&reply.outcome.image) * sizeof(float[4]),
                                TX_NO_DEADLINE) == TX_OK;
    tx_image_destroy(&reply.outcome.image);
    tx_case_destroy(&test);
    return alive;
}

int tx_worker_serve(const int argc, char **const argv)
{
    /* The parent may have died before the request took effect. */
    if (argc != 6 || prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != strtol(argv[0], NULL, 10))
        return 2;
    /* Ctrl-C goes to the whole group. The parent decides, or the case would look like a crash. */
    signal(SIGINT, SIG_IGN);
    fcntl(TX_WORKER_SOCKET, F_SETFD, FD_CLOEXEC);
    for (int i = 4; i < argc; i++)
        if (argv[i][0])
            putenv(argv[i]);
    const tx_open_params params = {(int32_t)strtol(argv[2], NULL, 10), argv[3][0] == '1'};
    opened target = {0};
    tx_hello unshared = {0},
             *hello = mmap(NULL, sizeof *hello, PROT_READ | PROT_WRITE, MAP_SHARED, TX_WORKER_NOTES, 0);
    if (hello == MAP_FAILED)
        hello = &unshared;
    close(TX_WORKER_NOTES);
    hello->status = load(argv[1], &target, &hello->error);
    if (hello->status == TX_OK)
        hello->status =
            target.adapter->open(&params, &hello->count, &hello->info, &target.device, &hello->error);
    fflush(NULL);
    bool serving = tx_channel_send(TX_WORKER_SOCKET, hello, sizeof *hello, TX_NO_DEADLINE) == TX_OK &&
                   hello->status == TX_OK;
    while (serving)
        serving = answer(&target);
    if (target.device)
        target.adapter->close(target.device);
    /* This byte says that the device closed. */
    tx_channel_send(TX_WORKER_SOCKET, "", 1, TX_NO_DEADLINE);
    return 0;
}
