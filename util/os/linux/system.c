#include "util/os/system.h"

#include "util/common.h"
#include "util/os/threads.h"

#include <dlfcn.h>
#include <malloc.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

void tx_system_prepare(void)
{
    /* A file-size limit should be a write error that we report and clean up after. */
    signal(SIGXFSZ, SIG_IGN);
#if defined(__GLIBC__)
    /* Case after case allocates much the same. By default glibc would hand that back and fault it in each
     * time. */
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
#endif
}

void tx_exit_at_once(const int status)
{
    _Exit(status);
}

tx_system_name tx_system_describe(void)
{
    struct utsname about = {0};
    tx_system_name name;
    uname(&about);
    /* What follows the number may name whoever built the kernel. */
    snprintf(name.text, sizeof name.text, "%.20s %.*s %.20s", about.sysname,
             (int)strspn(about.release, "0123456789."), about.release, about.machine);
    return name;
}

bool tx_system_is_emulated(void)
{
    return false;
}

double tx_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

struct tm tx_utc_now(void)
{
    const time_t now = time(NULL);
    struct tm parts;
    gmtime_r(&now, &parts);
    return parts;
}

void tx_condition_wait_for(tx_condition *const condition, tx_mutex *const mutex, const double seconds)
{
    const double deadline = tx_now() + seconds;
    const struct timespec until = {(time_t)deadline, (long)(1e9 * (deadline - floor(deadline)))};
    pthread_cond_clockwait(condition, mutex, CLOCK_MONOTONIC, &until);
}

int32_t tx_processor_count(void)
{
    cpu_set_t usable;
    return sched_getaffinity(0, sizeof usable, &usable) == 0 ? tx_imax(1, CPU_COUNT(&usable)) : 1;
}

/* The number after `key` at the start of a line; infinite if there is none. */
static double number_in(const char *const path, const char *const key)
{
    FILE *const file = fopen(path, "re");
    double value = INFINITY;
    char line[128];
    while (file && fgets(line, sizeof line, file)) {
        const double number = strncmp(line, key, strlen(key)) == 0 ? strtod(line + strlen(key), NULL) : 0;
        if (number > 0)
            value = number;
    }
    if (file)
        fclose(file);
    return value;
}

double tx_available_memory(void)
{
    const double group = tx_min(number_in("/sys/fs/cgroup/memory.max", ""),
                                number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""));
    return tx_min(group, 1024 * number_in("/proc/meminfo", "MemAvailable:"));
}

static atomic_int caught_signal;

static void note_signal(const int number)
{
    caught_signal = number;
}

void tx_catch_interrupts(void)
{
    const struct sigaction once = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &once, NULL);
    sigaction(SIGTERM, &once, NULL);
}

int tx_interrupt_signal(void)
{
    return caught_signal;
}

bool tx_stderr_is_terminal(void)
{
    const char *const terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

tx_module *tx_module_load(const char *const path, const bool shared)
{
    return dlopen(path, RTLD_NOW | (shared ? RTLD_GLOBAL : RTLD_LOCAL));
}

void *tx_module_symbol(tx_module *const module, const char *const name)
{
    return dlsym(module, name);
}

const char *tx_module_error(void)
{
    return dlerror();
}

void *tx_module_optional_symbol(const char *const library, const char *const name)
{
    (void)library;
    return dlsym(RTLD_DEFAULT, name);
}
