/* Intervals, and sets of results. Legal results jump (between texels, levels, owners of an edge), so a
 * pixel's envelope is a union of boxes, not one range. */
#ifndef TX_BOUNDS_H
#define TX_BOUNDS_H

#include "util/common.h"

#include <texact/image.h>

typedef struct tx_range {
    double low, high;
} tx_range;

#define TX_ANY_VALUE ((tx_range){-INFINITY, INFINITY})
#define TX_NO_VALUE ((tx_range){INFINITY, -INFINITY})

static inline tx_range tx_point(const double x)
{
    return (tx_range){x, x};
}
static inline tx_range tx_range_widen(const tx_range r, const double margin)
{
    return (tx_range){r.low - margin, r.high + margin};
}
static inline tx_range tx_range_hull(const tx_range a, const tx_range b)
{
    return (tx_range){tx_min(a.low, b.low), tx_max(a.high, b.high)};
}
static inline tx_range tx_range_add(const tx_range a, const tx_range b)
{
    return (tx_range){a.low + b.low, a.high + b.high};
}
static inline tx_range tx_range_negate(const tx_range r)
{
    return (tx_range){-r.high, -r.low};
}
static inline tx_range tx_range_subtract(const tx_range a, const tx_range b)
{
    return tx_range_add(a, tx_range_negate(b));
}

static inline tx_range tx_range_complement(const tx_range r)
{
    return tx_range_subtract(tx_point(1), r);
}

static inline tx_range tx_range_min(const tx_range a, const tx_range b)
{
    return (tx_range){tx_min(a.low, b.low), tx_min(a.high, b.high)};
}

static inline tx_range tx_range_max(const tx_range a, const tx_range b)
{
    return (tx_range){tx_max(a.low, b.low), tx_max(a.high, b.high)};
}

static inline tx_range tx_range_clamp(const tx_range r, const double low, const double high)
{
    return (tx_range){tx_clamp(r.low, low, high), tx_clamp(r.high, low, high)};
}
static inline bool tx_range_is_finite(const tx_range r)
{
    return isfinite(r.low) && isfinite(r.high);
}

/* The greatest magnitude, and the range of magnitudes. */
static inline double tx_range_magnitude(const tx_range r)
{
    return tx_max(fabs(r.low), fabs(r.high));
}
static inline tx_range tx_range_abs(const tx_range r)
{
    return (tx_range){tx_max(0, tx_max(r.low, -r.high)), tx_range_magnitude(r)};
}

static inline tx_range tx_range_multiply(const tx_range a, const tx_range b)
{
    if (!tx_range_is_finite(a) || !tx_range_is_finite(b))
        return TX_ANY_VALUE;
    const double p = a.low * b.low, q = a.low * b.high, r = a.high * b.low, s = a.high * b.high;
    return (tx_range){tx_min(tx_min(p, q), tx_min(r, s)), tx_max(tx_max(p, q), tx_max(r, s))};
}

/* tx_range_multiply by one finite, positive number. */
static inline tx_range tx_range_scale(const tx_range r, const double factor)
{
    return tx_range_is_finite(r) ? (tx_range){r.low * factor, r.high * factor} : TX_ANY_VALUE;
}

static inline tx_range tx_range_divide(const tx_range a, const tx_range b)
{
    return b.low > 0 || b.high < 0 ? tx_range_multiply(a, (tx_range){1 / b.high, 1 / b.low}) : TX_ANY_VALUE;
}

/* floor and ceil of |x| < 2^51 or an infinity, with neither the call nor the branches that baseline x86-64
 * needs. Adding 1.5 * 2^52 leaves no fraction bits. */
static inline double tx_round_down(const double x)
{
    const double nearest = (x + 0x1.8p52) - 0x1.8p52;
    return nearest - (nearest > x);
}
static inline double tx_round_up(const double x)
{
    const double nearest = (x + 0x1.8p52) - 0x1.8p52;
    return nearest + (nearest < x);
}

/* Out to the multiples of a step on either side. */
static inline tx_range tx_range_snap(const tx_range r, const double step)
{
    return (tx_range){tx_round_down(r.low / step) * step, tx_round_up(r.high / step) * step};
}

typedef struct tx_box {
    tx_range channel[4];
} tx_box;

static inline tx_box tx_box_of(const tx_range r)
{
    return (tx_box){{r, r, r, r}};
}

static inline void tx_box_include(tx_box *const box, const tx_box *const other)
{
    for (int c = 0; c < 4; c++)
        box->channel[c] = tx_range_hull(box->channel[c], other->channel[c]);
}

/* Includes (1 - t) a + t b. */
static inline void tx_box_include_mix(tx_box *const box, const tx_box *const a, const tx_box *const b,
                                      const double t)
{
    tx_box mix = t == 0 ? *a : *b;
    if (t != 0 && t != 1)
        for (int c = 0; c < 4; c++)
            mix.channel[c] = (tx_range){(1 - t) * a->channel[c].low + t * b->channel[c].low,
                                        (1 - t) * a->channel[c].high + t * b->channel[c].high};
    tx_box_include(box, &mix);
}

/* Pixels are asked about in blocks, with a bit for each. */
#define TX_PIXEL_BLOCK 32

typedef struct tx_pixel_block {
    const tx_image *result;
    const tx_image *exact; /* the reference's image, or NULL */
    size_t first;
    uint32_t wanted;
} tx_pixel_block;

#define TX_MAX_BOXES 16

typedef struct tx_bounds {
    int32_t count;
    uint32_t clauses; /* TX_CLAUSE_BITs */
    bool undefined;   /* the API gives this result no meaning, so any is right */
    tx_box boxes[TX_MAX_BOXES];
} tx_bounds;

static inline void tx_bounds_clear(tx_bounds *const bounds)
{
    bounds->count = 0;
    bounds->clauses = 0;
    bounds->undefined = false;
}

/* When the set is full its last box grows instead, which can only add results. */
static inline void tx_bounds_add(tx_bounds *const bounds, const tx_box *const box)
{
    if (bounds->count < TX_MAX_BOXES)
        bounds->boxes[bounds->count++] = *box;
    else
        tx_box_include(&bounds->boxes[TX_MAX_BOXES - 1], box);
}

static inline void tx_bounds_give_up(tx_bounds *const bounds)
{
    bounds->count = 1;
    bounds->boxes[0] = tx_box_of(TX_ANY_VALUE);
    bounds->undefined = true;
}

tx_box tx_bounds_hull(const tx_bounds *bounds);

typedef struct tx_miss {
    double distance; /* 0 inside; infinite for an unwanted NaN */
    int32_t box;     /* the nearest */
    int32_t channel; /* the one farthest from it */
} tx_miss;

tx_miss tx_bounds_miss(const tx_bounds *bounds, const float value[4]);

#endif
