/* Follows each sample through the draws, keeping every history that the rules leave open. */
#include "conformance/envelope/output/blend_bounds.h"
#include "conformance/envelope/scene/scene_state.h"

#define MAX_HISTORIES 24
#define CLEARED SIZE_MAX /* as a depth's owner */
#define MIXED (SIZE_MAX - 1)

typedef struct history {
    tx_box color;
    tx_range depth;
    size_t depth_owner;                   /* the twin that wrote it */
    uint64_t owners;                      /* the uncertain claims that covered */
    int32_t partial_hits, partial_misses; /* of fragments whose alpha left that open */
    tx_range partial_alpha;
    bool merged; /* stands for several, so `owners` means nothing */
} history;

typedef struct histories {
    int32_t count;
    history items[MAX_HISTORIES];
} histories;

static void keep(histories *const all, const history *const next)
{
    if (all->count < MAX_HISTORIES) {
        all->items[all->count++] = *next;
        return;
    }
    history *const last = &all->items[MAX_HISTORIES - 1];
    tx_box_include(&last->color, &next->color);
    last->depth = tx_range_hull(last->depth, next->depth);
    last->depth_owner = last->depth_owner == next->depth_owner ? next->depth_owner : MIXED;
    last->merged = true;
}

/* The tx_compare bits of the ways in which an incoming depth may relate to the stored one. The same
 * triangle drawn again has the very same depth. */
static unsigned relations(const tx_shape *const shape, const tx_range incoming, const history *const past)
{
    if (past->depth_owner == shape->twin)
        return TX_COMPARE_EQUAL;
    const bool overlap = incoming.low <= past->depth.high && incoming.high >= past->depth.low;
    return (incoming.low < past->depth.high ? TX_COMPARE_LESS : 0U) | (overlap ? TX_COMPARE_EQUAL : 0U) |
           (incoming.high > past->depth.low ? TX_COMPARE_GREATER : 0U);
}

typedef struct sample {
    const int32_t *pixel;
    int32_t index;
    double at[2];
    tx_bounds *notes; /* gathers the clauses, and whether anything undefined was drawn */
} sample;

static const tx_bounds *fragment_of(const tx_scene_bounds *const bounds, const tx_claim *const claim,
                                    const sample *const here)
{
    const tx_fragment_shortcut *const shortcut = &bounds->shortcut;
    const tx_bounds *fragment = shortcut->find ? shortcut->find(shortcut->context, claim->shape) : NULL;
    if (!fragment) {
        tx_bounds *const own = &bounds->fragments[claim->slot];
        const tx_shading shading = tx_scene_shading(bounds, here->pixel, here->index);
        if (own->count == 0)
            tx_fragment_bounds(claim->shape, bounds->rules, bounds->maps[claim->shape->draw_index], &shading,
                               own);
        fragment = own;
    }
    const tx_draw *const draw = claim->shape->draw;
    here->notes->clauses |=
        fragment->clauses |
        (draw->blend != TX_BLEND_NONE || draw->kept_channels ? TX_CLAUSE_BIT(TX_CLAUSE_BLEND) : 0) |
        (tx_blend_is_advanced(draw->blend) ? TX_CLAUSE_BIT(TX_CLAUSE_ADVANCED_BLEND) : 0) |
        (draw->alpha_to_coverage ? TX_CLAUSE_BIT(TX_CLAUSE_ALPHA_TO_COVERAGE) : 0);
    here->notes->undefined = here->notes->undefined || fragment->undefined;
    return fragment;
}

static void cover(const tx_scene_bounds *const bounds, const tx_claim *const claim, const sample *const here,
                  const tx_range depth, history past, histories *const out)
{
    const tx_draw *const draw = claim->shape->draw;
    past.owners |= claim->bit;
    /* One pixel need only have no sample for an alpha of 0, and all for 1. alpha_coverage.c asks more of a
     * tile. */
    if (draw->alpha_to_coverage) {
        const tx_range alpha = tx_bounds_hull(fragment_of(bounds, claim, here)).channel[3];
        const bool partial = alpha.low < 1 && alpha.high > 0;
        past.partial_alpha = partial ? alpha : past.partial_alpha;
        history missed = past;
        missed.partial_misses += partial;
        past.partial_hits += partial;
        if (alpha.low < 1)
            keep(out, &missed);
        if (alpha.high <= 0)
            return;
    }
    if (draw->depth.test) {
        const unsigned possible = relations(claim->shape, depth, &past);
        if (possible & ~(unsigned)draw->depth.compare)
            keep(out, &past);
        if (!(possible & draw->depth.compare))
            return;
        if (draw->depth.write) {
            past.depth = depth;
            past.depth_owner = claim->shape->twin;
        }
    }
    const tx_bounds *const fragment = fragment_of(bounds, claim, here);
    const tx_box under = past.color;
    for (int32_t i = 0; i < fragment->count; i++) {

        past.color =
            tx_blend_bounds(bounds->rules, bounds->scene->target.format, draw, &fragment->boxes[i], &under);
        keep(out, &past);
    }
}

static void cover_repeatedly(const tx_scene_bounds *const bounds, const tx_claim *const claim,
                             const sample *const here, const tx_range depth, const history *const past,
                             const int32_t most_times, histories *const out)
{
    int32_t first = out->count;
    cover(bounds, claim, here, depth, *past, out);
    for (int32_t times = 1; times < most_times; times++) {
        const int32_t end = out->count;
        for (int32_t i = tx_imin(first, MAX_HISTORIES - 1); i < end; i++)
            cover(bounds, claim, here, depth, out->items[i], out);
        first = end;
    }
}

static void apply_claim(const tx_scene_bounds *const bounds, const tx_claim *const claim,
                        const sample *const here, const histories *const before, histories *const after)
{
    const tx_draw *const draw = claim->shape->draw;
    const tx_range depth = draw->depth.test ? tx_scene_depth(bounds, claim->shape, here->at) : tx_point(0);
    here->notes->clauses |= (draw->depth.test ? TX_CLAUSE_BIT(TX_CLAUSE_DEPTH) : 0) |
                            (claim->bit && !claim->shared ? TX_CLAUSE_BIT(TX_CLAUSE_COVERAGE) : 0);
    const bool folds =
        draw->blend != TX_BLEND_NONE && tx_shape_may_fold(claim->shape, here->at, bounds->sample_spread);
    after->count = 0;
    for (const history *past = before->items; past < before->items + before->count; past++) {
        bool may_cover = true, may_miss = claim->coverage != TX_COVERED;
        if (!past->merged && claim->copies) {
            may_cover = past->owners & claim->copies;
            may_miss = !may_cover;
        } else if (!past->merged && may_miss) {
            may_cover = !(past->owners & claim->excludes);
            may_miss = !claim->needs || (past->owners & claim->needs);
        }
        if (may_miss)
            keep(after, past);
        if (may_cover)
            cover_repeatedly(bounds, claim, here, depth, past, folds ? 3 : 1, after);
    }
}

/* `nearby` lists the shapes of one pass in the row. */
static const histories *follow_sample(const tx_scene_bounds *const bounds, const size_t *const nearby,
                                      const size_t nearby_count, const sample *const here, histories turns[2])
{
    size_t count = 0, slot = 0;
    for (size_t i = 0; i < nearby_count; i++) {
        const tx_shape *const shape = &bounds->shapes[nearby[i]];
        if (shape->low[0] > here->pixel[0] + 1 || shape->high[0] < here->pixel[0])
            continue;
        if (here->index == 0 || tx_draw_shades_samples(shape->draw))
            bounds->fragments[slot].count = 0;
        const unsigned coverage =
            tx_shape_coverage(shape, bounds->rules, &bounds->scene->target, here->at, bounds->sample_spread);
        if (coverage != TX_NOT_COVERED)
            bounds->claims[count++] = (tx_claim){.shape = shape, .slot = slot, .coverage = coverage};
        slot++;
    }
    tx_claims_relate(bounds->claims, count);
    turns[0].count = 1;
    turns[0].items[0] = (history){.color = bounds->clear, .depth = {1, 1}, .depth_owner = CLEARED};
    for (size_t i = 0; i < count; i++)
        apply_claim(bounds, &bounds->claims[i], here, &turns[i & 1], &turns[~i & 1]);
    if (count == 0)
        here->notes->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_COVERAGE);
    return &turns[count & 1];
}

/* Replaces the boxes of the sample's notes. */
static void bound_sample(const tx_scene_bounds *const bounds, const size_t *const nearby,
                         const size_t nearby_count, const sample *const here)
{
    histories turns[2];
    const histories *const all = follow_sample(bounds, nearby, nearby_count, here, turns);
    here->notes->count = 0;
    for (int32_t i = 0; i < all->count; i++)
        tx_bounds_add(here->notes, &all->items[i].color);
}

void tx_scene_enter_row(tx_scene_bounds *const bounds, const int32_t y)
{
    if (y == bounds->row)
        return;
    bounds->row = y;
    bounds->in_row_count = 0;
    for (size_t i = 0; i < bounds->triangles * bounds->passes; i++)
        if (bounds->shapes[i].visible && bounds->shapes[i].low[1] <= y + 1 && bounds->shapes[i].high[1] >= y)
            bounds->in_row[bounds->in_row_count++] = i;
}

void tx_scene_bounds_sample(tx_scene_bounds *const bounds, const int32_t x, const int32_t y,
                            tx_bounds *const out)
{
    tx_scene_enter_row(bounds, y);
    tx_bounds_clear(out);
    const sample here = {
        (const int32_t[2]){x, y}, 0, {x + bounds->sample_at[0][0], y + bounds->sample_at[0][1]}, out};
    bound_sample(bounds, bounds->in_row, bounds->in_row_count, &here);
}

bool tx_scene_bounds_partial_cover(tx_scene_bounds *const bounds, const int32_t x, const int32_t y,
                                   tx_partial_cover *const out)
{
    tx_bounds notes;
    histories turns[2];
    tx_scene_enter_row(bounds, y);
    tx_bounds_clear(&notes);
    const sample here = {
        (const int32_t[2]){x, y}, 0, {x + bounds->sample_at[0][0], y + bounds->sample_at[0][1]}, &notes};
    const histories *const all = follow_sample(bounds, bounds->in_row, bounds->in_row_count, &here, turns);
    *out = (tx_partial_cover){tx_box_of(TX_NO_VALUE), tx_box_of(TX_NO_VALUE), TX_NO_VALUE};
    for (const history *past = all->items; past < all->items + all->count; past++) {
        if (past->merged || past->partial_hits + past->partial_misses != 1)
            return false;
        tx_box_include(past->partial_hits ? &out->hit : &out->missed, &past->color);
        out->alpha = tx_range_hull(out->alpha, past->partial_alpha);
    }
    return !notes.undefined;
}

void tx_scene_follow_pixel(const tx_scene_bounds *const bounds, const size_t *const nearby,
                           const size_t nearby_count, const int32_t pixel[2], tx_bounds *const out)
{
    const tx_target *const target = &bounds->scene->target;
    tx_bounds_clear(out);
    const bool resolved = target->samples > 1 || target->subsample_count > 0;
    tx_box samples[TX_MAX_SUBSAMPLES];
    size_t start = 0;
    for (size_t pass = 0; pass < bounds->passes; pass++) {
        size_t end = bounds->passes == 1 ? nearby_count : start;
        while (end < nearby_count && nearby[end] < (pass + 1) * bounds->triangles)
            end++;
        for (int32_t s = 0; s < target->samples; s++) {
            const sample here = {
                pixel, s, {pixel[0] + bounds->sample_at[s][0], pixel[1] + bounds->sample_at[s][1]}, out};
            bound_sample(bounds, nearby + start, end - start, &here);
            if (resolved)
                samples[pass + (size_t)s] = tx_bounds_hull(out);
        }
        start = end;
    }
    if (resolved) {
        out->count = 1;
        out->boxes[0] = tx_resolve_bounds(bounds->rules, target, samples);
        out->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_RESOLVE);
    }
}

void tx_scene_bounds_pixel(tx_scene_bounds *const bounds, const int32_t x, const int32_t y,
                           tx_bounds *const out)
{
    tx_scene_enter_row(bounds, y);
    tx_scene_follow_pixel(bounds, bounds->in_row, bounds->in_row_count, (const int32_t[2]){x, y}, out);
}
