#include "conformance/catalogue/recipes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const tx_size_names[] = {"pot", "npot", "thin", "one"};
const char *const tx_lods_names[] = {"zero", "explicit", "gradient", "implicit", "biased"};

TX_PRINTF(3, 0)
static void add(tx_catalogue *const catalogue, tx_entry entry, const char *const format, va_list arguments)
{
    if (catalogue->count == catalogue->capacity) {
        const size_t capacity = 2 * catalogue->capacity + 16384;
        tx_entry *const grown = realloc(catalogue->entries, capacity * sizeof *grown);
        catalogue->out_of_memory = catalogue->out_of_memory || !grown;
        if (!grown)
            return;
        catalogue->entries = grown;
        catalogue->capacity = capacity;
    }
    const int prefix = snprintf(entry.name, sizeof entry.name, "texact.");
    vsnprintf(entry.name + prefix, sizeof entry.name - (size_t)prefix, format, arguments);
    entry.edition = catalogue->edition;
    catalogue->entries[catalogue->count++] = entry;
}

void tx_add_lookups(tx_catalogue *const catalogue, const tx_lookup_recipe *const recipe, const bool core,
                    const char *const format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(catalogue, (tx_entry){.core = core, .lookups = *recipe}, format, arguments);
    va_end(arguments);
}

void tx_add_scene(tx_catalogue *const catalogue, tx_scene_recipe *const recipe, const int32_t choice[4],
                  const bool core, const char *const format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(catalogue,
        (tx_entry){.core = core, .scene = recipe, .choice = {choice[0], choice[1], choice[2], choice[3]}},
        format, arguments);
    va_end(arguments);
}

bool tx_next_combination(int32_t *const at, const int32_t *const lengths, size_t axes)
{
    while (axes-- > 0) {
        if (++at[axes] < lengths[axes])
            return true;
        at[axes] = 0;
    }
    return false;
}

tx_lookup_recipe tx_recipe(const tx_texture_type type, const tx_format format, const tx_size_class size)
{
    static const int32_t SIZES[TX_TEXTURE_TYPE_COUNT][TX_SIZE_CLASS_COUNT][3] = {
        {{8}, {13}, {2}, {1}},
        {{8, 4}, {5, 7}, {1, 6}, {1, 1}},
        {{4, 8, 2}, {5, 3, 7}, {3, 1, 5}, {1, 1, 1}},
        {{8, 4, 4}, {7, 5, 3}, {6, 1, 2}, {1, 1, 1}},
        {{8, 8}, {5, 5}, {2, 2}, {1, 1}},
        {{8, 1, 4}, {13, 1, 3}, {2, 1, 2}, {1, 1, 1}},
        {{4, 4, 12}, {5, 5, 18}, {2, 2, 6}, {1, 1, 6}}};
    const int32_t *const chosen = SIZES[type][size];
    return (tx_lookup_recipe){.texture = {type, format, {chosen[0], chosen[1], chosen[2]}, 1},
                              .sampler = tx_sampler_defaults()};
}

tx_lookup_recipe tx_mipped_recipe(const tx_texture_type type, const tx_format format,
                                  const tx_size_class size, const tx_lods lods)
{
    static const int32_t SIZES[TX_TEXTURE_TYPE_COUNT][3][3] = {{{64}, {45}, {9}},
                                                               {{32, 16}, {21, 37}, {1, 19}},
                                                               {{16, 8, 8}, {7, 11, 19}, {2, 17, 1}},
                                                               {{16, 32, 3}, {19, 11, 2}, {23, 1, 2}},
                                                               {{16, 16}, {19, 19}, {9, 9}},
                                                               {{64, 1, 4}, {45, 1, 3}, {9, 1, 2}},
                                                               {{8, 8, 12}, {11, 11, 18}, {9, 9, 6}}};
    tx_lookup_recipe recipe = tx_recipe(type, format, size);
    memcpy(recipe.texture.size, SIZES[type][size], sizeof recipe.texture.size);
    recipe.texture.level_count = 0;
    recipe.sampler.mip = TX_MIP_LINEAR;
    recipe.lods = lods;
    tx_recipe_filter(&recipe, TX_FILTER_LINEAR);
    return recipe;
}

void tx_recipe_filter(tx_lookup_recipe *const recipe, const tx_filter filter)
{
    recipe->sampler.mag = recipe->sampler.min = filter;
}

void tx_recipe_wrap(tx_lookup_recipe *const recipe, const tx_wrap wrap)
{
    for (int32_t i = 0; i < tx_texture_axes(recipe->texture.type); i++)
        recipe->sampler.wrap[i] = wrap;
    recipe->places = TX_PLACES_AROUND;
}

const char *tx_format_name(const tx_format format)
{
    return tx_format_describe(format)->name;
}

bool tx_recipe_reads_float_corners(const tx_lookup_recipe *const recipe)
{
    const bool linear = recipe->sampler.min == TX_FILTER_LINEAR || recipe->sampler.mag == TX_FILTER_LINEAR;
    return linear && tx_texture_is_cube(recipe->texture.type) &&
           tx_format_describe(recipe->texture.format)->encoding == TX_ENCODING_FLOAT;
}
