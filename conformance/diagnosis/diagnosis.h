/* Names the cause of a deviation, by finding the fault whose model reproduces the device's pixels. */
#ifndef TX_DIAGNOSIS_H
#define TX_DIAGNOSIS_H

#include "conformance/judge/judge.h"
#include "conformance/model/fault.h"

#define TX_TIE_TEXT "; or, fitting as well, "

typedef struct tx_diagnosis {
    tx_fault fault;  /* TX_FAULT_NONE if nothing fits */
    tx_fault second; /* one that the device has as well, if the first is not enough */
    tx_fault rival;  /* one that this case cannot tell from it, if there is any */
    double share;    /* of the deviating pixels that it explains */
    bool has_stage;  /* a fault or an observation blames one */
    tx_stage stage;
    char text[400];    /* "unexplained" if nothing is known */
    char symptom[120]; /* what the wrong pixels hold, if they agree and nothing explains them */
    char group[48];    /* equal for causes that differ only in their measured amount or axis */
} tx_diagnosis;

/* The worst pixel's clauses, narrowed to the stage that the diagnosis blames. */
uint32_t tx_diagnosis_clauses(const tx_diagnosis *diagnosis, const tx_judgement *judgement);

/* For a judgement of warn or fail. */
tx_status tx_diagnose(const tx_evidence *evidence, const tx_judgement *judgement, tx_diagnosis *out,
                      tx_error *error);

#endif
