#include "conformance/judge/judge.h"
#include "conformance/judge/shortfall.h"
#include "conformance/judge/waiver.h"
#include "util/activity.h"

#include <stdlib.h>
#include <string.h>

#define PIXELS_PER_NOTE 4096

/* Of more failing pixels than a picture of 256 x 256 has, an even spread is searched for a breach. */
#define MOST_PIXELS_FOR_BASIS 65536

/* The formulas let a scene's coordinates stray so far that a pixel's envelope may span a whole texture.
 * Envelopes within that one, each this many bits closer than the next, hold most pixels at a fraction of the
 * cost. */
#define NARROWER_FORMULAS 4
#define BITS_BETWEEN_FORMULAS 3

/* One envelope for each profile and then the narrower ones, made when first needed: most images never leave
 * the strict one. */
typedef struct envelope_set {
    const tx_evidence *evidence;
    tx_envelope *envelopes[TX_PROFILE_FORMULAS + 1 + NARROWER_FORMULAS];
    tx_bounds bounds; /* of the pixel last measured */
    tx_status status;
    tx_error *error;
} envelope_set;

static tx_tolerance tolerance_at(const int32_t place)
{
    const int32_t profile = tx_imin(place, TX_PROFILE_FORMULAS);
    return (tx_tolerance){.profile = (tx_profile)profile,
                          .coord_bits_kept = BITS_BETWEEN_FORMULAS * (place - profile)};
}

/* NULL after an error. */
static tx_envelope *envelope_at(envelope_set *const set, const int32_t place)
{
    const tx_evidence *const evidence = set->evidence;
    if (!set->envelopes[place] && set->status == TX_OK) {
        const tx_tolerance tolerance = tolerance_at(place);
        set->status = tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome, &tolerance,
                                         &set->envelopes[place], set->error);
    }
    return set->envelopes[place];
}

static tx_miss measure_pixel(envelope_set *const set, const int32_t place, const size_t pixel)
{
    if (envelope_at(set, place))
        tx_evidence_bounds(set->evidence, set->envelopes[place], pixel, &set->bounds);
    else
        tx_bounds_give_up(&set->bounds);
    return tx_bounds_miss(&set->bounds, set->evidence->outcome->image.pixels[pixel]);
}

static tx_status envelope_set_destroy(envelope_set *const set)
{
    for (size_t i = 0; i < TX_COUNT(set->envelopes); i++)
        tx_envelope_destroy(&set->envelopes[i]);
    return set->status;
}

/* Some pixels of a block against one envelope, with a bit for each. */
typedef struct measured_block {
    uint32_t outside, undefined;
    double distances[TX_PIXEL_BLOCK];
} measured_block;

static uint32_t whole_block(const size_t first, const size_t count)
{
    return count - first < TX_PIXEL_BLOCK ? (1U << (count - first)) - 1 : UINT32_MAX;
}

static void measure_block(envelope_set *const set, const int32_t place, const size_t first,
                          const uint32_t wanted, measured_block *const out)
{
    out->outside = out->undefined = 0;
    if (!wanted)
        return;
    const tx_envelope *const envelope = set->evidence->quantised ? NULL : envelope_at(set, place);
    const tx_pixel_block block = {&set->evidence->outcome->image, set->evidence->exact, first, wanted};
    const uint32_t known = envelope ? tx_envelope_quick_distances(envelope, &block, out->distances) : 0;
    for (uint32_t left = wanted & ~known; left; left &= left - 1) {
        const unsigned i = (unsigned)__builtin_ctz(left);
        out->distances[i] = measure_pixel(set, place, first + i).distance;
        out->undefined |= (uint32_t)set->bounds.undefined << i;
    }
    uint32_t outside = 0;
    for (uint32_t left = wanted; left; left &= left - 1)
        outside |= out->distances[__builtin_ctz(left)] > 0 ? left & -left : 0;
    out->outside = outside;
}

/* The farthest pixel outside an envelope. */
typedef struct record {
    double distance;
    size_t pixel;

} record;

static void note_farthest(const measured_block *const block, const size_t first, record *const farthest)
{
    for (uint32_t left = block->outside; left; left &= left - 1) {
        const size_t i = (size_t)__builtin_ctz(left);
        if (block->distances[i] <= farthest->distance)
            continue;
        farthest->distance = block->distances[i];
        farthest->pixel = first + i;
    }
}

/* Returns how many pixels that is. */
static size_t set_class(tx_judgement *const out, const size_t first, const uint32_t pixels,
                        const tx_pixel_class class)
{
    size_t count = pixels == UINT32_MAX ? TX_PIXEL_BLOCK : 0;
    if (count)
        memset(out->classes + first, (int)class, TX_PIXEL_BLOCK);
    for (uint32_t left = count ? 0 : pixels; left; left &= left - 1, count++)
        out->classes[first + (size_t)__builtin_ctz(left)] = (uint8_t) class;
    out->counts[class] += count;
    return count;
}

/* Sorts the pixels into classes, and finds the farthest outside each of the two envelopes. The strict one
 * lies within the legal one, so either answer may decide a pixel: asking first the one that decided more of
 * the last block keeps a wrong image as quick to judge as a right one. */
static void classify(envelope_set *const set, tx_judgement *const out, record farthest[2])
{
    const size_t count = tx_image_pixel_count(set->evidence->exact);
    bool legal_first = false;
    for (size_t first = 0; first < count; first += TX_PIXEL_BLOCK) {
        const uint32_t all = whole_block(first, count);
        measured_block strict, legal;
        if (legal_first)
            measure_block(set, TX_PROFILE_LEGAL, first, all, &legal);
        measure_block(set, TX_PROFILE_STRICT, first, legal_first ? all & ~legal.outside : all, &strict);
        if (!legal_first)
            measure_block(set, TX_PROFILE_LEGAL, first, strict.outside, &legal);
        note_farthest(&strict, first, &farthest[TX_PROFILE_STRICT]);
        note_farthest(&legal, first, &farthest[TX_PROFILE_LEGAL]);
        const uint32_t inside = all & ~strict.outside & ~legal.outside;
        set_class(out, first, strict.outside & ~legal.outside, TX_PIXEL_LEGAL);
        set_class(out, first, inside & strict.undefined, TX_PIXEL_UNDEFINED);
        const size_t right = set_class(out, first, inside & ~strict.undefined, TX_PIXEL_STRICT);
        legal_first = set_class(out, first, legal.outside, TX_PIXEL_ILLEGAL) > right;
        const size_t done = count - first > TX_PIXEL_BLOCK ? first + TX_PIXEL_BLOCK : count;
        if (count > PIXELS_PER_NOTE && (done % PIXELS_PER_NOTE == 0 || done == count))
            tx_activity_note("judging an image", done, count);
    }
}

/* Returns those of some pixels of a block that do. */
static uint32_t contradict_formulas(envelope_set *const set, const size_t first, uint32_t pixels)
{
    const int32_t narrower = set->evidence->test->kind == TX_CASE_SCENE ? NARROWER_FORMULAS : 0;
    for (int32_t place = TX_PROFILE_FORMULAS + narrower; place >= TX_PROFILE_FORMULAS; place--) {
        measured_block block;
        measure_block(set, place, first, pixels, &block);
        pixels = block.outside;
    }
    return pixels;
}

/* Looks for a failing pixel that contradicts the formulas themselves, starting with *pixel. */
static bool find_breach_of_spec(envelope_set *const set, const tx_judgement *const judgement,
                                size_t *const pixel)
{
    if (contradict_formulas(set, *pixel, 1))
        return true;
    const size_t failing = judgement->counts[TX_PIXEL_ILLEGAL],
                 stride = (failing - 1) / MOST_PIXELS_FOR_BASIS + 1;
    for (size_t first = 0, seen = 0, next = 0; seen < failing; first += TX_PIXEL_BLOCK) {
        uint32_t tried = 0;
        for (size_t i = 0; i < TX_PIXEL_BLOCK && seen < failing; i++) {
            if (judgement->classes[first + i] != TX_PIXEL_ILLEGAL || seen++ != next)
                continue;
            tried |= 1U << i;
            next += stride;
        }
        const uint32_t breaches = contradict_formulas(set, first, tried);
        if (breaches) {
            *pixel = first + (size_t)__builtin_ctz(breaches);
            return true;
        }
    }
    return false;
}

/* A rule that shaped only a few of the deviating pixels is not the one that they break. */
static uint32_t common_clauses(envelope_set *const set, const tx_judgement *const judgement,
                               const tx_profile profile)
{
    size_t pixels[32], votes[TX_CLAUSE_COUNT] = {0};
    const size_t count =
        tx_judgement_sample(judgement, profile == TX_PROFILE_STRICT ? TX_PIXEL_LEGAL : TX_PIXEL_ILLEGAL,
                            TX_COUNT(pixels), pixels);
    uint32_t clauses = 0;
    for (size_t i = 0; i < count; i++) {
        measure_pixel(set, profile, pixels[i]);
        for (int clause = 0; clause < TX_CLAUSE_COUNT; clause++)
            if ((set->bounds.clauses & TX_CLAUSE_BIT(clause)) && 4 * ++votes[clause] >= 3 * count)
                clauses |= TX_CLAUSE_BIT(clause);
    }
    return clauses;
}

static void describe_worst(envelope_set *const set, const record farthest[2], tx_judgement *const out)
{
    const tx_evidence *const evidence = set->evidence;
    const tx_profile profile = out->verdict == TX_WARN ? TX_PROFILE_STRICT : TX_PROFILE_LEGAL;
    tx_worst_pixel *const worst = &out->worst;
    worst->index = out->verdict >= TX_WARN ? farthest[profile].pixel : out->deviation.worst_pixel;
    out->against_spec = out->verdict == TX_FAIL && find_breach_of_spec(set, out, &worst->index);
    out->clauses = common_clauses(set, out, profile);
    memcpy(worst->exact, evidence->exact->pixels[worst->index], sizeof worst->exact);
    memcpy(worst->result, evidence->outcome->image.pixels[worst->index], sizeof worst->result);

    tx_bounds *const bounds = &set->bounds;
    const tx_miss nearest = measure_pixel(set, profile, worst->index),
                  from_exact = tx_bounds_miss(bounds, worst->exact);
    worst->exact_permitted = from_exact.distance == 0;
    worst->permitted =
        bounds->boxes[worst->exact_permitted && out->verdict >= TX_WARN ? from_exact.box : nearest.box];
    worst->other_boxes = bounds->count - 1;
    if (!out->clauses)
        out->clauses = bounds->clauses;
    *bounds = (tx_bounds){.count = 1, .boxes = {worst->permitted}};
    worst->channel = out->verdict >= TX_WARN ? tx_bounds_miss(bounds, worst->result).channel
                                             : out->deviation.worst_channel;
}

tx_status tx_judge_evidence(const tx_evidence *const evidence, tx_judgement *const out, tx_error *const error)
{
    const tx_image *const exact = evidence->exact, *const result = &evidence->outcome->image;
    *out = (tx_judgement){0};
    if (result->width != exact->width || result->height != exact->height)
        return TX_FAIL(error, TX_INVALID, "the image is %d x %d, but the case's is %d x %d", result->width,
                       result->height, exact->width, exact->height);
    TX_TRY(tx_case_check_portable(evidence->test, error));
    out->classes = calloc(tx_image_pixel_count(exact), 1);
    if (!out->classes)
        return TX_OUT_OF_MEMORY(error);
    envelope_set set = {.evidence = evidence, .error = error};
    record farthest[2] = {{0}};
    classify(&set, out, farthest);
    if (out->counts[TX_PIXEL_ILLEGAL])
        out->verdict = TX_FAIL;
    else if (out->counts[TX_PIXEL_LEGAL])
        out->verdict = TX_WARN;
    else
        out->verdict = out->counts[TX_PIXEL_STRICT] ? TX_PASS : TX_SKIP;
    out->deviation =
        tx_deviation_measure(exact, result, tx_case_format(evidence->test), out->classes, TX_PIXEL_UNDEFINED);
    describe_worst(&set, farthest, out);
    if (out->verdict == TX_WARN && set.status == TX_OK)
        set.status = tx_shortfall_measure(evidence, out, &out->shortfall, error);
    if (out->verdict == TX_FAIL && set.status == TX_OK)
        set.status = tx_waiver_find(evidence, out, error);
    if (envelope_set_destroy(&set) != TX_OK)
        tx_judgement_destroy(out);
    return set.status;
}

void tx_judgement_destroy(tx_judgement *const judgement)
{
    free(judgement->classes);
    judgement->classes = NULL;
}

tx_status tx_judge_any_outside(const tx_evidence *const evidence, const tx_profile profile,
                               bool *const outside, tx_error *const error)
{
    envelope_set set = {.evidence = evidence, .error = error};
    *outside = false;
    const size_t count = tx_image_pixel_count(&evidence->outcome->image);
    for (size_t first = 0; first < count && !*outside; first += TX_PIXEL_BLOCK) {
        measured_block block;
        measure_block(&set, profile, first, whole_block(first, count), &block);
        *outside = block.outside != 0;
    }
    return envelope_set_destroy(&set);
}

tx_status tx_judge_permitted(const tx_evidence *const evidence, tx_image *const out, tx_error *const error)
{
    const tx_image *const result = &evidence->outcome->image;
    const size_t count = tx_image_pixel_count(result);
    envelope_set set = {.evidence = evidence, .error = error};
    TX_TRY(tx_image_create(out, result->width, 2 * result->height, error));
    for (size_t i = 0; i < count; i++) {
        const tx_box *const box = &set.bounds.boxes[measure_pixel(&set, TX_PROFILE_LEGAL, i).box];
        for (int c = 0; c < 4; c++) {
            out->pixels[i][c] = (float)box->channel[c].low;
            out->pixels[count + i][c] = (float)box->channel[c].high;
        }
    }
    if (envelope_set_destroy(&set) != TX_OK)
        tx_image_destroy(out);
    return set.status;
}
