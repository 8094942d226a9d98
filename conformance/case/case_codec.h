/* Little-endian bytes for a case, less its name, and for pixels. */
#ifndef TX_CASE_CODEC_H
#define TX_CASE_CODEC_H

#include "util/bytes.h"

#include <texact/case.h>

/* Every field in turn, which is how a case reaches a worker. */
tx_status tx_case_encode(const tx_case *test, tx_bytes *out, tx_error *error);

/* Gives a finished case, with the decoding of its compressed textures left deferred. Meant for bytes from
 * tx_case_encode, not for files. */
tx_status tx_case_decode(const tx_bytes *bytes, tx_case *out, tx_error *error);

/* The bytes that manifests and results hash. They are never read back. A new setting changes them only for
 * the cases that use it. */
tx_status tx_case_fingerprint(const tx_case *test, tx_bytes *out, tx_error *error);

/* Decodes each deferred texture whose first level has fewer texels than that. */
void tx_case_decode_blocks(const tx_case *test, double texels_deferred);

/* Each value as binary32, with one spelling of NaN. */
tx_status tx_image_encode(const tx_image *image, tx_bytes *out, tx_error *error);

/* Whether two cases differ in nothing but their names. False if memory runs out. */
bool tx_case_equals(const tx_case *a, const tx_case *b);

#endif
