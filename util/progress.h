/* Progress on standard error: one line that is rewritten on a terminal, and a plain line now and then
 * elsewhere. There is one for the process, and any thread may feed it. */
#ifndef TX_PROGRESS_H
#define TX_PROGRESS_H

#include <stddef.h>

/* Between these two a thread shows the count, and what activity.h knows of the work in hand. Work that ends
 * quickly shows nothing. */
void tx_progress_start(void);
void tx_progress_stop(void);

/* Sets the count. A total of 0 hides it. */
void tx_progress_count(size_t done, size_t total);
typedef struct tx_progress_counts {
    size_t done, total, unexpected;
} tx_progress_counts;

/* For a program that shows progress in its own way. */
tx_progress_counts tx_progress_now(void);

/* Counts a case's result. If it is `unexpected`, which is then the word for it, it is named at once. */
void tx_progress_advance(const char *unexpected, const char *name, const char *device);

#endif
