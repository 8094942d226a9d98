/* How a case fails, in a few figures that a baseline can keep and a later run can be held to. */
#ifndef TX_EXTENT_H
#define TX_EXTENT_H

#include "conformance/judge/judge.h"

#define TX_PATTERN_LENGTH 32

/* An error is a channel's distance from the exact value. All zeros stand for no extent. */
typedef struct tx_extent {
    tx_verdict verdict; /* TX_FAIL, or TX_WARN where the pixels are only outside the strict envelope */
    double pixels;
    double rms;   /* of the errors in each of those pixels; one that is not finite counts as 1 */
    double worst; /* infinite if any is not finite */
    char pattern[TX_PATTERN_LENGTH + 1]; /* where the errors are; alike for images that are wrong alike */
} tx_extent;

/* None unless the verdict is TX_WARN or TX_FAIL. */
tx_extent tx_extent_measure(const tx_evidence *evidence, const tx_judgement *judgement);

/* Whether an extent that came from a file could have been measured. */
bool tx_extent_is_valid(const tx_extent *extent);

typedef enum tx_extent_change {
    TX_EXTENT_SAME,
    TX_EXTENT_SHRUNK, /* the same errors, but fewer or smaller */
    TX_EXTENT_GROWN,
    TX_EXTENT_OTHER, /* no larger, but not the same errors */
} tx_extent_change;

/* It overlooks what one driver's results differ by from one processor to another. That is far more at
 * `another_width` of SIMD, since a bug may take one lane's value for all; there `after` may even be none. */
tx_extent_change tx_extent_compare(const tx_extent *before, const tx_extent *after, bool another_width);

/* As in "104 wrong pixels, by up to 0.31 (rms 0.12)". */
void tx_extent_describe(const tx_extent *extent, char *text, size_t size);

#endif
