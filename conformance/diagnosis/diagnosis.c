#include "conformance/diagnosis/diagnosis.h"
#include "conformance/diagnosis/hypotheses.h"
#include "conformance/diagnosis/observation.h"
#include "conformance/files/text.h"
#include "conformance/model/model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Every hypothesis is tried on a few pixels, those that help on more, and the best on more again. */
#define SCREEN_PIXELS 32
#define SEARCH_PIXELS 192
#define SCORE_PIXELS 4096
#define MOST_COLUMNS 256
#define FINALISTS 4
#define LEAST_SHARE 0.5

/* Some of a case's pixels, on which hypotheses can be tried quickly. */
typedef struct excerpt {
    const tx_evidence *evidence;
    tx_case test;     /* shallow; a lookup case's holds only the chosen lookups, which it owns */
    tx_window window; /* of the prediction, which holds them */
    size_t *pixels;   /* their places in the whole image */
    size_t count;
    tx_outcome prediction;
    tx_status status;
    tx_error *error;
} excerpt;

static bool deviates(const tx_judgement *const judgement, const size_t pixel)
{
    return judgement->classes[pixel] == (judgement->verdict == TX_FAIL ? TX_PIXEL_ILLEGAL : TX_PIXEL_LEGAL);
}

/* Up to half are deviating lookups and the rest agreeing ones, both spread over the case. */
static void choose_lookups(excerpt *const part, const tx_judgement *const judgement, const size_t limit)
{
    const tx_case *const whole = part->evidence->test;
    /* Of a 32-bit integer, the half of the image that holds the worst pixel. */
    const size_t first = judgement->worst.index < whole->lookup_count ? 0 : whole->lookup_count;
    part->test.read.low_bits = first > 0;
    size_t deviating = 0;
    for (size_t i = 0; i < whole->lookup_count; i++)
        deviating += deviates(judgement, first + i);
    const size_t strides[2] = {1 + (whole->lookup_count - deviating) / (limit / 2),
                               1 + deviating / (limit / 2)};
    size_t seen[2] = {0, 0};
    for (size_t i = 0; i < whole->lookup_count && part->count < limit; i++) {
        const bool off = deviates(judgement, first + i);
        if (judgement->classes[first + i] == TX_PIXEL_UNDEFINED || seen[off]++ % strides[off])
            continue;
        part->test.lookups[part->count] = whole->lookups[i];
        part->pixels[part->count++] = first + i;
    }
    part->test.lookup_count = part->count;
    part->test.columns = (int32_t)part->count;
    part->window = (tx_window){.size = {part->test.columns, 1}};
}

/* Whole rows about the worst pixel, or of a wide image, parts of two. */
static void choose_window(excerpt *const part, const tx_judgement *const judgement, const size_t limit)
{
    const tx_image *const image = part->evidence->exact;
    const size_t width = (size_t)image->width;
    const int32_t worst[2] = {(int32_t)(judgement->worst.index % width),
                              (int32_t)(judgement->worst.index / width)};
    tx_window *const window = &part->window;
    window->size[0] = tx_imin(image->width, limit == SCREEN_PIXELS ? SCREEN_PIXELS / 2 : MOST_COLUMNS);
    window->size[1] = tx_imin(image->height, tx_imax(2, (int32_t)limit / window->size[0]));
    for (int i = 0; i < 2; i++)
        window->first[i] = tx_imin((i ? image->height : image->width) - window->size[i],
                                   tx_imax(0, worst[i] - window->size[i] / 2));
    for (int32_t y = window->first[1]; y < window->first[1] + window->size[1]; y++)
        for (int32_t x = window->first[0]; x < window->first[0] + window->size[0]; x++)
            part->pixels[part->count++] = (size_t)y * width + (size_t)x;
}

static const float *predicted(const excerpt *const part, const size_t i)
{
    return part->prediction.image.pixels[part->test.kind == TX_CASE_LOOKUP ? i : part->pixels[i]];
}

static excerpt excerpt_of(const tx_evidence *const evidence, const tx_judgement *const judgement,
                          const size_t limit, tx_error *const error)
{
    excerpt part = {.evidence = evidence, .test = *evidence->test, .error = error};
    const bool lookups = part.test.kind == TX_CASE_LOOKUP;
    part.pixels = calloc(limit + (lookups ? 0 : (size_t)2 * MOST_COLUMNS), sizeof *part.pixels);
    if (lookups)
        part.test.lookups = calloc(limit, sizeof *part.test.lookups);
    if (!part.pixels || (lookups && !part.test.lookups)) {
        part.status = TX_OUT_OF_MEMORY(error);
        return part;
    }
    (lookups ? choose_lookups : choose_window)(&part, judgement, limit);
    int32_t size[2];
    tx_case_image_size(&part.test, size);
    part.status = tx_image_create(&part.prediction.image, size[0], size[1], error);
    return part;
}

static tx_status excerpt_destroy(excerpt *const part)
{
    if (part->test.kind == TX_CASE_LOOKUP)
        free(part->test.lookups);
    free(part->pixels);
    tx_image_destroy(&part->prediction.image);
    return part->status;
}

static double distance(const float a[4], const float b[4])
{
    double most = 0;
    for (int c = 0; c < 4; c++)
        if (tx_ulp_distance(a[c], b[c]))
            most = tx_max(most, isfinite(a[c] - b[c]) ? fabsf(a[c] - b[c]) : FLT_MAX);
    return most;
}

/* Runs the fault, and returns how far its pixels are from the device's. The root keeps a few wild pixels
 * from outweighing many near ones. */
static double try_fault(excerpt *const part, const tx_fault *const fault)
{
    const tx_model model = {.limits = part->evidence->limits, .fault = *fault};
    if (part->status == TX_OK)
        part->status =
            tx_model_run_window(&model, &part->test, &part->window, &part->prediction, part->error);
    double residual = 0;
    for (size_t i = 0; i < part->count && part->status == TX_OK; i++)
        residual += sqrt(
            tx_min(1, distance(predicted(part, i), part->evidence->outcome->image.pixels[part->pixels[i]])));
    return residual;
}

typedef struct candidate {
    tx_fault fault;
    double residual;
} candidate;

static void refine(excerpt *const part, candidate *const best)
{
    const double neutral = best->fault.kind == TX_FAULT_COLOR_GAIN || best->fault.kind == TX_FAULT_MIP_SLOPE;
    const double first_step = fabs(best->fault.amount - neutral) / 2;
    for (int round = 0; round < 12; round++) {
        const candidate centre = *best;
        for (int side = -1; side <= 1; side += 2) {
            candidate next = centre;
            next.fault.amount += side * ldexp(first_step, -round / 2);
            next.residual = try_fault(part, &next.fault);
            /* A round figure gives way only to a clearly better one. */
            if (next.residual < 0.97 * best->residual)
                *best = next;
        }
    }
}

/* Keeps the hypotheses that bring the pixels any nearer, in order, and returns how many. */
static size_t screen(excerpt *const part, tx_fault *const hypotheses, const size_t total)
{
    const double unexplained = try_fault(part, &(const tx_fault){0});
    size_t count = 0;
    for (size_t i = 0; i < total; i++)
        if (try_fault(part, &hypotheses[i]) < unexplained)
            hypotheses[count++] = hypotheses[i];
    return count;
}

/* Keeps the best hypothesis of each of the most promising kinds, in the order that settles ties. */
static size_t shortlist(excerpt *const part, const tx_fault *const hypotheses, const size_t total,
                        candidate finalists[FINALISTS])
{
    candidate best[TX_FAULT_KIND_COUNT];
    tx_fault_kind order[TX_FAULT_KIND_COUNT];
    size_t kinds = 0, count = 0;
    const double unexplained = try_fault(part, &(const tx_fault){0});
    for (size_t i = 0; i < TX_FAULT_KIND_COUNT; i++)
        best[i] = (candidate){.residual = unexplained};

    for (const tx_fault *fault = hypotheses; fault < hypotheses + total; fault++) {
        const double residual = try_fault(part, fault);
        if (residual >= 0.999 * best[fault->kind].residual)
            continue;
        if (best[fault->kind].fault.kind == TX_FAULT_NONE)
            order[kinds++] = fault->kind;
        best[fault->kind] = (candidate){*fault, residual};
    }
    for (size_t i = 0; i < kinds; i++) {
        size_t ahead = 0;
        for (size_t k = 0; k < kinds; k++)
            ahead += best[order[k]].residual < best[order[i]].residual ||
                     (best[order[k]].residual == best[order[i]].residual && k < i);
        if (ahead < FINALISTS)
            finalists[count++] = best[order[i]];
    }
    for (size_t i = 0; i < count; i++)
        if (tx_fault_is_tunable(&finalists[i].fault))
            refine(part, &finalists[i]);
    return count;
}

/* A prediction explains a pixel if it is within the width of the strict envelope there, and takes away
 * most of the deviation. It spoils one that was near the exact value and is not near the prediction. */
static double net_share(const excerpt *const part, const tx_judgement *const judgement,
                        const double *const tolerances, double *const share)
{
    double explained = 0, spoilt = 0, deviating = 0;
    for (size_t i = 0; i < part->count; i++) {
        const size_t pixel = part->pixels[i];
        const float *const result = part->evidence->outcome->image.pixels[pixel];
        const double before = distance(result, part->evidence->exact->pixels[pixel]),
                     after = distance(result, predicted(part, i));
        if (deviates(judgement, pixel)) {
            deviating++;
            explained += after <= tx_max(tolerances[i], before / 8) && after <= before / 2;
        } else {
            spoilt += before <= tolerances[i] && after > 2 * tolerances[i];
        }
    }
    *share = explained / tx_max(deviating, 1);
    return (explained - spoilt / 2) / tx_max(deviating, 1);
}

static tx_status measure_tolerances(const excerpt *const part, double *const tolerances)
{
    const tx_evidence *const evidence = part->evidence;
    tx_envelope *envelope;
    TX_TRY(tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome,
                              &(const tx_tolerance){.profile = TX_PROFILE_STRICT}, &envelope, part->error));
    for (size_t i = 0; i < part->count; i++) {
        tx_bounds bounds;
        tx_envelope_pixel(envelope, part->pixels[i], &bounds);
        const tx_box *const box =
            &bounds.boxes[tx_bounds_miss(&bounds, evidence->exact->pixels[part->pixels[i]]).box];
        tolerances[i] = evidence->quantised ? 1.0 / 255 : 1e-6;
        for (int c = 0; c < 4; c++)
            tolerances[i] = tx_max(tolerances[i], box->channel[c].high - box->channel[c].low);
    }
    tx_envelope_destroy(&envelope);
    return TX_OK;
}

static void choose_winner(excerpt *const part, const tx_judgement *const judgement,
                          const candidate *const finalists, const size_t count, tx_diagnosis *const out)
{
    double *const tolerances = calloc(part->count + 1, sizeof *tolerances), least = INFINITY;
    if (part->status == TX_OK)
        part->status = tolerances ? measure_tolerances(part, tolerances) : TX_OUT_OF_MEMORY(part->error);
    for (size_t i = 0; i < count && tolerances && part->status == TX_OK; i++) {
        double share;
        const double residual = try_fault(part, &finalists[i].fault);
        if (net_share(part, judgement, tolerances, &share) < LEAST_SHARE)
            continue;
        if (residual >= 0.98 * least) {
            if (residual <= least && share >= out->share && !out->rival.kind)
                out->rival = finalists[i].fault;
            continue;
        }
        out->rival = (tx_fault){0};
        least = residual;
        out->fault = finalists[i].fault;
        out->share = share;
    }
    free(tolerances);
}

/* A model says more than an observation, so it gives way only to one that accounts for clearly more. */
static void observe(const tx_evidence *const evidence, const tx_judgement *const judgement,
                    tx_diagnosis *const out)
{
    tx_observation seen = {0};
    if (out->share < 0.8)
        tx_observe(evidence, judgement, &seen);
    if (seen.names_cause) {
        *out = (tx_diagnosis){.share = seen.share, .has_stage = true, .stage = seen.stage};
        snprintf(out->text, sizeof out->text, "%s", seen.text);
        snprintf(out->group, sizeof out->group, "observed.%d", (int)seen.stage);
    } else if (!out->has_stage) {
        snprintf(out->symptom, sizeof out->symptom, "%s", seen.text);
    }
}

tx_status tx_diagnose(const tx_evidence *const evidence, const tx_judgement *const judgement,
                      tx_diagnosis *const out, tx_error *const error)
{
    *out = (tx_diagnosis){0};
    candidate finalists[FINALISTS];
    tx_fault hypotheses[TX_MAX_HYPOTHESES];
    excerpt part = excerpt_of(evidence, judgement, SCREEN_PIXELS, error);
    const size_t helpful = screen(&part, hypotheses, tx_hypotheses_for(evidence->test, hypotheses));
    TX_TRY(excerpt_destroy(&part));
    part = excerpt_of(evidence, judgement, SEARCH_PIXELS, error);
    const size_t count = shortlist(&part, hypotheses, helpful, finalists);
    TX_TRY(excerpt_destroy(&part));
    part = excerpt_of(evidence, judgement, SCORE_PIXELS, error);
    choose_winner(&part, judgement, finalists, count, out);
    TX_TRY(excerpt_destroy(&part));
    const tx_fault *const fault = &out->fault;
    const bool measured = tx_fault_is_tunable(fault),
               by_axis = fault->kind == TX_FAULT_SHIFT || fault->kind == TX_FAULT_WRAP ||
                         fault->kind == TX_FAULT_VERTEX_SHIFT || fault->kind == TX_FAULT_FILTER;
    out->has_stage = fault->kind != TX_FAULT_NONE;
    if (out->has_stage)
        out->stage = tx_fault_stage(fault);
    tx_fault_describe(fault, evidence->test, out->text, sizeof out->text);
    if (out->rival.kind) {
        char rival[160];
        tx_fault_describe(&out->rival, evidence->test, rival, sizeof rival);
        tx_text_append(out->text, sizeof out->text, TX_TIE_TEXT, rival);
    }
    snprintf(out->group, sizeof out->group, "%d.%d.%d.%d.%g", (int)fault->kind, by_axis ? 0 : fault->which,
             fault->from, fault->to, measured ? copysign(1, fault->amount) : fault->amount);
    observe(evidence, judgement, out);
    return TX_OK;
}

uint32_t tx_diagnosis_topics(const tx_diagnosis *const diagnosis, const tx_judgement *const judgement)
{
#define TOPIC(name) TX_TOPIC_BIT(TX_TOPIC_##name)
    static const uint32_t BY_STAGE[TX_STAGE_COUNT] = {
        [TX_STAGE_ADDRESS] = TOPIC(SWIZZLE) | TOPIC(BORDER) | TOPIC(CUBE_EDGE) | TOPIC(GATHER) | TOPIC(WRAP) |
                             TOPIC(CONVERSION),
        [TX_STAGE_FILTER] =
            TOPIC(COMPARE) | TOPIC(MIN_MAX) | TOPIC(COMPRESSION) | TOPIC(FILTER) | TOPIC(CONVERSION),
        [TX_STAGE_LOD] = TOPIC(EXTENT) | TOPIC(ANISOTROPY) | TOPIC(QUERY) | TOPIC(SCALE) | TOPIC(LEVEL),
        [TX_STAGE_MIP_BLEND] = TOPIC(LEVEL),
        [TX_STAGE_MIP_GENERATION] = TOPIC(MIP_GENERATION),
        [TX_STAGE_COVERAGE] = TOPIC(ALPHA_TO_COVERAGE) | TOPIC(COVERAGE),
        [TX_STAGE_INTERPOLATION] = TOPIC(LOCATION) | TOPIC(DERIVATIVES) | TOPIC(INTERPOLATION),
        [TX_STAGE_DEPTH] = TOPIC(DEPTH),
        [TX_STAGE_BLEND] = TOPIC(ADVANCED_BLEND) | TOPIC(BLEND) | TOPIC(STORE),
        [TX_STAGE_RESOLVE] = TOPIC(RESOLVE),
    };
    if (!diagnosis->has_stage)
        return judgement->topics;
    const uint32_t blamed = BY_STAGE[diagnosis->stage];
    /* Failing that, the stage's most general topic is its highest bit. */
    return judgement->topics & blamed ? judgement->topics & blamed : 1U << (31 - __builtin_clz(blamed));
}
