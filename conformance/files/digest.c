#include "conformance/files/digest.h"
#include "util/common.h"

#include <sha2.h>
#include <stdlib.h>

tx_digest tx_digest_bytes(const void *const data, const size_t size)
{
    tx_digest digest;
    SHA256Data(data, size, digest.hex);
    return digest;
}

tx_status tx_digest_case(const tx_case *const test, tx_digest *const out, tx_error *const error)
{
    tx_bytes bytes;
    TX_TRY(tx_case_encode(test, &bytes, error));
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
