/* What a device did with a case. */
#ifndef TX_ATTEMPT_H
#define TX_ATTEMPT_H

#include <texact/device.h>

#define TX_QUOTED_OUTPUT_SIZE 400

typedef struct tx_attempt {
    /* TX_OK, TX_UNSUPPORTED, TX_DEVICE_ERROR and TX_TIMEOUT are the device's doing. Any other is not, and
     * must get it no verdict. */
    tx_status status;
    tx_error cause;
    char driver_output[TX_QUOTED_OUTPUT_SIZE]; /* the end of what the driver printed before it failed */
    tx_outcome outcome;
    double seconds;
    size_t earlier_cases; /* that the same process had run, our own included */
    bool from_file;       /* that another program wrote, in this format */
    tx_format file_format;
} tx_attempt;

static inline bool tx_is_devices_doing(const tx_status status)
{
    return status == TX_OK || status == TX_UNSUPPORTED || status == TX_DEVICE_ERROR || status == TX_TIMEOUT;
}

#endif
