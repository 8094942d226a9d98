#include "conformance/diagnosis/excerpt.h"
#include "conformance/diagnosis/fit.h"
#include "conformance/model/model.h"

#include <stdlib.h>
#include <string.h>

#define MOST_COLUMNS 256

static bool deviates(const tx_judgement *const judgement, const size_t pixel)
{
    return judgement->classes[pixel] == (judgement->verdict == TX_FAIL ? TX_PIXEL_ILLEGAL : TX_PIXEL_LEGAL);
}

/* Up to half are deviating lookups and the rest agreeing ones, both spread over the case. */
static void choose_lookups(tx_excerpt *const part, const tx_judgement *const judgement, const size_t limit)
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
    part->test.columns = 1;
    part->window = (tx_window){.size = {1, (int32_t)part->count}};
}

/* Whole rows about the worst pixel, or of a wide image, parts of two. */
static void choose_window(tx_excerpt *const part, const tx_judgement *const judgement, const size_t limit)
{
    const tx_image *const image = part->evidence->exact;
    const size_t width = (size_t)image->width;
    const int32_t worst[2] = {(int32_t)(judgement->worst.index % width),
                              (int32_t)(judgement->worst.index / width)};
    tx_window *const window = &part->window;
    window->size[0] = tx_imin(image->width, limit == TX_FOR_SCREENING ? TX_FOR_SCREENING / 2 : MOST_COLUMNS);
    window->size[1] = tx_imin(image->height, tx_imax(2, (int32_t)limit / window->size[0]));
    for (int i = 0; i < 2; i++)
        window->first[i] = tx_imin((i ? image->height : image->width) - window->size[i],
                                   tx_imax(0, worst[i] - window->size[i] / 2));
    for (int32_t x = window->first[0]; x < window->first[0] + window->size[0]; x++)
        for (int32_t y = window->first[1]; y < window->first[1] + window->size[1]; y++)
            part->pixels[part->count++] = (size_t)y * width + (size_t)x;
}

const float *tx_excerpt_predicted(const tx_excerpt *const part, const size_t i)
{
    return part->prediction.image.pixels[part->test.kind == TX_CASE_LOOKUP ? i : part->pixels[i]];
}

bool tx_excerpt_deviates(const tx_excerpt *const part, const size_t index)
{
    return deviates(part->judgement, part->pixels[index]);
}

tx_excerpt tx_excerpt_of(const tx_evidence *const evidence, const tx_judgement *const judgement,
                         const tx_excerpt_size wanted, tx_error *const error)
{
    const size_t limit = wanted;
    tx_excerpt part = {.evidence = evidence, .judgement = judgement, .test = *evidence->test, .error = error};
    const bool lookups = part.test.kind == TX_CASE_LOOKUP;
    part.pixels = calloc(limit + (lookups ? 0 : (size_t)2 * MOST_COLUMNS), sizeof *part.pixels);
    if (lookups)
        part.test.lookups = calloc(limit, sizeof *part.test.lookups);
    if (!part.pixels || (lookups && !part.test.lookups)) {
        part.status = TX_OUT_OF_MEMORY(error);
        return part;
    }
    (lookups ? choose_lookups : choose_window)(&part, judgement, limit);
    for (size_t i = 0; i < part.count; i++)
        part.deviating += tx_excerpt_deviates(&part, i);
    int32_t size[2];
    tx_case_image_size(&part.test, size);
    part.status = tx_image_create(&part.prediction.image, size[0], size[1], error);
    return part;
}

tx_status tx_excerpt_destroy(tx_excerpt *const part)
{
    if (part->test.kind == TX_CASE_LOOKUP)
        free(part->test.lookups);
    free(part->pixels);
    free(part->yardsticks);
    tx_image_destroy(&part->prediction.image);
    return part->status;
}

static double distance(const float a[4], const float b[4])
{
    float most = 0;
    for (int c = 0; c < 4; c++) {
        const float gap = fabsf(a[c] - b[c]);
        if (!(gap <= most))
            most = gap <= FLT_MAX ? gap : tx_ulp_distance(a[c], b[c]) ? FLT_MAX : most;
    }
    return most;
}

/* A strip is one lookup, or one column of the window. The root keeps a few wild pixels from outweighing many
 * near ones. */
static double try_strips(tx_excerpt *const part, const tx_model *const model, const int32_t first,
                         const int32_t count)
{
    const int along = part->test.kind == TX_CASE_LOOKUP;
    tx_window window = part->window;
    window.first[along] += first;
    window.size[along] = count;
    if (part->status == TX_OK)
        part->status = tx_model_run_window(model, &part->test, &window, &part->prediction, part->error);
    const size_t strip = (size_t)window.size[!along];
    double residual = 0;
    for (size_t i = (size_t)first * strip; i < (size_t)(first + count) * strip && part->status == TX_OK; i++)
        residual += sqrt(tx_min(1, distance(tx_excerpt_predicted(part, i),
                                            part->evidence->outcome->image.pixels[part->pixels[i]])));
    return residual;
}

double tx_excerpt_try_below(tx_excerpt *const part, const tx_fault *const first, const tx_fault *const second,
                            const double enough)
{
    const tx_model model = {.limits = part->evidence->limits, .fault = *first, .second_fault = *second};
    const int32_t strips = part->window.size[part->test.kind == TX_CASE_LOOKUP];
    /* A part of these costs as much as the whole. */
    const bool indivisible = part->test.kind == TX_CASE_PYRAMID || part->test.scene.target.subsample_count;
    double residual = 0;
    for (int32_t done = 0, step = indivisible || enough == INFINITY ? strips : tx_imax(2, strips / 16);
         done < strips && residual < enough; done += step, step *= 3)
        residual += try_strips(part, &model, done, tx_imin(step, strips - done));
    return residual;
}

double tx_excerpt_try(tx_excerpt *const part, const tx_fault *const first, const tx_fault *const second)
{
    return tx_excerpt_try_below(part, first, second, INFINITY);
}

/* What a sound device with these limits gives for a pixel, and the width of the strict envelope there. */
struct tx_yardstick {
    float sound[4];
    double tolerance;
};

static tx_status measure_tolerances(const tx_excerpt *const part)
{
    const tx_evidence *const evidence = part->evidence;
    tx_envelope *envelope;
    TX_TRY(tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome,
                              &(const tx_tolerance){.profile = TX_PROFILE_STRICT}, &envelope, part->error));
    for (size_t i = 0; i < part->count; i++) {
        struct tx_yardstick *const stick = &part->yardsticks[i];
        tx_bounds bounds;
        tx_envelope_pixel(envelope, part->pixels[i], &bounds);
        const tx_box *const box = &bounds.boxes[tx_bounds_miss(&bounds, stick->sound).box];
        stick->tolerance = evidence->quantised ? 1.0 / 255 : 1e-6;
        for (int c = 0; c < 4; c++)
            stick->tolerance = tx_max(stick->tolerance, box->channel[c].high - box->channel[c].low);
    }
    tx_envelope_destroy(&envelope);
    return TX_OK;
}

/* The last prediction is kept. */
static tx_status make_yardsticks(tx_excerpt *const part)
{
    tx_excerpt sound = *part;
    part->yardsticks = calloc(part->count + 1, sizeof *part->yardsticks);
    if (!part->yardsticks)
        return TX_OUT_OF_MEMORY(part->error);
    TX_TRY(tx_image_create(&sound.prediction.image, part->prediction.image.width,
                           part->prediction.image.height, part->error));
    tx_excerpt_try(&sound, &(const tx_fault){0}, &(const tx_fault){0});
    for (size_t i = 0; i < part->count; i++)
        memcpy(part->yardsticks[i].sound, tx_excerpt_predicted(&sound, i), sizeof(float[4]));
    tx_image_destroy(&sound.prediction.image);
    TX_TRY(sound.status);
    return measure_tolerances(part);
}

/* A prediction explains a pixel if it takes away most of the deviation, and is within the tolerance. Among
 * many pixels it need only be far nearer than the sound value. It spoils one that was near that value and is
 * not near the prediction. */
tx_fit_score tx_excerpt_score(tx_excerpt *const part)
{
    tx_fit_score score = {.deviating = (double)part->deviating};
    if (part->status == TX_OK && !part->yardsticks)
        part->status = make_yardsticks(part);
    for (size_t i = 0; i < part->count && part->status == TX_OK && part->yardsticks; i++) {
        const struct tx_yardstick *const stick = &part->yardsticks[i];
        const float *const result = part->evidence->outcome->image.pixels[part->pixels[i]];
        const double before = distance(result, stick->sound),
                     after = distance(result, tx_excerpt_predicted(part, i)),
                     slack = part->deviating < TX_LEAST_WITNESSES ? 0 : before / 8;
        if (tx_excerpt_deviates(part, i))
            score.explained += after <= tx_max(stick->tolerance, slack) && after <= before / 2 && before > 0;
        else
            score.spoilt += before <= stick->tolerance && after > 2 * stick->tolerance;
    }
    return score;
}
