/* Sends a remote device its cases before they are due, so that it never waits for the link. Neither does
 * anything for another kind of device. */
#ifndef TX_LOOKAHEAD_H
#define TX_LOOKAHEAD_H

#include "run/scheduling/execution.h"

/* The case at `index` and those soon after it. Only the thread that has the device may call it. */
void tx_send_cases_ahead(const tx_plan *plan, tx_device_job *job, const tx_tested_device *device,
                         size_t index);

void tx_send_probe_ahead(const tx_tested_device *device);

#endif
