/* Which settings, and which pairs and triples of them, a hunt has tried, and which its device can be judged
 * on. It lets the next case be chosen for what is new in it. */
#ifndef TX_COVERAGE_H
#define TX_COVERAGE_H

#include <texact/judge.h>

#define TX_MAX_SETTINGS 96

/* Most faults need a feature to be used, but some need a path that only plain state takes. All settings make
 * pairs, and those in use make triples too. */
enum { TX_UNUSED_WEIGHT = 1, TX_USED_WEIGHT = 4 };

typedef struct tx_setting {
    uint32_t id;     /* a hash of its name and value */
    uint32_t weight; /* how much it matters that it meets the others; 0 if it does not apply */
} tx_setting;

/* One case's. A setting keeps its place in the list when the case is edited. */
typedef struct tx_settings {
    tx_setting items[TX_MAX_SETTINGS];
    size_t count;
} tx_settings;

typedef struct tx_coverage tx_coverage;

/* NULL if there is no memory. Release it with free. */
tx_coverage *tx_coverage_create(void);

/* The weighted number of pairs and triples. One that has been tried counts for much less each time. */
int64_t tx_coverage_gain(const tx_coverage *coverage, const tx_settings *settings);

/* By how much an edit changes the gain. It is quicker than finding both. */
int64_t tx_coverage_gain_change(const tx_coverage *coverage, const tx_settings *before,
                                const tx_settings *after);

/* An estimate of the chance that the device neither skips nor fails such a case. */
double tx_coverage_chance(const tx_coverage *coverage, const tx_settings *settings);

/* A case counts as tried from when it is drawn. If it then did not pass, it has cleared no setting of
 * suspicion, and most of that is taken back. */
void tx_coverage_add(tx_coverage *coverage, const tx_settings *settings);
void tx_coverage_record(tx_coverage *coverage, const tx_settings *settings, tx_verdict verdict);

#endif
