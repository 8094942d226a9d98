/* Edits that make a case's data plainer: its lookups, formats, types, sizes and vertices. */
#ifndef TX_PLAIN_EDITS_H
#define TX_PLAIN_EDITS_H

#include "conformance/diagnosis/reduce.h"

size_t tx_plain_edit_count(const tx_case *test);

/* A tx_edit. `which` is below that count. */
bool tx_plain_edit(tx_case *test, size_t which, size_t unused);

#endif
