/* Shortcuts are added to the exact model one by one, each time the one that brings it closest to the device.
 * Where that fails, the envelope is asked which of its leeways the pixels cannot do without. */
#include "conformance/diagnosis/freedoms.h"

#include "conformance/envelope/rules/leeway.h"
#include "conformance/model/model.h"
#include "util/text/text.h"

#include <string.h>

#define MOST_NAMED 3
#define WINDOW_PIXELS 1024
#define WITNESSES 24

/* A shortcut must remove this much of the error that is left, and all of them together so much of the whole.
 */
#define LEAST_GAIN 0.25
#define LEAST_EXPLAINED 0.6

/* Errors below this are binary32's own. */
#define ROUNDING 4e-6

/* A device has at most one of each kind. Its model is exact in all else. */
typedef struct freedom {
    const char *kind;
    tx_stage stage;
    const char *text;
    tx_model model;
} freedom;

// clang-format off
#define GRIDS(kind, stage, what, field, bits) \
    {kind, stage, what " rounded to " #bits " bits", {.path.field = {bits, TX_ROUND_NEAREST}}}, \
    {kind, stage, what " truncated to " #bits " bits", {.path.field = {bits, TX_ROUND_DOWN}}}
#define WEIGHTS(bits) GRIDS("weights", TX_STAGE_FILTER, "filter weights are", weights, bits)
#define MIP(bits) GRIDS("mip", TX_STAGE_MIP_BLEND, "mip weights are", mip, bits)
#define SUBPIXELS(bits) {"snap", TX_STAGE_COVERAGE, "vertices snap to " #bits " sub-pixel bits", {.subpixel_bits = (bits)}}

static const freedom FREEDOMS[] = {
    WEIGHTS(8), WEIGHTS(7), WEIGHTS(6), WEIGHTS(5), WEIGHTS(4),
    MIP(8), MIP(6), MIP(5), MIP(4),
    GRIDS("nearest", TX_STAGE_ADDRESS, "the position of a nearest read is", nearest, 8),
    {"sum", TX_STAGE_FILTER, "each step of the filter is rounded to the format's codes", {.path.arithmetic = TX_ARITHMETIC_CODES}},
    {"sum", TX_STAGE_FILTER, "each step of the filter is truncated to the format's codes", {.path.arithmetic = TX_ARITHMETIC_CODES_DOWN}},
    {"sum", TX_STAGE_FILTER, "each tap's whole weight is rounded to 8 bits", {.path.arithmetic = TX_ARITHMETIC_WEIGHT_PRODUCTS}},
    {"halves", TX_STAGE_FILTER, "half floats are filtered at their own precision", {.half_bits = 10}},
    {"scale", TX_STAGE_LOD, "the LOD follows the footprint's major axis", {.scale_rule = TX_SCALE_ELLIPSE}},
    {"scale", TX_STAGE_LOD, "the LOD follows the gradients' largest component", {.scale_rule = TX_SCALE_LARGEST}},
    {"scale", TX_STAGE_LOD, "the LOD follows the sum of a gradient's components", {.scale_rule = TX_SCALE_SUM}},
    {"log", TX_STAGE_LOD, "log2 is piecewise linear, so the LOD is up to 0.086 too low", {.log_power = 1}},
    {"log", TX_STAGE_LOD, "log2 is piecewise linear, so the LOD is up to 0.043 too low", {.log_power = 2}},
    {"quad", TX_STAGE_LOD, "a quad of pixels shares one pair of gradients", {.coarse = true}},
    {"cube", TX_STAGE_LOD, "a cube's gradients are differences between projected directions", {.cube_differences = true}},
    {"degree", TX_STAGE_LOD, "anisotropy is not used", {.most_anisotropy = 1}},
    {"corner", TX_STAGE_ADDRESS, "a cube's missing corner tap repeats the face's own texel", {.corner_is_own = true}},
    {"narrow", TX_STAGE_FILTER, "channels of under 8 bits are first widened to 8", {.widens_narrow = true}},
    {"border", TX_STAGE_ADDRESS, "the border colour is rounded to the format", {.quantises_border = true}},
    {"srgb", TX_STAGE_FILTER, "sRGB is decoded after filtering", {.srgb_late = true}},
    {"blocks", TX_STAGE_FILTER, "compressed texels are decoded to 8 bits", {.decodes_to_8_bits = true}},
    {"compare", TX_STAGE_FILTER, "comparisons are averaged without weights", {.compares_evenly = true}},
    SUBPIXELS(4), SUBPIXELS(6),
    {"centroid", TX_STAGE_INTERPOLATION, "the centroid is at another covered sample", {.centroid_is_last = true}},
    {"operands", TX_STAGE_BLEND, "the blender's operands are rounded to the target's precision", {.blend_operands = TX_ROUND_NEAREST}},
    {"operands", TX_STAGE_BLEND, "the blender's operands are truncated to the target's precision", {.blend_operands = TX_ROUND_DOWN}},
    {"store", TX_STAGE_BLEND, "colours are truncated as they are stored", {.store_truncates = true}},
    {"export", TX_STAGE_BLEND, "the shader's output is truncated to half floats", {.exports_halves = true}},
};
// clang-format on

typedef struct search {
    const tx_evidence *evidence;
    const tx_judgement *judgement;
    tx_window window;
    tx_outcome trial;
    const freedom *taken[MOST_NAMED];
    size_t count;
} search;

/* Whole rows of lookups, or a square of a scene, about the worst pixel. */
static tx_window window_of(const tx_evidence *const evidence, const tx_judgement *const judgement)
{
    const tx_image *const image = evidence->exact;
    const int32_t whole[2] = {image->width, image->height};
    const int32_t worst[2] = {(int32_t)(judgement->deviation.worst_pixel % (size_t)image->width),
                              (int32_t)(judgement->deviation.worst_pixel / (size_t)image->width)};
    tx_window window = {
        .size = {tx_imin(image->width, evidence->test->kind == TX_CASE_SCENE ? 32 : WINDOW_PIXELS)}};
    window.size[1] = tx_imin(image->height, WINDOW_PIXELS / window.size[0]);
    for (int i = 0; i < 2; i++)
        window.first[i] = tx_imax(0, tx_imin(worst[i] - window.size[i] / 2, whole[i] - window.size[i]));
    return window;
}

static void add_to_model(tx_model *const model, const freedom *const added)
{
    for (size_t i = 0; i < sizeof *model; i++)
        ((uint8_t *)model)[i] |= ((const uint8_t *)&added->model)[i];
}

/* The summed error of the model with the freedoms so far, and one more unless that is NULL. */
static tx_status residual_with(search *const self, const freedom *const more, double *const out,
                               tx_error *const error)
{
    tx_model model = {.limits = self->evidence->limits};
    for (size_t i = 0; i < self->count; i++)
        add_to_model(&model, self->taken[i]);
    if (more)
        add_to_model(&model, more);
    TX_TRY(tx_model_run_window(&model, self->evidence->test, &self->window, &self->trial, error));
    const tx_image *const device = &self->evidence->outcome->image;
    *out = 0;
    for (int32_t n = 0; n < self->window.size[0] * self->window.size[1]; n++) {
        const size_t i = (size_t)(self->window.first[1] + n / self->window.size[0]) * (size_t)device->width +
                         (size_t)(self->window.first[0] + n % self->window.size[0]);
        for (int c = 0; c < 4 && self->judgement->classes[i] != TX_PIXEL_UNDEFINED; c++) {
            const double gap = fabsf(self->trial.image.pixels[i][c] - device->pixels[i][c]);
            *out += isfinite(gap) ? gap : 0;
        }
    }
    return TX_OK;
}

static bool is_open(const search *const self, const freedom *const candidate)
{
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->taken[i]->kind, candidate->kind) == 0)
            return false;
    return tx_case_stages(self->evidence->test) & TX_STAGE_BIT(candidate->stage);
}

/* `explained` is the share of the error that those taken remove. */
static tx_status take_freedoms(search *const self, double *const explained, tx_error *const error)
{
    double whole;
    TX_TRY(residual_with(self, NULL, &whole, error));
    double left = whole;
    while (self->count < MOST_NAMED && left > 0.02 * whole) {
        const freedom *best = NULL;
        double least = (1 - LEAST_GAIN) * left;
        for (const freedom *candidate = FREEDOMS; candidate < FREEDOMS + TX_COUNT(FREEDOMS); candidate++) {
            double residual = INFINITY;
            if (is_open(self, candidate))
                TX_TRY(residual_with(self, candidate, &residual, error));
            best = residual < least ? candidate : best;
            least = tx_min(least, residual);
        }
        if (!best)
            break;
        self->taken[self->count++] = best;
        left = least;
    }
    *explained = whole > 0 ? 1 - left / whole : 0;
    return TX_OK;
}

static bool uses_anisotropy(const tx_case *const test)
{
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture && tx_case_map(test, i)->sampler.max_anisotropy > 1)
            return true;
    return false;
}

/* What no specification defines has no few ways to be done, and so no model. */
static tx_taken_freedoms open_choice(const tx_case *const test)
{
    if (uses_anisotropy(test))
        return (tx_taken_freedoms){"it has its own anisotropic filter, which no specification defines",
                                   "anisotropy", TX_STAGE_LOD};
    if (test->kind == TX_CASE_PYRAMID)
        return (tx_taken_freedoms){"it has its own filter for making mip levels", "generation",
                                   TX_STAGE_MIP_GENERATION};
    return (tx_taken_freedoms){0};
}

static tx_status all_fit(const tx_evidence *const evidence, const size_t *const pixels, const size_t count,
                         const uint32_t withheld, bool *const fit, tx_error *const error)
{
    tx_envelope *envelope;
    TX_TRY(tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome,
                              &(const tx_tolerance){.profile = TX_PROFILE_LEGAL, .withheld = withheld},
                              &envelope, error));
    *fit = true;
    for (size_t i = 0; i < count && *fit; i++) {
        tx_bounds bounds;
        tx_evidence_bounds(evidence, envelope, pixels[i], &bounds);
        *fit = bounds.undefined ||
               tx_bounds_miss(&bounds, evidence->outcome->image.pixels[pixels[i]]).distance == 0;
    }
    tx_envelope_destroy(&envelope);
    return TX_OK;
}

/* Each leeway is withheld in turn, for good if the pixels do without it. That which the shortfall points to
 * comes last. */
static tx_status name_leeways(const tx_evidence *const evidence, const tx_judgement *const judgement,
                              tx_taken_freedoms *const out, tx_error *const error)
{
    size_t pixels[WITNESSES + 1] = {judgement->worst.index}, named = 0;
    const size_t count = 1 + tx_judgement_sample(judgement, TX_PIXEL_LEGAL, WITNESSES, pixels + 1);
    uint32_t withheld = 0;
    for (int last = 0; last < 2; last++)
        for (size_t i = 0; i < tx_leeway_count; i++) {
            const char *const measure = tx_leeways[i].measure;
            bool fit = false;
            if ((measure && strcmp(measure, judgement->shortfall.measure) == 0) == last)
                TX_TRY(all_fit(evidence, pixels, count, withheld | 1U << i, &fit, error));
            withheld |= (uint32_t)fit << i;
        }
    for (size_t i = 0; i < tx_leeway_count && named < MOST_NAMED; i++) {
        if (withheld >> i & 1)
            continue;
        if (named++ == 0)
            *out = (tx_taken_freedoms){.kind = tx_leeways[i].kind, .stage = tx_leeways[i].stage};
        tx_text_append(out->text, sizeof out->text, "%s%s", named > 1 ? "; and " : "", tx_leeways[i].text);
    }
    return TX_OK;
}

tx_status tx_find_freedoms(const tx_evidence *const evidence, const tx_judgement *const judgement,
                           tx_taken_freedoms *const out, tx_error *const error)
{
    const tx_case *const test = evidence->test;
    *out = (tx_taken_freedoms){0};
    const bool warns = judgement->verdict == TX_WARN;
    if (judgement->deviation.max_error < ROUNDING && !warns) {
        if (judgement->deviation.pixels_differing)
            *out = (tx_taken_freedoms){"it rounds in binary32", "rounding", TX_STAGE_FILTER};
        return TX_OK;
    }
    search self = {evidence, judgement, window_of(evidence, judgement), .count = 0};
    double explained = 0;
    TX_TRY(tx_image_create(&self.trial.image, evidence->exact->width, evidence->exact->height, error));
    const tx_status status = test->kind == TX_CASE_PYRAMID ? TX_OK : take_freedoms(&self, &explained, error);
    tx_image_destroy(&self.trial.image);
    TX_TRY(status);
    if (explained < LEAST_EXPLAINED) {
        *out = open_choice(test);
        return warns && !*out->text ? name_leeways(evidence, judgement, out, error) : TX_OK;
    }
    *out = (tx_taken_freedoms){.kind = self.taken[0]->kind, .stage = self.taken[0]->stage};
    for (size_t i = 0; i < self.count; i++)
        tx_text_append(out->text, sizeof out->text, "%s%s", i ? "; and " : "", self.taken[i]->text);
    return TX_OK;
}
