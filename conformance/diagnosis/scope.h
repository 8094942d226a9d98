/* What is right in an image that fails. Each of these adds to the text, if it has anything to say. */
#ifndef TX_SCOPE_H
#define TX_SCOPE_H

#include "conformance/judge/judge.h"

/* "RGB is zero, and alpha is right" */
tx_status tx_describe_channels(const tx_evidence *evidence, const tx_judgement *judgement, char *text,
                               size_t size, tx_error *error);

/* "levels 2 and 3 are wrong, and levels 0 and 1 are right", and the like for slices and for a scene's
 * textures. */
tx_status tx_describe_parts(const tx_evidence *evidence, const tx_judgement *judgement, char *text,
                            size_t size, tx_error *error);

/* The device's limit and the worst pixel's right answer, where the one has moved the other. */
tx_status tx_describe_limit(const tx_evidence *evidence, const tx_judgement *judgement, char *text,
                            size_t size, tx_error *error);

#endif
