#include "reports/results/record_images.h"

#include "conformance/files/images/image_file.h"

#include <stdlib.h>
#include <string.h>

/* An EXR of so many fills four blocks of a disk, and compressing it would cost more than judging it. */
#define FEW_PIXELS 1024

/* Most programs on Windows take paths of 259 letters at most. These leave 70 for the run's own folder. */
#define LONGEST_DEVICE_FOLDER 56
#define LONGEST_CASE_FOLDER 90

enum { DEVICE_PNG, DEVICE_EXR, GOLDEN_EXR, DIFFERENCE_PNG, OUTSIDE_PNG, PERMITTED_EXR };

const char *const tx_record_image_files[] = {"device.png",     "device.exr",    "golden.exr",
                                             "difference.png", "outside.png",   "permitted.exr",
                                             TX_REDUCED_FILE,  TX_HISTORY_FILE, NULL};
const uint8_t tx_class_colors[TX_PIXEL_CLASS_COUNT][3] = {
    {0, 0, 0}, {86, 180, 233}, {230, 97, 0}, {128, 128, 128}};

tx_path tx_device_folder_name(const char *const device)
{
    tx_path dotted = tx_path_format("%s", device);
    char *const colon = strchr(dotted.text, ':');
    if (colon)
        *colon = '.';
    return tx_path_short_component(dotted.text, LONGEST_DEVICE_FOLDER);
}

tx_path tx_images_path(const char *const device, const char *const name)
{
    return tx_path_format("images/%s/%s", tx_device_folder_name(device).text,
                          tx_path_short_component(name, LONGEST_CASE_FOLDER).text);
}

bool tx_images_path_is_safe(const char *const images)
{
    return strncmp(images, "images/", 7) == 0 && !strstr(images, "/.") && !strpbrk(images, "\\:");
}

typedef struct destination {
    const tx_guard *guard;
    const char *folder;
} destination;

static tx_path path_of(const destination *const to, const size_t which)
{
    return tx_path_format("%s/%s", to->folder, tx_record_image_files[which]);
}

tx_status tx_record_images_check(const tx_guard *const guard, const char *const folder, tx_error *const error)
{
    for (size_t which = DEVICE_PNG; which <= PERMITTED_EXR; which++)
        TX_TRY(tx_output_check_early(guard, path_of(&(const destination){guard, folder}, which).text, error));
    return TX_OK;
}

static tx_status write_image(const destination *const to, const size_t which, const tx_image *const image,
                             const tx_format format, tx_error *const error)
{
    const size_t pixels = tx_image_pixel_count(image);
    const bool as_it_is =
        pixels <= FEW_PIXELS || (which != PERMITTED_EXR && pixels > TX_MOST_INSPECTED_PIXELS);
    const tx_path path = path_of(to, which);
    tx_bytes bytes;
    tx_status status = tx_image_file_encode(path.text, image, format,
                                            as_it_is ? TX_PACK_LEAST : TX_PACK_QUICKLY, &bytes, error);
    if (status == TX_OK)
        status = tx_output_write(to->guard, path.text, &bytes, error);
    free(bytes.data);
    return status;
}

void tx_difference_image(const tx_image *const exact, const tx_image *const result, tx_image *const out)
{
    float largest = FLT_MIN;
    const size_t count = tx_image_pixel_count(exact);
    for (size_t i = 0; i < count; i++)
        for (int c = 0; c < 4; c++) {
            const float off = fabsf(result->pixels[i][c] - exact->pixels[i][c]);
            largest = isfinite(off) && off > largest ? off : largest;
        }
    for (size_t i = 0; i < count; i++) {
        float off[4];
        for (int c = 0; c < 4; c++) {
            const float wanted = exact->pixels[i][c], got = result->pixels[i][c];
            const float share = fabsf(got - wanted) / largest;
            off[c] = share < 1 ? share : (float)(tx_ulp_distance(wanted, got) != 0);
        }
        for (int c = 0; c < 4; c++)
            out->pixels[i][c] = c == 3 ? 1 : (float)tx_max(off[c], off[3]);
    }
}

static tx_status write_maps(const destination *const to, const tx_evidence *const evidence,
                            const tx_judgement *const judgement, tx_image *const scratch,
                            tx_error *const error)
{
    tx_difference_image(evidence->exact, &evidence->outcome->image, scratch);
    TX_TRY(write_image(to, DIFFERENCE_PNG, scratch, TX_FORMAT_RGBA8, error));
    for (size_t i = 0; i < tx_image_pixel_count(scratch); i++)
        for (int c = 0; c < 3; c++)
            scratch->pixels[i][c] = (float)tx_class_colors[judgement->classes[i]][c] / 255;
    return write_image(to, OUTSIDE_PNG, scratch, TX_FORMAT_RGBA8, error);
}

tx_status tx_record_images(const tx_guard *const guard, const char *const folder,
                           const tx_evidence *const evidence, const tx_judgement *const judgement,
                           const bool to_compare, tx_error *const error)
{
    const destination *const to = &(const destination){guard, folder};
    const tx_image *const result = &evidence->outcome->image;
    TX_TRY(write_image(
        to, DEVICE_PNG, result,
        tx_case_format(evidence->test) == TX_FORMAT_SRGB8_A8 ? TX_FORMAT_SRGB8_A8 : TX_FORMAT_RGBA8, error));
    TX_TRY(write_image(to, DEVICE_EXR, result, TX_FORMAT_RGBA32F, error));
    TX_TRY(write_image(to, GOLDEN_EXR, evidence->exact, TX_FORMAT_RGBA32F, error));
    const bool inspected = (judgement->verdict >= TX_WARN || to_compare) &&
                           tx_image_pixel_count(result) <= TX_MOST_INSPECTED_PIXELS;
    tx_image scratch;
    TX_TRY(inspected ? tx_judge_permitted(evidence, &scratch, error)
                     : tx_image_create(&scratch, result->width, result->height, error));
    /* A permitted.exr that we do not write is from another image. */
    tx_status status = inspected ? write_image(to, PERMITTED_EXR, &scratch, TX_FORMAT_RGBA32F, error)
                                 : tx_output_remove(guard, path_of(to, PERMITTED_EXR).text, error);
    scratch.height = result->height;
    if (status == TX_OK)
        status = write_maps(to, evidence, judgement, &scratch, error);
    tx_image_destroy(&scratch);
    return status;
}
