/* Which of the triangles whose edges pass near a sample may own it. An unshared edge may go either way,
 * but a sample on an edge that two triangles share belongs to exactly one. */
#ifndef TX_OWNERSHIP_H
#define TX_OWNERSHIP_H

#include "conformance/envelope/scene/shape.h"

/* Uncertain claims are tracked in a 64-bit mask. Any beyond that are left unconstrained. */
#define TX_MAX_UNCERTAIN_CLAIMS 64

/* A triangle that may cover the sample. The masks hold the `bit`s of earlier claims. */
typedef struct tx_claim {
    const tx_shape *shape;
    size_t slot;       /* its place among the triangles near the pixel */
    unsigned coverage; /* as from tx_shape_coverage */
    bool shared;       /* its uncertainty is only over which neighbour owns the sample */
    uint64_t bit;      /* 0 if it is certain, or untracked */
    uint64_t excludes; /* it cannot cover if one of these did */
    uint64_t needs;    /* it must cover unless one of these did */
    uint64_t copies;   /* it covers just when this twin did */
} tx_claim;

/* Fills in the bits and masks of claims that are in drawing order. */
void tx_claims_relate(tx_claim *claims, size_t count);

#endif
