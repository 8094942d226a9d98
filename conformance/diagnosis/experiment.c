#include "conformance/diagnosis/experiment.h"

#include "conformance/case/texels.h"
#include "conformance/diagnosis/observation.h"
#include "conformance/files/text.h"

#include <string.h>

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

static bool tame_lookups(tx_case *const test, const size_t how, const size_t unused)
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

tx_status tx_find_needs(const tx_runner *const device, const tx_verdict verdict, tx_case *const test,
                        tx_traits *const needs, tx_error *const error)
{
    tx_search search = {device, verdict, test, TX_OK, error};
    /* One setting may hold another in place, as a comparison does a depth format. */
    for (int pass = 0; pass < 2; pass++) {
        tx_search_reset_settings(&search);
        for (size_t how = 0; how < LOOKUP_EDIT_COUNT; how++)
            tx_search_attempt(&search, tame_lookups, how, 0);
        for (size_t i = 0; i < tx_case_map_count(test) * TEXTURE_EDIT_COUNT; i++)
            tx_search_attempt(&search, replace_texture, i / TEXTURE_EDIT_COUNT, i % TEXTURE_EDIT_COUNT);
        for (size_t rank = 0; rank < TX_COUNT(PLAIN_FORMATS); rank++)
            tx_search_attempt(&search, replace_target, rank, 0);
    }
    tx_needs_of(test, needs);
    return search.status;
}

tx_status tx_describe_failure(const tx_runner *const device, const tx_case *const test,
                              const tx_traits *const needs, char *const text, const size_t size,
                              tx_error *const error)
{
    const int length = (int)strlen(needs->words) - 2;
    snprintf(text, size, length > 0 ? "it needs only: %.*s" : "it needs no setting at all%.*s",
             tx_imax(length, 0), needs->words + 1);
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
