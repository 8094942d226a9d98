/* What wrong pixels hold instead of the right values. It needs no model of the fault. */
#ifndef TX_OBSERVATION_H
#define TX_OBSERVATION_H

#include "conformance/judge/judge.h"

/* For a judgement of warn or fail. The text is empty unless most deviating pixels agree. */
void tx_observe(const tx_evidence *evidence, const tx_judgement *judgement, char *text, size_t size);

#endif
