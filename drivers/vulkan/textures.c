/* A unit's image, and the view of it that shaders read. */
#include "drivers/vulkan/vulkan_device.h"

/* What a way of filling asks of an image and of its format. */
typedef struct fill_needs {
    VkImageUsageFlags usage;
    VkFormatFeatureFlags features;
    const char *words;
} fill_needs;

static fill_needs needs_of(const tx_texture *const texture)
{
    const VkImageUsageFlags transfers = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    switch (texture->fill) {
    case TX_FILLED_BY_UPLOAD:
        return (fill_needs){VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_TRANSFER_DST_BIT, "uploading"};
    case TX_FILLED_BY_COPY:
        return (fill_needs){transfers, VK_FORMAT_FEATURE_TRANSFER_SRC_BIT, "copying"};
    case TX_FILLED_BY_BLIT:
        return (fill_needs){transfers, VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT,
                            "blits of"};
    case TX_FILLED_BY_STORES:
        return (fill_needs){VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT,
                            "a shader's stores to"};
    default:
        return tx_format_describe(texture->format)->depth
                   ? (fill_needs){VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
                                  VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT, "rendering to"}
                   : (fill_needs){VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT,
                                  "rendering to"};
    }
}

static bool is_drawn_in(const tx_texture *const texture)
{
    return texture->fill == TX_FILLED_BY_RENDERING || texture->fill == TX_FILLED_BY_CLEAR ||
           texture->fill == TX_FILLED_BY_RESOLVE;
}

static tx_status check_fill(const tx_device *const device, const tx_unit *const unit, tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const tx_format_info *const info = tx_format_describe(texture->format);
    const fill_needs needs = needs_of(texture);
    if ((unit->generated || is_drawn_in(texture) || texture->fill == TX_FILLED_BY_BLIT || info->depth) &&
        !device->can_draw)
        return TX_LACKS(error, "a graphics queue");
    if (is_drawn_in(texture) && texture->type == TX_TEXTURE_3D &&
        (info->depth || !device->optional.subset.imageView2DOn3DImage))
        return TX_LACKS(error, "rendering to a slice of this 3d texture");
    if (texture->fill == TX_FILLED_BY_STORES && !device->features.shaderStorageImageWriteWithoutFormat)
        return TX_LACKS(error, "shaderStorageImageWriteWithoutFormat");
    if (texture->path.image_format && !device->optional.subset.imageViewFormatReinterpretation)
        return TX_LACKS(error, "imageViewFormatReinterpretation");
    if (unit->generated && info->depth)
        return TX_LACKS(error, "linear blits of depths");
    if (unit->generated)
        TX_TRY(vk_require_format(device, vk_format(texture->format),
                                 VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT |
                                     VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT,
                                 "linear blits of", info->name, error));
    return vk_require_format(device, vk_format(texture->format), needs.features, needs.words, info->name,
                             error);
}

static tx_status new_image(tx_device *const device, const tx_unit *const unit, const bool for_cubes,
                           vk_image *const out, tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const int32_t *const size = texture->levels[0].size;
    const bool solid = texture->type == TX_TEXTURE_3D;
    const VkImageCreateInfo create = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = (for_cubes ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0U) |
                 (texture->path.image_format ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT : 0U) |
                 (solid && is_drawn_in(texture) ? VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT : 0U),
        .imageType = (VkImageType)(tx_texture_axes(texture->type) - 1),
        .format = vk_format(texture->format),
        .extent = {(uint32_t)size[0], (uint32_t)size[1], solid ? (uint32_t)size[2] : 1},
        .mipLevels = (uint32_t)texture->level_count,
        .arrayLayers = solid ? 1 : (uint32_t)size[2],
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT | needs_of(texture).usage |
                 (unit->generated || unit->decoy || texture->fill == TX_FILLED_BY_RESOLVE
                      ? VK_IMAGE_USAGE_TRANSFER_DST_BIT
                      : 0U) |
                 (unit->generated ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0U)};
    vk_resource *made;
    TX_TRY(check_fill(device, unit, error));
    TX_TRY(vk_new_image(device, &create, &made, error));
    *out = (vk_image){made->image, VK_IMAGE_LAYOUT_UNDEFINED};
    return TX_OK;
}

static tx_status fill(tx_device *const device, const tx_unit *const unit, vk_filler *const by_shader,
                      vk_image *const image, tx_error *const error)
{
    const tx_filling how = unit->decoy ? TX_FILLED_BY_UPLOAD : unit->texture.fill;
    if (how != TX_FILLED_BY_COPY && how != TX_FILLED_BY_BLIT)
        return (how == TX_FILLED_BY_UPLOAD ? vk_upload : by_shader)(device, unit, image, error);
    vk_image source;
    TX_TRY(new_image(device, unit, false, &source, error));
    TX_TRY(vk_upload(device, unit, &source, error));
    vk_copy_levels(device, unit, &source, image);
    return TX_OK;
}

tx_status vk_fill_image(tx_device *const device, const tx_unit *const unit, vk_filler *const by_shader,
                        vk_image *const image, tx_error *const error)
{
    tx_unit under;
    tx_texture *owned;
    TX_TRY(tx_unit_under_view(unit, &under, &owned, error));
    tx_status status = image->image
                           ? TX_OK
                           : new_image(device, &under, tx_texture_is_cube(unit->texture.type), image, error);
    if (status == TX_OK)
        status = fill(device, &under, by_shader, image, error);
    tx_texture_destroy(&owned);
    TX_TRY(status);
    if (unit->generated)
        vk_generate_levels(device, unit, image);
    vk_transition(device, unit->texture.format, image, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    return TX_OK;
}

tx_status vk_describe_unit(tx_device *const device, const tx_unit *const unit, VkImage image,
                           VkDescriptorImageInfo *const out, tx_error *const error)
{
    static const VkImageViewType VIEWS[TX_TEXTURE_TYPE_COUNT] = {
        VK_IMAGE_VIEW_TYPE_1D,        VK_IMAGE_VIEW_TYPE_2D,   VK_IMAGE_VIEW_TYPE_3D,
        VK_IMAGE_VIEW_TYPE_2D_ARRAY,  VK_IMAGE_VIEW_TYPE_CUBE, VK_IMAGE_VIEW_TYPE_1D_ARRAY,
        VK_IMAGE_VIEW_TYPE_CUBE_ARRAY};
    const tx_texture *const texture = &unit->texture;
    const tx_binding binding = tx_binding_make(texture, &unit->sampler, &unit->read);
    /* Vulkan has no filter without mips: a view of one level is the same thing, and keeps the LOD clamps. */
    const bool one_level = unit->sampler.mip == TX_MIP_NONE && !tx_binding_names_levels(&binding);
    const VkImageViewCreateInfo view = {
        .image = image,
        .viewType = VIEWS[texture->type],
        .format = vk_format(texture->format),
        .components = vk_components(texture),
        .subresourceRange = {vk_aspect(texture->format), (uint32_t)binding.base,
                             one_level ? 1 : (uint32_t)(binding.last - binding.base + 1),
                             (uint32_t)texture->path.first_layer,
                             texture->type == TX_TEXTURE_3D ? 1 : (uint32_t)texture->levels[0].size[2]}};
    vk_resource *owner;
    TX_TRY(vk_new_view(device, view, &out->imageView, error));
    TX_TRY(vk_new_resource(device, &owner, error));
    TX_TRY(vk_make_sampler(device, &binding, &owner->sampler, error));
    out->sampler = owner->sampler;
    out->imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    return TX_OK;
}
