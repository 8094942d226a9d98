/* Names the legal shortcuts that account for a result's distance from the exact one. */
#ifndef TX_FREEDOMS_H
#define TX_FREEDOMS_H

#include "conformance/judge/judge.h"

typedef struct tx_taken_freedoms {
    char text[400];   /* the largest first; empty if none is known to fit */
    const char *kind; /* of the first, for grouping; static */
    tx_stage stage;   /* the same */
} tx_taken_freedoms;

/* For a result that does not fail. */
tx_status tx_find_freedoms(const tx_evidence *evidence, const tx_judgement *judgement, tx_taken_freedoms *out,
                           tx_error *error);

#endif
