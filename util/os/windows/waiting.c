/* Waiting for a child, and for its channel. */
#include "util/common.h"
#include "util/os/process.h"
#include "util/os/system.h"
#include "util/os/windows/native.h"

/* A wait looks this often for an interrupt. */
#define SLICE_MILLISECONDS 100

#define MOST_BYTES_AT_ONCE ((size_t)1 << 20)

/* A machine with less idle time than this may be keeping a child from a processor. */
#define CROWDED_IDLE_SHARE 0.05

static double seconds_of(const FILETIME time)
{
    return 1e-7 * (double)((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime);
}

/* Seconds so far: on the clock, on the child's threads, and on all processors with nothing to do. */
typedef struct usage {
    double passed, used, idle;
} usage;

static usage usage_of(HANDLE process)
{
    FILETIME unused, kernel = {0}, user = {0}, idle = {0};
    if (process) {
        GetProcessTimes(process, &unused, &unused, &kernel, &user);
        GetSystemTimes(&idle, NULL, NULL);
    }
    return (usage){tx_now(), seconds_of(kernel) + seconds_of(user), seconds_of(idle)};
}

static double seconds_kept_waiting(const usage before, const usage after)
{
    const double passed = after.passed - before.passed, used = after.used - before.used;
    const bool crowded = after.idle - before.idle < CROWDED_IDLE_SHARE * passed;
    return crowded && used > 0 ? tx_max(0, passed - used) : 0;
}

typedef struct transfer {
    HANDLE channel;
    bool sending;
    double deadline;
    HANDLE process; /* whose wait for a processor moves the deadline, or NULL */
} transfer;

static bool ends_in_time(transfer *const self, HANDLE event)
{
    for (;;) {
        const usage before = usage_of(self->process);
        if (WaitForSingleObject(event, SLICE_MILLISECONDS) != WAIT_TIMEOUT)
            return true;
        self->deadline += seconds_kept_waiting(before, usage_of(self->process));
        if (self->deadline != TX_NO_DEADLINE && (tx_now() >= self->deadline || tx_interrupted()))
            return false;
    }
}

static tx_status move_some(transfer *const self, void *const data, const DWORD size, DWORD *const moved)
{
    OVERLAPPED request = {.hEvent = CreateEventW(NULL, TRUE, FALSE, NULL)};
    /* A standard stream may be a file, whose position a request would override. */
    OVERLAPPED *const used = GetFileType(self->channel) == FILE_TYPE_PIPE ? &request : NULL;
    bool done = self->sending ? WriteFile(self->channel, data, size, moved, used)
                              : ReadFile(self->channel, data, size, moved, used);
    bool late = false;
    if (used && (done || GetLastError() == ERROR_IO_PENDING)) {
        late = !done && !ends_in_time(self, request.hEvent);
        if (late)
            CancelIoEx(self->channel, &request);
        done = GetOverlappedResult(self->channel, &request, moved, TRUE);
    }
    CloseHandle(request.hEvent);
    if (done && (used || *moved))
        return TX_OK;
    return late ? TX_TIMEOUT : TX_DEVICE_ERROR;
}

static tx_status exchange(transfer self, uint8_t *data, size_t size)
{
    while (size) {
        DWORD moved = 0;
        TX_TRY(
            move_some(&self, data, (DWORD)(size < MOST_BYTES_AT_ONCE ? size : MOST_BYTES_AT_ONCE), &moved));
        data += moved;
        size -= moved;
    }
    return TX_OK;
}

tx_status tx_channel_send(const tx_handle channel, const void *const data, const size_t size,
                          const double deadline)
{
    return exchange((transfer){tx_native_handle(channel), true, deadline, NULL}, (uint8_t *)data, size);
}

tx_status tx_channel_receive(const tx_handle channel, void *const data, const size_t size,
                             const double deadline)
{
    return exchange((transfer){tx_native_handle(channel), false, deadline, NULL}, data, size);
}

/* A read of no bytes ends when there are some. */
tx_status tx_child_await(const tx_child *const child, const double deadline)
{
    transfer self = {tx_native_handle(child->from), false, deadline, tx_native_handle(child->id)};
    return move_some(&self, &(char){0}, 0, &(DWORD){0}) == TX_TIMEOUT ? TX_TIMEOUT : TX_OK;
}
