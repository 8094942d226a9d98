#include "conformance/diagnosis/traits.h"

#include "conformance/case/names.h"
#include "conformance/case/state.h"
#include "reference/stages/addressing.h"
#include "util/os/libc.h"
#include "util/text/text.h"

#include <string.h>

/* From here on, a coordinate is "far". */
#define FAR_PERIODS 16
/* From here on, a texture is "wide": 16 bits of a coordinate leave fewer than 6 within a texel. */
#define WIDE_TEXELS 1024
/* A direction is at a cube's "corner" if the sizes of its components differ by less than this share. */
#define NEAR_CORNER 0x1p-10f

static bool has_word(const tx_traits *const traits, const char *const word, const size_t length)
{
    char spaced[96];
    snprintf(spaced, sizeof spaced, " %.*s ", (int)length, word);
    return strstr(traits->words, spaced) != NULL;
}

/* The word may offer several values. */
static bool has_any_value(const tx_traits *const traits, const char *const word, const size_t length)
{
    const size_t key = strcspn(word, "= ") + 1;
    for (size_t at = key; at < length; at += strcspn(word + at, "| ") + 1) {
        char one[80];
        snprintf(one, sizeof one, "%.*s%.*s", (int)key, word, (int)strcspn(word + at, "| "), word + at);
        if (has_word(traits, one, strlen(one)))
            return true;
    }
    return key >= length && has_word(traits, word, length);
}

static void add_if(tx_traits *const traits, const bool holds, const char *const word)
{
    if (holds && !has_word(traits, word, strlen(word)))
        tx_text_append(traits->words, sizeof traits->words, "%s ", word);
}

static void add_value(tx_traits *const traits, const char *const key, const char *const value)
{
    char word[80];
    snprintf(word, sizeof word, "%s=%s", key, value);
    add_if(traits, true, word);
}

static void add_map(tx_traits *const traits, const tx_map *const map)
{
    const tx_texture *const texture = map->texture;
    const tx_sampler *const sampler = &map->sampler;
    const tx_format_info *const format = tx_format_describe(texture->format);
    add_value(traits, "type", tx_type_names[texture->type]);
    add_value(traits, "format", format->name);
    add_if(traits, format->channels < 4, "no_alpha");
    add_if(traits, tx_format_is_integer(texture->format), "integer");
    add_if(traits, format->encoding == TX_ENCODING_SNORM, "snorm");
    add_if(traits, format->compression != TX_COMPRESSION_NONE, "compressed");
    for (int32_t i = 0; i < tx_texture_axes(texture->type); i++)
        add_if(traits, texture->levels[0].size[i] & (texture->levels[0].size[i] - 1), "npot");
    add_if(traits, tx_texture_is_cube(texture->type), "cube");
    add_if(traits, tx_imax(texture->levels[0].size[0], texture->levels[0].size[1]) > WIDE_TEXELS, "wide");
    for (int32_t i = 0; i < tx_texture_axes(texture->type) && !tx_texture_is_cube(texture->type); i++)
        add_value(traits, "wrap", tx_wrap_names[sampler->wrap[i]]);
    add_value(traits, "filter", tx_filter_names[sampler->mag]);
    add_value(traits, "filter", tx_filter_names[sampler->min]);
    add_value(traits, "mag", tx_filter_names[sampler->mag]);
    add_value(traits, "min", tx_filter_names[sampler->min]);
    add_value(traits, "mip", tx_mip_names[sampler->mip]);
    add_if(traits, sampler->mag != sampler->min, "unlike_filters");
    add_if(traits, sampler->mag != sampler->min || sampler->mip != TX_MIP_NONE, "uses_lod");
    add_if(traits, sampler->max_anisotropy > 1, "anisotropy");
    add_if(traits, sampler->lod_bias != 0, "sampler_bias");
    add_if(traits, sampler->min_lod > 0 || sampler->max_lod < TX_MAX_LEVELS, "lod_clamps");
    add_if(traits, sampler->max_lod == 0, "max_lod=0");
    add_if(traits, sampler->min_lod == sampler->max_lod, "equal_lod_clamps");
    add_if(traits, sampler->base_level > 0, "base_level");
    add_if(traits, sampler->max_level < texture->level_count - 1, "max_level");
}

/* Every API lets a device clamp the bias beyond this. */
static void add_bias(tx_traits *const traits, const tx_sampler *const sampler, const float shaders)
{
    add_if(traits, shaders != 0, "shader_bias");
    add_if(traits, fabsf(sampler->lod_bias + shaders) > 2, "large_bias");
}

static bool is_far(const tx_case *const test, const tx_lookup *const lookup)
{
    bool far = false;
    for (int32_t i = 0; i < tx_texture_axes(test->map.texture->type); i++)
        far = far || !(fabsf(lookup->coord[i]) < FAR_PERIODS);
    return far && test->read.operation != TX_OP_FETCH && test->read.operation <= TX_OP_QUERY_LOD;
}

static bool is_at_another_level(const tx_case *const test, const tx_lookup *const lookup)
{
    return (test->read.operation == TX_OP_FETCH || test->read.operation == TX_OP_QUERY_SIZE) &&
           floorf(lookup->lod) != floorf(test->lookups[0].lod);
}

static bool is_at_corner(const tx_case *const test, const tx_lookup *const lookup)
{
    const float size = fabsf(lookup->coord[0]);
    return tx_texture_is_cube(test->map.texture->type) &&
           fabsf(fabsf(lookup->coord[1]) - size) <= NEAR_CORNER * size &&
           fabsf(fabsf(lookup->coord[2]) - size) <= NEAR_CORNER * size;
}

static bool is_on_mirrored_centre(const tx_case *const test, const tx_lookup *const lookup)
{
    const tx_texture *const texture = test->map.texture;
    for (int32_t i = 0; i < tx_texture_axes(texture->type); i++)
        for (int32_t k = 0; k < texture->level_count && test->map.sampler.wrap[i] == TX_WRAP_MIRRORED_REPEAT;
             k++) {
            const double size = texture->levels[k].size[i], u = lookup->coord[i] * size;
            if (fabs(u - floor(u) - 0.5) <= 0x1p-20 * (fabs(u) + size))
                return true;
        }
    return false;
}

static bool has_zero_gradient(const tx_case *const test, const tx_lookup *const lookup)
{
    bool zero[2] = {true, true};
    for (int32_t i = 0; i < tx_texture_axes(test->map.texture->type); i++) {
        zero[0] &= lookup->ddx[i] == 0;
        zero[1] &= lookup->ddy[i] == 0;
    }
    return lookup->has_gradients && (zero[0] || zero[1]);
}

static const struct {
    const char *word;
    bool (*holds)(const tx_case *test, const tx_lookup *lookup);
} LOOKUP_TRAITS[TX_LOOKUP_TRAIT_COUNT] = {{"far", is_far},
                                          {"mixed_levels", is_at_another_level},
                                          {"corner", is_at_corner},
                                          {"mirrored_centre", is_on_mirrored_centre},
                                          {"zero_gradient", has_zero_gradient}};

bool tx_lookup_has_trait(const tx_case *const test, const tx_lookup *const lookup, const size_t trait)
{
    return LOOKUP_TRAITS[trait].holds(test, lookup);
}

static void add_lookups(tx_traits *const traits, const tx_case *const test)
{
    add_value(traits, "operation",
              test->kind == TX_CASE_PYRAMID ? "generate_mipmaps" : tx_operation_names[test->read.operation]);
    add_value(traits, "stage", tx_shader_stage_names[test->stage]);
    add_if(traits, tx_read_has_offset(&test->read), "offset");
    add_if(traits, test->implicit, "gradients=implicit");
    bool gradients = false, held[TX_LOOKUP_TRAIT_COUNT] = {false};
    float bias = 0;
    for (const tx_lookup *lookup = test->lookups; lookup < test->lookups + test->lookup_count; lookup++) {
        gradients = gradients || lookup->has_gradients;
        bias = fabsf(lookup->bias) > fabsf(bias) ? lookup->bias : bias;
        for (size_t i = 0; i < TX_LOOKUP_TRAIT_COUNT; i++)
            held[i] = held[i] || tx_lookup_has_trait(test, lookup, i);
    }
    add_if(traits, gradients, "gradients");
    add_if(traits, gradients && !test->implicit, "gradients=explicit");
    for (size_t i = 0; i < TX_LOOKUP_TRAIT_COUNT; i++)
        add_if(traits, held[i], LOOKUP_TRAITS[i].word);
    add_bias(traits, &test->map.sampler, bias);
}

static void add_draw(tx_traits *const traits, const tx_draw *const draw)
{
    add_value(traits, "interpolation", tx_interpolation_names[draw->interpolation]);
    add_value(traits, "output", tx_output_names[draw->output]);
    add_value(traits, "blend", tx_blend_names[draw->blend]);
    add_if(traits, draw->blend != TX_BLEND_NONE, "blending");
    add_if(traits, tx_blend_is_advanced(draw->blend), "advanced_blend");
    add_if(traits, draw->output != TX_OUTPUT_COLOR || draw->alpha == TX_ALPHA_UNPREMULTIPLY,
           "unbounded_color");
    for (int m = 0; m < 2; m++)
        add_if(traits,
               draw->maps[m].texture &&
                   tx_format_describe(draw->maps[m].texture->format)->encoding != TX_ENCODING_UNORM,
               "unbounded_color");
    add_if(traits, draw->depth.test, "depth");
    add_if(traits, draw->maps[0].texture || draw->maps[1].texture, "textured");
    for (const tx_vertex *vertex = draw->vertices; vertex < draw->vertices + draw->vertex_count; vertex++) {
        const float *const at = vertex->position;
        add_if(traits, at[3] == 0, "w=0");
        for (int c = 0; c < 4; c++)
            add_if(traits, vertex->color[c] < 0 || vertex->color[c] > 1, "unbounded_color");
        add_if(traits, fmaxf(fabsf(at[0]), fabsf(at[1])) > at[3] || at[2] < 0 || at[2] > at[3], "clipped");
    }
    if (!draw->maps[0].texture)
        return;
    add_value(traits, "operation",
              tx_operation_names[draw->output == TX_OUTPUT_LOD ? TX_OP_QUERY_LOD : TX_OP_SAMPLE]);
    add_if(traits, true, "gradients");
    add_value(traits, "gradients", draw->derivatives == TX_DERIVATIVES_ANY ? "implicit" : "explicit");
    add_bias(traits, &draw->maps[0].sampler, draw->bias);
}

/* Each setting that is not at its default: a choice with its value, and any other by its key. */
static void add_settings(tx_traits *const traits, const tx_state_part part)
{
    if (part.holder)
        for (const tx_field *field = part.fields->rows; field < part.fields->rows + part.fields->count;
             field++)
            for (int32_t i = 0; i < field->count; i++) {
                const double value = tx_field_get(field, part.holder, i);
                if (value != field->usual && field->choices && field->feature != TX_FEATURE_SWIZZLE)
                    add_value(traits, field->name, field->choices[(size_t)value]);
                else
                    add_if(traits, value != field->usual, field->name);
            }
}

void tx_traits_of(const tx_case *const test, tx_traits *const out)
{
    *out = (tx_traits){" "};
    for (size_t i = 0; i < tx_case_part_count(test); i++)
        add_settings(out, tx_case_part(test, i));
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture)
            add_map(out, tx_case_map(test, i));
    if (test->kind != TX_CASE_SCENE) {
        add_lookups(out, test);
        return;
    }
    add_if(out, true, "scene");
    add_value(out, "target", tx_format_describe(test->scene.target.format)->name);
    add_if(out, tx_format_describe(test->scene.target.format)->channels < 4, "target_without_alpha");
    add_if(out, test->scene.target.samples > 1, "multisampled");
    add_if(out, tx_format_describe(test->scene.target.format)->encoding == TX_ENCODING_SNORM, "snorm_target");
    for (size_t i = 0; i < test->scene.draw_count; i++)
        add_draw(out, &test->scene.draws[i]);
}

void tx_needs_of(const tx_case *const test, tx_traits *const out)
{
    static const tx_traits UNSAID = {
        " type=2d format=rgba32f wrap=repeat filter=nearest filter=linear "
        "mag=nearest min=nearest mip=none operation=sample stage=fragment "
        "interpolation=perspective output=color blend=none target=rgba32f "
        "no_alpha integer snorm snorm_target compressed cube uses_lod "
        "unlike_filters anisotropy sampler_bias lod_clamps large_bias gradients "
        "blending advanced_blend unbounded_color multisampled clear "
        "zero_gradient target_without_alpha equal_lod_clamps mixed_levels corner mirrored_centre "};
    tx_traits all;
    tx_traits_of(test, &all);
    *out = (tx_traits){" "};
    for (const char *word = all.words + 1; *word;) {
        const size_t length = strcspn(word, " ");
        if (!has_word(&UNSAID, word, length))
            tx_text_append(out->words, sizeof out->words, "%.*s ", (int)length, word);
        word += length + (word[length] != 0);
    }
}

void tx_needs_widen(tx_traits *const needs, const char *const key, const char *const value,
                    const char *const values)
{
    const tx_traits before = *needs;
    char word[96];
    const int length = snprintf(word, sizeof word, " %s=%s ", key, value);
    const char *const found = strstr(before.words, word);
    const int kept = (int)(found ? (size_t)(found - before.words) + 1 : strlen(before.words));
    needs->words[kept] = '\0';
    tx_text_append(needs->words, sizeof needs->words, "%s=%s %s", key, values, found ? found + length : "");
}

size_t tx_traits_distance(const tx_traits *const a, const tx_traits *const b)
{
    size_t count = 0;
    for (int side = 0; side < 2; side++)
        for (const char *word = (side ? a : b)->words + 1; *word; word += strspn(word, " ")) {
            count += !has_word(side ? b : a, word, strcspn(word, " "));
            word += strcspn(word, " ");
        }
    return count;
}

bool tx_traits_match(const tx_traits *const traits, const char *wanted)
{
    for (wanted += strspn(wanted, " "); *wanted; wanted += strspn(wanted, " ")) {
        const bool unwanted = *wanted == '!';
        wanted += unwanted;
        const size_t length = strcspn(wanted, " ");
        if (has_any_value(traits, wanted, length) == unwanted)
            return false;
        wanted += length;
    }
    return true;
}

static bool offers(const char *const word, const size_t length, const char *const need)
{
    const size_t key_end = strcspn(word, "= ");
    const size_t key = key_end < length ? key_end + 1 : 0;
    for (size_t at = key; at < length; at += strcspn(word + at, "| ") + 1) {
        char one[160];
        snprintf(one, sizeof one, "%.*s%.*s", (int)key, word, (int)strcspn(word + at, "| "), word + at);
        if (fnmatch(one, need, 0) == 0)
            return true;
    }
    return false;
}

static bool is_supported(const char *const need, const char *words)
{
    const bool is_filter = strncmp(need, "mag=", 4) == 0 || strncmp(need, "min=", 4) == 0;
    if (is_filter && is_supported(tx_path_format("filter=%s", need + 4).text, words))
        return true;
    for (words += strspn(words, " "); *words; words += strspn(words, " ")) {
        const size_t length = strcspn(words, " ");
        if (offers(words, length, need))
            return true;
        words += length;
    }
    return false;
}

bool tx_needs_are_met(const tx_traits *const needs, const char *const supported)
{
    tx_traits split = *needs;
    char *rest;
    for (const char *need = strtok_r(split.words, " ", &rest); need; need = strtok_r(NULL, " ", &rest))
        if (!is_supported(need, supported))
            return false;
    return true;
}

bool tx_field_has_notable_default(const tx_field *const field)
{
    static const char *const NAMES[] = {"wrap", "mag", "min", "mip", "interpolation"};
    for (size_t i = 0; i < TX_COUNT(NAMES); i++)
        if (strcmp(field->name, NAMES[i]) == 0)
            return true;
    return false;
}
