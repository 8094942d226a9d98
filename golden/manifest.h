/* The manifest: for every catalogue case, the SHA-256 of its inputs and of its exact pixels. */
#ifndef TX_MANIFEST_H
#define TX_MANIFEST_H

#include "conformance/files/digest.h"

#include <stdio.h>

#define TX_MANIFEST_FILE "manifest.txt"

typedef struct tx_manifest_row {
    char name[128];
    tx_digest inputs, pixels;
} tx_manifest_row;

typedef struct tx_manifest {
    tx_manifest_row *rows; /* sorted by name */
    size_t count;
    tx_digest digest; /* of the rows, so it names this set of goldens */
} tx_manifest;

tx_status tx_manifest_read(const char *folder, tx_manifest *out, tx_error *error);
tx_status tx_manifest_parse(const char *path, char *text, tx_manifest *out, tx_error *error);
void tx_manifest_destroy(tx_manifest *manifest);

/* A tx_printer. */
void tx_manifest_print(FILE *stream, const void *manifest);

/* Restores the order of the rows after some have been added. */
void tx_manifest_sort(tx_manifest *manifest);

/* NULL if the case is not listed. */
const tx_manifest_row *tx_manifest_find(const tx_manifest *manifest, const char *name);

tx_status tx_manifest_row_of(const tx_case *test, const tx_image *exact, tx_manifest_row *out,
                             tx_error *error);

/* What is wrong with a computed row, or NULL if the manifest agrees with it. */
const char *tx_manifest_dispute(const tx_manifest *manifest, const tx_manifest_row *row);

/* Whether a file is empty or starts as a manifest, however damaged the rest is. */
bool tx_manifest_has_heading(const char *path);

#endif
