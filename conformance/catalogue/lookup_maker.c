/* Turns a recipe into lookups that sit on and around every place where a result can jump. */
#include "conformance/catalogue/recipes.h"
#include "reference/math/elementary.h"
#include "reference/stages/lookup.h"

#include <stdlib.h>
#include <string.h>

#define COLUMNS 32
#define LOOKUPS 512

typedef struct maker {
    const tx_lookup_recipe *recipe;
    tx_sampled_image sampled;
    tx_random *random;
} maker;

/* A fraction: half the time anywhere, else on 0 or 1/2 or just beside them, at each scale that a limited
 * precision could blur. */
static double critical_fraction(tx_random *const random)
{
    static const double NUDGES[] = {0, 0, 1.0 / 512, 1.0 / 96, 1.0 / 32, 3.0 / 32};
    if (tx_random_below(random, 2))
        return tx_random_range(random, 0, 1);
    const double anchor = 0.5 * tx_random_below(random, 2),
                 nudge = NUDGES[tx_random_below(random, TX_COUNT(NUDGES))];
    return tx_random_below(random, 2) ? anchor + nudge : anchor - nudge;
}

static double place_on_axis(const maker *const make, const int32_t size)
{
    tx_random *const random = make->random;
    const double fraction = critical_fraction(random);
    double texel = tx_random_below(random, size);
    if (make->recipe->places == TX_PLACES_EDGES) {
        const double distance = tx_exp2(-tx_random_range(random, 2, 10));
        return (texel + (tx_random_below(random, 4) ? -distance : distance)) / size;
    }
    const int32_t where = make->recipe->places == TX_PLACES_INSIDE ? 0 : tx_random_below(random, 10);
    if (make->recipe->places == TX_PLACES_FAR && where >= 3) {
        const int32_t periods = 1 << (4 + tx_random_below(random, 9));
        texel += (double)size * (periods + tx_random_below(random, periods)) * (where & 1 ? -1 : 1);
    } else if (where >= 6) {
        texel += size * (tx_random_below(random, 7) - 3);
    } else if (where >= 4) {
        texel = (where - 4) * size + tx_random_below(random, 4) - 2;
    }
    return (texel + fraction) / size;
}

static void place_on_cube(const maker *const make, const int32_t size, tx_lookup *const lookup)
{
    tx_random *const random = make->random;
    const tx_cube_frame *const frame = &tx_cube_frames[tx_random_below(random, 6)];
    const double length = tx_random_below(random, 2) ? 1 : tx_random_range(random, 0.25, 4);
    for (int i = 0; i < 2; i++) {
        const bool at_seam = make->recipe->places != TX_PLACES_INSIDE && tx_random_below(random, 2);
        const double texel =
            at_seam ? (size - 1) * tx_random_below(random, 2) : tx_random_below(random, size);
        lookup->coord[frame->axis[i]] =
            (float)(frame->sign[i] * length * (2 * (texel + critical_fraction(random)) / size - 1));
    }
    lookup->coord[frame->axis[2]] = (float)(frame->sign[2] * length);
}

/* From one before the first to one after the last. */
static float place_layer(const maker *const make, const int32_t count)
{
    const double layer = tx_random_below(make->random, count + 2) - 1;
    return (float)(layer + critical_fraction(make->random));
}

static tx_lookup at_random_texel(const maker *const make)
{
    const tx_sampled_image *const sampled = &make->sampled;
    const int32_t k = sampled->base + tx_random_below(make->random, sampled->last - sampled->base + 1);
    int32_t texel[3];
    for (int i = 0; i < 3; i++)
        texel[i] = tx_random_below(make->random, sampled->texture->levels[k].size[i]);
    return tx_lookup_at_texel(sampled->texture, k, texel);
}

static void place_fetch(const maker *const make, tx_lookup *const lookup)
{
    const tx_sampled_image *const sampled = &make->sampled;
    const int32_t k = tx_random_below(make->random, sampled->last - sampled->base + 1);
    lookup->lod = (float)k;
    for (int32_t i = 0; i < tx_texture_coords(sampled->texture->type); i++)
        lookup->coord[i] =
            (float)(tx_random_below(make->random, sampled->texture->levels[sampled->base + k].size[i]) -
                    sampled->read.offset[i]);
}

static void place(const maker *const make, const size_t index, const double lod, tx_lookup *const lookup)
{
    const tx_sampled_image *const sampled = &make->sampled;
    const tx_texture *const texture = sampled->texture;
    const double deepest = sampled->sampler.mip == TX_MIP_NONE
                               ? 0
                               : tx_imin(sampled->last, texture->level_count - 1) - sampled->base;
    const int32_t k =
        sampled->base + (int32_t)tx_clamp(lod + tx_random_range(make->random, 0, 1), 0, deepest);
    const int32_t *const size = texture->levels[k].size, n = (int32_t)index;
    if (make->recipe->places == TX_PLACES_ORIGIN)
        return;
    if (make->recipe->places == TX_PLACES_MIDDLE) {
        for (int i = 0; i < 2; i++)
            lookup->coord[i] =
                (float)(0.5 +
                        (n % 2 ? tx_random_range(make->random, -2, 2) / texture->levels[0].size[i] : 0));
    } else if (make->recipe->places == TX_PLACES_SAME) {
        lookup->coord[0] = lookup->coord[1] = 0.3f;
    } else if (make->recipe->places == TX_PLACES_CENTRES) {
        *lookup = tx_lookup_at_texel(
            texture, k,
            (const int32_t[3]){n % size[0], n / size[0] % size[1], n / size[0] / size[1] % size[2]});
    } else if (sampled->cube) {
        place_on_cube(make, size[0], lookup);
        if (texture->type == TX_TEXTURE_CUBE_ARRAY)
            lookup->cube = place_layer(make, size[2] / 6);
    } else {
        for (int32_t i = 0; i < sampled->axes; i++) {
            const double swept = 0.5 + (n % sampled->axes == i ? (n + 0.37) / LOOKUPS : 0);
            lookup->coord[i] =
                (float)(make->recipe->places == TX_PLACES_SWEEP ? swept / size[i]
                                                                : place_on_axis(make, size[i]));
        }
        if (tx_texture_is_flat_array(texture->type))
            lookup->coord[2] = place_layer(make, size[2]);
        for (int32_t i = 0; i < sampled->axes && sampled->sampler.unnormalized; i++)
            lookup->coord[i] *= (float)size[i];
    }
}

/* Two gradients whose longer has length 1, in texels. Only along one texture axis do all legal formulas
 * come close to agreeing, so most are. */
static void gradient_shape(const maker *const make, double shape[2][3])
{
    tx_random *const random = make->random;
    const int32_t axes = make->sampled.axes, u = tx_random_below(random, axes), v = (u + 1) % axes;
    const int32_t kind = make->recipe->elongated ? 4 : tx_random_below(random, 5),
                  longer = tx_random_below(random, 2);
    const double angle = kind < 3 || tx_random_below(random, 4) == 0 || axes == 1
                             ? 180.0 * tx_random_below(random, 2)
                             : tx_random_range(random, 0, 360);
    double ratio = kind == 0 ? 0 : kind == 2 ? tx_random_range(random, 0, 1) : 1;
    if (kind == 4)
        ratio = tx_exp2(-tx_random_range(random, 0, make->recipe->elongated ? 5 : 2));
    const double between =
        kind == 4 && !make->recipe->elongated && axes > 1 ? tx_random_range(random, 20, 160) : 90;
    shape[longer][u] += tx_cos(angle);
    shape[longer][v] += tx_sin(angle);
    shape[!longer][u] += ratio * tx_cos(angle + between);
    shape[!longer][v] += ratio * tx_sin(angle + between);
}

static void set_gradients(const maker *const make, const double lod, tx_lookup *const lookup)
{
    const tx_sampled_image *const sampled = &make->sampled;
    const int32_t *const size = sampled->texture->levels[sampled->base].size;
    double shape[2][3] = {{0}};
    gradient_shape(make, shape);
    const double direction[3] = {lookup->coord[0], lookup->coord[1], lookup->coord[2]}, scale = tx_exp2(lod);
    const tx_cube_frame *const frame = &tx_cube_frames[tx_cube_face(direction)];
    float *const gradients[2] = {lookup->ddx, lookup->ddy};
    for (int d = 0; d < 2; d++) {
        double gradient[3] = {0};
        if (sampled->cube) {
            /* Moving along the direction itself changes nothing, if the quotient rule is right. */
            const double outwards =
                tx_random_below(make->random, 2) ? tx_random_range(make->random, -1, 1) * scale / size[0] : 0;
            for (int i = 0; i < 3; i++)
                gradient[frame->axis[i]] =
                    shape[d][i] * scale * 2 * fabs(direction[frame->axis[2]]) / size[0] +
                    outwards * direction[frame->axis[i]];
        } else {
            for (int32_t i = 0; i < sampled->axes; i++)
                gradient[i] = shape[d][i] * scale / size[i];
        }
        for (int i = 0; i < 3; i++)
            gradients[d][i] = tx_round_float(gradient[i]);
    }
    lookup->has_gradients = 1;
}

/* How much of a large bias a device applies depends on its limit, so each lookup suits one of the usual ones.
 */
static double applied_bias(const maker *const make, const double total)
{
    static const double LIMITS[] = {2, 4, 15, 16};
    const double limit = LIMITS[tx_random_below(make->random, TX_COUNT(LIMITS))];
    return tx_clamp(total, -limit, limit);
}

/* Often the very depth that lies there, or one beside it; sometimes an end of the range, or beyond. */
static float choose_reference(const maker *const make, const tx_lookup *const lookup)
{
    tx_sampled_image plain = make->sampled;
    plain.sampler.compare = TX_TAP_COMPARE_NONE;
    plain.sampler.mag = plain.sampler.min = TX_FILTER_NEAREST;
    plain.read.operation = TX_OP_SAMPLE;
    float there[4];
    tx_lookup_evaluate(&plain, lookup, there);
    const float anywhere = (float)tx_random_range(make->random, 0, 1);
    const float choices[] = {
        there[0], there[0], there[0] + 0x1p-12f, there[0] - 0x1p-12f, -0.25f, 1.25f, anywhere, anywhere,
        anywhere, anywhere};
    return choices[tx_random_below(make->random, TX_COUNT(choices))];
}

/* Only a depth at an end of the range shows whether the reference is clamped. */
static void add_extreme_depths(const tx_texture *const texture)
{
    const size_t bytes = (size_t)tx_format_describe(texture->format)->bytes;
    for (size_t i = 0; i < tx_level_texel_count(&texture->levels[0]); i += 7)
        tx_texel_encode(texture->format, (const double[4]){(double)(i % 2)},
                        texture->levels[0].texels + i * bytes);
}

static void make_lookup(const maker *const make, const size_t index, tx_lookup *const lookup)
{
    static const float SPECIAL[] = {NAN,    INFINITY, -INFINITY, 3e38f,    -1e30f,
                                    1e-42f, -1e-9f,   0x1p24f,   -0x1p31f, 0};
    const tx_lookup_recipe *const recipe = make->recipe;
    const tx_sampled_image *const sampled = &make->sampled;
    if (sampled->read.operation == TX_OP_FETCH || sampled->read.operation > TX_OP_QUERY_LOD) {
        place_fetch(make, lookup);
        return;
    }
    if (recipe->places == TX_PLACES_TEXELS) {
        *lookup = at_random_texel(make);
        return;
    }
    double lod = 0;
    if (recipe->lods != TX_LODS_ZERO) {
        lod = tx_random_below(make->random,
                              sampled->texture->level_count - sampled->base + 1 + recipe->elongated) -
              1;
        lod += critical_fraction(make->random);
    }
    /* A footprint of up to 24 texels leaves room round it for any filter's taps. */
    if (recipe->places == TX_PLACES_MIDDLE)
        lod = index % 2 ? tx_random_range(make->random, -2, 3) : tx_random_range(make->random, 3, 4.6);
    place(make, index, tx_clamp(lod, sampled->sampler.min_lod, sampled->sampler.max_lod), lookup);
    if (recipe->lods == TX_LODS_BIASED)
        lookup->bias =
            recipe->bias != 0 ? recipe->bias : (float)(tx_random_below(make->random, 25) - 12) / 16;
    double unbiased = recipe->lods == TX_LODS_ZERO ? 0 : lod - sampled->sampler.lod_bias - lookup->bias;
    if (recipe->places == TX_PLACES_ORIGIN)
        unbiased = lod - applied_bias(make, sampled->sampler.lod_bias + lookup->bias);
    if (recipe->lods <= TX_LODS_EXPLICIT)
        lookup->lod = tx_round_float(unbiased);
    else
        set_gradients(make, unbiased, lookup);
    if (recipe->degenerate)
        for (int i = 0; i < 3; i++) {
            lookup->ddx[i] = index & 1 ? lookup->ddx[i] : 0;
            lookup->ddy[i] = index & 2 ? lookup->ddy[i] : 0;
        }
    if (sampled->sampler.compare)
        lookup->reference = choose_reference(make, lookup);
    if (recipe->places == TX_PLACES_SPECIAL && index % 2) {
        const int32_t axis = tx_random_below(make->random, tx_texture_coords(sampled->texture->type));
        lookup->coord[axis] = SPECIAL[index / 2 % TX_COUNT(SPECIAL)];
    }
}

tx_status tx_make_lookup_case(const tx_lookup_recipe *const recipe, tx_random *const random,
                              tx_case *const out, tx_error *const error)
{
    TX_TRY(tx_texture_create(&recipe->texture, &out->map.texture, error));
    tx_texture *const texture = out->map.texture;
    tx_texture_fill(texture, recipe->texels, tx_random_bits(random));
    memcpy(texture->swizzle, recipe->swizzle, sizeof texture->swizzle);
    texture->fill = recipe->fill;
    texture->path = recipe->texel_path;
    if (recipe->sampler.compare && recipe->fill != TX_FILLED_BY_CLEAR)
        add_extreme_depths(texture);
    if (recipe->premultiply)
        TX_TRY(tx_texture_premultiply(texture, error));
    if (recipe->box_mips || recipe->generate)
        TX_TRY(tx_texture_generate_mips_from(texture, recipe->mipmaps_from, recipe->reduction, error));
    if (recipe->generate) {
        out->kind = TX_CASE_PYRAMID;
        out->reduction = recipe->reduction;
        out->mipmaps_from = recipe->mipmaps_from;
        return TX_OK;
    }
    if (recipe->sampler.mip == TX_MIP_RIP)
        TX_TRY(tx_texture_generate_rip(texture, error));
    out->map.sampler = recipe->sampler;
    out->read = recipe->read;
    out->stage = recipe->stage;
    out->path = recipe->shader_path;
    out->implicit = recipe->lods >= TX_LODS_IMPLICIT;
    const size_t count = recipe->lookup_count ? (size_t)recipe->lookup_count : LOOKUPS;
    out->columns = recipe->columns ? recipe->columns : COLUMNS;
    out->lookups = calloc(count, sizeof *out->lookups);
    if (!out->lookups)
        return TX_OUT_OF_MEMORY(error);
    const maker make = {recipe, tx_sampled_image_make(texture, &recipe->sampler, &recipe->read), random};
    for (; out->lookup_count < count; out->lookup_count++)
        make_lookup(&make, out->lookup_count, &out->lookups[out->lookup_count]);
    return TX_OK;
}
