/* Takes over the results of a run that was cut short. */
#ifndef TX_RESUME_H
#define TX_RESUME_H

#include "run/scheduling/scheduler.h"

/* Adds those in the plan's folder, gated anew. Fails unless they are of this same run. */
tx_status tx_resume(const tx_plan *plan, tx_results *results, tx_error *error);

#endif
