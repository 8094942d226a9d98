#include "conformance/diagnosis/observation.h"

#include "conformance/diagnosis/fit.h"

#include <stdio.h>

#define PIXELS 32
#define LEAST_SHARE 0.85
#define MOST_TEXELS_SEARCHED 65536

typedef struct witnesses {
    const tx_evidence *evidence;
    size_t pixels[PIXELS], count;
} witnesses;

static const float *result_of(const witnesses *const self, const size_t i)
{
    return self->evidence->outcome->image.pixels[self->pixels[i]];
}

static const float *exact_of(const witnesses *const self, const size_t i)
{
    return self->evidence->exact->pixels[self->pixels[i]];
}

static double gap(const float a[4], const float b[4])
{
    double most = 0;
    for (int c = 0; c < 4; c++)
        most = tx_max(most, isnan(a[c]) || isnan(b[c]) ? INFINITY : a[c] == b[c] ? 0 : fabsf(a[c] - b[c]));
    return most;
}

/* Within a filter's rounding, and far nearer than the exact value is. */
static bool holds(const witnesses *const self, const size_t i, const float value[4])
{
    return gap(result_of(self, i), value) <= tx_min(0.01, gap(result_of(self, i), exact_of(self, i)) / 8);
}

static bool is_agreed(const witnesses *const self, const size_t agreeing)
{
    return (double)agreeing >= LEAST_SHARE * (double)self->count;
}

static bool reads_one_texel(const witnesses *const self, char *const text, const size_t size)
{
    const tx_texture *const texture = self->evidence->test->map.texture;
    float value[4];
    size_t agreeing = 0;
    for (size_t i = 0; i < self->count; i++)
        agreeing += gap(result_of(self, i), result_of(self, 0)) == 0;
    const tx_level *const level = &texture->levels[0];
    int32_t found = -1, matches = 0;
    for (int32_t i = 0; i < (int32_t)tx_level_texel_count(level) && i < MOST_TEXELS_SEARCHED; i++) {
        const int32_t row = i / level->size[0];
        tx_texel_decode(
            texture->format,
            tx_level_texel(texture, level, i % level->size[0], row % level->size[1], row / level->size[1]),
            value);
        if (gap(result_of(self, 0), value) <= 1e-5 && matches++ == 0)
            found = i;
    }
    snprintf(text, size, "every wrong read is texel (%d, %d, %d) of level 0, whatever the coordinate",
             found % level->size[0], found / level->size[0] % level->size[1],
             found / level->size[0] / level->size[1]);
    return matches == 1 && is_agreed(self, agreeing);
}

static size_t count_reading_level(const witnesses *const self, const int32_t level)
{
    const tx_case *const test = self->evidence->test;
    tx_sampler sampler = test->map.sampler;
    size_t agreeing = 0;
    sampler.base_level = sampler.max_level = level;
    for (size_t i = 0; i < self->count; i++) {
        tx_lookup lookup = test->lookups[self->pixels[i] % test->lookup_count];
        bool agrees = false;
        lookup.has_gradients = false;
        for (int minified = 0; minified < 2; minified++) {
            float value[1][4];
            sampler.min_lod = sampler.max_lod = (float)minified;
            agrees |= tx_sample(test->map.texture, &sampler, &test->read, &lookup, 1, value, NULL) == TX_OK &&
                      holds(self, i, *value);
        }
        agreeing += agrees;
    }
    return agreeing;
}

static bool reads_one_level(const witnesses *const self, char *const text, const size_t size)
{
    const tx_case *const test = self->evidence->test;
    const int32_t count = test->map.texture->level_count;
    bool zero_gradients = true;
    for (size_t i = 0; i < self->count; i++) {
        const tx_lookup *const lookup = &test->lookups[self->pixels[i] % test->lookup_count];
        for (int k = 0; k < 3; k++)
            zero_gradients &= lookup->has_gradients && lookup->ddx[k] == 0 && lookup->ddy[k] == 0;
    }
    if (count > 1)
        for (int32_t level = count - 1; level >= 0; level--) {
            snprintf(text, size, "the wrong pixels read level %d%s, %s", level,
                     level == count - 1 ? ", the last level" : "",
                     zero_gradients ? "where both gradients are zero" : "whatever their LOD");
            if (is_agreed(self, count_reading_level(self, level)))
                return true;
        }
    return false;
}

typedef enum symptom { NOT_A_NUMBER, ZERO, CLEAR, NEIGHBOUR, SCALED, SYMPTOM_COUNT } symptom;

static bool shows(const witnesses *const self, const size_t i, const symptom which)
{
    const float *const result = result_of(self, i), *const exact = exact_of(self, i);
    const tx_image *const image = self->evidence->exact;
    float value[4];
    switch (which) {
    case NOT_A_NUMBER:
        return isnan(result[0] + result[1] + result[2] + result[3]);
    case ZERO:
        return result[0] == 0 && result[1] == 0 && result[2] == 0 && (result[3] == 0 || result[3] == 1);
    case CLEAR:
        return self->evidence->test->kind == TX_CASE_SCENE &&
               holds(self, i, self->evidence->test->scene.target.clear);
    case NEIGHBOUR:
        for (size_t k = self->pixels[i] < 8 ? 0 : self->pixels[i] - 8;
             k <= self->pixels[i] + 8 && k < tx_image_pixel_count(image); k++)
            if (holds(self, i, image->pixels[k]))
                return true;
        return false;
    default:
        for (int c = 0; c < 4; c++)
            value[c] = exact[c] * (result[0] / exact[0]);
        return exact[1] != exact[0] && exact[1] != 0 && holds(self, i, value);
    }
}

static bool has_symptom(const witnesses *const self, char *const text, const size_t size)
{
    static const char *const TEXTS[SYMPTOM_COUNT] = {
        "the wrong pixels are NaN", "the wrong pixels are zero", "the wrong pixels keep the clear colour",

        "the wrong pixels hold a nearby pixel's result", "each wrong pixel is the right one times a factor"};
    for (symptom which = 0; which < SYMPTOM_COUNT; which++) {
        size_t agreeing = 0;
        for (size_t i = 0; i < self->count; i++)
            agreeing += shows(self, i, which);
        snprintf(text, size, "%s", TEXTS[which]);
        if (is_agreed(self, agreeing))
            return true;
    }
    return false;
}

void tx_observe(const tx_evidence *const evidence, const tx_judgement *const judgement, char *const text,
                const size_t size)
{
    witnesses self = {.evidence = evidence};
    self.count = tx_judgement_sample(
        judgement, judgement->verdict == TX_FAIL ? TX_PIXEL_ILLEGAL : TX_PIXEL_LEGAL, PIXELS, self.pixels);
    const bool samples = evidence->test->kind == TX_CASE_LOOKUP &&
                         evidence->test->read.operation == TX_OP_SAMPLE && self.count >= TX_LEAST_WITNESSES;
    if (samples && (reads_one_texel(&self, text, size) || reads_one_level(&self, text, size)))
        return;
    if (!self.count || !has_symptom(&self, text, size))
        *text = '\0';
}
