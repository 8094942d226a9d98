/* Progress on standard error: one line that is rewritten on a terminal, and plain lines elsewhere. */
#ifndef TX_PROGRESS_H
#define TX_PROGRESS_H

#include "results.h"

typedef struct cli_progress {
    size_t done, total, red;
    double last_shown;
    bool on_terminal;
} cli_progress;

void cli_progress_start(cli_progress *progress, size_t done, size_t total);
void cli_progress_advance(cli_progress *progress, const char *device, const tx_result *result);
void cli_progress_finish(const cli_progress *progress);

#endif
