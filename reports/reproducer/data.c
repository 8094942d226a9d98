#include "reports/reproducer/data.h"

#include "conformance/case/format_ids.h"
#include "conformance/case/paths.h"
#include "util/text/text.h"

/* A longer array lists only its words that are not zero. */
#define MOST_DENSE_WORDS 64

tx_path tx_draw_suffix(const tx_case *const test, const size_t draw)
{
    return test->scene.draw_count > 1 ? tx_path_format("%zu", draw + 1) : (tx_path){""};
}

tx_stored tx_stored_of(const tx_listing *const out, const size_t map)
{
    const tx_map *const own = tx_case_map(out->test, map);
    const tx_texture *const view = own->texture;
    tx_stored image = {view, view->type, tx_image_format_of(view), view->level_count, view->level_count, ""};
    if (view->path.first_layer)
        image.type = tx_texture_axes(view->type) == 1 ? TX_TEXTURE_1D_ARRAY : TX_TEXTURE_2D_ARRAY;
    /* GL's rectangle texture has no more. */
    if (own->sampler.unnormalized && out->api == TX_API_GL)
        image.level_count = image.given_levels = 1;
    if (out->test->kind == TX_CASE_PYRAMID)
        image.given_levels = out->test->mipmaps_from + 1;
    tx_text_append(image.name, sizeof image.name, "%s%s", map % 2 ? "second_map" : "map",
                   tx_draw_suffix(out->test, map / 2).text);
    return image;
}

tx_layout tx_layout_of(const tx_listing *const out, const tx_stored *const image, const int32_t level)
{
    const tx_format_info *const info = tx_format_describe(image->format);
    const tx_texel_path *const path = &image->view->path;
    const int32_t *const size = image->view->levels[level].size;
    const int32_t block[2] = {tx_imax(info->block[0], 1), tx_imax(info->block[1], 1)};
    tx_layout layout = {.size = {size[0], size[1], size[2] + path->first_layer},
                        .margin = {path->margin, tx_texture_axes(image->type) > 1 ? path->margin : 0},
                        .texel = (size_t)(info->compression ? info->block_bytes : info->bytes)};
    layout.row_length = (size[0] + block[0] - 1) / block[0] + layout.margin[0] + (path->margin > 0);
    layout.image_height = (size[1] + block[1] - 1) / block[1] + layout.margin[1];
    layout.row = (size_t)layout.row_length * layout.texel;
    /* Only GL pads a row by less than a texel. */
    const bool by_bytes = out->api == TX_API_GL || out->api == TX_API_GLES;
    while (path->row_alignment && layout.row % (size_t)path->row_alignment) {
        layout.row += by_bytes ? 1 : layout.texel;
        layout.row_length += !by_bytes;
    }
    layout.slice = layout.row * (size_t)layout.image_height;
    layout.start = path->through_buffer ? 4 * layout.texel : 0;
    return layout;
}

size_t tx_layout_offset(const tx_layout *const layout, const int32_t at[3])
{
    return layout->start + (size_t)at[2] * layout->slice + (size_t)(at[1] + layout->margin[1]) * layout->row +
           (size_t)(at[0] + layout->margin[0]) * layout->texel;
}

int32_t tx_stored_level(const tx_stored *const image, const int32_t place)
{
    const int32_t count = image->given_levels, odd = count / 2;
    const int32_t by_order[] = {place, count - 1 - place, place < odd ? 2 * place + 1 : 2 * (place - odd)};
    return by_order[image->view->path.level_order];
}

int32_t tx_regions_of(const tx_stored *const image, const tx_layout *const layout, tx_region out[8])
{
    int32_t count = 0;
    for (int corner = 7; corner >= 0; corner--) {
        tx_region *const region = &out[count];
        for (int i = 0; i < 3; i++) {
            const int32_t cut = image->view->path.rectangles ? (layout->size[i] + 1) / 3 : 0;
            region->origin[i] = corner >> i & 1 ? cut : 0;
            region->size[i] = corner >> i & 1 ? layout->size[i] - cut : cut;
        }
        count += region->size[0] && region->size[1] && region->size[2];
        if (!image->view->path.rectangles)
            break;
    }
    return count;
}

bool tx_any_texture(const tx_case *const test, bool (*const is_so)(const tx_texture *texture))
{
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture && is_so(tx_case_map(test, i)->texture))
            return true;
    return false;
}

bool tx_map_wraps(const tx_case *const test, const tx_map *const map)
{
    return !tx_names_levels(test) && (!tx_texture_is_cube(map->texture->type) || map->sampler.separate_faces);
}

bool tx_map_uses_wrap(const tx_case *const test, const tx_map *const map, const tx_wrap wrap)
{
    bool used = false;
    for (int32_t i = 0; i < tx_texture_axes(map->texture->type); i++)
        used |= map->sampler.wrap[i] == wrap;
    return used && tx_map_wraps(test, map);
}

tx_path tx_border_of(const tx_map *const map)
{
    double whole[4];
    for (int c = 0; c < 4; c++)
        whole[c] = rint(tx_clamp(map->sampler.border[c], INT32_MIN, UINT32_MAX));
    return tx_format_is_integer(map->texture->format)
               ? tx_path_format("%.0f, %.0f, %.0f, %.0f", whole[0], whole[1], whole[2], whole[3])
               : tx_floats(map->sampler.border, 4);
}

const char *tx_word_type(const tx_format format)
{
    static const char *const TYPES[2][3] = {{"uint8_t", "uint16_t", "uint32_t"},
                                            {"int8_t", "int16_t", "int32_t"}};
    const tx_format_info *const info = tx_format_describe(format);
    const bool plain = !info->compression && !info->packed;
    if (plain && info->encoding == TX_ENCODING_FLOAT)
        return "float";
    return TYPES[plain && (info->encoding == TX_ENCODING_SNORM || info->encoding == TX_ENCODING_SINT)]
                [tx_format_word_bytes(format) / 2];
}

static tx_path word_at(const tx_listing *const out, const tx_format format, const uint8_t *const bytes)
{
    union {
        uint8_t byte;
        uint16_t half;
        uint32_t word;
        float real;
    } stored = {.word = 0};
    const size_t size = tx_format_word_bytes(format);
    const tx_format_info *const info = tx_format_describe(format);
    const char kind = *tx_word_type(format);
    memcpy(&stored, bytes, size);
    uint32_t word = size == 1 ? stored.byte : size == 2 ? stored.half : stored.word;
    /* GL takes 24 bits of depth as a fraction of 32. */
    if (format == TX_FORMAT_X8_D24_UNORM && out->api != TX_API_VULKAN)
        word = word << 8 | (word >> 16 & 0xff);
    if (kind == 'f')
        return tx_floats(&stored.real, 1);
    if (kind == 'i')
        return tx_path_format("%d", (int32_t)(word << (32 - 8 * size)) >> (32 - 8 * size));
    if (word && (info->packed || info->compression || info->encoding == TX_ENCODING_HALF))
        return tx_path_format("0x%0*x", (int)(2 * size), word);
    return tx_path_format("%u", word);
}

/* The elements of an array, several to a line. */
typedef struct filler {
    tx_listing *out;
    tx_path declaration; /* until it is written */
    char line[256];
    size_t next;
} filler;

static void flush(filler *const self)
{
    if (*self->declaration.text)
        tx_line(self->out, "%s = {", self->declaration.text);
    tx_line(self->out, "%s", self->line + 1);
    *self->declaration.text = *self->line = '\0';
}

static void finish(filler *const self)
{
    const size_t length = strlen(self->line);
    if (*self->declaration.text && length < 64) {
        tx_line(self->out, "%s = {%.*s};", self->declaration.text, (int)length - 2, self->line + 1);
        return;
    }
    flush(self);
    tx_line(self->out, "};");
}

static void put(filler *const self, const size_t index, const char *const value)
{
    if (strlen(self->line) + strlen(value) > 90)
        flush(self);
    tx_text_append(self->line, sizeof self->line, " %s%s,",
                   index == self->next ? "" : TX_PHRASE("[%zu] = ", index), value);
    self->next = index + 1;
}

static void write_words(tx_listing *const out, const tx_stored *const image, const int32_t level)
{
    const tx_layout layout = tx_layout_of(out, image, level);
    const tx_level *const own = &image->view->levels[level];
    const int32_t rows = layout.image_height - layout.margin[1];
    const size_t word = tx_format_word_bytes(image->format),
                 count = (layout.start + (size_t)layout.size[2] * layout.slice) / word,
                 row_bytes = tx_level_stored_size(image->view->format, own) / (size_t)(rows * own->size[2]);
    const uint8_t *from = tx_level_stored(image->view, level);
    filler words = {
        out,
        tx_path_format("static const %s %s_%d[%zu]", tx_word_type(image->format), image->name, level, count),
        "", 0};
    for (int32_t n = 0; n < rows * own->size[2]; n++, from += row_bytes) {
        const int32_t at[3] = {0, n % rows, n / rows + image->view->path.first_layer};
        for (size_t i = 0; i < row_bytes; i += word) {
            const tx_path value = word_at(out, image->format, from + i);
            if (count <= MOST_DENSE_WORDS || strcmp(value.text, "0") != 0 || (!n && !i))
                put(&words, (tx_layout_offset(&layout, at) + i) / word, value.text);
        }
    }
    finish(&words);
}

static void write_colors(tx_listing *const out, const tx_stored *const image, const int32_t level)
{
    const tx_level *const own = &image->view->levels[level];
    const size_t before = (size_t)own->size[0] * (size_t)own->size[1] * (size_t)image->view->path.first_layer,
                 count = tx_is_drawn(image->view) ? tx_level_texel_count(own) : 1;
    filler colors = {out, tx_path_format("static const float %s_%d[][4]", image->name, level), "", 0};
    for (size_t i = 0; i < count; i++) {
        float color[4];
        tx_texel_decode(image->format, own->texels + i * (size_t)tx_format_describe(image->format)->bytes,
                        color);
        put(&colors, tx_is_drawn(image->view) ? before + i : 0, TX_PHRASE("{%s}", tx_floats(color, 4).text));
    }
    finish(&colors);
}

bool tx_draw_has(const tx_draw *const draw, const tx_attribute attribute)
{
    if (draw->output == TX_OUTPUT_COLOR)
        return attribute == TX_ATTRIBUTE_COLOR || draw->maps[attribute - TX_ATTRIBUTE_COORD].texture;
    return attribute == TX_ATTRIBUTE_COORD && draw->output <= TX_OUTPUT_LOD;
}

int32_t tx_attribute_count(const tx_draw *const draw)
{
    return 1 + tx_draw_has(draw, TX_ATTRIBUTE_COLOR) + tx_draw_has(draw, TX_ATTRIBUTE_COORD) +
           tx_draw_has(draw, TX_ATTRIBUTE_COORD2);
}

static void write_vertices(tx_listing *const out, const size_t index)
{
    const tx_draw *const draw = &out->test->scene.draws[index];
    /* In ES the last vertex provokes, so it is given the first one's values. */
    const bool repainted =
        out->api == TX_API_GLES && draw->interpolation == TX_INTERPOLATE_FLAT && !draw->provoking_last;

    tx_line(out, "static const float vertices%s[][%d][4] = {", tx_draw_suffix(out->test, index).text,
            tx_attribute_count(draw));
    for (size_t v = 0; v < draw->vertex_count; v++) {
        const tx_vertex *const values = &draw->vertices[repainted && v % 3 == 2 ? v - 2 : v];
        const float *const attributes[3] = {values->color, values->coord, values->coord2};
        tx_path row = tx_path_format("{%s}", tx_floats(draw->vertices[v].position, 4).text);
        for (int i = 0; i < 3; i++)
            if (tx_draw_has(draw, (tx_attribute)i))
                tx_text_append(row.text, sizeof row.text, ", {%s}", tx_floats(attributes[i], 4).text);
        tx_line(out, "{%s},", row.text);
    }
    tx_line(out, "};");
}

void tx_write_data(tx_listing *const out)
{
    for (size_t map = 0; map < tx_case_map_count(out->test); map++) {
        if (!tx_case_map(out->test, map)->texture)
            continue;
        const tx_stored image = tx_stored_of(out, map);
        for (int32_t level = 0; level < image.given_levels; level++)
            (tx_is_painted(image.view) ? write_colors : write_words)(out, &image, level);
    }
    for (size_t draw = 0; draw < out->test->scene.draw_count; draw++)
        write_vertices(out, draw);
    tx_blank_line(out);
}

void tx_inputs_of(const tx_case *const test, tx_input out[TX_MAX_INPUTS])
{
#define AT(member) offsetof(tx_lookup, member)
#define VECTOR(member)                                                                   \
    {                                                                                    \
        AT(member), AT(member) + sizeof(float), AT(member) + 2 * sizeof(float), AT(cube) \
    }
    const tx_texture_type type = test->map.texture->type;
    const tx_operation operation = test->read.operation;
    const int32_t axes = tx_texture_is_cube(type) ? 3 : tx_texture_axes(type);
    const bool samples = (operation == TX_OP_SAMPLE || operation == TX_OP_QUERY_LOD);
    size_t gradients = 0, biases = 0;
    for (size_t i = 0; i < test->lookup_count; i++) {
        gradients += samples && test->lookups[i].has_gradients;
        biases += test->lookups[i].bias != 0;
    }
    const bool lods =
        samples ? gradients < test->lookup_count : operation == TX_OP_FETCH || operation == TX_OP_QUERY_SIZE;
    const int32_t coords = axes + (tx_texture_is_flat_array(type) || type == TX_TEXTURE_CUBE_ARRAY);
    tx_input all[] = {{"coord", operation <= TX_OP_QUERY_LOD ? coords : 0, VECTOR(coord)},
                      {"lod", lods, {AT(lod)}},
                      {"ddx", gradients ? axes : 0, VECTOR(ddx)},
                      {"ddy", gradients ? axes : 0, VECTOR(ddy)},
                      {"bias", biases > 0, {AT(bias)}},
                      {"reference", test->map.sampler.compare != TX_TAP_COMPARE_NONE, {AT(reference)}}};
    if (type == TX_TEXTURE_1D_ARRAY)
        all[0].offsets[1] = AT(coord[2]);
    for (size_t i = 0; i < TX_COUNT(all); i++)
        if (all[i].width)
            *out++ = all[i];
    *out = (tx_input){0};
}

tx_path tx_input_value(const tx_input *const input, const tx_lookup *const lookup)
{
    float values[4];
    for (int32_t i = 0; i < 4; i++)
        memcpy(&values[i], (const uint8_t *)lookup + input->offsets[i], sizeof *values);
    return tx_floats(values, input->width);
}

tx_target tx_target_of(const tx_case *const test)
{
    if (test->kind == TX_CASE_SCENE)
        return test->scene.target;
    const int32_t scale = 1 + test->implicit;
    tx_target target = {
        .size = {(int32_t)test->lookup_count * scale, scale}, .format = TX_FORMAT_RGBA32F, .samples = 1};
    if (tx_case_reads_integers(test))
        target.format = tx_format_describe(test->map.texture->format)->encoding == TX_ENCODING_SINT
                            ? TX_FORMAT_R32G32B32A32_SINT
                            : TX_FORMAT_R32G32B32A32_UINT;
    return target;
}

tx_format tx_depth_format_of(const tx_scene *const scene)
{
    static const tx_format FORMATS[] = {TX_FORMAT_D32_SFLOAT, TX_FORMAT_X8_D24_UNORM, TX_FORMAT_D16_UNORM};
    for (size_t i = 0; i < scene->draw_count; i++)
        if (scene->draws[i].depth.test)
            return FORMATS[scene->target.depth_format];
    return TX_FORMAT_COUNT;
}
