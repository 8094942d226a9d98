/* Canonical little-endian bytes for a case (less its name) and for pixels. They are what the manifest
 * hashes, and how a case reaches a worker. */
#ifndef TX_CASE_CODEC_H
#define TX_CASE_CODEC_H

#include <texact/case.h>

typedef struct tx_bytes {
    uint8_t *data; /* the caller frees it */
    size_t size;
} tx_bytes;

tx_status tx_case_encode(const tx_case *test, tx_bytes *out, tx_error *error);

/* Gives a finished case. Meant for bytes from tx_case_encode, not for files. */
/* The decoding of its compressed textures is left deferred. */
tx_status tx_case_decode(const tx_bytes *bytes, tx_case *out, tx_error *error);

/* Decodes each deferred texture whose first level has fewer texels than that. */
void tx_case_decode_blocks(const tx_case *test, double texels_deferred);

/* Each value as binary32, with one spelling of NaN. */
tx_status tx_image_encode(const tx_image *image, tx_bytes *out, tx_error *error);

/* Whether two cases differ in nothing but their names. False if memory runs out. */
bool tx_case_equals(const tx_case *a, const tx_case *b);

#endif
