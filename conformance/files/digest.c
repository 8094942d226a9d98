#include "conformance/files/digest.h"
#include "conformance/case/case_codec.h"
#include "util/common.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <stdlib.h>

tx_digest tx_digest_bytes(const void *const data, const size_t size)
{
    tx_digest digest = {0};
    struct sha256_ctx state;
    uint8_t bytes[SHA256_DIGEST_SIZE];
    sha256_init(&state);
    sha256_update(&state, size, data);
    sha256_digest(&state, sizeof bytes, bytes);
    base16_encode_update(digest.hex, sizeof bytes, bytes);
    return digest;
}

tx_status tx_digest_case(const tx_case *const test, tx_digest *const out, tx_error *const error)
{
    tx_bytes bytes;
    TX_TRY(tx_case_fingerprint(test, &bytes, error));
    *out = tx_digest_bytes(bytes.data, bytes.size);
    free(bytes.data);
    return TX_OK;
}

tx_status tx_digest_image(const tx_image *const image, tx_digest *const out, tx_error *const error)
{
    tx_bytes bytes;
    TX_TRY(tx_image_encode(image, &bytes, error));
    *out = tx_digest_bytes(bytes.data, bytes.size);
    free(bytes.data);
    return TX_OK;
}
