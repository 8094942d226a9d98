#include "util/codec.h"

#include <stdlib.h>
#include <string.h>

#define BIG_ENDIAN_HOST (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

void tx_codec_values(tx_codec *const io, void *const values, const size_t count, const size_t width)
{
    const size_t size = count * width;
    io->failed = io->failed || (io->mode != TX_MEASURE && size > io->size - io->at);
    if (io->failed || size == 0)
        return;
    if (io->mode != TX_MEASURE) {
        uint8_t *const to = io->mode == TX_READ ? values : io->data + io->at;
        const uint8_t *const from = io->mode == TX_READ ? io->data + io->at : values;
        if (BIG_ENDIAN_HOST)
            for (size_t i = 0; i < size; i++)
                to[i] = from[i ^ (width - 1)];
        else
            memcpy(to, from, size);
    }
    io->at += size;
}

uint32_t tx_codec_word(tx_codec *const io, uint32_t value)
{
    tx_codec_values(io, &value, 1, sizeof value);
    return value;
}

bool tx_codec_flag(tx_codec *const io, bool *const flag)
{
    const bool value = tx_codec_word(io, *flag) != 0;
    if (io->mode == TX_READ)
        *flag = value;
    return value;
}

void tx_codec_text(tx_codec *const io, char *const text, const size_t room)
{
    /* An adapter's text may lack its end. */
    const char *const end = memchr(text, '\0', room);
    const size_t length = tx_codec_word(io, (uint32_t)(end ? (size_t)(end - text) : room - 1));
    io->failed = io->failed || length >= room;
    tx_codec_values(io, text, length, 1);
    if (io->mode == TX_READ)
        text[io->failed ? 0 : length] = '\0';
}

bool tx_codec_encode(tx_codec_walk *const walk, void *const value, tx_bytes *const out)
{
    tx_codec io = {.mode = TX_MEASURE};
    walk(&io, value);
    *out = (tx_bytes){malloc(io.at + 1), io.at};
    if (out->data)
        walk(&(tx_codec){.mode = TX_WRITE, .data = out->data, .size = out->size}, value);
    return out->data != NULL;
}

bool tx_codec_decode(tx_codec_walk *const walk, const tx_bytes *const bytes, void *const value)
{
    tx_codec io = {.mode = TX_READ, .data = bytes->data, .size = bytes->size};
    walk(&io, value);
    return !io.failed && io.at == io.size;
}

void tx_swap_words(void *const words, const size_t count)
{
    if (BIG_ENDIAN_HOST)
        for (uint8_t *at = words; at < (uint8_t *)words + 4 * count; at += 4)
            memcpy(at, (const uint8_t[4]){at[3], at[2], at[1], at[0]}, 4);
}
