#include "progress.h"
#include "channel.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"
#define MOST_NAMED 20 /* unexpected results that get a line as they come; the summary has them all */

void cli_progress_start(cli_progress *const progress, const size_t done, const size_t total)
{
    const char *const terminal = getenv("TERM");
    *progress = (cli_progress){done, total, 0, tx_now(),
                               isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0)};
}

void cli_progress_advance(cli_progress *const progress, const char *const device,
                          const tx_result *const result)
{
    const char *const start = progress->on_terminal ? CLEAR_LINE : "";
    progress->done++;
    if (tx_gate_is_red(result->gate) && progress->red++ < MOST_NAMED)
        fprintf(stderr, "%s%s: %s on %s\n", start, tx_gate_names[result->gate], result->name, device);
    if (tx_now() - progress->last_shown < (progress->on_terminal ? 0.1 : 10))
        return;
    progress->last_shown = tx_now();
    fprintf(stderr, "%s%zu of %zu done, %zu unexpected%s", start, progress->done, progress->total,
            progress->red, progress->on_terminal ? "" : "\n");
}

void cli_progress_finish(const cli_progress *const progress)
{
    if (progress->on_terminal)
        fputs(CLEAR_LINE, stderr);
}
