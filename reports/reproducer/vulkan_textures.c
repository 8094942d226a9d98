#include "conformance/case/names.h"
#include "reports/reproducer/vulkan.h"
#include "util/text/text.h"

#include <string.h>

tx_path tx_vulkan_format(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    tx_path name = tx_upper(TX_PHRASE("VK_FORMAT_%s", info->vulkan_name));
    if (info->compression == TX_COMPRESSION_ASTC)
        *strchr(name.text, 'X') = 'x';
    return name;
}

const char *tx_vulkan_border(const tx_case *const test, const tx_map *const map)
{
    static const struct {
        const char *name;
        float color[4];
    } STANDARD[] = {
        {"TRANSPARENT_BLACK", {0, 0, 0, 0}}, {"OPAQUE_BLACK", {0, 0, 0, 1}}, {"OPAQUE_WHITE", {1, 1, 1, 1}}};
    if (!tx_map_uses_wrap(test, map, TX_WRAP_CLAMP_TO_BORDER))
        return STANDARD[0].name;
    for (size_t i = 0; i < TX_COUNT(STANDARD); i++) {
        int32_t same = 0;
        while (same < 4 && map->sampler.border[same] == STANDARD[i].color[same])
            same++;
        if (same >= tx_format_describe(map->texture->format)->channels)
            return STANDARD[i].name;
    }
    return "CUSTOM_EXT";
}

static int32_t layers_of(const tx_stored *const image, const int32_t slices)
{
    return image->type == TX_TEXTURE_3D ? 1 : slices;
}

/* An origin or an extent, whose z is a slice of a 3D image and otherwise `flat`. */
static tx_path in_space(const tx_stored *const image, const int32_t values[3], const int32_t flat)
{
    return tx_path_format("{%d, %d, %d}", values[0], values[1],
                          image->type == TX_TEXTURE_3D ? values[2] : flat);
}

static void new_image(tx_listing *const out, const tx_stored *const image, const char *const role)
{
    const tx_texture *const view = image->view;
    const tx_layout layout = tx_layout_of(out, image, 0);
    const bool is_read = image->given_levels < image->level_count || strcmp(role, "source") == 0;
    const tx_path flags = tx_path_format(
        "%s%s%s", tx_texture_is_cube(view->type) ? " | VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT" : "",
        view->path.image_format ? " | VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT" : "",
        view->type == TX_TEXTURE_3D && tx_is_painted(view) ? " | VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT"
                                                           : "");
    tx_line(out, "Image %s_%s = new_image(VK_IMAGE_ASPECT_%s_BIT, (VkImageCreateInfo){", image->name, role,
            tx_format_describe(image->format)->depth ? "DEPTH" : "COLOR");
    if (*flags.text)
        tx_line(out, ".flags = %s,", flags.text + strlen(" | "));
    tx_line(out,
            ".imageType = VK_IMAGE_TYPE_%dD, .format = %s, .extent = %s, .mipLevels = %d, .arrayLayers = %d, "
            ".samples = VK_SAMPLE_COUNT_1_BIT,",
            tx_texture_axes(image->type), tx_vulkan_format(image->format).text,
            in_space(image, layout.size, 1).text, image->level_count, layers_of(image, layout.size[2]));
    tx_line(out, ".usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT%s%s",
            is_read ? " | VK_IMAGE_USAGE_TRANSFER_SRC_BIT" : "",
            tx_is_painted(view) ? " | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT" : "");
    tx_line(out, "});");
}

static void upload(tx_listing *const out, const tx_stored *const image, const char *const role,
                   const int32_t level)
{
    const tx_layout layout = tx_layout_of(out, image, level);
    const tx_texel_path *const path = &image->view->path;
    const tx_path name = tx_path_format("%s_%s", image->name, role),
                  texels = tx_path_format("%s_%d", image->name, level);
    tx_region regions[8];
    const int32_t count = tx_regions_of(image, &layout, regions);
    tx_line(out,
            "vkCmdCopyBufferToImage(commands, new_buffer(VK_BUFFER_USAGE_TRANSFER_SRC_BIT, %s, sizeof "
            "%s).handle, %s.handle, %s.layout, %d, (VkBufferImageCopy[]){",
            texels.text, texels.text, name.text, name.text, count);
    for (const tx_region *region = regions; region < regions + count; region++) {
        const bool padded = path->margin || path->rectangles || path->row_alignment;
        tx_line(out, "{%zu, %d, %d, {%s.aspect, %d, %d, %d}, %s, %s},",
                tx_layout_offset(&layout, region->origin), padded ? layout.row_length : 0,
                padded ? layout.image_height : 0, name.text, level,
                image->type == TX_TEXTURE_3D ? 0 : region->origin[2], layers_of(image, region->size[2]),
                in_space(image, region->origin, 0).text, in_space(image, region->size, 1).text);
    }
    tx_line(out, "});");
}

/* Between two images' levels, or from one level of an image to its next. */
static void transfer(tx_listing *const out, const tx_stored *const image, const int32_t from,
                     const int32_t to)
{
    const tx_layout source = tx_layout_of(out, image, from), destination = tx_layout_of(out, image, to);
    const char *const name = image->name, *const role = from == to ? "source" : "image";
    const tx_path images =
        tx_path_format("commands, %s_%s.handle, %s_%s.layout, %s_image.handle, %s_image.layout, 1", name,
                       role, name, role, name, name);
    const tx_path read = tx_path_format("{%s_image.aspect, %d, 0, %d}", name, from,
                                        layers_of(image, source.size[2])),
                  written = tx_path_format("{%s_image.aspect, %d, 0, %d}", name, to,
                                           layers_of(image, source.size[2]));
    if (from == to && image->view->fill == TX_FILLED_BY_COPY)
        tx_line(out, "vkCmdCopyImage(%s, &(VkImageCopy){%s, {0}, %s, {0}, %s});", images.text, read.text,
                written.text, in_space(image, source.size, 1).text);
    else
        tx_line(out, "vkCmdBlitImage(%s, &(VkImageBlit){%s, {{0}, %s}, %s, {{0}, %s}}, VK_FILTER_%s);",
                images.text, read.text, in_space(image, source.size, 1).text, written.text,
                in_space(image, destination.size, 1).text, from == to ? "NEAREST" : "LINEAR");
}

static void paint(tx_listing *const out, const tx_stored *const image, const int32_t level)
{
    const tx_layout layout = tx_layout_of(out, image, level);
    const tx_path format = tx_vulkan_format(image->format);
    tx_line(out, "target = (Target){.format = %s, .size = {%s}, .samples = %d};", format.text,
            tx_integers(layout.size, 2).text, image->view->fill == TX_FILLED_BY_RESOLVE ? 4 : 1);
    if (!tx_is_drawn(image->view))
        tx_line(out, "memcpy(target.clear, %s_%d, sizeof target.clear);", image->name, level);
    tx_line(out, "for (uint32_t z = 0; z < %d; z++) {", layout.size[2]);
    tx_line(out, "transition(&%s_image, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);", image->name);
    tx_line(out,
            "begin_pass(new_view((VkImageViewCreateInfo){.image = %s_image.handle, .viewType = "
            "VK_IMAGE_VIEW_TYPE_%s, .format = target.format, .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, "
            "%d, 1, z, 1}}));",
            image->name, tx_texture_axes(image->type) == 1 ? "1D" : "2D", level);
    if (tx_is_drawn(image->view))
        tx_line(out, "paint(%s_%d + z * %d);", image->name, level, layout.size[0] * layout.size[1]);
    tx_line(out, "vkCmdEndRenderPass(commands);");
    tx_line(out, "}");
}

static void fill(tx_listing *const out, const tx_stored *const image)
{
    const tx_filling how = image->view->fill;
    const bool has_source = how == TX_FILLED_BY_COPY || how == TX_FILLED_BY_BLIT;
    if (has_source) {
        new_image(out, image, "source");
        tx_line(out, "transition(&%s_source, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);", image->name);
        for (int32_t n = 0; n < image->given_levels; n++)
            upload(out, image, "source", tx_stored_level(image, n));
        tx_line(out, "transition(&%s_source, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);", image->name);
    }
    new_image(out, image, "image");
    if (!tx_is_painted(image->view))
        tx_line(out, "transition(&%s_image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);", image->name);
    for (int32_t n = 0; n < image->given_levels; n++) {
        const int32_t level = tx_stored_level(image, n);
        if (has_source)
            transfer(out, image, level, level);
        else if (how == TX_FILLED_BY_UPLOAD)
            upload(out, image, "image", level);
        else
            paint(out, image, level);
    }
    for (int32_t level = image->given_levels; level < image->level_count; level++) {
        tx_line(out, "transition(&%s_image, VK_IMAGE_LAYOUT_GENERAL);", image->name);
        transfer(out, image, level - 1, level);
    }
    tx_line(out, "transition(&%s_image, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);", image->name);
}

static tx_path components_of(const tx_texture *const texture)
{
    static const char *const SOURCES[] = {"IDENTITY", "ZERO", "ONE", "R", "G", "B", "A"};
    tx_path list = {""};
    for (int c = 0; c < 4; c++)
        tx_text_append(list.text, sizeof list.text, "%sVK_COMPONENT_SWIZZLE_%s", c ? ", " : "",
                       SOURCES[texture->swizzle[c]]);
    return list;
}

/* Returns the name of the first structure in the sampler's chain, with an ampersand, or "NULL". */
static tx_path extend_sampler(tx_listing *const out, const tx_map *const map, const char *const name)
{
    const tx_texture *const texture = map->texture;
    const char *const border = tx_vulkan_border(out->test, map);
    tx_path next = {"NULL"};
    if (map->sampler.reduction) {
        tx_line(out,
                "VkSamplerReductionModeCreateInfo %s_reduction = "
                "{VK_STRUCTURE_TYPE_SAMPLER_REDUCTION_MODE_CREATE_INFO, NULL, VK_SAMPLER_REDUCTION_MODE_%s};",
                name, tx_upper(tx_tap_reduction_names[map->sampler.reduction]).text);
        next = tx_path_format("&%s_reduction", name);
    }
    if (strcmp(border, "CUSTOM_EXT") == 0) {
        const tx_encoding encoding = tx_format_describe(texture->format)->encoding;
        tx_line(out,
                "VkSamplerCustomBorderColorCreateInfoEXT %s_border = "
                "{VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT, %s, {.%s32 = {%s}}, %s};",
                name, next.text,
                encoding == TX_ENCODING_UINT   ? "uint"
                : encoding == TX_ENCODING_SINT ? "int"
                                               : "float",
                tx_border_of(map).text, tx_vulkan_format(texture->format).text);
        next = tx_path_format("&%s_border", name);
    }
    if (tx_vulkan_swizzles_border(out->test, map)) {
        tx_line(out,
                "VkSamplerBorderColorComponentMappingCreateInfoEXT %s_swizzle = "
                "{VK_STRUCTURE_TYPE_SAMPLER_BORDER_COLOR_COMPONENT_MAPPING_CREATE_INFO_EXT, %s, {%s}, %d};",
                name, next.text, components_of(texture).text,
                tx_format_describe(texture->format)->encoding == TX_ENCODING_SRGB);
        next = tx_path_format("&%s_swizzle", name);
    }
    return next;
}

bool tx_vulkan_swizzles_border(const tx_case *const test, const tx_map *const map)
{
    const char *const border = tx_vulkan_border(test, map);
    return tx_texture_is_swizzled(map->texture) &&
           (strcmp(border, "OPAQUE_BLACK") == 0 || strcmp(border, "CUSTOM_EXT") == 0);
}

static void write_sampler(tx_listing *const out, const tx_map *const map, const char *const name)
{
    const tx_sampler *const sampler = &map->sampler;
    const tx_path next = extend_sampler(out, map, name);
    tx_line(out, "VkSampler %s_sampler;", name);
    tx_line(out, "TRY(vkCreateSampler(device, &(VkSamplerCreateInfo){");
    tx_line(out, ".sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO, .pNext = %s,", next.text);
    if (sampler->separate_faces && tx_texture_is_cube(map->texture->type))
        tx_line(out, ".flags = VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT,");
    tx_line(out, ".magFilter = VK_FILTER_%s, .minFilter = VK_FILTER_%s,",
            tx_upper(tx_filter_names[sampler->mag]).text, tx_upper(tx_filter_names[sampler->min]).text);
    for (int32_t i = 0; i < 3; i++) {
        const bool used = i < tx_texture_axes(map->texture->type) && tx_map_wraps(out->test, map);
        const tx_wrap wrap = used                    ? sampler->wrap[i]
                             : sampler->unnormalized ? TX_WRAP_CLAMP_TO_EDGE
                                                     : TX_WRAP_REPEAT;
        if (used || wrap != TX_WRAP_REPEAT)
            tx_line(out, ".addressMode%c = VK_SAMPLER_ADDRESS_MODE_%s,", "UVW"[i],
                    tx_upper(tx_wrap_names[wrap]).text);
    }
    if (tx_map_uses_wrap(out->test, map, TX_WRAP_CLAMP_TO_BORDER))
        tx_line(out, ".borderColor = VK_BORDER_COLOR_%s_%s,",
                tx_format_is_integer(map->texture->format) ? "INT" : "FLOAT",
                tx_vulkan_border(out->test, map));
    if (sampler->max_anisotropy > 1)
        tx_line(out, ".anisotropyEnable = VK_TRUE, .maxAnisotropy = %s,",
                tx_floats(&sampler->max_anisotropy, 1).text);
    if (sampler->compare)
        tx_line(out, ".compareEnable = VK_TRUE, .compareOp = VK_COMPARE_OP_%s,",
                tx_upper(tx_tap_compare_names[sampler->compare]).text);
    if (sampler->unnormalized)
        tx_line(out, ".unnormalizedCoordinates = VK_TRUE,");
    else
        tx_line(out, ".mipmapMode = VK_SAMPLER_MIPMAP_MODE_%s, .mipLodBias = %s, .minLod = %s, .maxLod = %s,",
                sampler->mip == TX_MIP_LINEAR ? "LINEAR" : "NEAREST", tx_floats(&sampler->lod_bias, 1).text,
                tx_floats(&sampler->min_lod, 1).text, tx_floats(&sampler->max_lod, 1).text);
    tx_line(out, "}, NULL, &%s_sampler));", name);
}

static void need_format(tx_listing *const out, const tx_map *const map, const tx_stored *const image)
{
    const tx_sampler *const sampler = &map->sampler;
    const bool generates = image->given_levels < image->level_count;
    const bool filters = !sampler->compare && (sampler->mag || sampler->min || sampler->mip == TX_MIP_LINEAR);
    tx_line(out, "need_format(%s, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT%s%s%s);",
            tx_vulkan_format(map->texture->format).text,
            filters || generates ? " | VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT" : "",
            sampler->reduction ? " | VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_MINMAX_BIT" : "",
            generates || map->texture->fill == TX_FILLED_BY_BLIT
                ? " | VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT"
                : "");
}

static void write_descriptors(tx_listing *const out, const tx_map *const map, const tx_stored *const image)
{
    const tx_texture *const view = map->texture;
    const tx_sampler *const sampler = &map->sampler;
    const char *const name = image->name;
    /* Vulkan has no filter without mips: a view of one level is the same thing. */
    const bool one_level =
        sampler->unnormalized || (sampler->mip == TX_MIP_NONE && !tx_names_levels(out->test));
    const int32_t levels =
        one_level ? 1 : tx_imin(sampler->max_level, view->level_count - 1) - sampler->base_level + 1;
    const int32_t length = tx_imax(tx_array_length(out->test), 1), slot = out->test->path.slot;
    tx_line(out,
            "VkImageViewCreateInfo %s_view = {.image = %s_image.handle, .viewType = VK_IMAGE_VIEW_TYPE_%s, "
            ".format = %s, %s.subresourceRange = {%s_image.aspect, %d, %d, %d, %d}};",
            name, name, tx_upper(tx_type_names[view->type]).text, tx_vulkan_format(view->format).text,
            tx_texture_is_swizzled(view) ? TX_PHRASE(".components = {%s}, ", components_of(view).text) : "",
            name, sampler->base_level, levels, view->path.first_layer,
            layers_of(image, view->levels[0].size[2]));
    tx_line(out, "VkDescriptorImageInfo %s[%d] = {%s{%s_sampler, new_view(%s_view), %s_image.layout}};", name,
            length, slot ? TX_PHRASE("[%d] = ", slot) : "", name, name, name);
    if (length == 1)
        return;
    tx_line(out, "/* The other elements read as zeros. */");
    tx_line(out,
            "%s_view.components.r = %s_view.components.g = %s_view.components.b = VK_COMPONENT_SWIZZLE_ZERO;",
            name, name, name);
    tx_line(out, "for (int i = 0; i < %d; i++)", length);
    tx_line(out,
            "    %s[i] = i == %d ? %s[i] : (VkDescriptorImageInfo){%s_sampler, new_view(%s_view), "
            "%s_image.layout};",
            name, slot, name, name, name, name);
}

void tx_vulkan_write_texture(tx_listing *const out, const size_t map)
{
    const tx_map *const own = tx_case_map(out->test, map);
    const tx_stored image = tx_stored_of(out, map);
    tx_blank_line(out);
    need_format(out, own, &image);
    fill(out, &image);
    write_sampler(out, own, image.name);
    write_descriptors(out, own, &image);
}
