/* What a device says about itself, and what it gives back for a case. */
#ifndef TEXACT_DEVICE_H
#define TEXACT_DEVICE_H

#include <texact/case.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whose rules a device is judged by. */
typedef enum tx_api {
    TX_API_VULKAN,
    TX_API_GL,
    TX_API_GLES,
    TX_API_OPENCL,
    TX_API_WEBGL,
    TX_API_COUNT
} tx_api;

/* What a device advertises. Zero means that the API has no such query. */
typedef struct tx_limits {
    tx_api api;
    int32_t subtexel_bits, mip_bits, subpixel_bits;
    float max_lod_bias;    /* if 0, any limit from 2 up is accepted */
    bool embedded_profile; /* OpenCL's */
    /* Vulkan's. The first is set if filterMinmaxImageComponentMapping is false. The next two are
     * rgba4OpaqueBlackSwizzled and resolveSrgbFormatAppliesTransferFunction. */
    bool min_max_of_red_only, swizzles_4444_black, resolves_srgb_linearly;
    uint32_t vendor_id;   /* only to name the official suite's waivers; if 0, any may apply */
    uint32_t reserved[5]; /* zeros, so that this can grow without moving what follows it */
} tx_limits;

typedef struct tx_device_info {
    char name[64]; /* short, such as "llvmpipe": the part of the id after the colon */
    char renderer[256], driver[256], api_version[128];
    bool software, simulated;
    tx_limits limits;
    bool virtual_gpu; /* what does its work is unknown, and may be software */
    /* Each of the rest is zero or empty where the driver does not say. */
    char vendor[64];
    uint32_t vendor_id, device_id;
    uint8_t uuid[16];
    char pci_address[16]; /* as in "0000:03:00.0" */
    char driver_version[128];
    char conformance_version[64]; /* of the official suite that the driver claims to have passed */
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

#define TX_NOTED_MAPS 64

typedef struct tx_outcome {
    tx_image image;
    uint32_t own_stages;       /* TX_STAGE_BITs of what texact's shader or kernel did, not the driver */
    bool has_sample_positions; /* else a multisampled target has the standard ones */
    float sample_positions[16][2];
    /* Where one map's stages are texact's and another's the driver's: own_stages for each of the first
     * TX_NOTED_MAPS of tx_case_map. Otherwise own_stages holds for all maps, but for the rule that a
     * rip-map's LOD says nothing of the rest. */
    bool has_map_stages;
    uint32_t own_map_stages[TX_NOTED_MAPS];
} tx_outcome;

/* Anything that can run a case, into a new image that the caller destroys. */
typedef struct tx_runner {
    tx_status (*run)(void *context, const tx_case *test, tx_outcome *out, tx_error *error);
    void *context;
    tx_limits limits;
} tx_runner;

/* The TX_STAGE_BITs that can affect a case's image. */
uint32_t tx_case_stages(const tx_case *test);

/* The TX_STAGE_BITs that texact did for one of the case's maps. */
uint32_t tx_outcome_map_stages(const tx_outcome *outcome, const tx_case *test, tx_api api, size_t map);

#ifdef __cplusplus
}
#endif

#endif
