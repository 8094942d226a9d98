#include "drivers/host/timeout.h"
#include "drivers/host/channel.h"
#include "util/common.h"

#include <dirent.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define SLICE_MILLISECONDS 100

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

tx_status tx_await_answer(const pid_t process, const int socket, double deadline)
{
    for (;;) {
        const double start = tx_now(), used_before = processor_seconds(process);
        if (poll(&(struct pollfd){socket, POLLIN, 0}, 1, SLICE_MILLISECONDS) > 0)
            return TX_OK;
        const double used = processor_seconds(process), now = tx_now();
        if (used_before >= 0 && used >= 0 && is_runnable(process))
            deadline += tx_max(0, (now - start) - (used - used_before));
        if (now >= deadline || tx_channels_interrupted())
            return TX_TIMEOUT;
    }
}
