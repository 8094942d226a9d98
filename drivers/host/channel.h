/* The socket between texact and a worker. Both ends are one program, so structures cross as they are. */
#ifndef TX_CHANNEL_H
#define TX_CHANNEL_H

#include <texact/device.h>

#define TX_WORKER_SOCKET 3
/* A file in memory, if one could be made. It starts with a tx_hello that the worker fills as it opens the
 * device, so that what was learnt survives a crash there. After that comes what the driver prints. */
#define TX_WORKER_NOTES 4
#define TX_NOTES_OUTPUT_START 4096
#define TX_NO_DEADLINE 0.0

typedef struct tx_hello {
    tx_status status;
    int32_t count;
    tx_device_info info;
    tx_error error;
} tx_hello;

_Static_assert(sizeof(tx_hello) <= TX_NOTES_OUTPUT_START, "the driver's output would overwrite it");

/* Answers a request, which is a 64-bit size and an encoded case. The pixels follow if the status is TX_OK. */
typedef struct tx_reply {
    tx_status status;
    double seconds;
    tx_outcome outcome;
    tx_error error;
} tx_reply;

/* Seconds on a clock that only moves forward. */
double tx_now(void);

/* Makes every wait in this process time out from now on. Safe in a signal handler. */
void tx_channels_interrupt(void);
bool tx_channels_interrupted(void);

/* Both give TX_TIMEOUT at the deadline, and TX_DEVICE_ERROR if the other end has gone. */
tx_status tx_channel_send(int socket, const void *data, size_t size, double deadline);
tx_status tx_channel_receive(int socket, void *data, size_t size, double deadline);

#endif
