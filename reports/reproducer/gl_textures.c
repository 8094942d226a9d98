#include "conformance/case/format_ids.h"
#include "conformance/case/names.h"
#include "conformance/case/paths.h"
#include "reports/reproducer/gl.h"

typedef struct gl_image {
    tx_stored stored;
    const char *target;
    int32_t dimensions; /* of the calls that fill it */
    tx_gl_names format;
} gl_image;

static const char *target_of(const tx_map *const map, const tx_texture_type type)
{
    static const char *const TARGETS[] = {"GL_TEXTURE_1D",
                                          "GL_TEXTURE_2D",
                                          "GL_TEXTURE_3D",
                                          "GL_TEXTURE_2D_ARRAY",
                                          "GL_TEXTURE_CUBE_MAP",
                                          "GL_TEXTURE_1D_ARRAY",
                                          "GL_TEXTURE_CUBE_MAP_ARRAY"};
    return map->sampler.unnormalized ? "GL_TEXTURE_RECTANGLE" : TARGETS[type];
}

/* A 1D array's layers are its rows. */
static tx_path listed(const gl_image *const image, const int32_t values[3])
{
    const int32_t own[3] = {values[0], values[image->stored.type == TX_TEXTURE_1D_ARRAY ? 2 : 1], values[2]};
    return tx_integers(own, image->dimensions);
}

static tx_path source_of(const gl_image *const image, const tx_layout *const layout, const int32_t level)
{
    const bool cube = image->stored.type == TX_TEXTURE_CUBE;
    if (image->stored.view->path.through_buffer)
        return tx_path_format("(void *)(size_t)(%zu%s)", layout->start,
                              cube ? TX_PHRASE(" + face * %zu", layout->slice) : "");
    return tx_path_format(
        "%s_%d%s", image->stored.name, level,
        cube ? TX_PHRASE(" + face * %zu", layout->slice / tx_format_word_bytes(image->stored.format)) : "");
}

/* With `defines` the region is the whole level. */
static void put_region(tx_listing *const out, const gl_image *const image, const int32_t level,
                       const tx_region *const region, const bool defines, const bool with_texels)
{
    const tx_layout layout = tx_layout_of(out, &image->stored, level);
    const tx_gl_names *const format = &image->format;
    const bool cube = image->stored.type == TX_TEXTURE_CUBE;
    const tx_path size = listed(image, region->size);
    const tx_path place = defines ? tx_path_format("%s, %s, 0", format->internal, size.text)
                                  : tx_path_format("%s, %s", listed(image, region->origin).text, size.text);
    const tx_path form = format->type
                             ? tx_path_format("%s, %s", format->layout, format->type)
                             : tx_path_format("%s%zu", defines ? "" : TX_PHRASE("%s, ", format->internal),
                                              layout.slice * (size_t)(cube ? 1 : layout.size[2]));
    if (cube)
        tx_line(out, "for (int face = %d; face < %d; face++)", region->origin[2],
                region->origin[2] + region->size[2]);
    tx_line(out, "%sgl%sTex%sImage%dD(%s, %d, %s, %s, %s);", cube ? "    " : "",
            format->type ? "" : "Compressed", defines ? "" : "Sub", image->dimensions,
            cube ? "GL_TEXTURE_CUBE_MAP_POSITIVE_X + face" : image->target, level, place.text, form.text,
            with_texels ? source_of(image, &layout, level).text : "NULL");
}

/* Zeros put the defaults back. */
static void set_margins(tx_listing *const out, const gl_image *const image, const tx_layout *const layout,
                        const int32_t at[3])
{
    const int32_t row = image->stored.type == TX_TEXTURE_1D_ARRAY ? at[2] : at[1] + layout->margin[1];
    tx_line(out, "glPixelStorei(GL_UNPACK_ROW_LENGTH, %d);", layout->row_length);
    tx_line(out, "glPixelStorei(GL_UNPACK_SKIP_PIXELS, %d);", at[0] + layout->margin[0]);
    if (image->dimensions > 1)
        tx_line(out, "glPixelStorei(GL_UNPACK_SKIP_ROWS, %d);", row);
    if (image->dimensions < 3)
        return;
    tx_line(out, "glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, %d);", layout->image_height);
    tx_line(out, "glPixelStorei(GL_UNPACK_SKIP_IMAGES, %d);", at[2]);
}

static void upload(tx_listing *const out, const gl_image *const image, const bool defines)
{
    const tx_texel_path *const path = &image->stored.view->path;
    if (path->row_alignment)
        tx_line(out, "glPixelStorei(GL_UNPACK_ALIGNMENT, %d);", path->row_alignment);
    if (path->through_buffer)
        tx_line(out, "glBindBuffer(GL_PIXEL_UNPACK_BUFFER, new_name(glGenBuffers));");
    for (int32_t n = 0; n < image->stored.given_levels; n++) {
        const int32_t level = tx_stored_level(&image->stored, n);
        const tx_layout layout = tx_layout_of(out, &image->stored, level);
        tx_region regions[8];
        const int32_t count = tx_regions_of(&image->stored, &layout, regions);
        if (path->through_buffer)
            tx_line(out, "glBufferData(GL_PIXEL_UNPACK_BUFFER, sizeof %s_%d, %s_%d, GL_STREAM_DRAW);",
                    image->stored.name, level, image->stored.name, level);
        for (int32_t i = 0; i < count; i++) {
            if (path->margin || path->rectangles)
                set_margins(out, image, &layout, regions[i].origin);
            put_region(out, image, level, &regions[i], defines, true);
        }
    }
    if (path->margin || path->rectangles)
        set_margins(out, image, &(const tx_layout){0}, (const int32_t[3]){0});
    if (path->through_buffer)
        tx_line(out, "glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);");
    if (path->row_alignment)
        tx_line(out, "glPixelStorei(GL_UNPACK_ALIGNMENT, 1);");
}

static void define(tx_listing *const out, const gl_image *const image, const char *const name,
                   const bool with_texels)
{
    const tx_texture *const view = image->stored.view;
    const bool at_once = with_texels && !view->path.rectangles && !tx_texture_is_view(view);
    tx_line(out, "GLuint %s = new_name(glGenTextures);", name);
    tx_line(out, "glBindTexture(%s, %s);", image->target, name);
    /* Mesa guesses from these what levels are to come, and a copy needs a complete texture. */
    if (view->path.level_order || view->fill != TX_FILLED_BY_UPLOAD) {
        tx_line(out, "glTexParameteri(%s, GL_TEXTURE_MAG_FILTER, GL_NEAREST);", image->target);
        tx_line(out, "glTexParameteri(%s, GL_TEXTURE_MIN_FILTER, GL_NEAREST%s);", image->target,
                image->stored.level_count > 1 ? "_MIPMAP_NEAREST" : "");
    }
    tx_line(out, "glTexParameteri(%s, GL_TEXTURE_MAX_LEVEL, %d);", image->target,
            image->stored.level_count - 1);
    if (tx_texture_is_view(view))
        tx_line(out, "glTexStorage%dD(%s, %d, %s, %s);", image->dimensions, image->target,
                image->stored.level_count, image->format.internal,
                listed(image, tx_layout_of(out, &image->stored, 0).size).text);
    for (int32_t n = 0; n < image->stored.level_count && !at_once && !tx_texture_is_view(view); n++) {
        const int32_t level = n < image->stored.given_levels ? tx_stored_level(&image->stored, n) : n;
        const int32_t *const size = view->levels[level].size;
        put_region(out, image, level, &(const tx_region){{0}, {size[0], size[1], size[2]}}, true, false);
    }
    if (with_texels)
        upload(out, image, at_once);
}

static void attach_slice(tx_listing *const out, const gl_image *const image, const char *const side,
                         const char *const name, const int32_t level)
{
    const tx_texture_type type = image->stored.type;
    const tx_path point = tx_path_format("GL_%s_FRAMEBUFFER, GL_COLOR_ATTACHMENT0", side);
    if (type == TX_TEXTURE_1D || type == TX_TEXTURE_2D || type == TX_TEXTURE_CUBE)
        tx_line(out, "glFramebufferTexture%dD(%s, %s, %s, %d);", image->dimensions, point.text,
                type == TX_TEXTURE_CUBE ? "GL_TEXTURE_CUBE_MAP_POSITIVE_X + z" : image->target, name, level);
    else
        tx_line(out, "glFramebufferTextureLayer(%s, %s, %d, z);", point.text, name, level);
}

static void fill_slices(tx_listing *const out, const gl_image *const image, const char *const name,
                        const int32_t level)
{
    const tx_filling fill = image->stored.view->fill;
    const tx_layout layout = tx_layout_of(out, &image->stored, level);
    const tx_path size = tx_integers(layout.size, 2);
    const bool encodes =
        out->api == TX_API_GL && tx_format_describe(image->stored.format)->encoding == TX_ENCODING_SRGB;
    tx_line(out, "for (int z = 0; z < %d; z++) {", layout.size[2]);
    tx_line(out, "glBindFramebuffer(GL_FRAMEBUFFER, new_name(glGenFramebuffers));");
    if (fill == TX_FILLED_BY_RESOLVE)
        tx_line(out, "attach(GL_COLOR_ATTACHMENT0, %s, %s, 4);", image->format.internal, size.text);
    else
        attach_slice(out, image, "DRAW", fill == TX_FILLED_BY_BLIT ? TX_PHRASE("%s_source", name) : name,
                     level);
    if (encodes && fill != TX_FILLED_BY_BLIT)
        tx_line(out, "glEnable(GL_FRAMEBUFFER_SRGB);");
    if (fill == TX_FILLED_BY_CLEAR)
        tx_line(out, "glClearBufferfv(GL_COLOR, 0, *%s_%d);", image->stored.name, level);
    if (tx_is_drawn(image->stored.view))
        tx_line(out, "paint(%s, %s_%d + z * %d);", size.text, image->stored.name, level,
                layout.size[0] * layout.size[1]);
    if (encodes && fill != TX_FILLED_BY_BLIT)
        tx_line(out, "glDisable(GL_FRAMEBUFFER_SRGB);");
    if (fill == TX_FILLED_BY_BLIT || fill == TX_FILLED_BY_RESOLVE) {
        tx_line(out, "glBindFramebuffer(GL_DRAW_FRAMEBUFFER, new_name(glGenFramebuffers));");
        attach_slice(out, image, "DRAW", name, level);
        tx_line(out, "glBlitFramebuffer(0, 0, %s, 0, 0, %s, GL_COLOR_BUFFER_BIT, GL_NEAREST);", size.text,
                size.text);
    }
    tx_line(out, "}");
}

static void fill_on_device(tx_listing *const out, const gl_image *const image, const char *const name)
{
    for (int32_t n = 0; n < image->stored.given_levels; n++) {
        const int32_t level = tx_stored_level(&image->stored, n);
        if (image->stored.view->fill == TX_FILLED_BY_COPY)
            tx_line(out, "glCopyImageSubData(%s_source, %s, %d, 0, 0, 0, %s, %s, %d, 0, 0, 0, %s);", name,
                    image->target, level, name, image->target, level,
                    tx_integers(tx_layout_of(out, &image->stored, level).size, 3).text);
        else
            fill_slices(out, image, name, level);
    }
}

static void write_view(tx_listing *const out, const tx_map *const map, const tx_stored *const image)
{
    const tx_texture *const view = map->texture;
    tx_line(out, "GLuint %s = new_name(glGenTextures);", image->name);
    tx_line(out, "%s(%s, %s, %s_image, %s, 0, %d, %d, %d);",
            out->api == TX_API_GL ? "glTextureView"
                                  : "((PFNGLTEXTUREVIEWOESPROC)eglGetProcAddress(\"glTextureViewOES\"))",
            image->name, target_of(map, view->type), image->name,
            tx_gl_names_of(out->api, view->format).internal, image->level_count, view->path.first_layer,
            view->type == TX_TEXTURE_3D ? 1 : view->levels[0].size[2]);
}

void tx_gl_write_texture(tx_listing *const out, const size_t map)
{
    static const int32_t DIMENSIONS[] = {1, 2, 3, 3, 2, 2, 3};
    const tx_stored stored = tx_stored_of(out, map);
    const gl_image image = {stored, target_of(tx_case_map(out->test, map), stored.type),
                            DIMENSIONS[stored.type], tx_gl_names_of(out->api, stored.format)};
    const tx_filling fill = stored.view->fill;
    const tx_path name = tx_path_format("%s%s", stored.name, tx_texture_is_view(stored.view) ? "_image" : "");
    if (fill == TX_FILLED_BY_COPY || fill == TX_FILLED_BY_BLIT) {
        gl_image source = image;
        source.stored.level_count = stored.given_levels;
        define(out, &source, TX_PHRASE("%s_source", name.text), true);
    }
    define(out, &image, name.text, fill == TX_FILLED_BY_UPLOAD);
    if (fill != TX_FILLED_BY_UPLOAD)
        fill_on_device(out, &image, name.text);
    if (stored.given_levels > 1 && stored.given_levels < stored.level_count)
        tx_line(out, "glTexParameteri(%s, GL_TEXTURE_BASE_LEVEL, %d);", image.target,
                stored.given_levels - 1);
    if (stored.given_levels < stored.level_count)
        tx_line(out, "glGenerateMipmap(%s);", image.target);
    if (tx_texture_is_view(stored.view))
        write_view(out, tx_case_map(out->test, map), &stored);
}

static void set(tx_listing *const out, const size_t map, const char *const type, const char *const name,
                const char *const value)
{
    const tx_map *const own = tx_case_map(out->test, map);
    if (out->test->path.sampler_binding == TX_SAMPLER_IN_TEXTURE)
        tx_line(out, "glTexParameter%s(%s, GL_TEXTURE_%s, %s);", type, target_of(own, own->texture->type),
                name, value);
    else
        tx_line(out, "glSamplerParameter%s(%s_sampler, GL_TEXTURE_%s, %s);", type,
                tx_stored_of(out, map).name, name, value);
}

static void set_wrapping(tx_listing *const out, const size_t map)
{
    const tx_map *const own = tx_case_map(out->test, map);
    const tx_encoding encoding = tx_format_describe(own->texture->format)->encoding;
    if (!tx_map_wraps(out->test, own))
        return;
    for (int32_t i = 0; i < tx_texture_axes(own->texture->type); i++) {
        const tx_wrap wrap = own->sampler.wrap[i];
        if (wrap != TX_WRAP_REPEAT)
            set(out, map, "i", TX_PHRASE("WRAP_%c", "STR"[i % 3]),
                TX_PHRASE("GL_%s%s", tx_upper(tx_wrap_names[wrap]).text,
                          wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? tx_gl_ext(out->api) : ""));
    }
    if (tx_map_uses_wrap(out->test, own, TX_WRAP_CLAMP_TO_BORDER))
        set(out, map,
            encoding == TX_ENCODING_UINT   ? "Iuiv"
            : encoding == TX_ENCODING_SINT ? "Iiv"
                                           : "fv",
            "BORDER_COLOR",
            TX_PHRASE("(const %s[]){%s}",
                      encoding == TX_ENCODING_UINT   ? "GLuint"
                      : encoding == TX_ENCODING_SINT ? "GLint"
                                                     : "float",
                      tx_border_of(own).text));
}

static void set_sampler(tx_listing *const out, const size_t map)
{
    const tx_sampler *const sampler = &tx_case_map(out->test, map)->sampler, usual = tx_sampler_defaults();
    /* A fetch above the base level is undefined unless the filter uses mips. */
    const tx_mip mip = tx_names_levels(out->test) ? TX_MIP_NEAREST
                       : sampler->unnormalized    ? TX_MIP_NONE
                                                  : sampler->mip;
    set(out, map, "i", "MAG_FILTER", TX_PHRASE("GL_%s", tx_upper(tx_filter_names[sampler->mag]).text));
    set(out, map, "i", "MIN_FILTER",
        tx_upper(TX_PHRASE("GL_%s%s%s", tx_filter_names[sampler->min], mip ? "_MIPMAP_" : "",
                           mip ? tx_mip_names[mip] : ""))
            .text);
    set_wrapping(out, map);
    if (sampler->compare) {
        set(out, map, "i", "COMPARE_MODE", "GL_COMPARE_REF_TO_TEXTURE");
        set(out, map, "i", "COMPARE_FUNC",
            tx_gl_comparison((tx_compare)(sampler->compare - TX_TAP_COMPARE_NEVER)));
    }
    if (sampler->reduction)
        set(out, map, "i", "REDUCTION_MODE_EXT", sampler->reduction == TX_TAPS_MIN ? "GL_MIN" : "GL_MAX");
    if (sampler->min_lod != usual.min_lod)
        set(out, map, "f", "MIN_LOD", tx_floats(&sampler->min_lod, 1).text);
    if (sampler->max_lod != usual.max_lod)
        set(out, map, "f", "MAX_LOD", tx_floats(&sampler->max_lod, 1).text);
    if (sampler->lod_bias != 0)
        set(out, map, "f", "LOD_BIAS", tx_floats(&sampler->lod_bias, 1).text);
    if (sampler->max_anisotropy > 1)
        set(out, map, "f", "MAX_ANISOTROPY_EXT", tx_floats(&sampler->max_anisotropy, 1).text);
}

void tx_gl_write_binding(tx_listing *const out, const size_t map, const int32_t unit)
{
    static const char *const SOURCES[] = {"", "ZERO", "ONE", "RED", "GREEN", "BLUE", "ALPHA"};
    const tx_map *const own = tx_case_map(out->test, map);
    const tx_texture *const texture = own->texture;
    const tx_stored image = tx_stored_of(out, map);
    const char *const target = target_of(own, texture->type);
    const bool filters = own->sampler.mag || own->sampler.min || own->sampler.mip == TX_MIP_LINEAR;
    if (out->api == TX_API_GLES && filters &&
        tx_format_describe(texture->format)->encoding == TX_ENCODING_FLOAT && !own->sampler.compare)
        tx_line(out, "need(!!strstr((const char *)glGetString(GL_EXTENSIONS), \"texture_float_linear\"), "
                     "\"no filtering of floats\");");
    if (unit || out->test->kind == TX_CASE_SCENE || tx_texture_is_view(texture)) {
        tx_line(out, "glActiveTexture(GL_TEXTURE%d);", unit);
        tx_line(out, "glBindTexture(%s, %s);", target, image.name);
    }
    for (int c = 0; c < 4; c++)
        if (texture->swizzle[c])
            tx_line(out, "glTexParameteri(%s, GL_TEXTURE_SWIZZLE_%c, GL_%s);", target, "RGBA"[c],
                    SOURCES[texture->swizzle[c]]);
    if (own->sampler.base_level || out->test->mipmaps_from)
        tx_line(out, "glTexParameteri(%s, GL_TEXTURE_BASE_LEVEL, %d);", target, own->sampler.base_level);
    if (own->sampler.max_level < image.level_count - 1)
        tx_line(out, "glTexParameteri(%s, GL_TEXTURE_MAX_LEVEL, %d);", target, own->sampler.max_level);
    if (out->api == TX_API_GL && tx_texture_is_cube(texture->type))
        tx_line(out, "gl%s(GL_TEXTURE_CUBE_MAP_SEAMLESS);",
                own->sampler.separate_faces ? "Disable" : "Enable");
    if (out->test->path.sampler_binding != TX_SAMPLER_IN_TEXTURE) {
        tx_line(out, "GLuint %s_sampler = new_name(glGenSamplers);", image.name);
        tx_line(out, "glBindSampler(%d, %s_sampler);", unit, image.name);
    }
    set_sampler(out, map);
}
