/* Addressing: from unwrapped texel indices to values. Shared by the reference, envelopes and models. */
#ifndef TX_ADDRESSING_H
#define TX_ADDRESSING_H

#include "reference/stages/units.h"
#include "util/common.h"
#include <texact/sampler.h>

/* A validated texture and sampler, with what every lookup would derive from them. */
typedef struct tx_sampled_image {
    const tx_texture *texture;
    tx_sampler sampler;
    tx_read read;
    int32_t axes;
    int32_t gathered;   /* what a gather shows, as from tx_swizzle_source */
    int32_t base, last; /* the levels that may be read */
    double scale[4];    /* see units.h */
    double border[4];   /* in units, with absent channels filled in */
    bool cube, seamless;
    double reference; /* in units: see tx_sampled_image_compared */
} tx_sampled_image;

/* `read` may be NULL. */
tx_sampled_image tx_sampled_image_make(const tx_texture *texture, const tx_sampler *sampler,
                                       const tx_read *read);

/* For one lookup of a comparing sampler. */
tx_sampled_image tx_sampled_image_compared(const tx_sampled_image *sampled, double reference);

/* The channel of the taps that a channel of the result shows, or one of these two. */
enum { TX_SHOWS_ZERO = -2, TX_SHOWS_ONE = -1 };
static inline int32_t tx_swizzle_source(const tx_texture *const texture, const int32_t channel)
{
    const tx_swizzle swizzle = texture->swizzle[channel];
    return swizzle == TX_SWIZZLE_IDENTITY ? channel : (int32_t)swizzle - TX_SWIZZLE_R;
}

/* Applies the texture's swizzle to a result. A gather takes `sampled->read.component`, which is swizzled
 * already, and needs this only for the constants. */
void tx_swizzle_apply(const tx_sampled_image *sampled, double value[4]);

/* What each channel of a result shows, as from tx_swizzle_source. */
void tx_swizzle_sources(const tx_sampled_image *sampled, int32_t sources[4]);

/* Whether lookups with gradients use something other than one isotropic read. */
static inline bool tx_sampler_is_anisotropic(const tx_sampler *const sampler)
{
    return sampler->mip != TX_MIP_RIP &&
           (sampler->max_anisotropy > 1 || sampler->footprint != TX_FOOTPRINT_ASSEMBLY);
}

static inline bool tx_uses_lod(const tx_sampled_image *const sampled)
{
    const tx_sampler *const sampler = &sampled->sampler;
    return (sampler->mip != TX_MIP_NONE && sampled->last > sampled->base) || sampler->mag != sampler->min;
}

static inline bool tx_may_read_border(const tx_sampled_image *const sampled)
{
    bool may = false;
    for (int32_t i = 0; i < sampled->axes; i++)
        may |= sampled->sampler.wrap[i] == TX_WRAP_CLAMP_TO_BORDER;
    return may && !sampled->seamless;
}

#define TX_BORDER_INDEX (-1)

/* Maps index i into [0, size), or to TX_BORDER_INDEX. Needs size >= 1. */
static inline int32_t tx_wrap_index(const tx_wrap wrap, const int64_t i, const int32_t size)
{
    if (i >= 0 && i < size)
        return (int32_t)i;
    const int64_t reflected = i < 0 ? -1 - i : i;
    switch (wrap) {
    case TX_WRAP_REPEAT:
        return (int32_t)(i < 0 ? size - 1 - reflected % size : i % size);
    case TX_WRAP_MIRRORED_REPEAT: {
        const int64_t period = 2 * (int64_t)size, phase = reflected % period;
        return (int32_t)(phase < size ? phase : period - 1 - phase);
    }
    case TX_WRAP_CLAMP_TO_EDGE:
        return i < 0 ? 0 : size - 1;
    case TX_WRAP_MIRROR_CLAMP_TO_EDGE:
        return reflected < size ? (int32_t)reflected : size - 1;
    default:
        return TX_BORDER_INDEX;
    }
}

/* Every binary32 number from 2^24 up is even, so this keeps the phase of both periodic modes. */
static inline double tx_finite_coord(const double s)
{
    return isnan(s) ? 0 : tx_clamp(s, -0x1p24, 0x1p24);
}
static inline double tx_finite_value(const double x)
{
    return isnan(x) ? 0 : tx_clamp(x, -FLT_MAX, FLT_MAX);
}

/* A comparison's reference value, which only a float format leaves unclamped. */
static inline double tx_reference_in_units(const tx_sampled_image *const sampled, const double reference)
{
    const double finite = tx_finite_value(reference);
    return tx_format_table[sampled->texture->format].encoding == TX_ENCODING_FLOAT
               ? finite
               : tx_clamp(finite, 0, 1) * sampled->scale[0];
}

/* `compare` has the bits of a tx_compare. NaN counts as greater. */
static inline bool tx_compare_holds(const unsigned compare, const double incoming, const double stored)
{
    return compare & (incoming < stored ? 1 : incoming == stored ? 2 : 4);
}

/* The layer that an array coordinate selects: ties go to even. */
static inline int32_t tx_array_layer(const double coord, const int32_t layers)
{
    return (int32_t)rint(tx_clamp(coord, 0, layers - 1));
}

/* The level and index that a fetch reads, or NULL if they are outside the texture. Needs finite numbers. */
static inline const tx_level *tx_fetch_address(const tx_sampled_image *const sampled, const double coord[3],
                                               const double lod, int64_t index[3])
{
    if (lod < 0 || lod >= sampled->last - sampled->base + 1)
        return NULL;
    const tx_level *const level = &sampled->texture->levels[sampled->base + tx_floor(lod)];
    for (int32_t i = 0; i < 3; i++) {
        index[i] = i < sampled->axes || (i == 2 && tx_texture_is_flat_array(sampled->texture->type))
                       ? tx_floor(coord[i]) + (i < sampled->axes ? sampled->read.offset[i] : 0)
                       : 0;
        if (index[i] < 0 || index[i] >= level->size[i])
            return NULL;
    }
    return level;
}

typedef enum tx_tap_kind { TX_TAP_TEXEL, TX_TAP_BORDER, TX_TAP_CORNER } tx_tap_kind;

typedef struct tx_tap {
    tx_tap_kind kind;
    const uint8_t *texels[3]; /* none for the border; at a corner the three that meet, the face's own last */
} tx_tap;

/* Filtered axes are wrapped; for arrays and cubes index[2] is the layer or face. A seamless cube's taps may
 * lie one texel beyond the face. */
tx_tap tx_tap_locate(const tx_sampled_image *sampled, const tx_level *level, const int64_t index[3]);

/* A texel, or for NULL the border, in units and after any comparison. */
void tx_tap_units(const tx_sampled_image *sampled, const uint8_t *texel, double units[4]);

/* The two together. Beyond a corner, the tap is the mean of three. */
tx_tap_kind tx_tap_load(const tx_sampled_image *sampled, const tx_level *level, const int64_t index[3],
                        double units[4]);

/* The three texels that meet at the corner beside a TX_TAP_CORNER. */
void tx_tap_load_corner(const tx_sampled_image *sampled, const tx_level *level, const int64_t index[3],
                        double units[3][4]);

/* A face's s, t and major axes: each is component axis[i] of the direction, times sign[i]. */
typedef struct tx_cube_frame {
    int32_t axis[3];
    int32_t sign[3];
} tx_cube_frame;

extern const tx_cube_frame tx_cube_frames[6];

/* The face that a direction hits. Ties go to z, then y. */
int32_t tx_cube_face(const double direction[3]);

/* The channel that Vulkan lets change places with alpha in the sampler's border, or -1. That shows only in
 * opaque black. */
static inline int tx_4444_black_channel(const tx_format format, const tx_sampler *const sampler)
{
    const float *const border = sampler->border;
    if (border[0] != 0 || border[1] != 0 || border[2] != 0 || border[3] != 1)
        return -1;
    if (format == TX_FORMAT_R4G4B4A4_UNORM)
        return 0;
    return format == TX_FORMAT_B4G4R4A4_UNORM ? 2 : -1;
}

#endif
