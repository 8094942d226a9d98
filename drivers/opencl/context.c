/* Platforms, the context, programs and memory. */
#include "drivers/opencl/opencl_device.h"
#include "util/embedded.h"

#include <stdio.h>
#include <stdlib.h>

#define MAX_PLATFORMS 32
#define MAX_DEVICES 64

tx_status cl_open(const tx_open_params *const params, int32_t *const count, tx_device_info *const info,
                  tx_device **const out, tx_error *const error)
{
    cl_platform_id platforms[MAX_PLATFORMS];
    cl_device_id devices[MAX_DEVICES];
    cl_uint platform_count = 0;
    if (clGetPlatformIDs(MAX_PLATFORMS, platforms, &platform_count) != CL_SUCCESS)
        platform_count = 0;
    for (cl_uint i = 0; i < platform_count && i < MAX_PLATFORMS && *count < MAX_DEVICES; i++) {
        cl_uint found = 0;
        if (clGetDeviceIDs(platforms[i], CL_DEVICE_TYPE_ALL, (cl_uint)(MAX_DEVICES - *count),
                           devices + *count, &found) == CL_SUCCESS)
            *count = tx_imin(MAX_DEVICES, *count + (int32_t)found);
    }
    if (params->index >= *count)
        return TX_LACKS(error, "no OpenCL platform has a device");
    tx_device *const device = *out = calloc(1, sizeof *device);
    if (!device)
        return TX_OUT_OF_MEMORY(error);
    device->id = devices[params->index];
    cl_describe(device, info);
    cl_bool images = CL_FALSE, compiler = CL_FALSE;
    CL_TRY("asking for a compiler",
           clGetDeviceInfo(device->id, CL_DEVICE_COMPILER_AVAILABLE, sizeof compiler, &compiler, NULL));
    if (!compiler)
        return TX_LACKS(error, "it has no compiler");
    CL_TRY("asking for image support",
           clGetDeviceInfo(device->id, CL_DEVICE_IMAGE_SUPPORT, sizeof images, &images, NULL));
    if (!images)
        return TX_LACKS(error, "it has no image support");
    cl_int code;
    device->context = clCreateContext(NULL, 1, &device->id, NULL, NULL, &code);
    CL_TRY("creating the context", code);
    device->queue = clCreateCommandQueue(device->context, device->id, 0, &code);
    CL_TRY("creating the queue", code);
    return TX_OK;
}

void cl_close(tx_device *const device)
{
    cl_release(device, 0);
    for (int i = 0; i < CL_PART_COUNT * CL_VARIANTS; i++)
        if (device->programs[i % CL_PART_COUNT][i / CL_PART_COUNT])
            clReleaseProgram(device->programs[i % CL_PART_COUNT][i / CL_PART_COUNT]);
    for (int i = 0; i < 4 * TX_WRAP_COUNT; i++)
        if (device->samplers[i & 1][(i >> 1) & 1][i >> 2])
            clReleaseSampler(device->samplers[i & 1][(i >> 1) & 1][i >> 2]);
    if (device->queue)
        clReleaseCommandQueue(device->queue);
    if (device->context)
        clReleaseContext(device->context);
    free(device->objects);
    free(device);
}

static tx_status build(const tx_device *const device, const cl_part part, const int variant,
                       cl_program *const out, tx_error *const error)
{
    static const char *const PARTS[] = {"PLAN", "RASTER", "SAMPLE", "FETCH", "REDUCE", "MIPMAPPED"};
    const char *const standard = part != CL_PART_MIPMAPPED    ? ""
                                 : device->major_version >= 3 ? " -cl-std=CL3.0"
                                                              : " -cl-std=CL2.0";
    const char *sources[] = {
        tx_embedded_find(tx_opencl_files, "plan.cl")->data,
        tx_embedded_find(tx_opencl_files, part == CL_PART_RASTER ? "raster.cl" : "read.cl")->data};
    char options[96];
    snprintf(options, sizeof options, "-D%s -DTYPE=%d -DNUMBERS=%d -DMAX_LEVELS=%d%s", PARTS[part],
             variant % TX_TEXTURE_TYPE_COUNT, variant / TX_TEXTURE_TYPE_COUNT, TX_MAX_LEVELS, standard);
    cl_int code;
    *out = clCreateProgramWithSource(device->context, TX_COUNT(sources), sources, NULL, &code);
    CL_TRY("creating a program", code);
    code = clBuildProgram(*out, 1, &device->id, options, NULL, NULL);
    if (code == CL_SUCCESS)
        return TX_OK;
    char log[16384] = "";
    clGetProgramBuildInfo(*out, device->id, CL_PROGRAM_BUILD_LOG, sizeof log, log, NULL);
    return TX_FAIL(error, TX_DEVICE_ERROR, "OpenCL error %d while building the %s kernels: %s", code,
                   PARTS[part], log);
}

tx_status cl_launch(tx_device *const device, const cl_part part, const tx_texture *const reads,
                    const char *const name, const size_t width, const size_t height,
                    const cl_argument *const arguments, tx_error *const error)
{
    const int numbers = reads && tx_format_is_integer(reads->format)
                            ? 1 + (tx_format_describe(reads->format)->encoding == TX_ENCODING_SINT)
                            : 0;
    const int variant = reads ? (int)reads->type + numbers * TX_TEXTURE_TYPE_COUNT : 0;
    cl_program *const program = &device->programs[part][variant];
    if (!*program)
        TX_TRY(build(device, part, variant, program, error));
    cl_int code;
    cl_kernel kernel = clCreateKernel(*program, name, &code);
    CL_TRY("creating a kernel", code);
    for (cl_uint i = 0; arguments[i].size && code == CL_SUCCESS; i++)
        code = clSetKernelArg(kernel, i, arguments[i].size, arguments[i].value);
    size_t widest = 0;
    if (code == CL_SUCCESS)
        code = clGetKernelWorkGroupInfo(kernel, device->id, CL_KERNEL_WORK_GROUP_SIZE, sizeof widest, &widest,
                                        NULL);
    /* CPU drivers compile again for each group size that they choose, so two fixed ones serve all. */
    const size_t global[2] = {width, height}, group[2] = {width % 16 || widest < 16 ? 1 : 16, 1};
    if (code == CL_SUCCESS)
        code = clEnqueueNDRangeKernel(device->queue, kernel, 2, NULL, global, group, 0, NULL, NULL);
    clReleaseKernel(kernel);
    return code == CL_SUCCESS
               ? TX_OK
               : TX_FAIL(error, cl_status_of(code), "OpenCL error %d while launching %s", code, name);
}

tx_status cl_keep(tx_device *const device, cl_mem object, const cl_int code, tx_error *const error)
{
    CL_TRY("allocating memory", code);
    cl_mem *const grown = realloc(device->objects, (device->object_count + 1) * sizeof(cl_mem));
    if (!grown) {
        clReleaseMemObject(object);
        return TX_OUT_OF_MEMORY(error);
    }
    device->objects = grown;
    grown[device->object_count++] = object;
    return TX_OK;
}

tx_status cl_check_size(const tx_device *const device, const size_t bytes, tx_error *const error)
{
    cl_ulong largest = 0;
    CL_TRY("asking for the largest buffer",
           clGetDeviceInfo(device->id, CL_DEVICE_MAX_MEM_ALLOC_SIZE, sizeof largest, &largest, NULL));
    return bytes > largest ? TX_LACKS(error, "objects of %zu bytes (CL_DEVICE_MAX_MEM_ALLOC_SIZE)", bytes)
                           : TX_OK;
}

tx_status cl_new_buffer(tx_device *const device, const size_t size, const void *const data, cl_mem *const out,
                        tx_error *const error)
{
    TX_TRY(cl_check_size(device, size, error));
    void *const zeros = data ? NULL : calloc(size, 1);
    if (!data && !zeros)
        return TX_OUT_OF_MEMORY(error);
    cl_int code;
    *out = clCreateBuffer(device->context, CL_MEM_COPY_HOST_PTR, size, data ? (void *)data : zeros, &code);
    free(zeros);
    return cl_keep(device, *out, code, error);
}

void cl_release(tx_device *const device, const size_t kept)
{
    if (device->queue)
        clFinish(device->queue);
    while (device->object_count > kept)
        clReleaseMemObject(device->objects[--device->object_count]);
}
