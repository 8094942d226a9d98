/* The formats of KTX 1. */
#ifndef TX_KTX_FORMATS_H
#define TX_KTX_FORMATS_H

#include "conformance/files/textures/texture_file.h"

typedef struct tx_ktx_reading {
    tx_format stored; /* of the file's bytes */
    char swizzle[5];  /* what the texture shows of them */
    tx_format kept;   /* what GL would convert them to */
} tx_ktx_reading;

/* Takes the header's glInternalFormat, glFormat and glType. */
tx_status tx_ktx_find_format(const tx_container *file, uint32_t internal, uint32_t layout, uint32_t type,
                             tx_ktx_reading *out);

#endif
