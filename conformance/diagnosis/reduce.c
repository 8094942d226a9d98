#include "conformance/diagnosis/reduce.h"

#include "conformance/case/case_codec.h"
#include "conformance/case/state.h"

#include <stdlib.h>
#include <string.h>

#define MOST_KEPT_BYTES 256
#define LEAST_CLEARED_BYTES 16
#define MOST_CLEARINGS 400

tx_status tx_trial_run(const tx_runner *const device, const tx_case *const test, tx_trial *const out,
                       tx_error *const error)
{
    *out = (tx_trial){
        .evidence = {.test = test, .exact = &out->exact, .outcome = &out->outcome, .limits = device->limits}};
    const tx_status status = device->run(device->context, test, &out->outcome, error);
    out->judgement.verdict = tx_verdict_of_failure(status);
    if (status != TX_OK)
        return status == TX_UNSUPPORTED || status == TX_DEVICE_ERROR || status == TX_TIMEOUT ? TX_OK : status;
    TX_TRY(tx_case_exact(test, 1, &out->exact, error));
    return tx_judge_evidence(&out->evidence, &out->judgement, error);
}

void tx_trial_destroy(tx_trial *const trial)
{
    tx_judgement_destroy(&trial->judgement);
    tx_image_destroy(&trial->exact);
    tx_image_destroy(&trial->outcome.image);
}

tx_status tx_verdict_on(const tx_runner *const device, const tx_case *const test, tx_verdict *const verdict,
                        tx_error *const error)
{
    tx_trial trial;
    const tx_status status = tx_trial_run(device, test, &trial, error);
    *verdict = trial.judgement.verdict;
    tx_trial_destroy(&trial);
    return status;
}

bool tx_search_attempt(tx_search *const state, tx_edit *const change, const size_t a, const size_t b)
{
    tx_case trial;
    if (state->status != TX_OK)
        return false;
    state->status = tx_case_copy(state->best, &trial, state->error);
    tx_verdict verdict = TX_SKIP;
    /* Finishing a case may undo an edit. */
    if (state->status == TX_OK && change(&trial, a, b) && tx_case_survives_edit(&trial) &&
        !tx_case_equals(&trial, state->best))
        state->status = tx_verdict_on(state->device, &trial, &verdict, state->error);
    const bool kept = state->status == TX_OK && verdict == state->verdict;
    tx_case_destroy(kept ? state->best : &trial);
    if (kept)
        *state->best = trial;
    return kept;
}

/* A part is a lookup, or a triangle counted through all the draws. */
static size_t part_count(const tx_case *const test)
{
    size_t count = test->kind == TX_CASE_LOOKUP ? test->lookup_count : 0;
    for (size_t i = 0; i < test->scene.draw_count; i++)
        count += test->scene.draws[i].vertex_count / 3;
    return count;
}

static bool drop_parts(tx_case *const test, size_t first, size_t count)
{
    if (test->kind == TX_CASE_LOOKUP) {
        test->lookup_count -= count;
        memmove(test->lookups + first, test->lookups + first + count,
                (test->lookup_count - first) * sizeof *test->lookups);
        test->columns = 0;
        return true;
    }
    size_t kept = 0;
    for (size_t i = 0; i < test->scene.draw_count; i++) {
        tx_draw *const draw = &test->scene.draws[i];
        const size_t triangles = draw->vertex_count / 3, from = first < triangles ? first : triangles,
                     gone = count < triangles - from ? count : triangles - from;
        if (gone)
            memmove(draw->vertices + 3 * from, draw->vertices + 3 * (from + gone),
                    3 * (triangles - from - gone) * sizeof *draw->vertices);
        draw->vertex_count -= 3 * gone;
        first -= from;
        count -= gone;
        if (draw->vertex_count) {
            test->scene.draws[kept++] = *draw;
            continue;
        }
        free(draw->vertices);
        for (int m = 0; m < 2; m++)
            tx_texture_destroy(&draw->maps[m].texture);
    }
    test->scene.draw_count = kept;
    return true;
}

static void drop_all_spare_parts(tx_search *const state)
{
    for (size_t run = (part_count(state->best) + 1) / 2; run > 0; run = run == 1 ? 0 : (run + 1) / 2)
        for (size_t first = 0; first < part_count(state->best);) {
            const size_t total = part_count(state->best), count = run < total - first ? run : total - first;
            if (count == total || !tx_search_attempt(state, drop_parts, first, count))
                first += count;
        }
}

/* `which` counts the values of the part's table, an array's one by one. */
static bool reset_setting(tx_case *const test, const size_t index, size_t which)
{
    const tx_state_part part = tx_case_part(test, index);
    const tx_field *field = part.fields->rows;
    for (; which >= (size_t)field->count; field++)
        which -= (size_t)field->count;
    if (!part.holder || test->kind == TX_CASE_PYRAMID ||
        tx_field_get(field, part.holder, (int32_t)which) == field->usual)
        return false;
    tx_field_set(field, part.holder, (int32_t)which, field->usual);
    return true;
}

static size_t setting_count(const tx_fields *const fields)
{
    size_t count = 0;
    for (size_t i = 0; i < fields->count; i++)
        count += (size_t)fields->rows[i].count;
    return count;
}

bool tx_case_replace_texture(tx_case *const test, const size_t map, tx_texture *const texture)
{
    tx_texture **const place = &tx_case_map(test, map)->texture;
    memcpy(texture->swizzle, (*place)->swizzle, sizeof texture->swizzle);
    texture->fill = (*place)->fill;
    texture->path = (*place)->path;
    tx_texture_destroy(place);
    *place = texture;
    if (test->kind != TX_CASE_PYRAMID)
        return true;
    free(test->lookups);
    test->lookups = NULL;
    test->lookup_count = 0;
    return tx_texture_generate_mips_from(texture, test->mipmaps_from, test->reduction, NULL) == TX_OK;
}

/* In whole blocks, where the format has them. */
static void copy_corner(const tx_texture *const from, tx_texture *const to, const int32_t level)
{
    const tx_format_info *const info = tx_format_describe(from->format);
    const size_t bytes = (size_t)(info->compression ? info->block_bytes : info->bytes);
    size_t extent[2][2];
    for (int i = 0; i < 4; i++) {
        const int32_t block = info->compression ? info->block[i % 2] : 1;
        extent[i / 2][i % 2] = (size_t)(((i < 2 ? from : to)->levels[level].size[i % 2] + block - 1) / block);
    }
    for (size_t z = 0; z < (size_t)to->levels[level].size[2]; z++)
        for (size_t y = 0; y < extent[1][1]; y++)
            memcpy(tx_level_stored(to, level) + (z * extent[1][1] + y) * extent[1][0] * bytes,
                   tx_level_stored(from, level) + (z * extent[0][1] + y) * extent[0][0] * bytes,
                   extent[1][0] * bytes);
}

/* Keeps the texels nearest the origin. `how` halves an axis (0 to 2), takes one texel from it (3 to 5),
 * halves the first two together (6) or drops the last level (7). */
static bool shrink_texture(tx_case *const test, const size_t map, const size_t how)
{
    tx_texture **const texture = &tx_case_map(test, map)->texture;
    if (!*texture)
        return false;
    const int32_t *const size = (*texture)->levels[0].size;
    tx_texture_desc desc = {(*texture)->type,
                            (*texture)->format,
                            {size[0], size[1], size[2]},
                            (*texture)->level_count - (how == 7)};
    if (desc.level_count == 0 || (how < 6 && tx_texture_is_cube(desc.type)))
        return false;
    for (size_t i = 0; i < 3; i++)
        desc.size[i] = how == i || (how == 6 && i < 2) ? size[i] / 2 : size[i] - (how == i + 3);
    tx_texture *smaller = NULL;
    while (tx_texture_create(&desc, &smaller, NULL) != TX_OK)
        if (--desc.level_count < 1)
            return false;
    for (int32_t k = 0; k < smaller->level_count; k++) {
        copy_corner(*texture, smaller, k);
    }
    tx_texture_decode_blocks(smaller);
    return tx_case_replace_texture(test, map, smaller);
}

static bool keep_one_level(tx_case *const test, const size_t level, const size_t unused)
{
    (void)unused;
    const tx_texture *const old = test->map.texture;
    if (test->kind != TX_CASE_LOOKUP || old->level_count == 1 || (int32_t)level >= old->level_count)
        return false;
    const int32_t *const size = old->levels[level].size;
    tx_texture *lone;
    if (tx_texture_create(&(const tx_texture_desc){old->type, old->format, {size[0], size[1], size[2]}, 1},
                          &lone, NULL) != TX_OK)
        return false;
    memcpy(tx_level_stored(lone, 0), tx_level_stored(old, (int32_t)level),
           tx_level_stored_size(old->format, &old->levels[level]));
    tx_texture_decode_blocks(lone);
    test->map.sampler.base_level = 0;
    for (size_t i = 0; i < test->lookup_count && test->read.operation == TX_OP_FETCH; i++)
        test->lookups[i].lod = 0;
    return tx_case_replace_texture(test, 0, lone);
}

/* Both filters at once, since a failure may need only that they are alike. */
static bool set_filters(tx_case *const test, const size_t map, const size_t filter)
{
    tx_sampler *const sampler = &tx_case_map(test, map)->sampler;
    const bool is_simpler = filter == TX_FILTER_NEAREST || sampler->mag != sampler->min;
    sampler->mag = sampler->min = (tx_filter)filter;
    return tx_case_map(test, map)->texture && is_simpler;
}

static bool drop_texture(tx_case *const test, const size_t map, const size_t unused)
{
    (void)unused;
    const bool present = tx_case_map(test, map)->texture && test->kind == TX_CASE_SCENE;
    if (present)
        tx_texture_destroy(&tx_case_map(test, map)->texture);
    return present;
}

static bool simplify_target(tx_case *const test, const size_t which, const size_t unused)
{
    (void)unused;
    tx_target *const target = &test->scene.target;
    const bool many_samples = target->samples > 1 || target->subsample_count;
    if (which < 2) {
        target->size[which] /= 2;
        return true;
    }
    target->samples = 1;
    target->subsample_count = 0;
    return many_samples;
}

/* Rounds one of a lookup's eleven numbers to `bits` fraction bits. */
static bool round_lookup(tx_case *const test, const size_t field, const size_t bits)
{
    tx_lookup *const lookup = &test->lookups[field / 11];
    float *const numbers[11] = {&lookup->coord[0], &lookup->coord[1], &lookup->coord[2], &lookup->lod,
                                &lookup->bias,     &lookup->ddx[0],   &lookup->ddx[1],   &lookup->ddx[2],
                                &lookup->ddy[0],   &lookup->ddy[1],   &lookup->ddy[2]};
    float *const number = numbers[field % 11], before = *number;
    *number = tx_round_float(ldexp(rint(ldexp(before, (int)bits)), -(int)bits));
    return isfinite(before) && *number != before;
}

static bool drop_draw(tx_case *const test, const size_t draw, const size_t unused)
{
    (void)unused;
    size_t first = 0;
    if (draw >= test->scene.draw_count || test->scene.draw_count == 1)
        return false;
    for (size_t i = 0; i < draw; i++)
        first += test->scene.draws[i].vertex_count / 3;
    return drop_parts(test, first, test->scene.draws[draw].vertex_count / 3);
}

bool tx_search_reset_settings(tx_search *const state)
{
    bool changed = false;
    for (size_t draw = state->best->scene.draw_count; draw-- > 0;)
        changed |= tx_search_attempt(state, drop_draw, draw, 0);
    for (size_t map = 0; map < tx_case_map_count(state->best); map++)
        changed |= tx_search_attempt(state, drop_texture, map, 0) ||
                   tx_search_attempt(state, set_filters, map, TX_FILTER_NEAREST);
    for (size_t part = 0; part < tx_case_part_count(state->best); part++)
        for (size_t which = 0; which < setting_count(tx_case_part(state->best, part).fields); which++)
            changed |= tx_search_attempt(state, reset_setting, part, which);
    return changed;
}

static bool simplify(tx_search *const state)
{
    bool changed = false;
    for (size_t i = 0; i < 3 && state->best->kind == TX_CASE_SCENE; i++)
        changed |= tx_search_attempt(state, simplify_target, i, 0);
    changed |= tx_search_reset_settings(state);
    for (size_t level = TX_MAX_LEVELS; level-- > 0;)
        changed |= tx_search_attempt(state, keep_one_level, level, 0);
    for (size_t map = 0; map < tx_case_map_count(state->best); map++) {
        for (size_t how = 8; how-- > 0;)
            changed |= tx_search_attempt(state, shrink_texture, map, how);
    }
    return changed;
}

tx_status tx_reduce(const tx_runner *const device, const tx_verdict verdict, tx_case *const test,
                    tx_error *const error)
{
    tx_search state = {device, verdict, test, TX_OK, error};
    do
        drop_all_spare_parts(&state);
    while (simplify(&state));
    for (size_t map = 0; map < tx_case_map_count(test); map++)
        tx_search_attempt(&state, set_filters, map, TX_FILTER_LINEAR);
    for (size_t field = 0;
         test->kind == TX_CASE_LOOKUP && field < 11 * test->lookup_count && test->lookup_count <= 4; field++)
        for (size_t bits = 1; bits <= 12 && !tx_search_attempt(&state, round_lookup, field, bits); bits++) {
        }
    return state.status;
}

/* `place` is a map and a level. Part 1 is the whole level, and the halves of part n are 2n and 2n + 1. */
static void clear_texels(tx_case *const test, const size_t place, const size_t part)
{
    tx_texture *const texture = tx_case_map(test, place / TX_MAX_LEVELS)->texture;
    const int32_t level = (int32_t)(place % TX_MAX_LEVELS);
    const tx_format_info *const info = tx_format_describe(texture->format);
    const size_t unit = (size_t)(info->compression ? info->block_bytes : info->bytes),
                 units = tx_level_stored_size(texture->format, &texture->levels[level]) / unit,
                 parts = (size_t)1 << ilogb((double)part), first = units * (part - parts) / parts,
                 end = units * (part - parts + 1) / parts;
    memset(tx_level_stored(texture, level) + first * unit, 0, (end - first) * unit);
    tx_texture_decode_blocks(texture);
}

/* Texels that the right answer takes in must stay: memory that a driver never wrote is often zero too. */
static bool clear_unread_texels(tx_case *const test, const size_t place, const size_t part)
{
    tx_image before = {0}, after = {0};
    bool same = tx_case_exact(test, 1, &before, NULL) == TX_OK;
    clear_texels(test, place, part);
    same = same && tx_case_finish(test, NULL) == TX_OK && tx_case_exact(test, 1, &after, NULL) == TX_OK;
    for (size_t i = 0; same && i < 4 * tx_image_pixel_count(&before); i++)
        same = tx_ulp_distance(before.pixels[i / 4][i % 4], after.pixels[i / 4][i % 4]) == 0;
    tx_image_destroy(&before);
    tx_image_destroy(&after);
    return same;
}

static void clear_parts(tx_search *const state, const size_t place, const size_t part, const size_t bytes,
                        int32_t *const attempts)
{
    if (bytes < LEAST_CLEARED_BYTES || (*attempts)++ >= MOST_CLEARINGS ||
        tx_search_attempt(state, clear_unread_texels, place, part))
        return;
    clear_parts(state, place, 2 * part, bytes / 2, attempts);
    clear_parts(state, place, 2 * part + 1, bytes / 2, attempts);
}

tx_status tx_clear_spare_texels(const tx_runner *const device, const tx_verdict verdict, tx_case *const test,
                                tx_error *const error)
{
    tx_search state = {device, verdict, test, TX_OK, error};
    int32_t attempts = 0;
    for (size_t place = 0; place < tx_case_map_count(test) * TX_MAX_LEVELS && test->kind != TX_CASE_PYRAMID;
         place++) {
        const tx_texture *const texture = tx_case_map(test, place / TX_MAX_LEVELS)->texture;
        if (texture && (int32_t)(place % TX_MAX_LEVELS) < texture->level_count &&
            tx_level_stored_size(texture->format, texture->levels) > MOST_KEPT_BYTES)
            clear_parts(&state, place, 1,
                        tx_level_stored_size(texture->format, &texture->levels[place % TX_MAX_LEVELS]),
                        &attempts);
    }
    return state.status;
}
