#include "conformance/files/textures/texture_file.h"

#include "reference/stages/blocks.h"
#include "util/common.h"

#include <string.h>

static tx_status refuse_basis(tx_container *const file)
{
    return TX_CONTAINER_FAIL(
        file, "%s", "this is Basis Universal, which no GPU samples; transcode it to BC7, ETC2 or ASTC first");
}

typedef tx_status decoder(tx_container *file);

static decoder *decoder_for(const tx_bytes *const bytes)
{
    static const struct {
        const char *signature;
        size_t length;
        decoder *decode;
    } KINDS[] = {{"\xabKTX 20\xbb\r\n\x1a\n", 12, tx_ktx2_decode},
                 {"\xabKTX 11\xbb\r\n\x1a\n", 12, tx_ktx_decode},
                 {"DDS ", 4, tx_dds_decode},
                 {"sB\x13\0", 4, refuse_basis}};
    for (size_t i = 0; i < TX_COUNT(KINDS); i++)
        if (bytes->size >= KINDS[i].length && memcmp(bytes->data, KINDS[i].signature, KINDS[i].length) == 0)
            return KINDS[i].decode;
    return NULL;
}

bool tx_is_texture_file(const tx_bytes *const bytes)
{
    return decoder_for(bytes) != NULL;
}

tx_status tx_texture_file_decode(const char *const path, const tx_bytes *const bytes,
                                 const tx_picture_options *const options, tx_texture_file *const out,
                                 tx_error *const error)
{
    tx_container file = {.path = path,
                         .bytes = bytes,
                         .options = options ? options : &(const tx_picture_options){0},
                         .error = error};
    decoder *const decode = decoder_for(bytes);
    const tx_status status =
        decode ? decode(&file) : TX_CONTAINER_FAIL(&file, "this is no %s file", "KTX2, KTX or DDS");
    if (status == TX_OK)
        tx_texture_defer_decoding(file.read.texture);
    else
        tx_texture_destroy(&file.read.texture);
    *out = file.read;
    return status;
}
