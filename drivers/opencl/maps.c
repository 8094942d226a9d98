/* Images, samplers, and the passes that read them. */
#include "drivers/common/unit.h"
#include "drivers/opencl/opencl_device.h"

#include <stdlib.h>
#include <string.h>

/* As in plan.cl. */
typedef struct chooser {
    cl_float size[4], last[2], lod_bias, min_lod, max_lod;
    cl_int mag, min, mip, rip_rule, fetch, unused[2];
} chooser;

#define PLAN_BYTES 32

cl_image_format cl_format_of(const tx_format format)
{
    /* By encoding, for 8, 16 and 32 bits. */
    static const cl_channel_type TYPES[TX_ENCODING_SINT + 1][3] = {
        [TX_ENCODING_UNORM] = {CL_UNORM_INT8, CL_UNORM_INT16},
        [TX_ENCODING_SNORM] = {CL_SNORM_INT8, CL_SNORM_INT16},
        [TX_ENCODING_SRGB] = {CL_UNORM_INT8},
        [TX_ENCODING_HALF] = {0, CL_HALF_FLOAT},
        [TX_ENCODING_FLOAT] = {0, 0, CL_FLOAT},
        [TX_ENCODING_UINT] = {CL_UNSIGNED_INT8, CL_UNSIGNED_INT16, CL_UNSIGNED_INT32},
        [TX_ENCODING_SINT] = {CL_SIGNED_INT8, CL_SIGNED_INT16, CL_SIGNED_INT32}};
    /* By whether sRGB, for one to four channels and then for BGRA. */
    static const cl_channel_order ORDERS[2][5] = {{CL_R, CL_RG, 0, CL_RGBA, CL_BGRA},
                                                  {0, 0, CL_sRGB, CL_sRGBA, CL_sBGRA}};
    const tx_format_info *const info = tx_format_describe(format);
    if (format == TX_FORMAT_RGB565)
        return (cl_image_format){CL_RGB, CL_UNORM_SHORT_565};
    if (info->packed || (info->blue_first && info->channels < 4))
        return (cl_image_format){0, 0};
    return (cl_image_format){
        ORDERS[info->encoding == TX_ENCODING_SRGB][info->channels - 1 + info->blue_first],
        TYPES[info->encoding][info->bits[0] / 16]};
}

static const cl_mem_object_type TYPES[] = {
    CL_MEM_OBJECT_IMAGE1D, CL_MEM_OBJECT_IMAGE2D, CL_MEM_OBJECT_IMAGE3D,
    CL_MEM_OBJECT_IMAGE2D_ARRAY, [TX_TEXTURE_1D_ARRAY] = CL_MEM_OBJECT_IMAGE1D_ARRAY};

cl_image_desc cl_describe_image(const tx_texture_type type, const int32_t size[3])
{
    return (cl_image_desc){.image_type = TYPES[type],
                           .image_width = (size_t)size[0],
                           .image_height = (size_t)size[1],
                           .image_depth = type == TX_TEXTURE_3D ? (size_t)size[2] : 1,
                           .image_array_size = tx_texture_is_flat_array(type) ? (size_t)size[2] : 1};
}

cl_addressing_mode cl_addressing_of(const tx_wrap wrap)
{
    static const cl_addressing_mode MODES[] = {CL_ADDRESS_REPEAT, CL_ADDRESS_MIRRORED_REPEAT,
                                               CL_ADDRESS_CLAMP_TO_EDGE, CL_ADDRESS_CLAMP};
    return MODES[wrap];
}

static tx_status require_format(const tx_device *const device, const tx_texture_type type,
                                const tx_format format, const cl_mem_flags use, tx_error *const error)
{
    cl_image_format offered[512];
    cl_uint count = 0;
    const cl_image_format wanted = cl_format_of(format);
    CL_TRY("listing image formats",
           clGetSupportedImageFormats(device->context, use, TYPES[type], TX_COUNT(offered), offered, &count));
    for (cl_uint i = 0; i < count && i < TX_COUNT(offered); i++)
        if (memcmp(&offered[i], &wanted, sizeof wanted) == 0)
            return TX_OK;
    return TX_LACKS(error, "%s %s images", use == CL_MEM_WRITE_ONLY ? "writing" : "reading",
                    tx_format_describe(format)->name);
}

static tx_status check_texture(const tx_device *const device, const tx_texture *const texture,
                               tx_error *const error)
{
    static const cl_device_info LIMITS[2][3] = {
        {CL_DEVICE_IMAGE2D_MAX_WIDTH, CL_DEVICE_IMAGE2D_MAX_HEIGHT, CL_DEVICE_IMAGE_MAX_ARRAY_SIZE},
        {CL_DEVICE_IMAGE3D_MAX_WIDTH, CL_DEVICE_IMAGE3D_MAX_HEIGHT, CL_DEVICE_IMAGE3D_MAX_DEPTH}};
    const int32_t *const size = texture->levels[0].size;
    if (texture->path.level_order)
        return TX_LACKS(error, "an order of levels, since each is an image of its own");
    if (texture->type == TX_TEXTURE_CUBE)
        return TX_LACKS(error, "cube maps");
    if (texture->path.through_buffer && (texture->path.margin || texture->path.row_alignment))
        return TX_LACKS(error, "a row pitch in a copy from a buffer");
    if (texture->fill == TX_FILLED_BY_RENDERING)
        return TX_LACKS(error, "rendering to a texture");
    for (int32_t i = 0; i < 3 && i < tx_texture_coords(texture->type); i++) {
        size_t most = 0;
        CL_TRY(
            "asking for image limits",
            clGetDeviceInfo(device->id, LIMITS[texture->type == TX_TEXTURE_3D][i], sizeof most, &most, NULL));
        if ((size_t)size[i] > most)
            return TX_LACKS(error, "images of %d x %d x %d", size[0], size[1], size[2]);
    }
    TX_TRY(cl_check_size(device,
                         tx_level_texel_count(&texture->levels[0]) *
                             (size_t)tx_format_describe(texture->format)->bytes,
                         error));
    return require_format(device, texture->type, texture->format, CL_MEM_READ_ONLY, error);
}

static tx_status check_sampler(const tx_device *const device, const tx_binding *const binding,
                               tx_error *const error)
{
    const tx_sampler *const sampler = &binding->sampler;
    if (binding->read.operation == TX_OP_GATHER)
        return TX_LACKS(error, "gather");
    if (binding->read.operation == TX_OP_QUERY_LOD)
        return TX_LACKS(error, "the LOD query");
    if (tx_read_has_offset(&binding->read))
        return TX_LACKS(error, "texel offsets");
    if (binding->read.operation == TX_OP_FETCH)
        return TX_OK;
    const bool floats = tx_format_is_float(binding->texture->format);
    if (sampler->unnormalized && sampler->wrap[0] != TX_WRAP_CLAMP_TO_EDGE &&
        sampler->wrap[0] != TX_WRAP_CLAMP_TO_BORDER)
        return TX_LACKS(error, "unnormalized coordinates with repeating");

    if (device->embedded && floats && (sampler->mag == TX_FILTER_LINEAR || sampler->min == TX_FILTER_LINEAR))
        return TX_LACKS(error, "linear filtering of floats, which the embedded profile leaves undefined");
    if (sampler->max_anisotropy > 1)
        return TX_LACKS(error, "anisotropic filtering");
    if (tx_binding_uses_wrap(binding, TX_WRAP_MIRROR_CLAMP_TO_EDGE))
        return TX_LACKS(error, "mirror_clamp_to_edge");
    for (int32_t i = 1; i < binding->axes; i++) {
        /* On an axis of one texel, all modes but the border read the same. */
        const bool moot = binding->texture->levels[0].size[i] == 1 &&
                          !tx_binding_uses_wrap(binding, TX_WRAP_CLAMP_TO_BORDER);
        if (sampler->wrap[i] != sampler->wrap[0] && !moot)
            return TX_LACKS(error, "a different wrap mode on each axis");
    }
    /* The channel order fixes the border: zero in the channels that the format has. */
    for (int32_t c = 0; c < tx_format_describe(binding->texture->format)->channels; c++)
        if (sampler->wrap[0] == TX_WRAP_CLAMP_TO_BORDER && sampler->border[c] != 0)
            return TX_LACKS(error, "a choice of border colour");
    return TX_OK;
}

tx_status cl_map_create(tx_device *const device, const tx_map *const map, const tx_read *const read,
                        const size_t count, cl_map *const out, tx_error *const error)
{
    *out = (cl_map){.binding = tx_binding_make(map->texture, &map->sampler, read), .count = count};
    const tx_binding *const binding = &out->binding;
    const tx_sampler *const sampler = &map->sampler;
    TX_TRY(check_texture(device, map->texture, error));
    TX_TRY(check_sampler(device, binding, error));
    const bool fetch = read->operation == TX_OP_FETCH;
    out->range =
        (tx_rip_range){{binding->base, 0},
                       {sampler->mip == TX_MIP_NONE && !fetch ? 1 : binding->last - binding->base + 1, 1}};
    if (sampler->mip == TX_MIP_RIP)
        out->range = tx_binding_rip_range(binding);
    chooser state = {.last = {(float)out->range.count[0] - 1, (float)out->range.count[1] - 1},
                     .lod_bias = sampler->lod_bias,
                     .min_lod = sampler->min_lod,
                     .max_lod = sampler->max_lod,
                     .mag = fetch ? 0 : (cl_int)sampler->mag,
                     .min = fetch ? 0 : (cl_int)sampler->min,
                     .mip = (cl_int)sampler->mip,
                     .rip_rule = (cl_int)sampler->rip_rule,
                     .fetch = fetch};
    for (int32_t i = 0; i < binding->axes; i++)
        state.size[i] = sampler->unnormalized ? 1 : (float)map->texture->levels[binding->base].size[i];
    TX_TRY(cl_new_buffer(device, sizeof state, &state, &out->chooser, error));
    TX_TRY(cl_new_buffer(device, count * PLAN_BYTES, NULL, &out->plans, error));
    TX_TRY(cl_new_buffer(device, sizeof(cl_int[2][TX_MAX_LEVELS][TX_MAX_LEVELS]), NULL, &out->needed, error));
    return cl_new_buffer(device, count * sizeof(cl_float4), NULL, &out->sums, error);
}

/* Without `texels` the image is for writing. */
static tx_status new_image(tx_device *const device, const tx_texture_type type, const tx_format format,
                           const int32_t size[3], void *const texels, cl_mem *const out,
                           tx_error *const error)
{
    const cl_image_format layout = cl_format_of(format);
    const cl_image_desc desc = cl_describe_image(type, size);
    cl_int code;
    *out =
        clCreateImage(device->context, texels ? CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR : CL_MEM_WRITE_ONLY,
                      &layout, &desc, texels, &code);
    return cl_keep(device, *out, code, error);
}

static tx_status new_empty_level(tx_device *const device, const tx_texture *const texture,
                                 const tx_level *const level, cl_mem *const out, tx_error *const error)
{
    const cl_image_format layout = cl_format_of(texture->format);
    const cl_image_desc desc = cl_describe_image(texture->type, level->size);
    cl_int code;
    *out = clCreateImage(device->context, CL_MEM_READ_ONLY, &layout, &desc, NULL, &code);
    return cl_keep(device, *out, code, error);
}

/* Replaces an uploaded image by one that gets the same texels from a copy or a fill. */
static tx_status refill(tx_device *const device, const tx_texture *const texture, const tx_level *const level,
                        cl_mem *const image, tx_error *const error)
{
    const bool rows_are_layers = texture->type == TX_TEXTURE_1D_ARRAY;
    const size_t origin[3] = {0},
                 region[3] = {(size_t)level->size[0], (size_t)level->size[rows_are_layers ? 2 : 1],
                              rows_are_layers ? 1 : (size_t)level->size[2]};
    cl_mem source = *image;
    float color[4];
    tx_texel_decode(texture->format, level->texels, color);
    TX_TRY(new_empty_level(device, texture, level, image, error));
    CL_TRY("filling an image",
           texture->fill == TX_FILLED_BY_COPY
               ? clEnqueueCopyImage(device->queue, source, *image, origin, origin, region, 0, NULL, NULL)
               : clEnqueueFillImage(device->queue, *image, color, origin, region, 0, NULL, NULL));
    return TX_OK;
}

typedef struct written_image {
    tx_device *device;
    const tx_texture *texture;
    cl_mem image;
} written_image;

static tx_status write_patch(void *const context, const tx_patch *const patch, tx_error *const error)
{
    const written_image *const to = context;
    const bool rows_are_layers = to->texture->type == TX_TEXTURE_1D_ARRAY;
    const bool has_slices = to->texture->type != TX_TEXTURE_1D && to->texture->type != TX_TEXTURE_2D;
    size_t origin[3] = {0}, region[3] = {1, 1, 1};
    for (int i = 0; i < 3 - rows_are_layers; i++) {
        origin[i] = (size_t)patch->origin[i + (i && rows_are_layers)];
        region[i] = (size_t)patch->size[i + (i && rows_are_layers)];
    }
    if (!to->texture->path.through_buffer) {
        CL_TRY("writing an image", clEnqueueWriteImage(to->device->queue, to->image, CL_TRUE, origin, region,
                                                       patch->row_pitch, has_slices ? patch->slice_pitch : 0,
                                                       patch->bytes + patch->first_texel, 0, NULL, NULL));
        return TX_OK;
    }
    cl_mem buffer;
    TX_TRY(cl_new_buffer(to->device, patch->byte_count, patch->bytes, &buffer, error));
    CL_TRY("copying a buffer to an image",
           clEnqueueCopyBufferToImage(to->device->queue, buffer, to->image, patch->first_texel, origin,
                                      region, 0, NULL, NULL));
    return TX_OK;
}

static tx_status write_image(tx_device *const device, const tx_texture *const texture,
                             const tx_level *const level, cl_mem *const out, tx_error *const error)
{
    tx_unit unit = {.texture = *texture};
    unit.texture.levels[0] = *level;
    TX_TRY(new_empty_level(device, texture, level, out, error));
    return tx_each_patch(&unit, 0, TX_ROWS_OF_TEXELS, write_patch, &(written_image){device, texture, *out},
                         error);
}

static tx_status upload(tx_device *const device, cl_map *const map, const int32_t i, const int32_t j,
                        tx_error *const error)
{
    if (map->images[j][i])
        return TX_OK;
    const tx_texture *const texture = map->binding.texture;
    const tx_level *const level = map->binding.sampler.mip == TX_MIP_RIP
                                      ? tx_rip_level(&map->binding, &map->range, i, j)
                                      : &texture->levels[map->binding.base + i];
    if (tx_path_shapes_upload(&texture->path))
        TX_TRY(write_image(device, texture, level, &map->images[j][i], error));
    else
        TX_TRY(new_image(device, texture->type, texture->format, level->size, level->texels,
                         &map->images[j][i], error));
    return texture->fill == TX_FILLED_BY_UPLOAD ? TX_OK
                                                : refill(device, texture, level, &map->images[j][i], error);
}

static tx_status get_sampler(tx_device *const device, const bool normalised, const tx_filter filter,
                             const tx_wrap wrap, cl_sampler *const out, tx_error *const error)
{
    cl_sampler *const kept = &device->samplers[normalised][filter][wrap];
    cl_int code = CL_SUCCESS;
    if (!*kept)
        *kept = clCreateSampler(device->context, normalised, cl_addressing_of(wrap),
                                filter == TX_FILTER_LINEAR ? CL_FILTER_LINEAR : CL_FILTER_NEAREST, &code);
    CL_TRY("creating a sampler", code);
    *out = *kept;
    return TX_OK;
}

static tx_status reduce_level(tx_device *const device, cl_map *const map, const tx_reduction reduction,
                              const int32_t k, uint8_t *const texels, tx_error *const error)
{
    const tx_texture *const texture = map->binding.texture;
    const int32_t *const above = texture->levels[k - 1].size, *const size = texture->levels[k].size;
    const size_t origin[3] = {0}, region[3] = {(size_t)size[0], (size_t)size[1], 1};
    cl_sampler sampler;
    cl_mem slice;
    TX_TRY(get_sampler(device, false, TX_FILTER_NEAREST, TX_WRAP_CLAMP_TO_EDGE, &sampler, error));
    TX_TRY(new_image(device, TX_TEXTURE_2D, texture->format, size, NULL, &slice, error));
    for (int32_t z = 0; z < size[2]; z++) {
        const cl_int4 from = {{above[0], above[1], above[2], reduction == TX_REDUCE_BILINEAR}},
                      to = {{size[0], size[1], size[2], z}};
        TX_TRY(cl_launch(device, CL_PART_REDUCE, texture, "reduce", region[0], region[1],
                         (const cl_argument[]){CL_ARGUMENT(map->images[0][k - 1]),
                                               CL_ARGUMENT(sampler),
                                               CL_ARGUMENT(slice),
                                               CL_ARGUMENT(from),
                                               CL_ARGUMENT(to),
                                               {0}},
                         error));
        uint8_t *const destination =
            texels + (size_t)z * region[0] * region[1] * (size_t)tx_format_describe(texture->format)->bytes;
        CL_TRY("reading a level", clEnqueueReadImage(device->queue, slice, CL_TRUE, origin, region, 0, 0,
                                                     destination, 0, NULL, NULL));
    }
    return new_image(device, texture->type, texture->format, size, texels, &map->images[0][k], error);
}

tx_status cl_map_generate(tx_device *const device, cl_map *const map, const int32_t base,
                          const tx_reduction reduction, tx_error *const error)
{
    const tx_texture *const texture = map->binding.texture;
    TX_TRY(require_format(device, TX_TEXTURE_2D, texture->format, CL_MEM_WRITE_ONLY, error));
    TX_TRY(upload(device, map, base, 0, error));
    uint8_t *const texels =
        calloc(tx_level_texel_count(&texture->levels[1]), (size_t)tx_format_describe(texture->format)->bytes);
    tx_status status = texels ? TX_OK : TX_OUT_OF_MEMORY(error);
    for (int32_t k = base + 1; k < texture->level_count && status == TX_OK; k++)
        status = reduce_level(device, map, reduction, k, texels, error);
    free(texels);
    return status;
}

static tx_status add_level(tx_device *const device, cl_map *const map, const int32_t i, const int32_t j,
                           const tx_filter filter, tx_error *const error)
{
    const bool fetch = map->binding.read.operation == TX_OP_FETCH;
    const cl_int4 pass = {{i, j, (cl_int)filter, map->integer_shift}};
    cl_sampler sampler;
    TX_TRY(upload(device, map, i, j, error));
    TX_TRY(get_sampler(device, !fetch && !map->binding.sampler.unnormalized, filter,
                       fetch ? TX_WRAP_CLAMP_TO_EDGE : map->binding.sampler.wrap[0], &sampler, error));
    return cl_launch(device, fetch ? CL_PART_FETCH : CL_PART_SAMPLE, map->binding.texture, "add_level",
                     map->count, 1,
                     (const cl_argument[]){CL_ARGUMENT(map->images[j][i]),
                                           CL_ARGUMENT(sampler),
                                           CL_ARGUMENT(map->plans),
                                           CL_ARGUMENT(map->sums),
                                           CL_ARGUMENT(pass),
                                           {0}},
                     error);
}

tx_status cl_map_read(tx_device *const device, cl_map *const map, cl_mem lookups, tx_error *const error)
{
    cl_int needed[2][TX_MAX_LEVELS][TX_MAX_LEVELS] = {{{0}}};
    CL_TRY("clearing flags", clEnqueueWriteBuffer(device->queue, map->needed, CL_TRUE, 0, sizeof needed,
                                                  needed, 0, NULL, NULL));
    TX_TRY(cl_launch(device, CL_PART_PLAN, NULL, "make_plans", map->count, 1,
                     (const cl_argument[]){CL_ARGUMENT(lookups),
                                           CL_ARGUMENT(map->chooser),
                                           CL_ARGUMENT(map->plans),
                                           CL_ARGUMENT(map->sums),
                                           CL_ARGUMENT(map->needed),
                                           {0}},
                     error));
    CL_TRY("reading flags",
           clEnqueueReadBuffer(device->queue, map->needed, CL_TRUE, 0, sizeof needed, needed, 0, NULL, NULL));
    for (tx_filter filter = 0; filter <= TX_FILTER_LINEAR; filter++)
        for (int32_t j = 0; j < map->range.count[1]; j++)
            for (int32_t i = 0; i < map->range.count[0]; i++)
                if (needed[filter][j][i])
                    TX_TRY(add_level(device, map, i, j, filter, error));
    return TX_OK;
}
