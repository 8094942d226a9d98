/* SHA-256 of cases and pixels. */
#ifndef TX_DIGEST_H
#define TX_DIGEST_H

#include "conformance/case/case_codec.h"

typedef struct tx_digest {
    char hex[65];
} tx_digest;

tx_digest tx_digest_bytes(const void *data, size_t size);
tx_status tx_digest_case(const tx_case *test, tx_digest *out, tx_error *error);
tx_status tx_digest_image(const tx_image *image, tx_digest *out, tx_error *error);

#endif
