/* The rules of a specification that an envelope rests on. */
#ifndef TX_CLAUSE_H
#define TX_CLAUSE_H

#include <texact/device.h>

/* The rules that shaped a pixel's envelope, from the most particular to the most general. */
typedef enum tx_clause {
    TX_CLAUSE_MIP_GENERATION,
    TX_CLAUSE_ALPHA_TO_COVERAGE,
    TX_CLAUSE_LOCATION,
    TX_CLAUSE_ADVANCED_BLEND,
    TX_CLAUSE_RESOLVE,
    TX_CLAUSE_EXTENT,
    TX_CLAUSE_COMPARE,
    TX_CLAUSE_MIN_MAX,
    TX_CLAUSE_ANISOTROPY,
    TX_CLAUSE_QUERY,
    TX_CLAUSE_BORDER,
    TX_CLAUSE_CUBE_EDGE,
    TX_CLAUSE_GATHER,
    TX_CLAUSE_DERIVATIVES,
    TX_CLAUSE_SCALE,
    TX_CLAUSE_LEVEL,
    TX_CLAUSE_WRAP,
    TX_CLAUSE_FILTER,
    TX_CLAUSE_SWIZZLE,
    TX_CLAUSE_COMPRESSION,
    TX_CLAUSE_CONVERSION,
    TX_CLAUSE_COVERAGE,
    TX_CLAUSE_DEPTH,
    TX_CLAUSE_BLEND,
    TX_CLAUSE_CLIPPING,
    TX_CLAUSE_INTERPOLATION,
    TX_CLAUSE_STORE,
    TX_CLAUSE_COUNT,
} tx_clause;

#define TX_CLAUSE_BIT(clause) (1U << (clause))

/* The clause whose name begins a rule, as "wrapping" does; or TX_CLAUSE_COUNT. */
tx_clause tx_clause_about(const char *what);

/* Names the most particular of the clauses, with its place in the API's specification. */
void tx_rule_name(tx_api api, uint32_t clauses, char *text, size_t size);

#endif
