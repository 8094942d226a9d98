/* The link to a texact-worker, and so to the devices of its machine. Thread-safe. Once it is lost, every call
 * fails with TX_IO and says why. */
#ifndef TX_LINK_H
#define TX_LINK_H

#include "drivers/host/protocol.h"

typedef struct tx_link tx_link;

/* Runs the shell command, and has its worker find the devices. What their drivers print goes to the log.
 * Destroy the link whatever this returns. */
tx_status tx_link_open(const char *command, const tx_device_search *search, tx_driver_log *log,
                       tx_link **link, tx_device_list *out, tx_error *error);

/* Ends the worker, whatever it is doing. */
void tx_link_destroy(tx_link **link);

/* Sends a small case before it is asked for, so that the device need not wait for a round trip. */
void tx_link_send_ahead(tx_link *link, uint32_t device, double timeout, const tx_case *test);

/* With `test` NULL, it ends the driver's process. The caller destroys the attempt's image. */
void tx_link_run(tx_link *link, uint32_t device, double timeout, const tx_case *test, tx_attempt *out);

tx_status tx_link_check(tx_link *link, tx_error *error);

#endif
