/* A picture of linear RGBA values. */
#ifndef TEXACT_IMAGE_H
#define TEXACT_IMAGE_H

#include <stdint.h>
#include <texact/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tx_image {
    int32_t width, height;
    float (*pixels)[4]; /* owned; row 0 first */
} tx_image;

/* Allocates zeroed pixels. On failure the image is left empty. */
tx_status tx_image_create(tx_image *image, int32_t width, int32_t height, tx_error *error);

/* Frees the pixels and empties the image. Accepts an empty one. */
void tx_image_destroy(tx_image *image);

size_t tx_image_pixel_count(const tx_image *image);

#ifdef __cplusplus
}
#endif

#endif
