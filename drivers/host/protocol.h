/* What texact, texact-worker and a driver's process say to each other. docs/protocol.md defines it. Whatever
 * is read is checked, since it may come from another machine. */
#ifndef TX_PROTOCOL_H
#define TX_PROTOCOL_H

#include "drivers/host/attempt.h"
#include "drivers/host/discovery.h"
#include "drivers/host/wire.h"
#include "util/codec.h"

/* Raise it with any change to a message, or to the encoding of a case. */
#define TX_PROTOCOL "1"

#define TX_GREETING_START "texact-worker protocol "
#define TX_OWN_VERSIONS TX_PROTOCOL " of texact " TX_VERSION

/* For any message but a case's data and an image. */
#define TX_MOST_MESSAGE_BYTES ((size_t)32 << 20)

/* What a driver's process learns in opening its device. */
typedef struct tx_opening {
    tx_status status;
    int32_t count;
    tx_device_info info;
    tx_error error;
} tx_opening;

/* Which device is to do something, and how long it may take. */
typedef struct tx_order {
    uint32_t device; /* its place in the list */
    double timeout;
    char name[TX_NAME_SIZE]; /* of the case */
} tx_order;

/* Each is a tx_codec_walk. When reading, start from zeros. */
void tx_walk_opening(tx_codec *io, void *opening);
void tx_walk_order(tx_codec *io, void *order);
void tx_walk_search(tx_codec *io, void *search);
void tx_walk_device_list(tx_codec *io, void *list);
void tx_walk_attempt(tx_codec *io, void *attempt); /* all but its image */

/* Sends a value as one message, and then `next` unless that is NULL. Fails as the wire does, or with
 * TX_NO_MEMORY before anything is sent. */
tx_status tx_send_value(const tx_wire *wire, const char *tag, tx_codec_walk *walk, void *value,
                        const tx_message *next);

/* The value that follows a heading. Gives TX_INVALID if it is not one. */
tx_status tx_receive_value(const tx_wire *wire, const tx_heading *heading, tx_codec_walk *walk, void *value);

/* The case of an order, from its DATA, which is freed. That is empty if there was no room for it. Destroy the
 * case whatever this returns. */
tx_status tx_take_case(const tx_order *order, tx_bytes *data, tx_case *out, tx_error *error);

/* An attempt, with its image if it has one. That is destroyed in sending it. */
tx_status tx_send_attempt(const tx_wire *wire, tx_attempt *attempt);

/* `size` is that of the image which is due, or NULL if none is. */
tx_status tx_receive_attempt(const tx_wire *wire, const tx_heading *heading, const int32_t size[2],
                             tx_attempt *out);

/* Each makes a description safe to use, whoever gave it. */
void tx_device_id_tidy(char id[TX_ID_SIZE]);
void tx_device_info_tidy(tx_device_info *info);

#endif
