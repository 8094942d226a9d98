/* A case's texels and lookups as NumPy arrays, for a script that knows no texture format. docs/renderers.md
 * defines them. */
#ifndef TX_CASE_ARRAYS_H
#define TX_CASE_ARRAYS_H

#include "conformance/files/output.h"

#include <texact/case.h>

/* Decodes any of the case's textures that are still deferred. */
tx_status tx_case_write_arrays(const tx_guard *guard, const char *folder, const tx_case *test,
                               tx_error *error);

#endif
