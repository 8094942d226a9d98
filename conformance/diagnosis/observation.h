/* What wrong pixels hold instead of the right values. It needs no model of the fault. */
#ifndef TX_OBSERVATION_H
#define TX_OBSERVATION_H

#include "conformance/judge/judge.h"

typedef struct tx_observation {
    char text[120]; /* empty unless most deviating pixels agree */
    double share;
    bool names_cause; /* and is no mere symptom, such as NaN */
    tx_stage stage;   /* at fault, if it does */
} tx_observation;

/* For a judgement of warn or fail. */
void tx_observe(const tx_evidence *evidence, const tx_judgement *judgement, tx_observation *out);

#endif
