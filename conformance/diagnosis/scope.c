#include "conformance/diagnosis/scope.h"

#include "conformance/case/state.h"
#include "conformance/diagnosis/excerpt.h"
#include "conformance/model/model.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define MOST_PIXELS 256
#define MOST_PARTS 32

/* A part is suspected if this share of the pixels that read it are wrong. */
#define SUSPECT_SHARE 0.5

static void begin_clause(char *const text, const size_t size)
{
    tx_text_append(text, size, "%s", *text ? "; " : "");
}

/* What comes before one item of a list. `rest` has those from this one on. */
static const char *joint(const bool is_first, const uint32_t rest)
{
    return is_first ? "" : rest & (rest - 1) ? ", " : " and ";
}

static void append_channels(const uint32_t channels, const char *const state, char *const text,
                            const size_t size)
{
    static const char *const NAMES[] = {"red", "green", "blue", "alpha"};
    for (uint32_t rest = channels; rest && channels != 7; rest &= rest - 1)
        tx_text_append(text, size, "%s%s", joint(rest == channels, rest), NAMES[__builtin_ctz(rest)]);
    tx_text_append(text, size, "%s %s %s", channels == 7 ? "RGB" : "",
                   channels != 7 && channels & (channels - 1) ? "are" : "is", state);
}

/* The fewest channels that are outside one of the boxes. */
static uint32_t channels_outside(const tx_bounds *const bounds, const float value[4])
{
    uint32_t fewest = 15;
    for (const tx_box *box = bounds->boxes; box < bounds->boxes + bounds->count; box++) {
        uint32_t outside = 0;
        for (int c = 0; c < 4; c++)
            outside |= (uint32_t) !(value[c] >= box->channel[c].low && value[c] <= box->channel[c].high) << c;
        fewest = __builtin_popcount(outside) < __builtin_popcount(fewest) ? outside : fewest;
    }
    return fewest;
}

static const char *wrong_state(const tx_image *const image, const size_t *const pixels, const size_t count,
                               const uint32_t wrong)
{
    bool zero = true, one = true;
    for (size_t i = 0; i < 4 * count; i++)
        if (wrong >> i % 4 & 1) {
            zero &= image->pixels[pixels[i / 4]][i % 4] == 0;
            one &= image->pixels[pixels[i / 4]][i % 4] == 1;
        }
    return zero ? "zero" : one ? "one" : "wrong";
}

/* A channel that is the same everywhere may be right by luck, and is not worth a word. */
static uint32_t telling_channels(const tx_evidence *const evidence, const size_t *const pixels,
                                 const size_t count)
{
    uint32_t telling = 0;
    for (size_t i = 0; i < 4 * count; i++) {
        const float exact = evidence->exact->pixels[pixels[i / 4]][i % 4];
        telling |= (uint32_t)(exact != 0 && exact != 1) << i % 4;
    }
    return telling;
}

tx_status tx_describe_channels(const tx_evidence *const evidence, const tx_judgement *const judgement,
                               char *const text, const size_t size, tx_error *const error)
{
    size_t pixels[MOST_PIXELS];
    const size_t count = tx_judgement_sample(judgement, TX_PIXEL_ILLEGAL, MOST_PIXELS, pixels);
    const uint32_t telling = telling_channels(evidence, pixels, count);
    uint32_t wrong = 0;
    tx_envelope *envelope;
    TX_TRY(tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome,
                              &(const tx_tolerance){.profile = TX_PROFILE_LEGAL}, &envelope, error));
    for (size_t i = 0; i < count && telling & ~wrong; i++) {
        tx_bounds bounds;
        tx_evidence_bounds(evidence, envelope, pixels[i], &bounds);
        wrong |= channels_outside(&bounds, evidence->outcome->image.pixels[pixels[i]]);
    }
    tx_envelope_destroy(&envelope);
    const char *const state = wrong_state(&evidence->outcome->image, pixels, count, wrong);
    /* In a few pixels, a wrong texel's channel can be near the right one's by chance. */
    if (!wrong || !(telling & ~wrong) || (count < 4 && strcmp(state, "wrong") == 0))
        return TX_OK;
    begin_clause(text, size);
    append_channels(wrong, state, text, size);
    tx_text_append(text, size, ", and ");
    append_channels(telling & ~wrong, "right", text, size);
    return TX_OK;
}

/* Runs of three or more are given by their ends. */
static void append_parts(const char *const noun, const uint32_t parts, const char *const state,
                         char *const text, const size_t size)
{
    const bool many = parts & (parts - 1);
    tx_text_append(text, size, "%s%s ", noun, many ? "s" : "");
    for (uint32_t rest = parts; rest;) {
        const int first = __builtin_ctz(rest), run = __builtin_ctzll(~((uint64_t)rest >> first)),
                  length = run < 3 ? 1 : run;
        const uint32_t after = (uint32_t)((uint64_t)rest >> (first + length) << (first + length));
        tx_text_append(text, size, length > 1 ? "%s%d to %d" : "%s%d",
                       joint(rest == parts, after | 1U << first), first, first + length - 1);
        rest = after;
    }
    tx_text_append(text, size, " %s %s", many ? "are" : "is", state);
}

/* A pixel reads a part if it changes when the part goes from black to white. Returns the parts that are
 * suspected. */
static uint32_t find_readers(tx_excerpt *const part, const tx_fault_kind kind, uint32_t *const reads,
                             float (*const dark)[4])
{
    uint32_t suspects = 0;
    memset(reads, 0, part->count * sizeof *reads);
    for (int32_t k = 0; k < MOST_PARTS; k++) {
        tx_fault lost = {kind, .which = kind == TX_FAULT_MAP_LOST ? k : 0, .from = k};
        double readers = 0, wrong = 0;
        if (!tx_fault_applies(&lost, part->evidence->test))
            continue;
        tx_excerpt_try(part, &lost, &(const tx_fault){0});
        for (size_t i = 0; i < part->count; i++)
            memcpy(dark[i], tx_excerpt_predicted(part, i), sizeof dark[i]);
        lost.amount = 1;
        tx_excerpt_try(part, &lost, &(const tx_fault){0});
        for (size_t i = 0; i < part->count; i++) {
            bool changes = false;
            for (int c = 0; c < 4; c++)
                changes |= fabsf(dark[i][c] - tx_excerpt_predicted(part, i)[c]) > 0;
            reads[i] |= (uint32_t)changes << k;
            readers += changes;
            wrong += changes && tx_excerpt_deviates(part, i);
        }
        suspects |= (uint32_t)(wrong > SUSPECT_SHARE * readers) << k;
    }
    return suspects;
}

/* Every wrong pixel must read a suspect. A part is right if a right pixel reads it and no suspect. */
static void describe_suspects(const tx_excerpt *const part, const uint32_t *const reads,
                              const uint32_t suspects, const char *const noun, char *const text,
                              const size_t size)
{
    uint32_t right = 0;
    for (size_t i = 0; i < part->count; i++) {
        if (reads[i] & suspects || part->judgement->classes[part->pixels[i]] == TX_PIXEL_UNDEFINED)
            continue;
        if (tx_excerpt_deviates(part, i))
            return;
        right |= reads[i];
    }
    if (!right || !suspects)
        return;
    begin_clause(text, size);
    append_parts(noun, suspects, "wrong", text, size);
    tx_text_append(text, size, ", and ");
    append_parts(noun, right, "right", text, size);
}

tx_status tx_describe_parts(const tx_evidence *const evidence, const tx_judgement *const judgement,
                            char *const text, const size_t size, tx_error *const error)
{
    const tx_case *const test = evidence->test;
    const tx_texture *const texture = tx_case_first_texture(test);
    /* An excerpt of a larger scene would speak for only a part of it. */
    if (!texture || (test->kind != TX_CASE_LOOKUP && tx_image_pixel_count(evidence->exact) > TX_FOR_SCORING))
        return TX_OK;
    const tx_fault_kind kinds[] = {TX_FAULT_LEVELS_LOST, TX_FAULT_SLICES_LOST, TX_FAULT_MAP_LOST};
    const char *const nouns[] = {"level", tx_slice_noun(texture->type), "texture"};
    tx_excerpt part = tx_excerpt_of(evidence, judgement, TX_FOR_SCORING, error);
    uint32_t *const reads = calloc(part.count + 1, sizeof *reads);
    float(*const dark)[4] = calloc(part.count + 1, sizeof *dark);
    if (!reads || !dark)
        part.status = TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < TX_COUNT(kinds) && part.status == TX_OK; i++)
        describe_suspects(&part, reads, find_readers(&part, kinds[i], reads, dark), nouns[i], text, size);
    free(reads);
    free(dark);
    return tx_excerpt_destroy(&part);
}

static tx_status model_pixel(const tx_evidence *const evidence, const tx_fault_kind kind, const size_t index,
                             float value[4], tx_error *const error)
{
    const int32_t width = evidence->exact->width;
    const tx_window window = {{(int32_t)(index % (size_t)width), (int32_t)(index / (size_t)width)}, {1, 1}};
    tx_outcome outcome = {0};
    TX_TRY(tx_image_create(&outcome.image, width, evidence->exact->height, error));
    const tx_status status =
        tx_model_run_window(&(const tx_model){.limits = evidence->limits, .fault.kind = kind}, evidence->test,
                            &window, &outcome, error);
    memcpy(value, outcome.image.pixels[index], sizeof(float[4]));
    tx_image_destroy(&outcome.image);
    return status;
}

tx_status tx_describe_limit(const tx_evidence *const evidence, const tx_judgement *const judgement,
                            char *const text, const size_t size, tx_error *const error)
{
    float clamped[4], unclamped[4];
    bool moved = false;
    if (judgement->worst.exact_permitted || evidence->limits.max_lod_bias == 0)
        return TX_OK;
    TX_TRY(model_pixel(evidence, TX_FAULT_NONE, judgement->worst.index, clamped, error));
    TX_TRY(model_pixel(evidence, TX_FAULT_BIAS_UNCLAMPED, judgement->worst.index, unclamped, error));
    for (int c = 0; c < 4; c++)
        moved |= tx_ulp_distance(clamped[c], unclamped[c]) != 0;
    if (moved)
        tx_text_append(
            text, size,
            "the device's limit on the LOD bias is %g, which makes the right answer (%.6g, %.6g, %.6g, %.6g)",
            evidence->limits.max_lod_bias, clamped[0], clamped[1], clamped[2], clamped[3]);
    return TX_OK;
}
