/* Some rows of a target, with every sample of them. */
#ifndef TX_BAND_H
#define TX_BAND_H

#include "reference/stages/pipeline.h"

typedef struct band {
    const tx_pipeline *pipeline;
    const tx_target *target;
    int32_t first_row, end_row;
    int32_t first_column, end_column; /* outside which pixels need not be drawn */
    int32_t slots;                    /* samples or subsamples stored per pixel */
    ptrdiff_t texel_bytes;
    uint8_t *colors;
    float *depths;
    /* The current pass shades at one point and tests `samples` points, stored from first_slot on. */
    int32_t first_slot;
    int64_t shade_at[2], sample_at[16][2];
} band;

static inline ptrdiff_t slot_of(const band *const rows, const int32_t x, const int32_t y)
{
    return ((ptrdiff_t)(y - rows->first_row) * rows->target->size[0] + x) * rows->slots + rows->first_slot;
}

/* Draws the whole scene into rows that have been cleared. */
void tx_band_draw(band *rows, const tx_scene *scene);

#endif
