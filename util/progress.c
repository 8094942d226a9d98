#include "util/progress.h"

#include "util/activity.h"
#include "util/os/system.h"
#include "util/os/threads.h"

#include <stdio.h>

#define CLEAR_LINE "\r\033[K"
#define MOST_NAMED 20 /* unexpected results that get a line as they come; the summary has them all */
#define TICK_SECONDS 0.1
#define QUIET_SECONDS 2
#define SECONDS_BETWEEN_LINES 10

static struct {
    tx_mutex lock;
    tx_condition stopping;
    tx_thread thread;
    bool running, on_terminal, line_shown;
    size_t done, total, red;
    double next_due;
} progress = {.lock = TX_MUTEX_INIT, .stopping = TX_CONDITION_INIT};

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
    tx_mutex_lock(&progress.lock);
    while (progress.running) {
        if (tx_now() >= progress.next_due)
            show();
        tx_condition_wait_for(&progress.stopping, &progress.lock, TICK_SECONDS);
    }
    tx_mutex_unlock(&progress.lock);
    return unused;
}

void tx_progress_start(void)
{

    tx_mutex_lock(&progress.lock);
    progress.on_terminal = tx_stderr_is_terminal();
    progress.next_due = tx_now() + QUIET_SECONDS;
    progress.running = tx_thread_start(&progress.thread, tick, NULL);
    tx_mutex_unlock(&progress.lock);
}

void tx_progress_stop(void)
{
    tx_mutex_lock(&progress.lock);
    const bool was_running = progress.running;
    progress.running = false;
    clear_line();
    tx_condition_broadcast(&progress.stopping);
    tx_mutex_unlock(&progress.lock);
    if (was_running)
        tx_thread_join(progress.thread);
}

void tx_progress_count(const size_t done, const size_t total)
{
    tx_mutex_lock(&progress.lock);
    progress.done = done;
    progress.total = total;
    clear_line();
    tx_mutex_unlock(&progress.lock);
}

tx_progress_counts tx_progress_now(void)
{
    tx_mutex_lock(&progress.lock);
    const tx_progress_counts counts = {progress.done, progress.total, progress.red};
    tx_mutex_unlock(&progress.lock);
    return counts;
}

void tx_progress_advance(const char *const unexpected, const char *const name, const char *const device)
{
    tx_mutex_lock(&progress.lock);
    progress.done += progress.done < progress.total;
    if (unexpected && progress.red++ < MOST_NAMED) {
        clear_line();
        fprintf(stderr, "%s: %s on %s\n", unexpected, name, device);
    }
    tx_mutex_unlock(&progress.lock);
}
