/* The OpenCL adapter's shared state. */
#ifndef TX_OPENCL_DEVICE_H
#define TX_OPENCL_DEVICE_H

/* OpenCL 1.2 is enough. Newer calls are made only on devices that have them. */
#define CL_TARGET_OPENCL_VERSION 300
#define CL_USE_DEPRECATED_OPENCL_1_2_APIS

#include "drivers/common/support.h"

#include <CL/cl.h>

static inline tx_status cl_status_of(const cl_int code)
{
    const bool no_room = code == CL_MEM_OBJECT_ALLOCATION_FAILURE || code == CL_OUT_OF_RESOURCES ||
                         code == CL_OUT_OF_HOST_MEMORY;
    return no_room ? TX_NO_MEMORY : TX_DEVICE_ERROR;
}

#define CL_TRY(step, call)                                                                           \
    do {                                                                                             \
        const cl_int cl_code = (call);                                                               \
        if (cl_code != CL_SUCCESS)                                                                   \
            return TX_FAIL(error, cl_status_of(cl_code), "OpenCL error %d while %s", cl_code, step); \
    } while (0)

/* The parts of the kernel source, each built when first needed. */
typedef enum cl_part {
    CL_PART_PLAN,
    CL_PART_RASTER,
    CL_PART_SAMPLE,
    CL_PART_FETCH,
    CL_PART_REDUCE,
    CL_PART_MIPMAPPED,
    CL_PART_COUNT
} cl_part;

/* A kernel that reads images is built for each type of texture, and for floats, unsigned and signed integers.
 */
#define CL_VARIANTS (3 * TX_TEXTURE_TYPE_COUNT)

struct tx_device {
    cl_device_id id;
    int major_version;
    bool embedded, int64;
    /* Only where there are mip images. It is looked up, since a loader for OpenCL 1.2 lacks it. */
    cl_sampler(CL_API_CALL *create_mip_sampler)(cl_context, const cl_sampler_properties *, cl_int *);
    cl_context context;
    cl_command_queue queue;
    cl_program programs[CL_PART_COUNT][CL_VARIANTS];
    cl_sampler samplers[2][2][TX_WRAP_COUNT]; /* by normalisation, filter and wrap */
    cl_mem *objects;                          /* of the current case */
    size_t object_count;
};

tx_status cl_open(const tx_open_params *params, int32_t *count, tx_device_info *info, tx_device **out,
                  tx_error *error);
void cl_close(tx_device *device);

/* Fills `info`, and the device's own record of what it can do. */
void cl_describe(tx_device *device, tx_device_info *info);

cl_image_format cl_format_of(tx_format format);
cl_image_desc cl_describe_image(tx_texture_type type, const int32_t size[3]);
cl_addressing_mode cl_addressing_of(tx_wrap wrap);

/* TX_UNSUPPORTED if one object may not be so large. */
tx_status cl_check_size(const tx_device *device, size_t bytes, tx_error *error);

typedef struct cl_argument {
    size_t size;
    const void *value;
} cl_argument;

#define CL_ARGUMENT(variable)                     \
    {                                             \
        sizeof(__typeof__(variable)), &(variable) \
    }

/* Runs a kernel over width x height items. `reads` is NULL if it reads no image. The arguments end with one
 * of size 0. */
tx_status cl_launch(tx_device *device, cl_part part, const tx_texture *reads, const char *name, size_t width,
                    size_t height, const cl_argument *arguments, tx_error *error);

/* Objects live until cl_release gives back all but the first `kept`. A buffer without `data` is zeroed. */
tx_status cl_keep(tx_device *device, cl_mem object, cl_int code, tx_error *error);
tx_status cl_new_buffer(tx_device *device, size_t size, const void *data, cl_mem *out, tx_error *error);
void cl_release(tx_device *device, size_t kept);

/* A map on the device: an image for each level, uploaded when first read. */
typedef struct cl_map {
    tx_binding binding;
    tx_rip_range range; /* a mip chain is a grid of one row */
    cl_mem images[TX_MAX_LEVELS][TX_MAX_LEVELS];
    cl_mem chooser, plans, needed;
    cl_mem sums;           /* the results of the last cl_map_read */
    int32_t integer_shift; /* integers are read 16 bits at a time, from this one up */
    size_t count;
} cl_map;

/* Checks that the device can sample the map, and makes room for `count` lookups. */
tx_status cl_map_create(tx_device *device, const tx_map *map, const tx_read *read, size_t count, cl_map *out,
                        tx_error *error);

/* Makes the levels below `base` on the device. */
tx_status cl_map_generate(tx_device *device, cl_map *map, int32_t base, tx_reduction reduction,
                          tx_error *error);
tx_status cl_map_read(tx_device *device, cl_map *map, cl_mem lookups, tx_error *error);

/* Whether the driver's own mip images can serve the case; and cl_map_read through one. */
bool cl_mips_suit(const tx_device *device, const tx_case *test);
tx_status cl_mips_read(tx_device *device, const cl_map *map, cl_mem lookups, tx_error *error);

tx_status cl_run_scene(tx_device *device, const tx_scene *scene, tx_image *image, tx_error *error);

#endif
