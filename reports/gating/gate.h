/* From verdicts to a green or red build, with deqp-runner's files and vocabulary. */
#ifndef TX_GATE_H
#define TX_GATE_H

#include "conformance/files/warning.h"
#include "conformance/judge/judge.h"

#include <regex.h>
#include <stdio.h>

typedef enum tx_gate {
    TX_GATE_PASS,
    TX_GATE_SKIP,
    TX_GATE_WARN,
    TX_GATE_FLAKE,
    TX_GATE_KNOWN_FLAKE,
    TX_GATE_EXPECTED_FAIL,
    TX_GATE_FAIL, /* this and all after it are red */
    TX_GATE_CRASH,
    TX_GATE_TIMEOUT,
    TX_GATE_MISSING,
    TX_GATE_IMPROVED_TO_PASS,
    TX_GATE_IMPROVED_TO_SKIP,
    TX_GATE_IMPROVED_TO_WARN,
    TX_GATE_IMPROVED_TO_FAIL,
    TX_GATE_COUNT,
} tx_gate;

extern const char *const tx_gate_names[];

static inline bool tx_gate_is_red(const tx_gate gate)
{
    return gate >= TX_GATE_FAIL;
}

typedef struct tx_expectation {
    const char *name; /* a case, or DEVICE/case */
    tx_gate status;
    const char *cause; /* from the "# cause:" line above it, or NULL */
    int32_t line;
} tx_expectation;

typedef struct tx_baseline {
    char *path;
    char *text;                  /* which all other strings point into */
    const char *device, *driver; /* from "# device:" and "# driver:" lines, or NULL */
    bool conditional;            /* it came from a folder, so it holds only where those two match */
    tx_expectation *entries;     /* sorted by name */
    size_t count;
} tx_baseline;

/* Takes over `text`, even on failure. */
tx_status tx_baseline_parse(const char *path, char *text, tx_baseline *out, tx_error *error);
void tx_baseline_destroy(tx_baseline *baseline);
bool tx_baseline_holds_for(const tx_baseline *baseline, const char *device, const char *driver);

typedef struct tx_patterns {
    regex_t *items;
    size_t count;
} tx_patterns;

/* Start from {0}. */
typedef struct tx_gating {
    bool strict;
    bool retries; /* an unexpected result is run once more */
    tx_baseline *baselines;
    size_t baseline_count;
    tx_patterns skips, flakes;
} tx_gating;

/* `path` is a baseline file, or a folder of them. */
tx_status tx_gating_add_baseline(tx_gating *gating, const char *path, tx_error *error);
tx_status tx_patterns_read(tx_patterns *patterns, const char *path, const tx_warner *warner, tx_error *error);
void tx_gating_destroy(tx_gating *gating);

/* Whether a pattern matches the case, or DEVICE/case. */
bool tx_patterns_match(const tx_patterns *patterns, const char *device, const char *name);

/* NULL if no baseline that holds for the device lists the case. */
const tx_expectation *tx_gating_expectation(const tx_gating *gating, const char *device, const char *driver,
                                            const char *name);

/* `expected` may be NULL. */
tx_gate tx_gate_decide(tx_verdict verdict, const tx_expectation *expected, bool strict, bool known_flake);

typedef struct tx_gated {
    tx_gate gate;
    const char *known_cause; /* the baseline's, for an expected failure; else NULL */
} tx_gated;

/* Gates a result by all the files. `retry` is the verdict of its second run, or NULL. */
tx_gated tx_gating_apply(const tx_gating *gating, const char *device, const char *driver, const char *name,
                         tx_verdict verdict, const tx_verdict *retry);

/* The case of an entry's name, without any "DEVICE/" before it. A device's id has a colon and no slash. */
const char *tx_entry_case_name(const char *listed);

#endif
