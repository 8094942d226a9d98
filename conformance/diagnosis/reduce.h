/* Shrinks a case that a device gets wrong. */
#ifndef TX_REDUCE_H
#define TX_REDUCE_H

#include "conformance/judge/judge.h"

/* What the device does with a case: a crash or a hang is a verdict too. */
tx_status tx_verdict_on(const tx_runner *device, const tx_case *test, tx_verdict *verdict, tx_error *error);

/* Replaces the case by a smaller one on which the device still gets `verdict`. */
tx_status tx_reduce(const tx_runner *device, tx_verdict verdict, tx_case *test, tx_error *error);

/* Sets to zero what it can of any large texture, so that the rest can be written out. */
tx_status tx_clear_spare_texels(const tx_runner *device, tx_verdict verdict, tx_case *test, tx_error *error);

/* A case, run and judged. It points into itself, so it must not be moved. */
typedef struct tx_trial {
    tx_outcome outcome;
    tx_image exact;
    tx_evidence evidence;
    tx_judgement judgement; /* only its verdict, if the device gave no image */
} tx_trial;

/* Destroy the trial whatever this returns. */
tx_status tx_trial_run(const tx_runner *device, const tx_case *test, tx_trial *out, tx_error *error);
void tx_trial_destroy(tx_trial *trial);

/* A search for a simpler case with the same verdict. After an error its calls do nothing. */
typedef struct tx_search {
    const tx_runner *device;
    tx_verdict verdict;
    tx_case *best;
    tx_status status;
    tx_error *error;
} tx_search;

/* Changes a copy of the case, and returns false if there was nothing to change. */
typedef bool tx_edit(tx_case *test, size_t a, size_t b);

/* Each keeps what the verdict survives, and returns whether it kept anything. */
bool tx_search_attempt(tx_search *state, tx_edit *change, size_t a, size_t b);
bool tx_search_reset_settings(tx_search *state);

/* For edits. The case takes over the texture, which gets the old one's swizzle, fill and path. */
bool tx_case_replace_texture(tx_case *test, size_t map, tx_texture *texture);

#endif
