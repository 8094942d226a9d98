/* Lookups on cl_khr_mipmap_image's images, where the driver chooses the LOD and blends the levels. */
#include "drivers/opencl/opencl_device.h"

#include <CL/cl_ext.h>

bool cl_mips_suit(const tx_device *const device, const tx_case *const test)
{
    const tx_sampler *const sampler = &test->map.sampler;
    if (!device->create_mip_sampler || test->kind != TX_CASE_LOOKUP || test->read.operation != TX_OP_SAMPLE ||
        (tx_case_features(test) & ~(uint64_t)TX_FEATURE_FORMATS))
        return false;
    const tx_binding binding = tx_binding_make(test->map.texture, sampler, NULL);
    /* The extension has one filter and no bias, and does not say how a LOD clamp is passed as an integer
     * property. */
    bool suits = (sampler->mip == TX_MIP_NEAREST || sampler->mip == TX_MIP_LINEAR) &&
                 binding.last > binding.base && sampler->mag == sampler->min && sampler->lod_bias == 0 &&
                 sampler->min_lod <= 0 && sampler->max_lod >= (float)(binding.last - binding.base);
    for (size_t i = 0; i < test->lookup_count && suits; i++)
        suits = test->lookups[i].bias == 0;
    return suits;
}

static tx_status upload_chain(tx_device *const device, const tx_binding *const binding, cl_mem *const out,
                              tx_error *const error)
{
    const tx_texture *const texture = binding->texture;
    const cl_image_format layout = cl_format_of(texture->format);
    cl_image_desc desc = cl_describe_image(texture->type, texture->levels[binding->base].size);
    desc.num_mip_levels = (cl_uint)(binding->last - binding->base + 1);
    cl_int code;
    *out = clCreateImage(device->context, CL_MEM_READ_ONLY, &layout, &desc, NULL, &code);
    TX_TRY(cl_keep(device, *out, code, error));
    for (int32_t k = binding->base; k <= binding->last; k++) {
        const tx_level *const level = &texture->levels[k];
        const size_t region[3] = {(size_t)level->size[0], (size_t)level->size[1], (size_t)level->size[2]};
        /* The level is the coordinate after the image's last. */
        size_t origin[4] = {0};
        origin[tx_texture_coords(texture->type)] = (size_t)(k - binding->base);
        CL_TRY("writing a level", clEnqueueWriteImage(device->queue, *out, CL_TRUE, origin, region, 0, 0,
                                                      level->texels, 0, NULL, NULL));
    }
    return TX_OK;
}

tx_status cl_mips_read(tx_device *const device, const cl_map *const map, cl_mem lookups,
                       tx_error *const error)
{
    const tx_sampler *const state = &map->binding.sampler;
    cl_mem image;
    TX_TRY(upload_chain(device, &map->binding, &image, error));
    const cl_sampler_properties properties[] = {
        CL_SAMPLER_NORMALIZED_COORDS,
        CL_TRUE,
        CL_SAMPLER_ADDRESSING_MODE,
        cl_addressing_of(state->wrap[0]),
        CL_SAMPLER_FILTER_MODE,
        state->min == TX_FILTER_LINEAR ? CL_FILTER_LINEAR : CL_FILTER_NEAREST,
        CL_SAMPLER_MIP_FILTER_MODE_KHR,
        state->mip == TX_MIP_LINEAR ? CL_FILTER_LINEAR : CL_FILTER_NEAREST,
        0};
    cl_int code;
    cl_sampler sampler = device->create_mip_sampler(device->context, properties, &code);
    CL_TRY("creating a mip sampler", code);
    const tx_status status = cl_launch(
        device, CL_PART_MIPMAPPED, map->binding.texture, "read_mips", map->count, 1,
        (const cl_argument[]){
            CL_ARGUMENT(image), CL_ARGUMENT(sampler), CL_ARGUMENT(lookups), CL_ARGUMENT(map->sums), {0}},
        error);
    clFinish(device->queue);
    clReleaseSampler(sampler);
    return status;
}
