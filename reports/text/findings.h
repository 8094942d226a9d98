/* A run in few words: totals by device, and deviations grouped by cause. */
#ifndef TX_FINDINGS_H
#define TX_FINDINGS_H

#include "reports/results/results.h"

typedef struct tx_totals {
    size_t verdicts[TX_VERDICT_COUNT];
    size_t all, judged, bit_exact, known, red;
    double seconds;
} tx_totals;

tx_totals tx_totals_of(const tx_results *results, size_t device);

/* The figure called "exact": the share of all results, skips included, that are bit-exact. So no skip can
 * raise it. It is 0 or 100 only if exactly so. */
int tx_exact_percent(size_t exact, size_t all);

typedef enum tx_finding_kind {
    TX_FINDING_GATES,
    TX_FINDING_WORSE,
    TX_FINDING_UNSTABLE,
    TX_FINDING_RECOGNISED, /* this and all before it gate */
    TX_FINDING_IMPROVED,
    TX_FINDING_FLAKY,
    TX_FINDING_KNOWN,
    TX_FINDING_WARNS,
    TX_FINDING_KIND_COUNT
} tx_finding_kind;

extern const char *const tx_finding_titles[];

typedef struct tx_finding {
    tx_finding_kind kind;
    const tx_result *example; /* one with the group's commonest wording */
    size_t count;
    char text[400];
    char sizes[160]; /* the range of its errors; may be empty */
} tx_finding;

/* Sorted by kind, device and size. The caller frees the list, which is NULL if memory ran out. */
tx_finding *tx_findings_of(const tx_results *results, size_t *count);

/* Equal for one cause, on any device. */
const char *tx_finding_key(const tx_finding *finding);

bool tx_finding_includes(const tx_finding *finding, const tx_result *result);

/* The table and the findings for a terminal, and the same in Markdown. Both are tx_printers of tx_results. */
void tx_summary_print(FILE *stream, const void *results);
void tx_summary_print_markdown(FILE *stream, const void *results);

/* One line that says how the run ends. */
void tx_summary_conclusion(const tx_results *results, char *text, size_t size);

#endif
