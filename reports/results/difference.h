/* Two results of one case: how far apart they are, and why. */
#ifndef TX_DIFFERENCE_H
#define TX_DIFFERENCE_H

#include "reports/results/stored_run.h"

/* A result, and where its images are. */
typedef struct tx_side {
    const tx_result *result;
    const tx_run_files *files;
} tx_side;

typedef struct tx_difference {
    bool from_images; /* else these are the least that their distances from the golden allow */
    double value, codes;
    size_t pixels, all_pixels; /* only from images */
} tx_difference;

/* That of its case's texture or target. False in results of older versions. */
bool tx_result_format(const tx_result *result, tx_format *out);

/* Zeros unless both have an image. */
tx_difference tx_difference_between(tx_side a, tx_side b);

/* As "by up to 3 codes, in 10 of 512 pixels". */
void tx_difference_print(FILE *stream, const tx_difference *difference, const tx_result *a);

/* Why a result is not the exact one: its fault, the freedoms that it took, or why it has no image. May be
 * empty. */
const char *tx_result_reason(const tx_result *result);

/* For the cases whose images a run has kept on several devices, those where they differ most. */
void tx_print_device_differences(FILE *stream, const tx_results *results, const tx_run_files *files);

#endif
