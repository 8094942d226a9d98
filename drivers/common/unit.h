/* One texture object to make and bind, and the pieces in which its texels are uploaded. */
#ifndef TX_UNIT_H
#define TX_UNIT_H

#include "conformance/case/paths.h"
#include "drivers/common/support.h"

/* It borrows the case's texels. */
typedef struct tx_unit {
    tx_texture texture;
    tx_sampler sampler;
    tx_read read;
    int32_t generated; /* how many of the last levels the driver must make, instead of being given */
    bool decoy;        /* it is given other texels than its own, by upload */
    bool shares_image; /* with the case's own unit */
} tx_unit;

tx_unit tx_unit_of_picture(tx_format format, const void *texels, int32_t width, int32_t height);

/* One that reads otherwise, and asks nothing more of a device. */
tx_sampler tx_contrary_sampler(const tx_sampler *sampler);

/* How many of the first levels it is given. */
int32_t tx_unit_given_levels(const tx_unit *unit);

/* The level that is filled nth, of the first `count`. */
int32_t tx_nth_level(const tx_texture *texture, int32_t count, int32_t n);

/* The unit of the image that a view is of, with decoy layers before the view's. If the unit is no view, that
 * is itself. Destroy *owned, which may be NULL, when done with it. */
tx_status tx_unit_under_view(const tx_unit *unit, tx_unit *out, tx_texture **owned, tx_error *error);

/* A box of one level, as it lies in memory. Sizes are in texels, and pitches and offsets in bytes. */
typedef struct tx_patch {
    int32_t level, origin[3], size[3];
    int32_t row_length, image_height, skipped[2];
    size_t row_pitch, slice_pitch;
    size_t start, first_texel; /* where the skipped rows begin, and where the texels do */
    const uint8_t *bytes;
    size_t byte_count;
} tx_patch;

typedef tx_status tx_patch_user(void *context, const tx_patch *patch, tx_error *error);

/* GL pads a row by bytes. The other APIs count it in texels, and want the first at a multiple of 4 bytes. */
typedef enum tx_row_rule { TX_ROWS_OF_BYTES, TX_ROWS_OF_TEXELS } tx_row_rule;

/* Gives the patches of level k in turn. Their bytes last only for the call. */
tx_status tx_each_patch(const tx_unit *unit, int32_t k, tx_row_rule rule, tx_patch_user *use, void *context,
                        tx_error *error);

#endif
