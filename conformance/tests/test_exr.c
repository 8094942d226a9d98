/* EXR files from OpenEXR's own C++ library. */
#include "conformance/files/images/image_file.h"
#include "conformance/tests/support/scratch.h"

#include "util/random.h"

#include <stdlib.h>

SCRATCH_SUITE(exr);

#define WRITER "\"$BUILD/conformance/exr_writer\""

Test(exr, every_compression_type_and_chunk_shape_reads_as_openexr_reads_it)
{
    enum { EACH = 64, READABLE = 8, COMPRESSIONS = 10 };
    runs(0, WRITER " matrix");
    for (int i = 0; i < EACH * COMPRESSIONS; i++) {
        const tx_path path = tx_path_format("%d.exr", i);
        tx_image image;
        tx_bytes wanted;
        if (i >= EACH * READABLE) {
            REFUSES(tx_image_read(path.text, NULL, false, &image, &(tx_format){0}, &problem),
                    "its compression, DWA");
            continue;
        }
        SUCCEEDS(tx_image_read(path.text, NULL, false, &image, &(tx_format){0}, &problem));
        SUCCEEDS(tx_file_read(tx_path_format("%d.raw", i).text, SIZE_MAX / 4, &wanted, &problem));
        cr_assert_eq(wanted.size, tx_image_pixel_count(&image) * sizeof(float[4]));
        cr_expect(memcmp(wanted.data, image.pixels, wanted.size) == 0, "%s, of compression %d, differs",
                  path.text, i / EACH);
        free(wanted.data);
        tx_image_destroy(&image);
    }
}

/* Among these are chunks that compress to exactly their plain size. */
Test(exr, every_bit_survives_however_well_it_compresses)
{
    tx_random random = {7};
    for (int32_t count = 0; count <= 64; count++)
        for (int32_t width = 1; width <= 16; width++) {
            tx_image image, again;
            tx_bytes bytes;
            tx_texture *picture;
            SUCCEEDS(tx_image_create(&image, width, 1, &problem));
            for (int32_t i = 0; i < 4 * width; i++)
                image.pixels[i / 4][i % 4] = i < count ? NAN : (float)tx_random_range(&random, -1, 1);
            SUCCEEDS(tx_exr_encode(&image, TX_PACK_TIGHTLY, &bytes, &problem));
            SUCCEEDS(tx_picture_decode("test.exr", &bytes, NULL, &picture, &problem));
            SUCCEEDS(tx_image_from_level(picture, picture->levels, false, &again, &problem));
            cr_expect_arr_eq(again.pixels, image.pixels, (size_t)width * sizeof *image.pixels);
            tx_texture_destroy(&picture);
            tx_image_destroy(&image);
            tx_image_destroy(&again);
            free(bytes.data);
        }
}
