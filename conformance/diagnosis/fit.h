/* Finds the faults whose model reproduces a device's pixels. */
#ifndef TX_FIT_H
#define TX_FIT_H

#include "conformance/judge/judge.h"
#include "conformance/model/fault.h"

#define TX_MOST_RIVALS 3

/* Fewer deviating pixels than this could agree with a fault by chance. */
#define TX_LEAST_WITNESSES 4

typedef struct tx_fault_fit {
    tx_fault fault;                  /* TX_FAULT_NONE if nothing fits */
    tx_fault second;                 /* one that the device has as well, if the first is not enough */
    tx_fault rivals[TX_MOST_RIVALS]; /* those that the pixels cannot tell from the first */
    size_t rival_count;
    double share;     /* of the deviating pixels that it explains */
    size_t witnesses; /* the deviating pixels that were looked at */
} tx_fault_fit;

/* For a judgement of warn or fail. */
tx_status tx_fit_faults(const tx_evidence *evidence, const tx_judgement *judgement, tx_fault_fit *out,
                        tx_error *error);

/* Tries a fit on other pixels, whose judgement has been given the fit's verdict. Each fault that they speak
 * against is dropped, and a rival may take the lead. `explained` counts those that the leader then explains.
 */
tx_status tx_check_fit(const tx_evidence *evidence, const tx_judgement *judgement, tx_fault_fit *fit,
                       size_t *explained, tx_error *error);

#endif
