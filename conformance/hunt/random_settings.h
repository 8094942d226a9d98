/* Chooses the rows of the state tables for a random case. */
#ifndef TX_RANDOM_SETTINGS_H
#define TX_RANDOM_SETTINGS_H

#include "conformance/hunt/draft.h"
#include "util/random.h"

/* Draws each setting on its own. A value stays only if the case is still valid with it. */
void tx_shuffle_settings(tx_draft *draft, tx_random *random);

/* Tries other values for one setting after another, and keeps those that make the case newer. Returns its
 * worth: what it would add to the coverage, times the chance that it will. */
double tx_improve_settings(tx_draft *draft, const tx_coverage *coverage, tx_random *random);

#endif
