/* Names the cause of a deviation, by finding the fault whose model reproduces the device's pixels. */
#ifndef TX_DIAGNOSIS_H
#define TX_DIAGNOSIS_H

#include "conformance/diagnosis/fit.h"

#define TX_TIE_TEXT "; or, fitting as well, "

/* A fault that explains this much is the whole cause. */
#define TX_WHOLE_SHARE 0.9

typedef struct tx_diagnosis {
    tx_fault_fit fit;
    size_t confirmed; /* deviating pixels of other cases that it explains too */
    bool has_stage;   /* some stage is blamed */
    tx_stage stage;
    char text[512];    /* "unexplained" if nothing is known */
    char symptom[120]; /* what the wrong pixels hold, if they agree and nothing explains them */
    char scope[240];   /* which channels, levels, slices or textures are wrong, where others are right */
    char limit[200];   /* how a limit of the device moves the worst pixel's right answer */
    char group[48];    /* equal for causes that differ only in their measured amount or axis */
} tx_diagnosis;

/* The share of the deviating pixels that it explains, or 0 if too few have borne it out. */
double tx_diagnosis_share(const tx_diagnosis *diagnosis);

/* The worst pixel's clauses, narrowed to the stage that the diagnosis blames. */
uint32_t tx_diagnosis_clauses(const tx_diagnosis *diagnosis, const tx_judgement *judgement);

/* For a judgement of warn or fail. */
tx_status tx_diagnose(const tx_evidence *evidence, const tx_judgement *judgement, tx_diagnosis *out,
                      tx_error *error);

/* The same with a fit that is already made. */
tx_status tx_diagnose_as(const tx_evidence *evidence, const tx_judgement *judgement, const tx_fault_fit *fit,
                         tx_diagnosis *out, tx_error *error);

/* Rewrites the cause after its fit has changed. */
void tx_diagnosis_name_fit(tx_diagnosis *diagnosis, const tx_case *test);

#endif
