#include "drivers/host/driver_log.h"

#include "util/file.h"
#include "util/os/threads.h"

#include <stdlib.h>
#include <string.h>

#define MAX_LOG_BYTES ((size_t)16 << 20)

struct tx_driver_log {
    tx_mutex lock;
    uint8_t *text;
    size_t size;
    bool echo;
};

tx_driver_log *tx_driver_log_create(const bool echo)
{
    tx_driver_log *const log = malloc(sizeof *log);
    if (log)
        *log = (tx_driver_log){.lock = TX_MUTEX_INIT, .echo = echo};
    return log;
}

void tx_driver_log_destroy(tx_driver_log **const log)
{
    if (*log)
        free((*log)->text);
    free(*log);
    *log = NULL;
}

typedef struct entry {
    const char *device, *occasion, *text;
    size_t size;
} entry;

static void print_entry(FILE *const stream, const void *const subject)
{
    const entry *const self = subject;
    fprintf(stream, "--- %s, %s\n", self->device, self->occasion);
    fwrite(self->text, 1, self->size, stream);
    if (self->text[self->size - 1] != '\n')
        fputc('\n', stream);
}

void tx_driver_log_add(tx_driver_log *const log, const char *const device, const char *const occasion,
                       const char *const text, const size_t size)
{
    tx_bytes printed;
    if (!log || size == 0 ||
        tx_print_to_memory(print_entry, &(const entry){device, occasion, text, size}, &printed, NULL) !=
            TX_OK)
        return;
    tx_driver_log_append(log, &printed);
    free(printed.data);
}

tx_bytes tx_driver_log_take(tx_driver_log *const log)
{
    if (!log)
        return (tx_bytes){0};
    tx_mutex_lock(&log->lock);
    const tx_bytes text = {log->text, log->size};
    log->text = NULL;
    log->size = 0;
    tx_mutex_unlock(&log->lock);
    return text;
}

void tx_driver_log_append(tx_driver_log *const log, const tx_bytes *const text)
{
    if (!log || text->size == 0)
        return;
    tx_mutex_lock(&log->lock);
    if (log->echo)
        fwrite(text->data, 1, text->size, stderr);
    uint8_t *const grown = log->size < MAX_LOG_BYTES ? realloc(log->text, log->size + text->size) : NULL;
    if (grown) {
        memcpy(grown + log->size, text->data, text->size);
        log->text = grown;
        log->size += text->size;
    }
    tx_mutex_unlock(&log->lock);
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
