/* A golden folder holds the manifest, and in images/ the exact image of each core case. */
#ifndef TX_GOLDEN_H
#define TX_GOLDEN_H

#include "conformance/catalogue/catalogue.h"
#include "golden/manifest.h"

typedef struct tx_golden_request {
    const tx_catalogue *catalogue;
    const char *folder;
    int32_t threads;
    /* Told of each difference between the folder and the reference, in the order of names. */
    void (*report)(void *context, const char *name, const char *difference);
    void *context;
} tx_golden_request;

tx_status tx_golden_check(const tx_golden_request *request, size_t *differences, tx_error *error);

/* Brings the folder up to date in one atomic step, and does not touch it if it already is. Images whose
 * pixels are right keep their bytes. */
tx_status tx_golden_regen(const tx_golden_request *request, size_t *differences, tx_error *error);

/* ".png" if that holds the case's exact image bit for bit, else ".exr". */
const char *tx_golden_suffix(const tx_case *test);

/* What is wrong with a stored image, or NULL if it holds the exact pixels. */
const char *tx_golden_image_flaw(const char *path, const tx_case *test, const tx_image *exact);

#endif
