/* What a case uses, as words: "type=cube", "wrap=repeat", "anisotropy". docs/driver-bugs.md lists them. */
#ifndef TX_TRAITS_H
#define TX_TRAITS_H

#include "conformance/case/state.h"

#include <texact/case.h>

typedef struct tx_traits {
    char words[2048]; /* each has a space on both sides */
} tx_traits;

void tx_traits_of(const tx_case *test, tx_traits *out);

/* A case has these traits if any one of its lookups has. */
#define TX_LOOKUP_TRAIT_COUNT 5
bool tx_lookup_has_trait(const tx_case *test, const tx_lookup *lookup, size_t trait);

/* The number of words that only one of them has. */
size_t tx_traits_distance(const tx_traits *a, const tx_traits *b);

/* `wanted` is words with spaces between. All must be there, except that one after ! must not. Of "key=a|b",
 * either will do. */
bool tx_traits_match(const tx_traits *traits, const char *wanted);

/* Whether each of the needs is among the words. Those may be globs, and may offer several values. */
bool tx_needs_are_met(const tx_traits *needs, const char *supported);

/* Puts "key=values" in the place of "key=value", or adds it if that is not there. */
void tx_needs_widen(tx_traits *needs, const char *key, const char *value, const char *values);

/* The traits that are neither a default nor implied by others. They can be given to tx_traits_match. */
void tx_needs_of(const tx_case *test, tx_traits *out);

/* Whether a failure can need the choice at its default. That of any other is to do without a feature. */
bool tx_field_has_notable_default(const tx_field *field);

#endif
