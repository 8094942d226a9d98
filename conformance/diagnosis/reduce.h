/* Shrinks a case that a device gets wrong. */
#ifndef TX_REDUCE_H
#define TX_REDUCE_H

#include "conformance/judge/judge.h"

/* What the device does with a case: a crash or a hang is a verdict too. */
tx_status tx_verdict_on(const tx_runner *device, const tx_case *test, tx_verdict *verdict, tx_error *error);

/* Replaces the case by a smaller one on which the device still gets `verdict`. */
tx_status tx_reduce(const tx_runner *device, tx_verdict verdict, tx_case *test, tx_error *error);

#endif
