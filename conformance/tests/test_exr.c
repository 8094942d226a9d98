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

Test(exr, channels_are_chosen_by_the_stated_rule)
{
    static const struct {
        const char *parts, *keys, *says;
        int status;
    } FILES[] = {
        {"a:R=1,G=0,B=0,Y=0.5", "", "[1, 0, 0, 1]", 0},
        {"a:Y=0.5", "", "[0.5, 0.5, 0.5, 1]", 0},
        {"a:diffuse.R=0.25,diffuse.G=0.5,diffuse.B=0.75,A=0.5", "", "[0.25, 0.5, 0.75, 0.5]", 0},
        {"a:diffuse.R=0.25,diffuse.G=0.5,diffuse.B=0.75,Z=9", "", "[0.25, 0.5, 0.75, 1]", 0},
        {"a:left.R=1,right.R=2", "", "left.R, right.R", 2},
        {"a:left.R=1,right.R=2", ", 'layer': 'right'", "[2, 0, 0, 1]", 0},
        {"a:left.R=1,right.R=2", ", 'layer': 'middle'", "left.R, right.R", 2},
        {"a:R=1,glow.R=2", "", "warning", 0},
        {"a:Y=1,RY=0,BY=0", "", "luminance and chroma", 2},
        {"a:Z=1", "", "it has Z", 2},
        {"depth:Z=1 colour:R=3", "", "[3, 0, 0, 1]", 0},
        {"one:R=1 two:R=2", ", 'part': 'two'", "[2, 0, 0, 1]", 0},
        {"one:R=1 two:R=2", "", "part 1 \"two\"", 0},
    };
    for (size_t i = 0; i < TX_COUNT(FILES); i++) {
        write_quoted(
            "case.json",
            tx_path_format("{'format': 1, 'texture': {'file': 'in.exr'%s}, 'lookups': [{'coord': [0, 0]}]}",
                           FILES[i].keys)
                .text);
        runs(FILES[i].status, WRITER " in.exr %s && texact sample case.json", FILES[i].parts);
        SAYS(FILES[i].says);
    }
}

Test(exr, a_compression_newer_than_the_library_is_named)
{
    runs(2, WRITER " in.exr a:R=1 && python3 -c 'b = open(\"in.exr\", \"rb\").read(); k = "
                   "b\"compression\\0\\1\\0\\0\\0\"; open(\"in.exr\", \"wb\").write(b.replace(k + b\"\\3\", "
                   "k + b\"\\15\"))' && texact pyramid in.exr");
    SAYS("Zstandard (number 13), is not supported; save it with ZIP");
}
