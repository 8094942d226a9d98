/* Prints a baseline's text again with some lines taken out and others put in. */
#ifndef TX_BASELINE_EDIT_H
#define TX_BASELINE_EDIT_H

#include "reports/gating/gate.h"

typedef enum tx_line_fate { TX_LINE_KEPT, TX_LINE_REMOVED, TX_ENTRY_KEPT, TX_ENTRY_REMOVED } tx_line_fate;

/* A new entry, or a new size for an old one. */
typedef struct tx_baseline_addition {
    const char *device; /* "" if the name stands as it is */
    const char *name;
    const tx_extent *extent; /* may be NULL, or none */
    int32_t simd_bits;
    int32_t below; /* for a size alone, its entry's line; else 0 */
    tx_gate status;
    const char *cause;
    bool is_lack; /* the cause is the name of what the device lacks */
} tx_baseline_addition;

typedef struct tx_baseline_edit {
    char *text;
    tx_line_fate *fates; /* by line number, from 1 */
    tx_baseline_addition *additions;
    size_t count;
    json_t *roster; /* in place of the text's own */
} tx_baseline_edit;

/* A tx_printer, which uses up the additions. An entry goes below its cause if the text has that, and else at
 * the end. A cause that has lost all its entries goes too. */
void tx_baseline_edit_print(FILE *stream, const void *edit);

#endif
