#include "run/progress.h"

#include "conformance/case/activity.h"
#include "drivers/host/channel.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"
#define MOST_NAMED 20 /* unexpected results that get a line as they come; the summary has them all */
#define TICK_NANOSECONDS 100000000
#define QUIET_SECONDS 2
#define SECONDS_BETWEEN_LINES 10

static struct {
    pthread_mutex_t lock;
    pthread_cond_t stopping;
    pthread_t thread;
    bool running, on_terminal, line_shown;
    size_t done, total, red;
    double next_due;
} progress = {.lock = PTHREAD_MUTEX_INITIALIZER, .stopping = PTHREAD_COND_INITIALIZER};

static void clear_line(void)
{
    if (progress.line_shown)
        fputs(CLEAR_LINE, stderr);
    progress.line_shown = false;
}

static void show(void)
{
    char count[80] = "", activity[80];
    tx_activity_describe(activity, sizeof activity);
    if (progress.total)
        snprintf(count, sizeof count, "%zu of %zu done, %zu unexpected", progress.done, progress.total,
                 progress.red);
    clear_line();
    if (!*count && !*activity)
        return;
    fprintf(stderr, "%s%s%s%s", count, *count && *activity ? "; " : "", activity,
            progress.on_terminal ? "" : "\n");
    progress.line_shown = progress.on_terminal;
    progress.next_due = tx_now() + (progress.on_terminal ? 0 : SECONDS_BETWEEN_LINES);
}

static void *tick(void *const unused)
{
    pthread_mutex_lock(&progress.lock);
    while (progress.running) {
        if (tx_now() >= progress.next_due)
            show();
        struct timespec until;
        clock_gettime(CLOCK_MONOTONIC, &until);
        until.tv_nsec += TICK_NANOSECONDS;
        until = (struct timespec){until.tv_sec + until.tv_nsec / 1000000000, until.tv_nsec % 1000000000};
        pthread_cond_clockwait(&progress.stopping, &progress.lock, CLOCK_MONOTONIC, &until);
    }
    pthread_mutex_unlock(&progress.lock);
    return unused;
}

void tx_progress_start(void)
{
    const char *const terminal = getenv("TERM");
    pthread_mutex_lock(&progress.lock);
    progress.on_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    progress.next_due = tx_now() + QUIET_SECONDS;
    progress.running = pthread_create(&progress.thread, NULL, tick, NULL) == 0;
    pthread_mutex_unlock(&progress.lock);
}

void tx_progress_stop(void)
{
    pthread_mutex_lock(&progress.lock);
    const bool was_running = progress.running;
    progress.running = false;
    clear_line();
    pthread_cond_signal(&progress.stopping);
    pthread_mutex_unlock(&progress.lock);
    if (was_running)
        pthread_join(progress.thread, NULL);
}

void tx_progress_count(const size_t done, const size_t total)
{
    pthread_mutex_lock(&progress.lock);
    progress.done = done;
    progress.total = total;
    clear_line();
    pthread_mutex_unlock(&progress.lock);
}

void tx_progress_advance(const char *const device, const tx_result *const result)
{
    pthread_mutex_lock(&progress.lock);
    progress.done += progress.done < progress.total;
    if (tx_gate_is_red(result->gate) && progress.red++ < MOST_NAMED) {
        clear_line();
        fprintf(stderr, "%s: %s on %s\n", tx_gate_names[result->gate], result->name, device);
    }
    pthread_mutex_unlock(&progress.lock);
}
