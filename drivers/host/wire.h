/* Messages on a channel: a tag of four letters, a 64-bit size, and so many bytes. docs/protocol.md defines
 * them. */
#ifndef TX_WIRE_H
#define TX_WIRE_H

#include "util/os/process.h"

typedef struct tx_wire {
    tx_handle in, out;
    double patience; /* seconds that the other end may go without moving a byte */
} tx_wire;

typedef struct tx_message {
    const char *tag;
    const void *data;
    size_t size;
} tx_message;

typedef struct tx_heading {
    char tag[5];
    uint64_t size;
} tx_heading;

/* All fail as tx_channel_send does. */
tx_status tx_wire_send(const tx_wire *wire, const tx_message *messages, size_t count);
tx_status tx_wire_receive(const tx_wire *wire, void *data, size_t size);
tx_status tx_wire_receive_heading(const tx_wire *wire, tx_heading *out);

/* The bytes that follow a heading. Gives TX_INVALID if they are over the limit, and after passing over them
 * TX_NO_MEMORY if there is no room. The caller frees them whatever this returns. */
tx_status tx_wire_receive_body(const tx_wire *wire, const tx_heading *heading, uint64_t limit, tx_bytes *out);

/* The same for a whole message, which must have the tag. */
tx_status tx_wire_expect(const tx_wire *wire, const char *tag, uint64_t limit, tx_bytes *out);

bool tx_heading_is(const tx_heading *heading, const char *tag);

#endif
