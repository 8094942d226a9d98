/* A random case while its settings are being chosen. */
#ifndef TX_DRAFT_H
#define TX_DRAFT_H

#include "conformance/case/state.h"
#include "conformance/catalogue/catalogue.h"
#include "conformance/hunt/coverage.h"

typedef struct tx_draft {
    tx_case test; /* a scene or a pyramid is whole; a lookup case has one lookup */
    /* For the lookups that are yet to be made. */
    tx_lookup_recipe recipe;
    bool basic; /* it must keep to what every device has */
    bool paths; /* it may have TX_PATH_FEATURES */
} tx_draft;

/* Sets one element of a field, unless the case would not be valid with it. Returns whether it did. */
bool tx_draft_set(tx_draft *draft, const tx_field *field, void *holder, int32_t index, double value);

/* The recipe's source of LOD, or the nearest one that the case's state allows. */
tx_lods tx_draft_lods(const tx_draft *draft);

/* The parts whose settings count: in a scene, only the target and the last draw. Returns how many. */
#define TX_MAX_DRAFT_PARTS 4
size_t tx_draft_parts(const tx_draft *draft, tx_state_part out[TX_MAX_DRAFT_PARTS]);

bool tx_draft_may_use(const tx_draft *draft, const tx_field *field);

/* Whether the coverage records a field, and if so whether by its value or only by whether it is used. */
bool tx_field_is_a_setting(const tx_field *field);
bool tx_field_counts_by_value(const tx_field *field);

/* Whether the device has yet to show that it skips the format, in a texture or as a target. */
bool tx_format_is_worth_drafting(const tx_coverage *coverage, tx_format format, bool as_target);

/* 1, or less for a case in which one setting keeps another from having any effect. */
double tx_draft_sharpness(const tx_draft *draft);

void tx_draft_settings(const tx_draft *draft, tx_settings *out);

#endif
