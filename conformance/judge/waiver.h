/* Failures that the official suite excuses on some hardware. */
#ifndef TX_WAIVER_H
#define TX_WAIVER_H

#include "conformance/judge/judge.h"

/* Sets the judgement's waiver, if one is for this device and its fault accounts for every failing pixel. */
tx_status tx_waiver_find(const tx_evidence *evidence, tx_judgement *judgement, tx_error *error);

#endif
