/* Which of an EXR's parts and channels make the picture. docs/cases.md states the rule. */
#ifndef TX_EXR_CHANNELS_H
#define TX_EXR_CHANNELS_H

#include "conformance/files/images/image_file.h"

#include <openexr.h>

typedef struct tx_exr_source {
    int part;
    int channels[4]; /* the place in the part's list of R, G, B and A, or -1 */
} tx_exr_source;

/* Fails, listing what the file has, where the choice is open or would lose colour. */
tx_status tx_exr_choose(exr_const_context_t context, const char *path, const tx_picture_options *options,
                        tx_exr_source *out, tx_error *error);

#endif
