#include "conformance/hunt/draft.h"

#include "conformance/case/names.h"
#include "conformance/case/paths.h"
#include "util/common.h"
#include "util/random.h"

#include <string.h>

/* The keys of settings that are no rows of a table. A row's key is its part's and its place's. */
enum {
    KEY_KIND,
    KEY_TYPE,
    KEY_FORMAT,
    KEY_NPOT,
    KEY_LEVELS,
    KEY_TARGET,
    KEY_LODS,
    KEY_FAR,
    KEYS_PER_PART = 1024
};

bool tx_draft_set(tx_draft *const draft, const tx_field *const field, void *const holder, const int32_t index,
                  const double value)
{
    const double before = tx_field_get(field, holder, index);
    draft->test.implicit = false;
    tx_field_set(field, holder, index, value);
    /* Of the fields that a draft without paths may use, only the fill has values that are paths. */
    const uint64_t barred = draft->basic                                          ? UINT64_MAX
                            : !draft->paths && field->choices == tx_filling_names ? TX_PATH_FEATURES
                                                                                  : 0;
    if (tx_case_survives_edit(&draft->test) && !(barred && tx_case_features(&draft->test) & barred))
        return true;
    tx_field_set(field, holder, index, before);
    return false;
}

tx_lods tx_draft_lods(const tx_draft *const draft)
{
    const tx_case *const test = &draft->test;
    if (test->read.operation == TX_OP_QUERY_LOD)
        return TX_LODS_IMPLICIT;
    if (test->read.operation != TX_OP_SAMPLE || test->map.sampler.unnormalized)
        return TX_LODS_EXPLICIT;
    if (test->stage != TX_SHADER_FRAGMENT && draft->recipe.lods >= TX_LODS_IMPLICIT)
        return draft->recipe.lods - (TX_LODS_IMPLICIT - TX_LODS_EXPLICIT);
    return draft->recipe.lods;
}

static tx_map *main_map(const tx_case *const test)
{
    return tx_case_map(test, test->kind == TX_CASE_SCENE ? 2 * (test->scene.draw_count - 1) : 0);
}

double tx_draft_sharpness(const tx_draft *const draft)
{
    const tx_case *const test = &draft->test;
    const tx_map *const map = main_map(test);
    const tx_sampler *const sampler = &map->sampler;
    if (!map->texture || (test->read.operation != TX_OP_SAMPLE && test->read.operation != TX_OP_QUERY_LOD))
        return 1;
    const int32_t deepest = tx_imin(sampler->max_level, map->texture->level_count - 1) - sampler->base_level;
    const double levels_in_play = tx_min(sampler->max_lod, deepest) - tx_max(sampler->min_lod, 0);
    const bool idle_mips = sampler->mip != TX_MIP_NONE && (levels_in_play < 0.75 || sampler->unnormalized);
    const bool idle_mag = sampler->mag != sampler->min && sampler->min_lod > 0;
    const bool idle_anisotropy = sampler->max_anisotropy > 1 && test->kind == TX_CASE_LOOKUP &&
                                 tx_draft_lods(draft) == TX_LODS_EXPLICIT;
    return (idle_mips ? 0.25 : 1) * (idle_mag ? 0.7 : 1) * (idle_anisotropy ? 0.7 : 1);
}

size_t tx_draft_parts(const tx_draft *const draft, tx_state_part out[TX_MAX_DRAFT_PARTS])
{
    const tx_case *const test = &draft->test;
    tx_map *const map = main_map(test);
    size_t count = 0;
    if (test->kind == TX_CASE_PYRAMID)
        return count;
    out[count++] = tx_case_part(test, 0);
    if (test->kind == TX_CASE_SCENE)
        out[count++] = tx_case_part(test, test->scene.draw_count);
    if (map->texture) {
        out[count++] = (tx_state_part){&tx_sampler_fields, &map->sampler};
        out[count++] = (tx_state_part){&tx_texture_fields, map->texture};
    }
    return count;
}

static void add(tx_settings *const out, const size_t key, const int32_t value, const uint32_t weight)
{
    tx_random hash = {(uint64_t)key << 32 | (uint32_t)value};
    if (out->count < TX_MAX_SETTINGS)
        out->items[out->count++] = (tx_setting){(uint32_t)tx_random_bits(&hash), weight};
}

static void add_flag(tx_settings *const out, const size_t key, const bool set)
{
    add(out, key, set, set ? TX_USED_WEIGHT : TX_UNUSED_WEIGHT);
}

bool tx_field_counts_by_value(const tx_field *const field)
{
    return field->choices && field->feature != TX_FEATURE_SWIZZLE;
}

static void add_field(tx_settings *const out, const size_t key, const tx_field *const field,
                      const void *const holder, const int32_t axes)
{
    /* Most cases lack all of these, and so does the list of their settings. */
    if (field->feature & TX_PATH_FEATURES && tx_field_is_usual(field, holder)) {
        add(out, key, 0, 0);
        return;
    }
    if (!tx_field_counts_by_value(field)) {
        add_flag(out, key, !tx_field_is_usual(field, holder));
        return;
    }
    for (int32_t i = 0; i < field->count; i++) {
        const double value = tx_field_get(field, holder, i);
        const bool plain = field->feature && value == field->usual;
        add(out, key + (size_t)i, (int32_t)value,
            i && i >= axes ? 0
            : plain || i   ? TX_UNUSED_WEIGHT
                           : TX_USED_WEIGHT);
    }
}

bool tx_draft_may_use(const tx_draft *const draft, const tx_field *const field)
{
    return draft->paths || !(field->feature & TX_PATH_FEATURES);
}

bool tx_field_is_a_setting(const tx_field *const field)
{
    /* No API has the first three, and the rest say how a case was made. */
    static const char *const NAMES[] = {"lod_formula", "rip_rule",     "footprint", "gradients",
                                        "mipmaps",     "mipmaps_from", "clear"};
    for (size_t i = 0; i < TX_COUNT(NAMES); i++)
        if (field->name[0] == NAMES[i][0] && strcmp(field->name, NAMES[i]) == 0)
            return false;
    return true;
}

static void add_texture(tx_settings *const out, const tx_texture *const texture)
{
    bool npot = false;
    for (int32_t i = 0; i < tx_texture_axes(texture->type); i++)
        npot = npot || texture->levels[0].size[i] & (texture->levels[0].size[i] - 1);
    add(out, KEY_TYPE, (int32_t)texture->type, TX_USED_WEIGHT);
    add(out, KEY_FORMAT, (int32_t)texture->format, TX_USED_WEIGHT);
    add(out, KEY_NPOT, npot, TX_USED_WEIGHT);
    add_flag(out, KEY_LEVELS, texture->level_count == 1);
}

bool tx_format_is_worth_drafting(const tx_coverage *const coverage, const tx_format format,
                                 const bool as_target)
{
    tx_settings alone = {0};
    add(&alone, as_target ? KEY_TARGET : KEY_FORMAT, (int32_t)format, TX_USED_WEIGHT);
    return tx_coverage_chance(coverage, &alone) > 0.4;
}

void tx_draft_settings(const tx_draft *const draft, tx_settings *const out)
{
    const tx_case *const test = &draft->test;
    const tx_texture *const texture = main_map(test)->texture;
    out->count = 0;
    if (texture)
        add_texture(out, texture);
    if (test->kind == TX_CASE_SCENE)
        add(out, KEY_TARGET, (int32_t)test->scene.target.format, TX_USED_WEIGHT);
    if (test->kind == TX_CASE_PYRAMID)
        add(out, KEY_KIND, test->mipmaps_from, TX_USED_WEIGHT);
    if (test->kind == TX_CASE_LOOKUP) {
        add(out, KEY_LODS, (int32_t)tx_draft_lods(draft), TX_USED_WEIGHT);
        add_flag(out, KEY_FAR, draft->recipe.places == TX_PLACES_FAR);
    }
    static const tx_fields *const TABLES[] = {&tx_lookup_case_fields, &tx_target_fields, &tx_draw_fields,
                                              &tx_sampler_fields, &tx_texture_fields};
    tx_state_part parts[TX_MAX_DRAFT_PARTS];
    const size_t count = tx_draft_parts(draft, parts);
    for (const tx_state_part *part = parts; part < parts + count; part++) {
        size_t table = 0;
        while (table + 1 < TX_COUNT(TABLES) && TABLES[table] != part->fields)
            table++;
        /* A sampler that a fetch or a query ignores has not been tried. */
        const bool idle = part->fields == &tx_sampler_fields && test->read.operation != TX_OP_SAMPLE &&
                          test->read.operation != TX_OP_GATHER;
        for (size_t row = 0; row < part->fields->count; row++)
            if (tx_field_is_a_setting(&part->fields->rows[row]) &&
                tx_draft_may_use(draft, &part->fields->rows[row]))
                add_field(out, KEYS_PER_PART * (1 + 2 * table + idle) + 4 * row, &part->fields->rows[row],
                          part->holder,
                          texture && !tx_texture_is_cube(texture->type) ? tx_texture_axes(texture->type) : 1);
    }
}
