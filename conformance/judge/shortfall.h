/* What a warning is about: the precision that a legal image has, beside the one that it should have. */
#ifndef TX_SHORTFALL_H
#define TX_SHORTFALL_H

#include "conformance/judge/judge.h"

/* For a judgement of warn whose worst pixel is known. */
tx_status tx_shortfall_measure(const tx_evidence *evidence, const tx_judgement *judgement, tx_shortfall *out,
                               tx_error *error);

#endif
