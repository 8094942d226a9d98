/* Gives an OpenCL driver what no driver here has. MOCK_CL is "embedded" for that profile, or "mips" for
 * cl_khr_mipmap_image. Mip images are kept on the host as the extension lays them out, and the reference
 * answers the kernel that reads them, MOCK_CL_LOD_ERROR levels off. So this tests the adapter's calls, and
 * not that kernel. */
#define CL_TARGET_OPENCL_VERSION 300
#include <CL/cl_ext.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <texact/sampler.h>

#define REAL(function) ((__typeof__(function) *)dlsym(dlopen("libOpenCL.so.1", RTLD_NOW), #function))

static cl_mem mip_image, arguments[4];
static tx_texture *texture;
static tx_sampler state;

static bool has_habit(const char *habit)
{
    const char *const chosen = getenv("MOCK_CL");
    return chosen && strcmp(chosen, habit) == 0;
}

cl_int clGetDeviceInfo(cl_device_id device, cl_device_info param_name, size_t param_value_size,
                       void *param_value, size_t *param_value_size_ret)
{
    const char *text = NULL;
    if (param_name == CL_DEVICE_PROFILE && has_habit("embedded"))
        text = "EMBEDDED_PROFILE";
    if (param_name == CL_DEVICE_EXTENSIONS)
        text = has_habit("mips") ? "cl_khr_mipmap_image" : "";
    if (!text)
        return REAL(clGetDeviceInfo)(device, param_name, param_value_size, param_value, param_value_size_ret);
    if (param_value_size_ret)
        *param_value_size_ret = strlen(text) + 1;
    if (param_value)
        snprintf(param_value, param_value_size, "%s", text);
    return CL_SUCCESS;
}

cl_mem clCreateImage(cl_context context, cl_mem_flags flags, const cl_image_format *image_format,
                     const cl_image_desc *image_desc, void *host_ptr, cl_int *errcode_ret)
{
    cl_image_desc plain = *image_desc;
    plain.num_mip_levels = 0;
    cl_mem image = REAL(clCreateImage)(context, flags, image_format, &plain, host_ptr, errcode_ret);
    if (image_desc->num_mip_levels < 2)
        return image;
    const bool layered = plain.image_type == CL_MEM_OBJECT_IMAGE2D_ARRAY,
               deep = plain.image_type == CL_MEM_OBJECT_IMAGE3D;
    tx_texture_desc desc = {TX_TEXTURE_2D,
                            TX_FORMAT_RGBA8,
                            {(int32_t)plain.image_width, (int32_t)plain.image_height,
                             (int32_t)(layered ? plain.image_array_size : plain.image_depth)},
                            (int32_t)image_desc->num_mip_levels};
    if (layered || deep)
        desc.type = layered ? TX_TEXTURE_2D_ARRAY : TX_TEXTURE_3D;
    if (plain.image_type == CL_MEM_OBJECT_IMAGE1D)
        desc.type = TX_TEXTURE_1D;
    if (image_format->image_channel_data_type == CL_FLOAT)
        desc.format = TX_FORMAT_RGBA32F;
    tx_texture_destroy(&texture);
    /* The extension forbids a host pointer with mip levels. */
    if (host_ptr || tx_texture_create(&desc, &texture, NULL) != TX_OK)
        *errcode_ret = CL_INVALID_VALUE;
    return mip_image = image;
}

cl_int clEnqueueWriteImage(cl_command_queue command_queue, cl_mem image, cl_bool blocking_write,
                           const size_t *origin, const size_t *region, size_t input_row_pitch,
                           size_t input_slice_pitch, const void *ptr, cl_uint num_events_in_wait_list,
                           const cl_event *event_wait_list, cl_event *event)
{
    if (image != mip_image)
        return REAL(clEnqueueWriteImage)(command_queue, image, blocking_write, origin, region,
                                         input_row_pitch, input_slice_pitch, ptr, num_events_in_wait_list,
                                         event_wait_list, event);
    const tx_level *level = &texture->levels[origin[texture->type == TX_TEXTURE_1D   ? 1
                                                    : texture->type == TX_TEXTURE_2D ? 2
                                                                                     : 3]];
    for (int i = 0; i < 3; i++)
        if (region[i] != (size_t)level->size[i])
            return CL_INVALID_VALUE;
    memcpy(level->texels, ptr,
           tx_level_texel_count(level) * (size_t)tx_format_describe(texture->format)->bytes);
    return CL_SUCCESS;
}

cl_sampler clCreateSamplerWithProperties(cl_context context, const cl_sampler_properties *sampler_properties,
                                         cl_int *errcode_ret)
{
    state = tx_sampler_defaults();
    for (const cl_sampler_properties *at = sampler_properties; *at; at += 2) {
        if (*at == CL_SAMPLER_FILTER_MODE)
            state.mag = state.min = at[1] == CL_FILTER_LINEAR ? TX_FILTER_LINEAR : TX_FILTER_NEAREST;
        if (*at == CL_SAMPLER_MIP_FILTER_MODE_KHR)
            state.mip = at[1] == CL_FILTER_LINEAR ? TX_MIP_LINEAR : TX_MIP_NEAREST;
        for (int i = 0; i < 3 && *at == CL_SAMPLER_ADDRESSING_MODE && at[1] != CL_ADDRESS_REPEAT; i++)
            state.wrap[i] = at[1] == CL_ADDRESS_MIRRORED_REPEAT ? TX_WRAP_MIRRORED_REPEAT
                            : at[1] == CL_ADDRESS_CLAMP         ? TX_WRAP_CLAMP_TO_BORDER
                                                                : TX_WRAP_CLAMP_TO_EDGE;
    }
    return REAL(clCreateSamplerWithProperties)(context, (const cl_sampler_properties[]){0}, errcode_ret);
}

/* The driver cannot compile reads with a LOD, so they become nothing. */
cl_program clCreateProgramWithSource(cl_context context, cl_uint count, const char **strings,
                                     const size_t *lengths, cl_int *errcode_ret)
{
    const char *sources[8] = {
        "#ifdef MIPMAPPED\n#undef read_imagef\n#define read_imagef(...) (float4)(0.0f)\n#endif\n"};
    (void)lengths;
    memcpy(sources + 1, strings, count * sizeof *strings);
    return REAL(clCreateProgramWithSource)(context, count + 1, sources, NULL, errcode_ret);
}

cl_int clSetKernelArg(cl_kernel kernel, cl_uint arg_index, size_t arg_size, const void *arg_value)
{
    if (arg_index < 4 && arg_size == sizeof(cl_mem))
        memcpy(&arguments[arg_index], arg_value, arg_size);
    return REAL(clSetKernelArg)(kernel, arg_index, arg_size, arg_value);
}

cl_int clEnqueueNDRangeKernel(cl_command_queue command_queue, cl_kernel kernel, cl_uint work_dim,
                              const size_t *global_work_offset, const size_t *global_work_size,
                              const size_t *local_work_size, cl_uint num_events_in_wait_list,
                              const cl_event *event_wait_list, cl_event *event)
{
    char name[32] = "";
    clGetKernelInfo(kernel, CL_KERNEL_FUNCTION_NAME, sizeof name, name, NULL);
    if (strcmp(name, "read_mips") != 0)
        return REAL(clEnqueueNDRangeKernel)(command_queue, kernel, work_dim, global_work_offset,
                                            global_work_size, local_work_size, num_events_in_wait_list,
                                            event_wait_list, event);
    const char *const lod_error = getenv("MOCK_CL_LOD_ERROR");
    state.lod_bias = lod_error ? strtof(lod_error, NULL) : 0;
    for (size_t i = 0; i < global_work_size[0]; i++) {
        /* The kernel's lookup is the first three vectors of the reference's. */
        tx_lookup lookup = {0};
        float kind, result[1][4];
        clEnqueueReadBuffer(command_queue, arguments[2], CL_TRUE, i * 3 * sizeof(float[4]),
                            3 * sizeof(float[4]), &lookup, 0, NULL, NULL);
        memcpy(&kind, &lookup.has_gradients, sizeof kind);
        lookup.has_gradients = kind == 1;
        if (tx_sample(texture, &state, NULL, &lookup, 1, result, NULL) != TX_OK)
            return CL_INVALID_VALUE;
        clEnqueueWriteBuffer(command_queue, arguments[3], CL_TRUE, i * sizeof result, sizeof result, result,
                             0, NULL, NULL);
    }
    mip_image = NULL;
    return CL_SUCCESS;
}
