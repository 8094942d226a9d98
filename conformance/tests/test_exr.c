/* EXR files from OpenEXR's own C++ library. */
#include "conformance/files/images/image_file.h"
#include "conformance/tests/support/scratch.h"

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
