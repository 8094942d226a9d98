#include "reports/reproducer/vulkan.h"

#include "conformance/case/names.h"
#include "reports/reproducer/program.h"
#include "util/text/text.h"

#include <string.h>

typedef enum feature {
    CUBE_ARRAYS,
    ANISOTROPY,
    UNIFORM_INDEX,
    FAR_GATHER,
    DUAL_SOURCE,
    SAMPLE_SHADING,
    DEPTH_CLAMP,
    MIRROR_CLAMP,
    MIN_MAX,
    CUSTOM_BORDER,
    BORDER_SWIZZLE,
    SEPARATE_FACES,
    FORMATS_4444,
    ADVANCED_BLEND,
    PROVOKING_LAST,
    FEATURE_COUNT
} feature;

/* A feature is a member of VkPhysicalDeviceFeatures, an extension, or a member of an extension's structure.
 */
static const struct {
    const char *member, *extension, *structure, *type;
} FEATURES[FEATURE_COUNT] = {
    [CUBE_ARRAYS] = {.member = "imageCubeArray"},
    [ANISOTROPY] = {.member = "samplerAnisotropy"},
    [UNIFORM_INDEX] = {.member = "shaderSampledImageArrayDynamicIndexing"},
    [FAR_GATHER] = {.member = "shaderImageGatherExtended"},
    [DUAL_SOURCE] = {.member = "dualSrcBlend"},
    [SAMPLE_SHADING] = {.member = "sampleRateShading"},
    [DEPTH_CLAMP] = {.member = "depthClamp"},
    [MIRROR_CLAMP] = {.extension = "KHR_sampler_mirror_clamp_to_edge"},
    [MIN_MAX] = {.extension = "EXT_sampler_filter_minmax"},
    [CUSTOM_BORDER] = {"customBorderColors", "EXT_custom_border_color", "CustomBorderColor",
                       "CUSTOM_BORDER_COLOR"},
    [BORDER_SWIZZLE] = {"borderColorSwizzle", "EXT_border_color_swizzle", "BorderColorSwizzle",
                        "BORDER_COLOR_SWIZZLE"},
    [SEPARATE_FACES] = {"nonSeamlessCubeMap", "EXT_non_seamless_cube_map", "NonSeamlessCubeMap",
                        "NON_SEAMLESS_CUBE_MAP"},
    [FORMATS_4444] = {.extension = "EXT_4444_formats"},
    [ADVANCED_BLEND] = {"advancedBlendCoherentOperations", "EXT_blend_operation_advanced",
                        "BlendOperationAdvanced", "BLEND_OPERATION_ADVANCED"},
    [PROVOKING_LAST] = {"provokingVertexLast", "EXT_provoking_vertex", "ProvokingVertex", "PROVOKING_VERTEX"},
};

static bool is_new_4444(const tx_format format)
{
    return format == TX_FORMAT_A4R4G4B4_UNORM || format == TX_FORMAT_A4B4G4R4_UNORM;
}

static void note_map(const tx_case *const test, const tx_map *const map, bool needs[FEATURE_COUNT])
{
    needs[CUBE_ARRAYS] |= map->texture->type == TX_TEXTURE_CUBE_ARRAY;
    needs[ANISOTROPY] |= map->sampler.max_anisotropy > 1;
    needs[MIRROR_CLAMP] |= tx_map_uses_wrap(test, map, TX_WRAP_MIRROR_CLAMP_TO_EDGE);
    needs[MIN_MAX] |= map->sampler.reduction != TX_TAPS_MEAN;
    needs[BORDER_SWIZZLE] |= tx_vulkan_swizzles_border(test, map);
    needs[CUSTOM_BORDER] |= needs[BORDER_SWIZZLE] || strcmp(tx_vulkan_border(test, map), "CUSTOM_EXT") == 0;
    needs[SEPARATE_FACES] |= map->sampler.separate_faces && tx_texture_is_cube(map->texture->type);
    needs[FORMATS_4444] |= is_new_4444(map->texture->format);
}

static void find_needs(const tx_case *const test, bool needs[FEATURE_COUNT])
{
    needs[UNIFORM_INDEX] = test->path.uniform_index;
    needs[FAR_GATHER] = test->read.operation == TX_OP_GATHER && tx_read_has_offset(&test->read);
    needs[FORMATS_4444] = is_new_4444(tx_target_of(test).format);
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture)
            note_map(test, tx_case_map(test, i), needs);
    for (const tx_draw *draw = test->scene.draws; draw != test->scene.draws + test->scene.draw_count;
         draw++) {
        needs[DUAL_SOURCE] |= tx_draw_is_dual_source(draw);
        needs[SAMPLE_SHADING] |= draw->sample_shading || draw->location > TX_LOCATION_CENTROID;
        needs[DEPTH_CLAMP] |= draw->depth_clamp;
        needs[ADVANCED_BLEND] |= tx_blend_is_advanced(draw->blend);
        needs[PROVOKING_LAST] |= draw->provoking_last;
    }
}

static void start(tx_listing *const out)
{
    bool needs[FEATURE_COUNT] = {false};
    tx_path extensions = {""}, next = {"NULL"};
    find_needs(out->test, needs);
    for (feature i = 0; i < FEATURE_COUNT; i++) {
        if (needs[i] && FEATURES[i].extension)
            tx_text_append(extensions.text, sizeof extensions.text, "\"VK_%s\", ", FEATURES[i].extension);
        if (!needs[i] || !FEATURES[i].structure)
            continue;
        tx_line(out,
                "VkPhysicalDevice%sFeaturesEXT %s = {.sType = "
                "VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_%s_FEATURES_EXT, .pNext = %s, .%s = VK_TRUE};",
                FEATURES[i].structure, FEATURES[i].member, FEATURES[i].type, next.text, FEATURES[i].member);
        next = tx_path_format("&%s", FEATURES[i].member);
    }
    tx_line(out,
            "VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, "
            ".pNext = %s};",
            next.text);
    for (feature i = 0; i < FEATURE_COUNT; i++)
        if (needs[i] && !FEATURES[i].extension)
            tx_line(out, "features.features.%s = VK_TRUE;", FEATURES[i].member);
    tx_line(out, "start(argc > 1 ? argv[1] : \"%s\", &features, (const char *[]){%sNULL});",
            tx_in_string(out->subject->device->renderer).text, extensions.text);
    const float bias_limit = out->subject->evidence->limits.max_lod_bias;
    if (bias_limit == 0)
        return;
    tx_line(out, "VkPhysicalDeviceProperties properties;");
    tx_line(out, "vkGetPhysicalDeviceProperties(gpu, &properties);");
    tx_line(out,
            "need(properties.limits.maxSamplerLodBias == (float)%s, \"the limit of the LOD bias differs\");",
            tx_floats(&bias_limit, 1).text);
}

static void write_descriptor(tx_listing *const out, const int32_t binding, const int32_t count,
                             const char *const type, const char *const info)
{
    tx_line(out, "{.dstBinding = %d, .descriptorCount = %d, .descriptorType = VK_DESCRIPTOR_TYPE_%s, %s},",
            binding, count, type, info);
}

/* Under std140, each element of an array has four floats. Returns whether there are any inputs. */
static bool write_inputs(tx_listing *const out)
{
    const tx_case *const test = out->test;
    tx_input inputs[TX_MAX_INPUTS];
    tx_inputs_of(test, inputs);
    if (!inputs->name && !test->path.uniform_index)
        return false;
    tx_line(out, "const union { float value[4]; int32_t integer; } lookups[] = {");
    for (const tx_input *input = inputs; input->name; input++)
        for (size_t i = 0; i < test->lookup_count; i++)
            tx_line(out, "{{%s}}, /* %s[%zu] */", tx_input_value(input, &test->lookups[i]).text, input->name,
                    i);
    if (test->path.uniform_index)
        tx_line(out, "{.integer = %d}, /* slot */", test->path.slot);
    tx_line(out, "};");
    tx_line(out, "Buffer inputs = new_buffer(VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, lookups, sizeof lookups);");
    return true;
}

static void look_up(tx_listing *const out)
{
    const tx_case *const test = out->test;
    const bool has_inputs = write_inputs(out), computes = test->stage == TX_SHADER_COMPUTE,
               separate = test->path.sampler_binding == TX_SAMPLER_SEPARATE;
    tx_line(out, "VkWriteDescriptorSet descriptors[] = {");
    write_descriptor(out, TX_BINDING_MAP, tx_imax(tx_array_length(test), 1),
                     separate ? "SAMPLED_IMAGE" : "COMBINED_IMAGE_SAMPLER", ".pImageInfo = map");
    if (separate)
        write_descriptor(out, TX_BINDING_SAMPLER, 1, "SAMPLER", ".pImageInfo = map");
    if (has_inputs)
        write_descriptor(out, TX_BINDING_LOOKUPS, 1, "UNIFORM_BUFFER",
                         ".pBufferInfo = &(VkDescriptorBufferInfo){inputs.handle, 0, VK_WHOLE_SIZE}");
    if (computes)
        write_descriptor(out, TX_BINDING_RESULTS, 1, "STORAGE_BUFFER",
                         ".pBufferInfo = &(VkDescriptorBufferInfo){results.handle, 0, VK_WHOLE_SIZE}");
    tx_line(out, "};");
    tx_line(out, "bind(VK_PIPELINE_BIND_POINT_%s, COUNT(descriptors), descriptors);",
            computes ? "COMPUTE" : "GRAPHICS");
    if (computes) {
        tx_paste(out, "vulkan.inc", "dispatch");
        return;
    }
    const bool points = test->stage == TX_SHADER_VERTEX;
    tx_line(out, "use_pipeline((Pipeline){.stages = {STAGE(VERTEX, vertex), STAGE(FRAGMENT, fragment)}%s});",
            points ? ", .points = 1" : "");
    tx_line(out, "vkCmdDraw(commands, %zu, 1, 0, 0);", points ? test->lookup_count : 3);
}

static void write_blending(tx_listing *const out, const tx_draw *const draw)
{
    const tx_blender blender = tx_draw_blender(draw);
    const tx_blend_equation equations[2] = {blender.color, blender.alpha};
    tx_line(out, ".blend = {");
    tx_line(out, ".blendEnable = VK_TRUE,");
    for (int i = 0; i < 2; i++) {
        const char *const part = i ? "Alpha" : "Color", *const lower = i ? "alpha" : "color";
        if (tx_blend_is_advanced(draw->blend))
            tx_line(out, ".%sBlendOp = VK_BLEND_OP_%s_EXT,", lower,
                    tx_upper(tx_blend_names[draw->blend]).text);
        else
            tx_line(out,
                    ".src%sBlendFactor = VK_BLEND_FACTOR_%s, .dst%sBlendFactor = VK_BLEND_FACTOR_%s, "
                    ".%sBlendOp = VK_BLEND_OP_%s,",
                    part, tx_upper(tx_blend_factor_names[equations[i].src]).text, part,
                    tx_upper(tx_blend_factor_names[equations[i].dst]).text, lower,
                    tx_upper(tx_blend_op_names[equations[i].op]).text);
    }
    tx_line(out, "},");
}

static void write_pipeline(tx_listing *const out, const tx_draw *const draw, const char *const suffix)
{
    tx_line(out, "use_pipeline((Pipeline){");
    tx_line(out, ".stages = {STAGE(VERTEX, vertex%s), STAGE(FRAGMENT, fragment%s)}, .attributes = %d,",
            suffix, suffix, tx_attribute_count(draw));
    if (draw->cull)
        tx_line(out,
                ".raster.cullMode = VK_CULL_MODE_BACK_BIT, .raster.frontFace = VK_FRONT_FACE_%sCLOCKWISE,",
                draw->cull == TX_CULL_CLOCKWISE ? "COUNTER_" : "");
    if (draw->depth_clamp)
        tx_line(out, ".raster.depthClampEnable = VK_TRUE,");
    if (draw->provoking_last)
        tx_line(out, ".raster.pNext = "
                     "&(VkPipelineRasterizationProvokingVertexStateCreateInfoEXT){VK_STRUCTURE_TYPE_PIPELINE_"
                     "RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT, NULL, "
                     "VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT},");
    if (draw->sample_shading)
        tx_line(out, ".multisample.sampleShadingEnable = VK_TRUE, .multisample.minSampleShading = 1,");
    if (draw->alpha_to_coverage)
        tx_line(out, ".multisample.alphaToCoverageEnable = VK_TRUE,");
    if (draw->depth.test)
        tx_line(out,
                ".depth = {.depthTestEnable = VK_TRUE, .depthWriteEnable = VK_%s, .depthCompareOp = "
                "VK_COMPARE_OP_%s},",
                draw->depth.write ? "TRUE" : "FALSE", tx_upper(tx_compare_names[draw->depth.compare]).text);
    if (draw->blend)
        write_blending(out, draw);
    if (draw->kept_channels)
        tx_line(out, ".unwritten = %u,", draw->kept_channels);
    tx_line(out, "});");
}

static void write_draw(tx_listing *const out, const size_t index)
{
    const tx_draw *const draw = &out->test->scene.draws[index];
    const tx_path suffix = tx_draw_suffix(out->test, index);
    const int32_t maps = (draw->maps[0].texture != NULL) + (draw->maps[1].texture != NULL);
    tx_blank_line(out);
    if (draw->blend)
        tx_line(out, "need_format(target.format, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT);");
    tx_line(out, "bind(VK_PIPELINE_BIND_POINT_GRAPHICS, %d, %s", maps,
            maps ? "(VkWriteDescriptorSet[]){" : "NULL);");
    for (int32_t m = 0; m < 2; m++)
        if (draw->maps[m].texture)
            write_descriptor(out, m, 1, "COMBINED_IMAGE_SAMPLER",
                             TX_PHRASE(".pImageInfo = %s", tx_stored_of(out, 2 * index + (size_t)m).name));
    if (maps)
        tx_line(out, "});");
    write_pipeline(out, draw, suffix.text);
    if (draw->blend)
        tx_line(out, "vkCmdSetBlendConstants(commands, (const float[]){%s});",
                tx_floats(tx_draw_blender(draw).constant, 4).text);
    const char *const n = suffix.text;
    tx_line(
        out,
        "Buffer triangles%s = new_buffer(VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, vertices%s, sizeof vertices%s);",
        n, n, n);
    tx_line(out, "vkCmdBindVertexBuffers(commands, 0, 1, &triangles%s.handle, &(VkDeviceSize){0});", n);
    tx_line(out, "vkCmdDraw(commands, %zu, 1, 0, 0);", draw->vertex_count);
}

static void begin_target(tx_listing *const out, const tx_target *const target)
{
    const tx_format depth = tx_depth_format_of(&out->test->scene);
    tx_line(out, "target = (Target){.format = %s, %s.size = {%s}, .samples = %d, .clear = {%s}};",
            tx_vulkan_format(target->format).text,
            depth == TX_FORMAT_COUNT ? "" : TX_PHRASE(".depth_format = %s, ", tx_vulkan_format(depth).text),
            tx_integers(target->size, 2).text, target->samples, tx_floats(target->clear, 4).text);
    tx_line(out, "need_format(target.format, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT);");
    tx_line(out, "Image picture;");
    tx_line(out, "begin_pass(new_attachment(target.format, VK_SAMPLE_COUNT_1_BIT, 0, &picture));");
}

void tx_write_vulkan(tx_listing *const out)
{
    const tx_case *const test = out->test;
    const tx_target target = tx_target_of(test);
    const bool draws = test->stage != TX_SHADER_COMPUTE;
    tx_each_shader(out, tx_vulkan_write_shader);
    tx_write_checker(out, target.format);
    tx_paste(out, "vulkan.inc", "device");
    if (draws || tx_any_texture(test, tx_is_painted))
        tx_paste(out, "vulkan.inc", "pass");
    if (draws || tx_any_texture(test, tx_is_drawn))
        tx_paste(out, "vulkan.inc", "pipeline");
    if (tx_any_texture(test, tx_is_drawn))
        tx_paste(out, "vulkan.inc", "paint");
    tx_begin_main(out);
    start(out);
    for (size_t map = 0; map < tx_case_map_count(test); map++)
        if (tx_case_map(test, map)->texture)
            tx_vulkan_write_texture(out, map);
    tx_blank_line(out);
    tx_line(out, "Buffer results = new_buffer(VK_BUFFER_USAGE_%s_BIT, NULL, %d * %d * %d);",
            draws ? "TRANSFER_DST" : "STORAGE_BUFFER", target.size[0], target.size[1],
            tx_format_describe(target.format)->bytes);
    if (draws)
        begin_target(out, &target);
    if (test->kind != TX_CASE_SCENE)
        look_up(out);
    for (size_t draw = 0; draw < test->scene.draw_count; draw++)
        write_draw(out, draw);
    tx_blank_line(out);
    if (draws)
        tx_paste(out, "vulkan.inc", "read back");
    tx_line(out, "finish();");
    tx_line(out, "const %s *pixels = results.bytes;", tx_word_type(target.format));
    tx_end_main(out, target.format);
}
