/* A case's exact image. */
#ifndef TX_EXACT_H
#define TX_EXACT_H

#include <texact/case.h>

/* Makes a new image on up to `threads` threads; their number changes no bit. */
tx_status tx_case_exact(const tx_case *test, int32_t threads, tx_image *out, tx_error *error);

#endif
