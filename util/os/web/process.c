/* A child is another instance of the program. Nothing here has a deadline: a tab may sleep for hours, and the
 * browser ends a GPU's hang by itself, with a lost context. */
#include "util/os/process.h"

#include "util/common.h"
#include "util/os/system.h"
#include "util/os/web/host.h"
#include "util/progress.h"

#define MOST_ARGUMENTS 8

tx_status tx_child_start(tx_child *const child, const char *const flag, const char *const *const arguments,
                         tx_error *const error)
{
    (void)error;
    const char *words[MOST_ARGUMENTS + 2] = {flag, ""};
    int32_t count = 2;
    for (size_t i = 0; i < MOST_ARGUMENTS && arguments[i]; i++)
        words[count++] = arguments[i];
    const int32_t channel = tx_host_start(words, count);
    *child = (tx_child){.id = channel, .to = channel, .from = channel};
    return TX_OK;
}

tx_status tx_child_start_command(tx_child *const child, const char *const command, tx_error *const error)
{
    (void)child;
    return TX_FAIL(error, TX_INVALID, "a browser cannot run \"%s\"", command);
}

bool tx_child_attach(const char *const argument, tx_handle *const in, tx_handle *const out,
                     void **const notes)
{
    static _Alignas(max_align_t) uint8_t unshared[TX_NOTES_SIZE];
    (void)argument;
    *in = *out = TX_HOST_PARENT;
    *notes = unshared;
    return true;
}

tx_status tx_channel_send(const tx_handle channel, const void *const data, const size_t size,
                          const double deadline)
{
    (void)deadline;
    tx_host_send((int32_t)channel, data, size);
    return TX_OK;
}

static tx_status await_bytes(const tx_handle channel)
{
    while (tx_host_take((int32_t)channel, NULL, 0) == 0) {
        if (tx_interrupted())
            return TX_TIMEOUT;
        const tx_progress_counts counts = tx_progress_now();
        tx_host_show_progress(counts.done, counts.total, counts.unexpected);
        tx_host_wait(-1);
    }
    return TX_OK;
}

tx_status tx_channel_receive(const tx_handle channel, void *const data, const size_t size,
                             const double deadline)
{
    (void)deadline;
    for (size_t done = 0; done < size;) {
        TX_TRY(await_bytes(channel));
        const int32_t moved = tx_host_take((int32_t)channel, (uint8_t *)data + done, size - done);
        if (moved < 0)
            return TX_DEVICE_ERROR;
        done += (size_t)moved;
    }
    return TX_OK;
}

void tx_child_end_input(tx_child *const child)
{
    tx_host_end_input((int32_t)child->to);
}

tx_status tx_child_await(const tx_child *const child, const double deadline)
{
    (void)deadline;
    return await_bytes(child->from);
}

bool tx_child_read_notes(const tx_child *const child, void *const notes, const size_t size)
{
    (void)child;
    (void)notes;
    (void)size;
    return false;
}

tx_bytes tx_child_take_output(const tx_child *const child)
{
    (void)child;
    return (tx_bytes){0};
}

tx_child_ending tx_child_stop(tx_child *const child, const double grace)
{
    (void)grace;
    char cause[64];
    tx_child_ending ending = {.crashed = tx_host_stop((int32_t)child->id, cause, sizeof cause)};
    snprintf(ending.text, sizeof ending.text, ending.crashed ? "died: %s" : "ended%s", cause);
    return ending;
}

void tx_child_release(tx_child *const child)
{
    *child = (tx_child){0};
}
