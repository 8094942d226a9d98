/* All that the legal rules permit beyond the strict ones, in parts that a person would name. */
#ifndef TX_LEEWAY_H
#define TX_LEEWAY_H

#include "conformance/envelope/rules/rules.h"

typedef struct tx_leeway {
    const char *kind, *text;
    tx_stage stage;
    const char *measure; /* of a shortfall that it would be behind, or NULL */
    struct {
        size_t offset, size;
    } fields[6]; /* of tx_rules; the rest have no size */
} tx_leeway;

/* The widest come first. There are fewer than 32. */
extern const tx_leeway tx_leeways[];
extern const size_t tx_leeway_count;

/* Makes some of them strict again. `withheld` has a bit for each. */
void tx_rules_withhold(tx_rules *rules, const tx_rules *strict, uint32_t withheld);

#endif
