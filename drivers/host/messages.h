/* What passes between texact and a worker. Both ends are one program, so structures cross as they are. */
#ifndef TX_MESSAGES_H
#define TX_MESSAGES_H

#include "util/os/process.h"

#include <texact/device.h>

/* A worker fills this in its notes as it opens the device, so that what was learnt survives a crash there. */
typedef struct tx_hello {
    tx_status status;
    int32_t count;
    tx_device_info info;
    tx_error error;
} tx_hello;

_Static_assert(sizeof(tx_hello) <= TX_NOTES_SIZE, "the notes must hold it");

/* Answers a request, which is a 64-bit size and an encoded case. The pixels follow if the status is TX_OK. */
typedef struct tx_reply {
    tx_status status;
    double seconds;
    tx_outcome outcome;
    tx_error error;
} tx_reply;

#endif
