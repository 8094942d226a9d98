/* Little-endian bytes. One walk over a value serves to measure, to write and to read it, so that the three
 * cannot disagree. */
#ifndef TX_CODEC_H
#define TX_CODEC_H

#include "util/bytes.h"

#include <stdbool.h>

typedef enum tx_codec_mode { TX_MEASURE, TX_WRITE, TX_READ } tx_codec_mode;

/* After a failure its calls do nothing. */
typedef struct tx_codec {
    tx_codec_mode mode;
    uint8_t *data;
    size_t at, size;
    bool failed;
} tx_codec;

/* `count` numbers of `width` bytes each, which is a power of two. */
void tx_codec_values(tx_codec *io, void *values, size_t count, size_t width);

/* Each of these takes four bytes, and returns the value. */
uint32_t tx_codec_word(tx_codec *io, uint32_t value);
bool tx_codec_flag(tx_codec *io, bool *flag);

/* A word for its length, and its bytes. Reading fails unless it fits in `room` with a NUL. */
void tx_codec_text(tx_codec *io, char *text, size_t room);

typedef void tx_codec_walk(tx_codec *io, void *value);

/* False if memory runs out. The value is not changed. */
bool tx_codec_encode(tx_codec_walk *walk, void *value, tx_bytes *out);

/* False unless the walk takes just those bytes. */
bool tx_codec_decode(tx_codec_walk *walk, const tx_bytes *bytes, void *value);

/* Turns 32-bit numbers from this machine's order to little-endian, or back. */
void tx_swap_words(void *words, size_t count);

#endif
