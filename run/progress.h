/* Progress on standard error: one line that is rewritten on a terminal, and a plain line now and then
 * elsewhere. There is one for the process, and any thread may feed it. */
#ifndef TX_PROGRESS_H
#define TX_PROGRESS_H

#include "reports/results/results.h"

/* Between these two a thread shows the count, and what activity.h knows of the work in hand. Work that ends
 * quickly shows nothing. */
void tx_progress_start(void);
void tx_progress_stop(void);

/* Sets the count. A total of 0 hides it. */
void tx_progress_count(size_t done, size_t total);
/* Counts a result, and names it at once if it is unexpected. */
void tx_progress_advance(const char *device, const tx_result *result);

#endif
