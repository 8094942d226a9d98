/* Linux seldom refuses an allocation: it kills the process later. So a large case is weighed first. */
#ifndef TX_MEMORY_H
#define TX_MEMORY_H

#include <texact/case.h>

/* Gives TX_NO_MEMORY if the case needs more than the machine, or this process's control group, has free. */
tx_status tx_check_memory(const tx_case *test, tx_error *error);

#endif
