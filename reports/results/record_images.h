/* The images that go with a result. */
#ifndef TX_RECORD_IMAGES_H
#define TX_RECORD_IMAGES_H

#include "conformance/files/output.h"
#include "conformance/judge/judge.h"

/* The report shows no larger image pixel by pixel, so none gets permitted.exr, and its EXRs are not
 * compressed. Nor are those of a very small image. */
#define TX_MOST_INSPECTED_PIXELS 300000

/* The names of the files, ending with NULL. */
extern const char *const tx_record_image_files[];
/* The colours of outside.png, by tx_pixel_class. */
extern const uint8_t tx_class_colors[TX_PIXEL_CLASS_COUNT][3];

/* tx_output_check_early for each image. */
tx_status tx_record_images_check(const tx_guard *guard, const char *folder, tx_error *error);

/* A pass gets all of them only if it is `to_compare`. */
tx_status tx_record_images(const tx_guard *guard, const char *folder, const tx_evidence *evidence,
                           const tx_judgement *judgement, bool to_compare, tx_error *error);

/* Scaled so that the largest difference is white; an error in alpha shows as grey. `out` must have room. */
void tx_difference_image(const tx_image *exact, const tx_image *result, tx_image *out);

/* One path component for a device's id. */
tx_path tx_device_folder_name(const char *device);

/* The folder for a result's files, within its run's. */
tx_path tx_images_path(const char *device, const char *name);

/* Whether a record's "images" is a path that we could have made, and so stays inside its run's folder. */
bool tx_images_path_is_safe(const char *images);

/* Beside the images of the first failure that experiments trace to a cause. */
#define TX_REDUCED_FILE "reduced.json"
/* A case list that brings back a result which depends on the cases before it. */
#define TX_HISTORY_FILE "history.txt"

#endif
