/* The built-in cases. Each is made on demand from a recipe, with its name as the seed, so adding a case
 * changes no other. */
#ifndef TX_CATALOGUE_H
#define TX_CATALOGUE_H

#include "conformance/case/texels.h"

#include <texact/catalogue.h>

/* The families that run through every format or type mean the first so many. Their cases are released. */
#define TX_BASIC_FORMATS (TX_FORMAT_RGBA32F + 1)
#define TX_BASIC_TYPES (TX_TEXTURE_CUBE + 1)

typedef enum tx_places {
    TX_PLACES_INSIDE,
    TX_PLACES_AROUND,  /* also on the edges, and in the periods on both sides */
    TX_PLACES_FAR,     /* thousands of periods away */
    TX_PLACES_CENTRES, /* every texel in turn */
    TX_PLACES_SWEEP,   /* fine steps across one pair of texels */
    TX_PLACES_SAME,    /* one point, so that neighbouring invocations imply no gradient */
    TX_PLACES_SPECIAL, /* NaN, infinite and huge, among ordinary ones */
    TX_PLACES_MIDDLE,  /* the texture's centre, and up to two texels from it */
    TX_PLACES_EDGES,   /* just before and after texels' edges, by 1/1024 to 1/4 of a texel */
    TX_PLACES_ORIGIN,  /* where binary32 can hold the smallest gradients */
    TX_PLACES_TEXELS,  /* the centres of random texels, at their own LODs */
} tx_places;

typedef enum tx_lods {
    TX_LODS_ZERO,
    TX_LODS_EXPLICIT,
    TX_LODS_GRADIENT,
    TX_LODS_IMPLICIT,
    TX_LODS_BIASED, /* implicit, with a shader bias */
} tx_lods;

typedef struct tx_lookup_recipe {
    tx_texture_desc texture;
    tx_texels texels;
    bool premultiply, box_mips;
    tx_sampler sampler;
    tx_read read;
    tx_shader_stage stage;
    tx_places places;
    tx_lods lods;
    bool elongated;  /* gradients up to 32 times as long as wide, at all angles */
    bool degenerate; /* one gradient, or both, is zero in most lookups */
    float bias;      /* with TX_LODS_BIASED, the shader's; 0 for small random ones */
    bool generate;   /* a pyramid case */
    tx_reduction reduction;
    int32_t mipmaps_from;
    tx_swizzle swizzle[4];
    tx_filling fill;
    tx_texel_path texel_path;
    tx_shader_path shader_path;
    int32_t lookup_count, columns; /* 0 for 512 and 32 */
} tx_lookup_recipe;

typedef struct tx_scene_builder tx_scene_builder;

/* Builds a scene from up to four small parameters, or lookups that no tx_lookup_recipe can describe. */
typedef void tx_scene_recipe(tx_scene_builder *builder, const int32_t choice[4]);

typedef struct tx_entry {
    char name[128];
    bool core, smoke;
    int32_t edition;        /* of the catalogue that first had it, from 1 */
    tx_scene_recipe *scene; /* or NULL */
    int32_t choice[4];
    tx_lookup_recipe lookups;
} tx_entry;

struct tx_catalogue {
    tx_entry *entries; /* sorted by name */
    size_t count, capacity;
    int32_t edition; /* the newest */
    bool out_of_memory;
};

tx_status tx_catalogue_create(tx_catalogue *out, tx_error *error);
void tx_catalogue_destroy(tx_catalogue *catalogue);

/* NULL if there is no such case. */
const tx_entry *tx_catalogue_find(const tx_catalogue *catalogue, const char *name);

/* Gives a finished case. Thread-safe. */
tx_status tx_entry_build(const tx_entry *entry, tx_case *out, tx_error *error);

#endif
