/* Recognises the bugs of examples/bugs by their behaviour, on drivers of any name and version. A failure
 * matches a bug if its case uses what the bug needs, and the device gives the bug's own small case the same
 * wrong value, or dies on it if that is the bug. */
#ifndef TX_KNOWN_BUGS_H
#define TX_KNOWN_BUGS_H

#include "conformance/envelope/rules/clause.h"

#include <jansson.h>
#include <texact/judge.h>

#define TX_MAX_KNOWN_BUGS 128

/* What is known so far of one device. Start from {0}. Not thread-safe. */
typedef struct tx_known_bugs {
    json_t *index;
    enum { TX_BUG_UNTRIED, TX_BUG_ABSENT, TX_BUG_PRESENT } states[TX_MAX_KNOWN_BUGS];
} tx_known_bugs;

typedef struct tx_known_bug {
    const char *file, *cause,
        *needs;     /* borrowed from the tx_known_bugs; the needs are those that the case has */
    tx_clause rule; /* that it breaks */
} tx_known_bug;

/* Whether the case has the needs of a bug that the device has, or has not been tried for. */
bool tx_known_bugs_could_match(tx_known_bugs *bugs, const tx_case *failed, tx_verdict verdict);

/* Lists the bugs that match a case with that verdict: a failure, a crash or a timeout. */
tx_status tx_known_bugs_match(tx_known_bugs *bugs, const tx_runner *device, const tx_case *failed,
                              tx_verdict verdict, tx_known_bug out[TX_MAX_KNOWN_BUGS], size_t *count,
                              tx_error *error);

/* Whether it lists any. With `bugs` NULL, none is known. */
tx_status tx_known_bugs_any(tx_known_bugs *bugs, const tx_runner *device, const tx_case *failed,
                            tx_verdict verdict, bool *any, tx_error *error);

/* A device that skips the cases on which a known bug could give the verdict, so that a search stays clear of
 * them. */
typedef struct tx_bug_filter {
    tx_known_bugs *bugs;
    const tx_runner *device;
    tx_verdict verdict;
} tx_bug_filter;

tx_runner tx_bug_filter_runner(tx_bug_filter *filtered);

void tx_known_bugs_destroy(tx_known_bugs *bugs);

#endif
