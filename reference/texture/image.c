#include "util/common.h"

#include <stdlib.h>
#include <texact/image.h>
#include <texact/texture.h>

tx_status tx_image_create(tx_image *const image, const int32_t width, const int32_t height,
                          tx_error *const error)
{
    if (!image)
        return TX_FAIL(error, TX_INVALID, "there is no image to fill");
    *image = (tx_image){0};
    if (width < 1 || height < 1 || (int64_t)width * height > TX_MAX_TEXELS)
        return TX_FAIL(error, TX_INVALID, "an image must have 1 to %d pixels, not %d x %d", TX_MAX_TEXELS,
                       width, height);
    image->pixels = calloc((size_t)width * (size_t)height, sizeof *image->pixels);
    if (!image->pixels)
        return TX_OUT_OF_MEMORY(error);
    image->width = width;
    image->height = height;
    return TX_OK;
}

void tx_image_destroy(tx_image *const image)
{
    if (!image)
        return;
    free(image->pixels);
    *image = (tx_image){0};
}

size_t tx_image_pixel_count(const tx_image *const image)
{
    return (size_t)image->width * (size_t)image->height;
}
