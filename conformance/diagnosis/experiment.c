#include "conformance/diagnosis/experiment.h"

#include "conformance/case/case_codec.h"
#include "conformance/case/state.h"
#include "conformance/case/texels.h"
#include "conformance/diagnosis/observation.h"
#include "util/text/text.h"

#include <string.h>

#define MOST_VALUES_SHOWN 4

/* Each value that is tried may cost a driver a compile. A choice whose values would pass this is left as it
 * is. */
#define MOST_VALUES_TRIED 48

/* The plainest first. The later ones stand for whole families. */
static const tx_format PLAIN_FORMATS[] = {TX_FORMAT_RGBA32F,       TX_FORMAT_RGBA8,       TX_FORMAT_R32F,
                                          TX_FORMAT_RGBA16F,       TX_FORMAT_RGBA8_SNORM, TX_FORMAT_SRGB8_A8,
                                          TX_FORMAT_R8G8B8A8_UINT, TX_FORMAT_R8_UINT,     TX_FORMAT_D16_UNORM,
                                          TX_FORMAT_BC1_RGB_UNORM};

enum { TO_2D = TX_COUNT(PLAIN_FORMATS), TO_PLAIN_SIZE, TEXTURE_EDIT_COUNT };

static bool is_plainer(const size_t rank, const tx_format format)
{
    for (size_t i = 0; i <= rank; i++)
        if (PLAIN_FORMATS[i] == format)
            return false;
    return true;
}

/* New noise in a plainer format, type or size. */
static bool replace_texture(tx_case *const test, const size_t map, const size_t how)
{
    const tx_texture *const old = tx_case_map(test, map)->texture;
    if (!old || (how < TO_2D && !is_plainer(how, old->format)))
        return false;
    const int32_t *const size = old->levels[0].size;
    tx_texture_desc desc = {how == TO_2D ? TX_TEXTURE_2D : old->type,
                            how < TO_2D ? PLAIN_FORMATS[how] : old->format,
                            {size[0], size[1], size[2]},
                            old->level_count};
    if (how == TO_PLAIN_SIZE)
        desc =
            (tx_texture_desc){desc.type, desc.format, {16, 16, desc.type == TX_TEXTURE_3D ? 4 : size[2]}, 0};
    tx_texture *texture = NULL;
    if ((how == TO_2D && old->type == TX_TEXTURE_2D) || tx_texture_create(&desc, &texture, NULL) != TX_OK)
        return false;
    tx_texture_fill(texture, old->fill == TX_FILLED_BY_CLEAR ? TX_TEXELS_UNIFORM : TX_TEXELS_NOISE, 1);
    return tx_case_replace_texture(test, map, texture);
}

static bool replace_target(tx_case *const test, const size_t rank, const size_t unused)
{
    (void)unused;
    if (test->kind != TX_CASE_SCENE || !is_plainer(rank, test->scene.target.format))
        return false;
    test->scene.target.format = PLAIN_FORMATS[rank];
    return true;
}

enum { NO_BIAS, EXPLICIT_LOD, NEAR_ORIGIN, LOOKUP_EDIT_COUNT };

static bool simplify_lookups(tx_case *const test, const size_t how, const size_t unused)
{
    (void)unused;
    if (test->kind != TX_CASE_LOOKUP || (how == NEAR_ORIGIN && test->read.operation == TX_OP_FETCH))
        return false;
    test->implicit = test->implicit && how != EXPLICIT_LOD;
    for (size_t i = 0; i < test->lookup_count; i++) {
        tx_lookup *const lookup = &test->lookups[i];
        lookup->bias = how == NEAR_ORIGIN ? lookup->bias : 0;
        if (how == EXPLICIT_LOD && lookup->has_gradients)
            *lookup = (tx_lookup){.coord = {lookup->coord[0], lookup->coord[1], lookup->coord[2]},
                                  .lod = (float)(i % 37) / 8 - 1,
                                  .cube = lookup->cube,
                                  .reference = lookup->reference};
        for (int k = 0; k < 3 && how == NEAR_ORIGIN; k++)
            lookup->coord[k] = isfinite(lookup->coord[k]) ? fmodf(lookup->coord[k], 8) : 0;
    }
    return true;
}

static bool keep_in_view(tx_case *const test, const size_t unused, const size_t unused_too)
{
    (void)unused;
    (void)unused_too;
    for (const tx_draw *draw = test->scene.draws; draw != test->scene.draws + test->scene.draw_count; draw++)
        for (size_t i = 0; i < draw->vertex_count; i++) {
            float *const at = draw->vertices[i].position;
            at[3] = at[3] > 0 ? at[3] : 1;
            for (int k = 0; k < 3; k++)
                at[k] = (float)tx_clamp(at[k], k < 2 ? -at[3] : 0, at[3]);
        }
    return true;
}

tx_status tx_find_needs(const tx_runner *const device, const tx_verdict verdict, tx_case *const test,
                        tx_traits *const needs, tx_error *const error)
{
    tx_search search = {device, verdict, test, TX_OK, error};
    /* One setting may hold another in place, as a comparison does a depth format. */
    for (int pass = 0; pass < 2; pass++) {
        tx_search_reset_settings(&search);
        for (size_t how = 0; how < LOOKUP_EDIT_COUNT; how++)
            tx_search_attempt(&search, simplify_lookups, how, 0);
        for (size_t i = 0; i < tx_case_map_count(test) * TEXTURE_EDIT_COUNT; i++)
            tx_search_attempt(&search, replace_texture, i / TEXTURE_EDIT_COUNT, i % TEXTURE_EDIT_COUNT);
        for (size_t rank = 0; rank < TX_COUNT(PLAIN_FORMATS); rank++)
            tx_search_attempt(&search, replace_target, rank, 0);
        tx_search_attempt(&search, keep_in_view, 0, 0);
    }
    tx_needs_of(test, needs);
    return search.status;
}

/* A choice of a case: one element of a field, or all those from `first` to `end` together. */
typedef struct choice {
    size_t part;
    const tx_field *field;
    int32_t first, end;
} choice;

/* A value that the case cannot take is skipped. */
static tx_status verdict_with(const tx_runner *const device, const tx_case *const test,
                              const choice *const which, const int32_t value, tx_verdict *const verdict,
                              tx_error *const error)
{
    tx_case trial;
    TX_TRY(tx_case_copy(test, &trial, error));
    for (int32_t i = which->first; i < which->end; i++)
        tx_field_set(which->field, tx_case_part(&trial, which->part).holder, i, value);
    *verdict = TX_SKIP;
    const tx_status status =
        tx_case_survives_edit(&trial) ? tx_verdict_on(device, &trial, verdict, error) : TX_OK;
    tx_case_destroy(&trial);
    return status;
}

static tx_status widen_choice(const tx_runner *const device, const tx_verdict verdict,
                              const tx_case *const test, const choice *const which, int32_t *const runs,
                              tx_traits *const needs, tx_error *const error)
{
    const tx_field *const field = which->field;
    const int32_t own = (int32_t)tx_field_get(field, tx_case_part(test, which->part).holder, which->first);
    char word[80], values[400] = "";
    tx_traits traits;
    tx_traits_of(test, &traits);
    snprintf(word, sizeof word, "%s=%s", field->name, field->choices[own]);
    int32_t count = 0;
    while (field->choices[count])
        count++;
    if (!tx_traits_match(&traits, word) || *runs + count - 1 > MOST_VALUES_TRIED)
        return TX_OK;
    *runs += count - 1;
    bool needed = own != field->usual;
    for (int32_t value = 0; value < count; value++) {
        tx_verdict found = verdict;
        if (value != own)
            TX_TRY(verdict_with(device, test, which, value, &found, error));
        if (found == verdict)
            tx_text_append(values, sizeof values, "|%s", field->choices[value]);
        needed |= found == TX_PASS || found == TX_WARN;
    }
    if (needed)
        tx_needs_widen(needs, field->name, field->choices[own], values + 1);
    return TX_OK;
}

/* `place` counts through the rows of all the parts. */
static bool set_choice(tx_case *const test, size_t place, const size_t value)
{
    size_t index = 0;
    for (; place >= tx_case_part(test, index).fields->count; index++)
        place -= tx_case_part(test, index).fields->count;
    const tx_state_part part = tx_case_part(test, index);
    const tx_field *const field = &part.fields->rows[place];
    for (int32_t i = 0; i < field->count; i++)
        tx_field_set(field, part.holder, i, (double)value);
    return true;
}

tx_status tx_find_neighbour(const tx_runner *const device, const tx_verdict verdict, tx_case *const test,
                            bool *const found, tx_error *const error)
{
    tx_search search = {device, verdict, test, TX_OK, error};
    *found = false;
    for (size_t index = 0, place = 0; index < tx_case_part_count(test) && test->kind != TX_CASE_PYRAMID;
         index++) {
        const tx_state_part part = tx_case_part(test, index);
        for (size_t row = 0; row < part.fields->count; row++, place++) {
            const char *const *const choices = part.holder ? part.fields->rows[row].choices : NULL;
            for (size_t value = 0; choices && choices[value]; value++) {
                *found = tx_search_attempt(&search, set_choice, place, value);
                if (*found)
                    return search.status;
            }
        }
    }
    return search.status;
}

/* The default of any other choice is to do without a feature, which no reader needs to be told. */
static bool has_notable_default(const tx_field *const field)
{
    static const char *const NAMES[] = {"wrap", "mag", "min", "mip", "interpolation"};
    for (size_t i = 0; i < TX_COUNT(NAMES); i++)
        if (strcmp(field->name, NAMES[i]) == 0)
            return true;
    return false;
}

tx_status tx_widen_needs(const tx_runner *const device, const tx_verdict verdict, const tx_case *const test,
                         tx_traits *const needs, tx_error *const error)
{
    int32_t runs = 0;
    /* A pyramid's sampler only reads it back, and a case file cannot change it. */
    for (size_t index = 0; index < tx_case_part_count(test) && test->kind != TX_CASE_PYRAMID; index++) {
        const tx_state_part part = tx_case_part(test, index);
        if (part.holder)
            for (const tx_field *field = part.fields->rows; field < part.fields->rows + part.fields->count;
                 field++) {
                if (!field->choices || field->feature == TX_FEATURE_SWIZZLE)
                    continue;
                if (tx_field_is_usual(field, part.holder) && has_notable_default(field))
                    TX_TRY(widen_choice(device, verdict, test, &(const choice){index, field, 0, field->count},
                                        &runs, needs, error));
                for (int32_t i = 0; i < field->count; i++)
                    if (tx_field_get(field, part.holder, i) != field->usual)
                        TX_TRY(widen_choice(device, verdict, test, &(const choice){index, field, i, i + 1},
                                            &runs, needs, error));
            }
    }
    return TX_OK;
}

/* A long list of values is cut short. */
static void append_needs(char *const text, const size_t size, const tx_traits *const needs)
{
    for (const char *word = needs->words + 1; *word; word += strcspn(word, " ") + 1) {
        const size_t length = strcspn(word, " ");
        size_t shown = length, values = 1;
        for (size_t i = 0; i < length; i++)
            if (word[i] == '|' && ++values == MOST_VALUES_SHOWN + 1)
                shown = i;
        tx_text_append(text, size, " %.*s", (int)shown, word);
        if (shown < length)
            tx_text_append(text, size, "|(%zu more)", values - MOST_VALUES_SHOWN);
    }
}

tx_status tx_describe_failure(const tx_runner *const device, const tx_case *const test,
                              const tx_traits *const needs, char *const text, const size_t size,
                              tx_error *const error)
{
    snprintf(text, size, "%s", needs->words[1] ? "it needs only:" : "it needs no setting at all");
    append_needs(text, size, needs);
    tx_trial trial;
    tx_observation seen = {0};
    const tx_status status = tx_trial_run(device, test, &trial, error);
    if (status == TX_OK && trial.judgement.verdict == TX_FAIL)
        tx_observe(&trial.evidence, &trial.judgement, &seen);
    if (*seen.text)
        tx_text_append(text, size, "; %s", seen.text);
    tx_trial_destroy(&trial);
    return status;
}
