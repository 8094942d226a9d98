#include "conformance/envelope/rules/api_rules.h"
#include "conformance/envelope/rules/leeway.h"

/* Takes strict rules some of the way to the legal ones. */
static void lose_bits(tx_rules *const rules, const tx_rules *const legal,
                      const int32_t lost[TX_QUANTITY_COUNT])
{
    const int32_t all = TX_STRICT_BITS - TX_LEGAL_BITS;
    tx_position_rules *const position = &rules->position;
    position->linear_step =
        tx_min(ldexp(position->linear_step, lost[TX_QUANTITY_SUBTEXEL]), legal->position.linear_step);
    position->nearest_step = ldexp(position->nearest_step, lost[TX_QUANTITY_SUBTEXEL]);
    rules->lod.step = ldexp(rules->lod.step, lost[TX_QUANTITY_LOD]);
    rules->raster.subpixel_step = ldexp(rules->raster.subpixel_step, lost[TX_QUANTITY_SUBPIXEL]);
    rules->raster.snaps_to_nearest = lost[TX_QUANTITY_SUBPIXEL] == 0;
    if (lost[TX_QUANTITY_SUBTEXEL] == all)
        rules->position = legal->position;
    if (lost[TX_QUANTITY_LOD] == all)
        rules->lod = legal->lod;
    if (lost[TX_QUANTITY_ARITHMETIC]) {
        rules->arithmetic = legal->arithmetic;
        rules->decoding = legal->decoding;
    }
}

tx_rules tx_rules_for(const tx_limits *const limits, const uint32_t own_stages, const tx_shader_stage stage,
                      const tx_tolerance *const tolerance)
{
    tx_rules rules = tx_api_rules(limits, stage, tolerance->profile);
    if (tolerance->profile == TX_PROFILE_STRICT) {
        const tx_rules legal = tx_api_rules(limits, stage, TX_PROFILE_LEGAL);
        lose_bits(&rules, &legal, tolerance->bits_lost);
    }
    if (tolerance->withheld) {
        const tx_rules strict = tx_api_rules(limits, stage, TX_PROFILE_STRICT);
        tx_rules_withhold(&rules, &strict, tolerance->withheld);
    }
    rules.arithmetic.coord_error = ldexp(rules.arithmetic.coord_error, -tolerance->coord_bits_kept);
    tx_rules_waive(&rules, tolerance->waiver);
    tx_rules_take_over(&rules, own_stages);
    return rules;
}
