#include "drivers/host/wire.h"

#include "util/codec.h"
#include "util/common.h"
#include "util/os/system.h"

#include <stdlib.h>
#include <string.h>

#define TAG_BYTES 4
#define HEADING_BYTES 12

/* Each piece gets the wire's whole patience, so that a slow link is not taken for a dead one. */
#define PIECE_BYTES ((size_t)32 << 10)

static void walk_heading(tx_codec *const io, tx_heading *const heading)
{
    tx_codec_values(io, heading->tag, TAG_BYTES, 1);
    tx_codec_values(io, &heading->size, 1, sizeof heading->size);
}

/* Small messages leave in one piece, or TCP would hold back the later ones for a round trip. */
typedef struct sender {
    const tx_wire *wire;
    size_t size;
    uint8_t piece[PIECE_BYTES];
} sender;

static tx_status flush(sender *const self)
{
    const size_t size = self->size;
    self->size = 0;
    return tx_channel_send(self->wire->out, self->piece, size, tx_now() + self->wire->patience);
}

static tx_status put(sender *const self, const uint8_t *data, size_t size)
{
    while (size) {
        const size_t room = PIECE_BYTES - self->size, step = size < room ? size : room;
        memcpy(self->piece + self->size, data, step);
        self->size += step;
        data += step;
        size -= step;
        if (self->size == PIECE_BYTES)
            TX_TRY(flush(self));
    }
    return TX_OK;
}

tx_status tx_wire_send(const tx_wire *const wire, const tx_message *const messages, const size_t count)
{
    sender self;
    self.wire = wire;
    self.size = 0;
    for (const tx_message *message = messages; message < messages + count; message++) {
        uint8_t bytes[HEADING_BYTES];
        tx_heading heading = {.size = message->size};
        memcpy(heading.tag, message->tag, TAG_BYTES);
        walk_heading(&(tx_codec){.mode = TX_WRITE, .data = bytes, .size = sizeof bytes}, &heading);
        TX_TRY(put(&self, bytes, sizeof bytes));
        TX_TRY(put(&self, message->data, message->size));
    }
    return flush(&self);
}

tx_status tx_wire_receive(const tx_wire *const wire, void *const data, const size_t size)
{
    for (size_t at = 0; at < size; at += PIECE_BYTES) {
        const size_t step = size - at < PIECE_BYTES ? size - at : PIECE_BYTES;
        TX_TRY(tx_channel_receive(wire->in, (uint8_t *)data + at, step, tx_now() + wire->patience));
    }
    return TX_OK;
}

tx_status tx_wire_receive_heading(const tx_wire *const wire, tx_heading *const out)
{
    uint8_t bytes[HEADING_BYTES];
    *out = (tx_heading){0};
    TX_TRY(tx_wire_receive(wire, bytes, sizeof bytes));
    walk_heading(&(tx_codec){.mode = TX_READ, .data = bytes, .size = sizeof bytes}, out);
    return TX_OK;
}

tx_status tx_wire_receive_body(const tx_wire *const wire, const tx_heading *const heading,
                               const uint64_t limit, tx_bytes *const out)
{
    *out = (tx_bytes){0};
    if (heading->size > limit)
        return TX_INVALID;
    if (heading->size < SIZE_MAX)
        *out = (tx_bytes){malloc((size_t)heading->size + 1), (size_t)heading->size};
    if (out->data)
        return tx_wire_receive(wire, out->data, out->size);
    uint8_t piece[PIECE_BYTES];
    for (uint64_t left = heading->size; left > 0;) {
        const size_t step = left < sizeof piece ? (size_t)left : sizeof piece;
        TX_TRY(tx_wire_receive(wire, piece, step));
        left -= step;
    }
    return TX_NO_MEMORY;
}

tx_status tx_wire_expect(const tx_wire *const wire, const char *const tag, const uint64_t limit,
                         tx_bytes *const out)
{
    tx_heading heading;
    *out = (tx_bytes){0};
    TX_TRY(tx_wire_receive_heading(wire, &heading));
    return tx_heading_is(&heading, tag) ? tx_wire_receive_body(wire, &heading, limit, out) : TX_INVALID;
}

bool tx_heading_is(const tx_heading *const heading, const char *const tag)
{
    return memcmp(heading->tag, tag, TAG_BYTES) == 0;
}
