/* From verdicts to a green or red build, with deqp-runner's files and vocabulary. */
#ifndef TX_GATE_H
#define TX_GATE_H

#include "conformance/files/warning.h"
#include "conformance/judge/extent.h"
#include "reports/gating/roster.h"
#include "util/os/regex.h"

#include <stdio.h>

typedef enum tx_gate {
    TX_GATE_PASS,
    TX_GATE_SKIP,
    TX_GATE_WARN,
    TX_GATE_FLAKE, /* only in files of deqp-runner and of texact 0.1 */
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

#define TX_SIZE_KEY "size:"

/* A "# size:" line. It names its case, so that it survives the sorting or deleting of entries. */
typedef struct tx_known_size {
    const char *name; /* a case, or DEVICE/case */
    tx_extent extent;
    int32_t simd_bits; /* of the device that it was measured on */
    int32_t line;
} tx_known_size;

/* The SIMD width that a software renderer has in its name, as llvmpipe does; else 0. */
int32_t tx_simd_bits_of(const char *renderer);

tx_extent_change tx_known_size_compare(const tx_known_size *size, const tx_extent *extent,
                                       const char *renderer);

typedef struct tx_baseline {
    char *path;
    char *text;                  /* which all other strings point into */
    const char *device, *driver; /* from "# device:" and "# driver:" lines, or NULL */
    bool conditional;            /* it came from a folder, so it holds only where those two match */
    tx_expectation *entries;     /* sorted by name */
    size_t count;
    tx_known_size *sizes; /* sorted by name */
    size_t size_count;
    json_t *roster;
} tx_baseline;

/* Takes over `text`, even on failure. */
tx_status tx_baseline_parse(const char *path, char *text, tx_baseline *out, tx_error *error);
void tx_baseline_destroy(tx_baseline *baseline);
bool tx_baseline_holds_for(const tx_baseline *baseline, const char *device, const char *driver);

/* Each looks for exactly this name, and gives NULL if there is none. */
const tx_expectation *tx_baseline_entry(const tx_baseline *baseline, const char *name);
const tx_known_size *tx_baseline_size(const tx_baseline *baseline, const char *name);

/* The size for this device alone, or else the one for all. */
const tx_known_size *tx_baseline_size_on(const tx_baseline *baseline, const char *device, const char *name);

/* "DEVICE/name", or the name alone if the device is "". */
typedef struct tx_entry_name {
    char text[2 * TX_NAME_SIZE];
} tx_entry_name;

tx_entry_name tx_entry_name_on(const char *device, const char *name);

typedef struct tx_patterns {
    regex_t *items;
    size_t count;
} tx_patterns;

/* Start from zeros and a catalogue, which is borrowed. */
typedef struct tx_gating {
    const tx_catalogue *catalogue;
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

/* `expected` may be NULL. */
tx_gate tx_gate_decide(tx_verdict verdict, const tx_expectation *expected, bool strict);

/* What the gate needs of a result. */
typedef struct tx_gate_subject {
    const char *device, *renderer, *driver, *name;
    tx_verdict verdict;
    tx_extent extent;
} tx_gate_subject;

typedef struct tx_gated {
    tx_gate gate;
    const char *known_cause; /* the baseline's, for an expected failure; else NULL */
    char regression[256]; /* how it is worse than a baseline records, where its verdict alone does not show */
} tx_gated;

/* Gates a result by all the files. */
tx_gated tx_gating_apply(const tx_gating *gating, const tx_gate_subject *subject);

/* The case of an entry's name, without any "DEVICE/" before it. A device's id has a colon and no slash. */
const char *tx_entry_case_name(const char *listed);

#endif
