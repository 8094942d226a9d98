/* Puts a diagnosis to the test on lookups and triangles that it was not fitted to. */
#ifndef TX_CONFIRM_H
#define TX_CONFIRM_H

#include "conformance/diagnosis/diagnosis.h"

/* Whether the device could tell more. A warning's cause is left alone once many pixels bear it out. */
bool tx_diagnosis_needs_device(const tx_diagnosis *diagnosis, tx_verdict verdict);

/* Runs cases with the same state and other data. A cause that they speak against gives way to one that fits
 * them all, or to none. Of the judgement only the verdict and the worst pixel are used. */
tx_status tx_confirm_diagnosis(const tx_runner *device, const tx_case *test, const tx_judgement *judgement,
                               tx_diagnosis *diagnosis, tx_error *error);

#endif
