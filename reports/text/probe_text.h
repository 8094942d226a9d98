/* A probe's measurements for a terminal. */
#ifndef TX_PROBE_TEXT_H
#define TX_PROBE_TEXT_H

#include <stdio.h>

/* A tx_printer of the probe's JSON. */
void tx_probe_print(FILE *stream, const void *probe);

#endif
