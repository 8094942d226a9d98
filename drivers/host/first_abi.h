/* Adapters that were compiled for ABI 1. Its structs are the leading parts of today's, so a case is given to
 * one as a copy with the later members left out. */
#ifndef TX_FIRST_ABI_H
#define TX_FIRST_ABI_H

#include <texact/adapter.h>

/* The case must have no tx_feature. */
tx_status tx_first_abi_run(const tx_adapter *adapter, tx_device *device, const tx_case *test,
                           tx_outcome *outcome, tx_error *error);

#endif
