/* What a device says about itself, and what it gives back for a case. */
#ifndef TEXACT_DEVICE_H
#define TEXACT_DEVICE_H

#include <texact/case.h>

/* Whose rules a device is judged by. */
typedef enum tx_api { TX_API_VULKAN, TX_API_GL, TX_API_GLES, TX_API_OPENCL, TX_API_COUNT } tx_api;

/* Advertised precisions. Zero means that the API has no such query. */
typedef struct tx_limits {
    tx_api api;
    int32_t subtexel_bits, mip_bits, subpixel_bits;
} tx_limits;

typedef struct tx_device_info {
    char name[64]; /* short, such as "llvmpipe": the part of the id after the colon */
    char renderer[256], driver[256], api_version[128];
    bool software, simulated;
    tx_limits limits;
} tx_device_info;

typedef enum tx_stage {
    TX_STAGE_ADDRESS,
    TX_STAGE_FILTER,
    TX_STAGE_LOD,
    TX_STAGE_MIP_BLEND,
    TX_STAGE_MIP_GENERATION,
    TX_STAGE_COVERAGE,
    TX_STAGE_INTERPOLATION,
    TX_STAGE_DEPTH,
    TX_STAGE_BLEND,
    TX_STAGE_RESOLVE,
    TX_STAGE_COUNT,
} tx_stage;

#define TX_STAGE_BIT(stage) (1U << (stage))

typedef struct tx_outcome {
    tx_image image;
    uint32_t own_stages;       /* TX_STAGE_BITs of what texact's shader or kernel did, not the driver */
    bool has_sample_positions; /* else a multisampled target has the standard ones */
    float sample_positions[16][2];
} tx_outcome;

/* Anything that can run a case, into a new image that the caller destroys. */
typedef struct tx_runner {
    tx_status (*run)(void *context, const tx_case *test, tx_outcome *out, tx_error *error);
    void *context;
    tx_limits limits;
} tx_runner;

/* The TX_STAGE_BITs that can affect a case's image. */
uint32_t tx_case_stages(const tx_case *test);

#endif
