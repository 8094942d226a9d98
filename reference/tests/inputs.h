/* Seeded inputs, with the hard ones over-represented, and a score against expected values. */
#ifndef TX_INPUTS_H
#define TX_INPUTS_H

#include "reference/tests/oracle.h"
#include "util/random.h"

#include <stddef.h>

/* The same texels for the oracle and for the reference. */
typedef struct twin_texture {
    oracle_texture oracle;
    tx_texture *reference;
} twin_texture;

twin_texture random_texture(tx_random *random, tx_texture_type type, tx_format format);
void twin_destroy(twin_texture *texture);

/* Ordinary, a small dyadic fraction, a denormal, or huge. */
float hard_float(tx_random *random, double range);

tx_sampler random_sampler(tx_random *random, const tx_texture *texture);
tx_lookup random_lookup(tx_random *random, const tx_texture *texture);

typedef struct score {
    size_t values, misrounded;
    double worst_ulp;
} score;

void score_value(score *tally, float expected, float got);

/* Prints the figures, and asserts that at least 99.9% are correctly rounded and none is over 1 ULP. */
void score_require(const score *tally, const char *what, size_t inputs);

/* The sanitised build runs a twentieth of each loop. */
#define ROUNDS(count) ((count) / (SANITIZED ? 20 : 1))

#endif
