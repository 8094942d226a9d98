/* Makes the records of results.json, and the images that go with them. */
#ifndef TX_RECORD_H
#define TX_RECORD_H

#include "diagnosis.h"
#include "file.h"

#include <jansson.h>

json_t *tx_device_record(const char *id, const tx_device_info *info);

/* For a case with no image: skipped, crashed or timed out. */
json_t *tx_record_unjudged(const char *name, const char *device, tx_verdict verdict, const char *message);

/* `diagnosis` is NULL for a pass. */
tx_status tx_record_judged(const char *device, const tx_evidence *evidence, const tx_judgement *judgement,
                           const tx_diagnosis *diagnosis, json_t **out, tx_error *error);

/* Writes device.png, device.exr, golden.exr, difference.png, outside.png and permitted.exr. */
tx_status tx_record_images(const char *folder, const tx_evidence *evidence, const tx_judgement *judgement,
                           tx_error *error);

extern const char *const tx_record_image_files[];

/* The colours of outside.png, by tx_pixel_class. */
extern const uint8_t tx_class_colors[TX_PIXEL_CLASS_COUNT][3];

/* Prints one record for a person: the verdict, the figures, the worst pixel and the cause. */
void tx_record_print(FILE *stream, const json_t *record);

#endif
