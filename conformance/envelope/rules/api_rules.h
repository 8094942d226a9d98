/* The tables of rules. */
#ifndef TX_API_RULES_H
#define TX_API_RULES_H

#include "conformance/envelope/rules/rules.h"

/* The rules of the device's API, for lookups in one shader stage. */
tx_rules tx_api_rules(const tx_limits *limits, tx_shader_stage stage, tx_profile profile);

/* Replaces those of the TX_STAGE_BITs that texact's own shader or kernel did. */
void tx_rules_take_over(tx_rules *rules, uint32_t own_stages);

/* Permits a waiver's fault. */
void tx_rules_waive(tx_rules *rules, tx_waiver waiver);

/* A sentence on the waiver, or NULL if it is not for this API or this vendor. It is static. */
const char *tx_waiver_text(tx_waiver waiver, const tx_limits *limits);

#endif
