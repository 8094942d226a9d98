/* Runs an unexpected result again, to tell its reader whether it is steady. It gates either way. */
#ifndef TX_RETRY_H
#define TX_RETRY_H

#include "run/scheduling/scheduler.h"

/* Cases by their places in the plan, in the order that a driver's process ran them. */
typedef struct tx_history {
    const size_t *cases;
    size_t count;
} tx_history;

/* What one thread keeps from retry to retry. The rest starts as zeros. */
typedef struct tx_retrier {
    const tx_plan *plan;
    tx_tested_device *device;
    bool confirmed; /* the device has been shown to depend on earlier cases */
} tx_retrier;

tx_gated tx_gate_record(const tx_gating *gating, const tx_tested_device *device, const tx_record *record);

/* Runs the case in a new process. If its result changes, the record says how; and if it comes back after the
 * cases of `history`, the record's command runs those too. The device must be idle. */
tx_status tx_retry(tx_retrier *retrier, const tx_prepared_case *prepared, tx_history history,
                   tx_record *record, tx_error *error);

#endif
