/* Which cases a baseline was written from. A skip is a loss only if the case has run before. */
#ifndef TX_ROSTER_H
#define TX_ROSTER_H

#include "conformance/catalogue/catalogue.h"

#include <jansson.h>
#include <stdio.h>

#define TX_ROSTER_KEY "cases run:"

/* A roster is a JSON object used as a set of words. A word is "smoke", "core" or "all", with the catalogue's
 * edition after a hyphen unless that is 1, or the start of the digest of a case's name, and may have
 * "DEVICE/" before it. Below, a `device` of "" means every device. */

/* Adds the words of a comment, after its key. */
void tx_roster_read(json_t *roster, const char *words);

bool tx_roster_has(const json_t *roster, const tx_catalogue *catalogue, const char *device, const char *name);

/* Adds a case, unless it is there. Returns whether it was new. */
bool tx_roster_add(json_t *roster, const tx_catalogue *catalogue, const char *device, const char *name);

/* Where a device has all the cases of a set, puts the set's word in place of theirs. */
void tx_roster_shorten(json_t *roster, const tx_catalogue *catalogue, const char *device);

/* Prints the comment lines, if there are any words. */
void tx_roster_print(FILE *stream, json_t *roster);

#endif
