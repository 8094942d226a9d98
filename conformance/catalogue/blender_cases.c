/* Scenes for blend factors, operations, advanced modes, write masks and targets. Each pixel is a tile with a
 * colour of its own, and each draw has a row or a few. */
#include "conformance/catalogue/scene_builder.h"

#define WIDTH 16
#define SINGLE_SOURCE_FACTORS TX_FACTOR_SRC1_COLOR

/* On the 8-bit grid, so that rounding the operands costs the envelope little. Premultiplied colours dwell on
 * the edges: no alpha, full alpha, black, grey, and a colour equal to its alpha. */
static void tile_color(tx_scene_builder *const builder, const bool premultiplied, float color[4])
{
    const bool is_signed =
        tx_format_describe(builder->test->scene.target.format)->encoding == TX_ENCODING_SNORM;
    const int32_t kind = tx_random_below(&builder->random, 12),
                  drawn = tx_random_below(&builder->random, 256);
    const int32_t alpha = kind == 0                    ? 0
                          : kind < 4                   ? 255
                          : premultiplied && kind < 11 ? 64 + 3 * drawn / 4
                                                       : drawn;
    for (int c = 0; c < 3; c++) {
        const int32_t edge = tx_random_below(&builder->random, 8), most = premultiplied ? alpha : 255;
        const int32_t code = tx_random_below(&builder->random, most + 1);
        color[c] = (float)(edge == 0 ? 0 : edge == 1 ? most : is_signed && edge < 4 ? -code : code) / 255;
        color[c] = kind % 4 == 3 ? color[0] : color[c];
    }
    color[3] = (float)alpha / 255;
}

static void add_tiles(tx_scene_builder *const builder, const int32_t first_row, const int32_t rows,
                      const bool premultiplied)
{
    for (int32_t i = 0; i < rows * WIDTH; i++) {
        const int32_t x = i % WIDTH, y = first_row + i / WIDTH;
        float color[4];
        tile_color(builder, premultiplied, color);
        tx_build_rectangle(builder, (const double[4]){x, y, x + 1, y + 1}, 0.5, color);
    }
}

/* `rows` is a power of two, so that no device has any freedom in snapping the tiles. */
static void lay_ground(tx_scene_builder *const builder, const int32_t format, const int32_t rows,
                       const bool premultiplied)
{
    tx_build_target(builder, WIDTH, rows, (tx_format)format);
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE);
    add_tiles(builder, 0, rows, premultiplied);
}

static tx_draw *blend_row(tx_scene_builder *const builder, const int32_t row, const tx_blend_equation color,
                          const tx_blend_equation alpha)
{
    tx_draw *const draw = tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_EQUATIONS);
    draw->blender = (tx_blender){color, alpha, {0.8f, 0.2f, 0.4f, 0.6f}, {0.2f, 0.6f, 0.8f, 0.4f}};
    add_tiles(builder, row, 1, false);
    return draw;
}

static tx_blend_equation equation(const int32_t src, const int32_t dst, const int32_t op)
{
    return (tx_blend_equation){(tx_blend_factor)src, (tx_blend_factor)dst, (tx_blend_op)op};
}

/* Each factor once in each of its four places. choice: format, whether the dual-source ones. */
static void every_factor(tx_scene_builder *const builder, const int32_t choice[4])
{
    const int32_t first = choice[1] ? SINGLE_SOURCE_FACTORS : 0,
                  count = choice[1] ? TX_FACTOR_COUNT - first : SINGLE_SOURCE_FACTORS;
    lay_ground(builder, choice[0], choice[1] ? 4 : 16, false);
    for (int32_t i = 0; i < count; i++)
        blend_row(builder, i, equation(first + i, first + (i + 7) % count, i % 3),
                  equation(first + (i + 2) % count, first + (i + 9) % count, (i + 1) % 3));
}

/* One factor against all the others: as the source's for colour, and the destination's for alpha. choice:
 * format, factor. */
static void factor_pairs(tx_scene_builder *const builder, const int32_t choice[4])
{
    const int32_t count = choice[1] < SINGLE_SOURCE_FACTORS ? SINGLE_SOURCE_FACTORS : TX_FACTOR_COUNT;
    lay_ground(builder, choice[0], 32, false);
    for (int32_t i = 0; i < count; i++)
        blend_row(builder, i, equation(choice[1], i, (i + choice[1]) % 3), equation(i, choice[1], i % 3));
    for (int32_t i = 0; i < SINGLE_SOURCE_FACTORS && choice[1] >= SINGLE_SOURCE_FACTORS; i++)
        blend_row(builder, (count + i) % 32, equation(i, choice[1], TX_BLEND_OP_ADD),
                  equation(choice[1], i, TX_BLEND_OP_ADD));
}

/* Min and max are given factors, which they must ignore. choice: format. */
static void operations(tx_scene_builder *const builder, const int32_t choice[4])
{
    lay_ground(builder, choice[0], 8, false);
    for (int32_t op = 0; op < TX_BLEND_OP_COUNT; op++)
        blend_row(builder, op, equation(TX_FACTOR_SRC_ALPHA, TX_FACTOR_CONSTANT_COLOR, op),
                  equation(TX_FACTOR_DST_ALPHA, TX_FACTOR_CONSTANT_ALPHA, (op + 2) % TX_BLEND_OP_COUNT));
}

static const struct {
    const char *name;
    tx_blend_factor src, dst;
} PORTER_DUFF[] = {
    {"clear", TX_FACTOR_ZERO, TX_FACTOR_ZERO},
    {"src", TX_FACTOR_ONE, TX_FACTOR_ZERO},
    {"dst", TX_FACTOR_ZERO, TX_FACTOR_ONE},
    {"src_over", TX_FACTOR_ONE, TX_FACTOR_ONE_MINUS_SRC_ALPHA},
    {"dst_over", TX_FACTOR_ONE_MINUS_DST_ALPHA, TX_FACTOR_ONE},
    {"src_in", TX_FACTOR_DST_ALPHA, TX_FACTOR_ZERO},
    {"dst_in", TX_FACTOR_ZERO, TX_FACTOR_SRC_ALPHA},
    {"src_out", TX_FACTOR_ONE_MINUS_DST_ALPHA, TX_FACTOR_ZERO},
    {"dst_out", TX_FACTOR_ZERO, TX_FACTOR_ONE_MINUS_SRC_ALPHA},
    {"src_atop", TX_FACTOR_DST_ALPHA, TX_FACTOR_ONE_MINUS_SRC_ALPHA},
    {"dst_atop", TX_FACTOR_ONE_MINUS_DST_ALPHA, TX_FACTOR_SRC_ALPHA},
    {"xor", TX_FACTOR_ONE_MINUS_DST_ALPHA, TX_FACTOR_ONE_MINUS_SRC_ALPHA},
};

/* choice: format, operator. */
static void porter_duff(tx_scene_builder *const builder, const int32_t choice[4])
{
    const tx_blend_equation both = {PORTER_DUFF[choice[1]].src, PORTER_DUFF[choice[1]].dst, TX_BLEND_OP_ADD};
    lay_ground(builder, choice[0], 4, true);
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_EQUATIONS)->blender =
        (tx_blender){.color = both, .alpha = both};
    add_tiles(builder, 0, 3, true);
}

/* choice: format, mode, how many layers. */
static void advanced(tx_scene_builder *const builder, const int32_t choice[4])
{
    lay_ground(builder, choice[0], 16, true);
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, (tx_blend)choice[1]);
    for (int32_t layer = 0; layer < choice[2]; layer++)
        add_tiles(builder, 0, 16, true);
}

/* choice: format, whether blended. */
static void write_masks(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const uint32_t KEPT[] = {1, 2, 4, 8, 7, 10, 15};
    lay_ground(builder, choice[0], 8, true);
    for (int32_t row = 0; row < (int32_t)TX_COUNT(KEPT); row++) {
        tx_build_draw(builder, TX_INTERPOLATE_FLAT, choice[1] ? TX_BLEND_OVER : TX_BLEND_NONE)
            ->kept_channels = KEPT[row];
        add_tiles(builder, row, 1, true);
    }
}

/* The factors that depend on what the target holds. choice: format, samples. */
static void target(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const tx_blend_equation EQUATIONS[] = {
        {TX_FACTOR_SRC_ALPHA, TX_FACTOR_ONE_MINUS_SRC_ALPHA, TX_BLEND_OP_ADD},
        {TX_FACTOR_DST_ALPHA, TX_FACTOR_ONE_MINUS_DST_ALPHA, TX_BLEND_OP_ADD},
        {TX_FACTOR_SRC_ALPHA_SATURATE, TX_FACTOR_CONSTANT_COLOR, TX_BLEND_OP_REVERSE_SUBTRACT}};
    lay_ground(builder, choice[0], 4, false);
    builder->test->scene.target.samples = choice[1];
    for (int32_t row = 0; row < (int32_t)TX_COUNT(EQUATIONS); row++)
        blend_row(builder, row, EQUATIONS[row], EQUATIONS[row]);
}

/* Drivers turn these constants into other factors. A row for each factor. choice: format, the constant as 4
 * bits. */
static void plain_constants(tx_scene_builder *const builder, const int32_t choice[4])
{
    lay_ground(builder, choice[0], 8, false);
    for (int32_t row = 0; row < 8; row++) {
        const int32_t factor = TX_FACTOR_CONSTANT_COLOR + row % 4;
        const tx_blend_equation both = row < 4
                                           ? equation(factor, TX_FACTOR_ONE_MINUS_SRC_ALPHA, TX_BLEND_OP_ADD)
                                           : equation(TX_FACTOR_SRC_ALPHA, factor, TX_BLEND_OP_ADD);
        tx_draw *const draw = blend_row(builder, row, both, both);
        for (int c = 0; c < 4; c++)
            draw->blender.constant[c] = (float)(choice[1] >> c & 1);
    }
}

void tx_add_blend_constant_cases(tx_catalogue *const catalogue)
{
    static const struct {
        const char *name;
        int32_t ones;
    } CONSTANTS[] = {{"zeros", 0}, {"ones", 15}, {"opaque_black", 8}, {"clear_white", 7}};
    TX_EACH_COMBINATION(at, TX_COUNT(CONSTANTS), 2)
    {
        const tx_format format = at[1] ? TX_FORMAT_RGBA16F : TX_FORMAT_RGBA8;
        tx_add_scene(catalogue, plain_constants, TX_CHOICE((int32_t)format, CONSTANTS[at[0]].ones), !at[1],
                     "factors.constant_%s.%s", CONSTANTS[at[0]].name, tx_format_name(format));
    }
}

static void add_targets(tx_catalogue *const catalogue)
{
    static const tx_format CORE[] = {TX_FORMAT_R8,
                                     TX_FORMAT_RG8,
                                     TX_FORMAT_RGB565,
                                     TX_FORMAT_RGB10_A2,
                                     TX_FORMAT_RGBA16,
                                     TX_FORMAT_R16G16B16A16_SNORM,
                                     TX_FORMAT_R16_SFLOAT,
                                     TX_FORMAT_B8G8R8A8_UNORM,
                                     TX_FORMAT_R4G4B4A4_UNORM,
                                     TX_FORMAT_B10G11R11_UFLOAT};
    for (int32_t format = 0; format < TX_FORMAT_COUNT; format++) {
        bool core = false;
        for (size_t i = 0; i < TX_COUNT(CORE); i++)
            core = core || format == (int32_t)CORE[i];
        if (tx_format_can_be_target((tx_format)format))
            tx_add_scene(catalogue, target, TX_CHOICE(format, 1), core, "target.%s.blend",
                         tx_format_name((tx_format)format));
        if (!core)
            continue;
        tx_add_scene(catalogue, target, TX_CHOICE(format, 4), false, "target.%s.blend_4x",
                     tx_format_name((tx_format)format));
        tx_add_scene(catalogue, write_masks, TX_CHOICE(format, 0), format == TX_FORMAT_RGB565,
                     "target.%s.write_mask", tx_format_name((tx_format)format));
    }
}

void tx_add_blender_cases(tx_catalogue *const catalogue)
{
    static const int32_t TARGETS[] = {TX_FORMAT_RGBA8, TX_FORMAT_RGBA16F, TX_FORMAT_SRGB8_A8,
                                      TX_FORMAT_RGBA32F};
    for (size_t f = 0; f < TX_COUNT(TARGETS); f++) {
        const char *const format = tx_format_name((tx_format)TARGETS[f]);
        tx_add_scene(catalogue, every_factor, TX_CHOICE(TARGETS[f], 0), f < 2, "factors.each.%s", format);
        tx_add_scene(catalogue, every_factor, TX_CHOICE(TARGETS[f], 1), f < 2, "factors.dual_source.%s",
                     format);
        tx_add_scene(catalogue, operations, TX_CHOICE(TARGETS[f]), f == 0, "factors.operations.%s", format);
        tx_add_scene(catalogue, write_masks, TX_CHOICE(TARGETS[f], 1), f == 0, "factors.write_mask.%s",
                     format);
        for (int32_t i = 0; i < (int32_t)TX_COUNT(PORTER_DUFF); i++)
            tx_add_scene(catalogue, porter_duff, TX_CHOICE(TARGETS[f], i), f == 0, "porter_duff.%s.%s",
                         PORTER_DUFF[i].name, format);
        for (int32_t mode = TX_BLEND_MULTIPLY; mode < TX_BLEND_COUNT; mode++)
            tx_add_scene(catalogue, advanced, TX_CHOICE(TARGETS[f], mode, 1),
                         f == 0 || (f == 1 && mode % 4 == 3), "advanced.%s.%s", tx_blend_names[mode], format);
    }
    tx_add_scene(catalogue, advanced, TX_CHOICE(TX_FORMAT_RGBA16F, TX_BLEND_SCREEN, 3), false,
                 "advanced.overlapping.rgba16f");
    for (int32_t factor = 0; factor < TX_FACTOR_COUNT; factor++)
        tx_add_scene(catalogue, factor_pairs, TX_CHOICE(TX_FORMAT_RGBA8, factor), false,
                     "factors.pairs.%s.rgba8", tx_blend_factor_names[factor]);
    add_targets(catalogue);
}
