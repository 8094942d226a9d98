/* Waiting for a child, and for its channel. */
#include "util/common.h"
#include "util/os/process.h"
#include "util/os/system.h"

#include <dirent.h>
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* A wait looks this often for an interrupt. */
#define SLICE_MILLISECONDS 100

static tx_status exchange(const int socket, uint8_t *data, size_t size, const bool sending,
                          const double deadline)
{
    while (size) {
        ssize_t moved = sending ? send(socket, data, size, MSG_DONTWAIT | MSG_NOSIGNAL)
                                : recv(socket, data, size, MSG_DONTWAIT);
        /* A standard stream may be a pipe. Those are given no deadline. */
        if (moved < 0 && errno == ENOTSOCK)
            moved = sending ? write(socket, data, size) : read(socket, data, size);
        if (moved > 0) {
            data += moved;
            size -= (size_t)moved;
            continue;
        }
        if (moved == 0 || (errno != EAGAIN && errno != EINTR))
            return TX_DEVICE_ERROR;
        if (tx_now() >= deadline || tx_interrupted())
            return TX_TIMEOUT;
        struct pollfd wanted = {.fd = socket, .events = sending ? POLLOUT : POLLIN};
        poll(&wanted, 1, deadline == TX_NO_DEADLINE ? -1 : SLICE_MILLISECONDS);
    }
    return TX_OK;
}

tx_status tx_channel_send(const tx_handle channel, const void *const data, const size_t size,
                          const double deadline)
{
    return exchange((int)channel, (uint8_t *)data, size, true, deadline);
}

tx_status tx_channel_receive(const tx_handle channel, void *const data, const size_t size,
                             const double deadline)
{
    return exchange((int)channel, data, size, false, deadline);
}

void tx_child_end_input(tx_child *const child)
{
    shutdown((int)child->to, SHUT_WR);
}

/* Over all of its threads. Negative if the system does not say. */
static double processor_seconds(const pid_t process)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return -1;
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

static bool thread_is_runnable(const pid_t process, const char *const thread)
{
    char path[320], line[128] = "";
    snprintf(path, sizeof path, "/proc/%d/task/%s/stat", (int)process, thread);
    FILE *const file = fopen(path, "re");
    if (!file)
        return false;
    const size_t size = fread(line, 1, sizeof line - 1, file);
    fclose(file);
    /* The state follows the thread's name, which is in brackets and may hold any letter. */
    const char *const name_end = size ? strrchr(line, ')') : NULL;
    return name_end && strncmp(name_end, ") R", 3) == 0;
}

static bool is_runnable(const pid_t process)
{
    char path[40];
    snprintf(path, sizeof path, "/proc/%d/task", (int)process);
    DIR *const threads = opendir(path);
    if (!threads)
        return false;
    bool runnable = false;
    for (const struct dirent *entry; !runnable && (entry = readdir(threads));)
        runnable = entry->d_name[0] != '.' && thread_is_runnable(process, entry->d_name);
    closedir(threads);
    return runnable;
}

tx_status tx_child_await(const tx_child *const child, double deadline)
{
    const pid_t process = (pid_t)child->id;
    for (;;) {
        const double start = tx_now(), used_before = processor_seconds(process);
        if (poll(&(struct pollfd){(int)child->from, POLLIN, 0}, 1, SLICE_MILLISECONDS) > 0)
            return TX_OK;
        const double used = processor_seconds(process), now = tx_now();
        if (used_before >= 0 && used >= 0 && is_runnable(process))
            deadline += tx_max(0, (now - start) - (used - used_before));
        if (now >= deadline || tx_interrupted())
            return TX_TIMEOUT;
    }
}
