#include "drivers/host/driver_log.h"

#include <pthread.h>
#include <stdlib.h>

#define MAX_LOG_BYTES ((size_t)16 << 20)

struct tx_driver_log {
    pthread_mutex_t lock;
    FILE *stream;
    char *text;
    size_t size;
    bool echo;
};

tx_driver_log *tx_driver_log_create(const bool echo)
{
    tx_driver_log *log = malloc(sizeof *log);
    if (!log)
        return NULL;
    *log = (tx_driver_log){.lock = PTHREAD_MUTEX_INITIALIZER, .echo = echo};
    log->stream = open_memstream(&log->text, &log->size);
    if (!log->stream)
        tx_driver_log_destroy(&log);
    return log;
}

void tx_driver_log_destroy(tx_driver_log **const log)
{
    if (!*log)
        return;
    if ((*log)->stream)
        fclose((*log)->stream);
    free((*log)->text);
    free(*log);
    *log = NULL;
}

static void print_entry(FILE *const stream, const char *const device, const char *const occasion,
                        const char *const text, const size_t size)
{
    fprintf(stream, "--- %s, %s\n", device, occasion);
    fwrite(text, 1, size, stream);
    if (text[size - 1] != '\n')
        fputc('\n', stream);
    fflush(stream);
}

void tx_driver_log_add(tx_driver_log *const log, const char *const device, const char *const occasion,
                       const char *const text, const size_t size)
{
    if (!log || size == 0)
        return;
    pthread_mutex_lock(&log->lock);
    if (log->echo)
        print_entry(stderr, device, occasion, text, size);
    if (log->size < MAX_LOG_BYTES)
        print_entry(log->stream, device, occasion, text, size);
    pthread_mutex_unlock(&log->lock);
}

bool tx_driver_log_is_empty(const tx_driver_log *const log)
{
    return !log || log->size == 0;
}

void tx_driver_log_print(FILE *const stream, const void *const subject)
{
    const tx_driver_log *const log = subject;
    if (tx_driver_log_is_empty(log))
        return;
    fwrite(log->text, 1, log->size, stream);
    if (log->size >= MAX_LOG_BYTES)
        fputs("--- The log is full. Anything later was left out.\n", stream);
}
