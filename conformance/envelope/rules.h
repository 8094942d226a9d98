/* The freedoms that a device is given. docs/envelopes.md states the source of each. None depends on a
 * case or on a driver's name. */
#ifndef TX_RULES_H
#define TX_RULES_H

#include <texact/device.h>

typedef enum tx_profile {
    TX_PROFILE_STRICT, /* what good desktop hardware achieves; never wider than legal */
    TX_PROFILE_LEGAL,  /* the specification, and our policy where it gives no figure */
    /* Legal, with each policy figure opened so far that what is still outside contradicts the formulas
     * themselves. It only tells a failure's basis. */
    TX_PROFILE_FORMULAS,
} tx_profile;

typedef struct tx_rules {
    tx_api api;
    bool strict;
    uint32_t own_stages;  /* judged as binary32 shader code */
    double relative;      /* the error of one fixed-function operation */
    double linear_step;   /* in texels: the grid that a linear filter's position snaps to */
    double nearest_step;  /* the same before nearest's floor, and for gather */
    double lod_step;      /* in levels: the precision of a LOD and of the mip weight */
    double log_error;     /* more for a LOD from gradients */
    double subpixel_step; /* in pixels */
    double read_codes;    /* the error of converting one normalised texel */
    double srgb_codes;    /* the error of decoding, in encoded codes */
    double filter_codes;  /* the error of each linear stage */
    double store_codes;   /* how far a stored code may be from the real value; 1 is either neighbour */
    double operand_codes; /* the same for a blend's operands and products */
    double resolve_codes;
} tx_rules;

tx_rules tx_rules_for(const tx_limits *limits, uint32_t own_stages, tx_profile profile);

static inline bool tx_rules_are_gl(const tx_rules *const rules)
{
    return rules->api == TX_API_GL || rules->api == TX_API_GLES;
}
/* Only Vulkan says that positions lie on a grid. Elsewhere a step is a distance. */
static inline bool tx_rules_have_grid(const tx_rules *const rules)
{
    return rules->strict || rules->api == TX_API_VULKAN;
}

static inline bool tx_rules_own(const tx_rules *const rules, const tx_stage stage)
{
    return rules->own_stages & TX_STAGE_BIT(stage);
}

/* The rules that shaped a pixel's envelope, from the most particular to the most general. */
typedef enum tx_topic {
    TX_TOPIC_MIP_GENERATION,
    TX_TOPIC_RESOLVE,
    TX_TOPIC_ANISOTROPY,
    TX_TOPIC_QUERY,
    TX_TOPIC_BORDER,
    TX_TOPIC_CUBE_EDGE,
    TX_TOPIC_GATHER,
    TX_TOPIC_DERIVATIVES,
    TX_TOPIC_SCALE,
    TX_TOPIC_LEVEL,
    TX_TOPIC_WRAP,
    TX_TOPIC_FILTER,
    TX_TOPIC_CONVERSION,
    TX_TOPIC_COVERAGE,
    TX_TOPIC_DEPTH,
    TX_TOPIC_BLEND,
    TX_TOPIC_CLIPPING,
    TX_TOPIC_INTERPOLATION,
    TX_TOPIC_STORE,
    TX_TOPIC_COUNT,
} tx_topic;

#define TX_TOPIC_BIT(topic) (1U << (topic))

/* Names the most particular of the topics, with its place in the API's specification. */
void tx_rule_name(tx_api api, uint32_t topics, char *text, size_t size);

#endif
