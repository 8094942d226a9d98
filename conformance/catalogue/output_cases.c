/* Scenes for depth, blending, storing and samples. */
#include "conformance/catalogue/scene_builder.h"

#include <string.h>

#define SIDE 32

static const tx_format TARGETS[] = {TX_FORMAT_RGBA8, TX_FORMAT_SRGB8_A8, TX_FORMAT_RGBA16F,
                                    TX_FORMAT_RGBA32F};
static const float WHITE[4] = {1, 1, 1, 1};

static void depth_draw(tx_scene_builder *const builder, const tx_blend blend, const tx_compare compare,
                       const bool write)
{
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, blend)->depth = (tx_depth_state){true, write, compare};
}

/* Four columns of stored depth: nearer than, the same as, farther than what is then drawn, and cleared.
 * Red shows what passed. Bands at fixed depths then show in green and blue what was written.
 * choice: compare, write, whether the test is off, samples. */
static void depth_table(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const double STORED[3] = {0.25, 0.5, 0.75};
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA8)->samples = tx_imax(1, choice[3]);
    depth_draw(builder, TX_BLEND_NONE, TX_COMPARE_ALWAYS, true);
    for (int i = 0; i < 3; i++)
        tx_build_rectangle(builder, (const double[4]){8 * i, 0, 8 * i + 8, SIDE}, STORED[i],
                           (const float[4]){0, 0, 0, 0.5f});
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE)->depth =
        choice[2] ? (tx_depth_state){0} : (tx_depth_state){true, choice[1], (tx_compare)choice[0]};
    for (int i = 0; i < 4; i++)
        tx_build_rectangle(builder, (const double[4]){8 * i, 0, 8 * i + 8, SIDE}, 0.5,
                           (const float[4]){1, 0, 0, 1});
    depth_draw(builder, TX_BLEND_ADD, TX_COMPARE_LESS, false);
    tx_build_rectangle(builder, (const double[4]){0, 8, SIDE, 16}, 0.375, (const float[4]){0, 1, 0, 0});
    tx_build_rectangle(builder, (const double[4]){0, 20, SIDE, 28}, 0.625, (const float[4]){0, 0, 1, 0});
}

static void random_triangle(tx_scene_builder *const builder, const bool on_grid, const double nearest,
                            const double farthest, tx_vertex corners[3])
{
    const int32_t *const size = builder->test->scene.target.size;
    for (int i = 0; i < 3; i++) {
        /* One corner near each of three sides keeps the triangle fat. */
        const double along = tx_random_range(&builder->random, 0.05, 0.95),
                     inset = tx_random_range(&builder->random, 0.02, 0.2);
        const double x = size[0] * (i == 0   ? along
                                    : i == 1 ? inset
                                             : 1 - inset),
                     y = size[1] * (i == 0 ? inset : 0.5 + along / 2);
        const double depth = tx_random_range(&builder->random, nearest, farthest),
                     w = 1 << tx_random_below(&builder->random, 3);
        corners[i] = tx_vertex_at(builder, on_grid ? floor(16 * x) / 16 : x, on_grid ? floor(16 * y) / 16 : y,
                                  depth, on_grid ? w : w + inset);
        tx_paint(builder, &corners[i], 0, 1);
    }
}

static void add_random_triangles(tx_scene_builder *const builder, const int count, const bool on_grid)
{
    for (int i = 0; i < count; i++) {
        tx_vertex corners[3];
        random_triangle(builder, on_grid, 0.05, 0.95, corners);
        tx_build_triangle(builder, corners);
    }
}

/* choice: whether on the grid, samples, whether to write the depth out. */
static void intersecting(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, choice[2] ? TX_FORMAT_RGBA32F : TX_FORMAT_RGBA8)->samples =
        choice[1];
    tx_draw *const draw = tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE);
    draw->depth = (tx_depth_state){true, true, TX_COMPARE_LESS};
    draw->output = choice[2] ? TX_OUTPUT_DEPTH : TX_OUTPUT_COLOR;
    add_random_triangles(builder, 5, choice[0]);
}

/* choice: the second draw's compare. */
static void drawn_twice(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA8);
    tx_vertex corners[3];
    random_triangle(builder, false, 0.05, 0.95, corners);
    for (int pass = 0; pass < 2; pass++) {
        depth_draw(builder, TX_BLEND_NONE, pass ? (tx_compare)choice[0] : TX_COMPARE_LESS, true);
        memcpy(corners[0].color, (const float[4]){(float)!pass, (float)pass, 0, 1}, sizeof corners[0].color);
        tx_build_triangle(builder, corners);
    }
}

/* Layers a hair apart. choice: the gap's bits. */
static void close_layers(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA8);
    depth_draw(builder, TX_BLEND_NONE, TX_COMPARE_LESS, true);
    tx_build_rectangle(builder, (const double[4]){0, 0, SIDE, SIDE}, 0.3, WHITE);
    for (int i = 0; i < 8; i++)
        tx_build_rectangle(builder, (const double[4]){4 * i, 0, 4 * i + 4, SIDE},
                           0.3 + ldexp(i - 3.5, -choice[0]), (const float[4]){0, (float)i / 8, 0, 1});
}

static void premultiply(float color[4])
{
    for (int c = 0; c < 3; c++)
        color[c] *= color[3];
}

/* choice: format. */
static void transparency(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TARGETS[choice[0]]);
    depth_draw(builder, TX_BLEND_NONE, TX_COMPARE_LESS, true);
    add_random_triangles(builder, 2, true);
    depth_draw(builder, TX_BLEND_OVER, TX_COMPARE_LESS, false);
    for (int i = 4; i > 0; i--) {
        tx_vertex corners[3];
        random_triangle(builder, true, 0.2 * i - 0.1, 0.2 * i + 0.05, corners);
        premultiply(corners[0].color);
        tx_build_triangle(builder, corners);
    }
}

/* A draw of flat tiles, a few of them with an alpha of 0 or 1, or a colour outside [0, 1]. */
static void tiles(tx_scene_builder *const builder, const int per_side, const bool premultiplied)
{
    const double size = (double)builder->test->scene.target.size[0] / per_side;
    for (int i = 0; i < per_side * per_side; i++) {
        const int column = i % per_side, row = i / per_side, kind = tx_random_below(&builder->random, 12);
        tx_vertex paint;
        tx_paint(builder, &paint, kind == 2 ? -0.5 : 0, kind == 2 ? 1.5 : 1);
        if (kind < 2)
            paint.color[3] = (float)kind;
        if (premultiplied && kind != 2)
            premultiply(paint.color);
        tx_build_rectangle(
            builder, (const double[4]){size * column, size * row, size * (column + 1), size * (row + 1)}, 0.5,
            paint.color);
    }
}

/* choice: blend, format, alpha. */
static void blend_table(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, 16, 16, TARGETS[choice[1]]);
    if (choice[0] != TX_BLEND_NONE) {
        tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE);
        tiles(builder, 16, false);
    }
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, (tx_blend)choice[0])->alpha = (tx_alpha)choice[2];
    tiles(builder, 16,
          choice[2] == TX_ALPHA_UNPREMULTIPLY || (choice[0] == TX_BLEND_OVER && choice[2] == TX_ALPHA_KEEP));
}

/* choice: format. */
static void half_red(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const float RED[4] = {0.5f, 0, 0, 0.5f};
    memcpy(tx_build_target(builder, 8, 8, TARGETS[choice[0]])->clear, RED, sizeof RED);
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_OVER);
    tx_build_rectangle(builder, (const double[4]){0, 0, 8, 4}, 0.5, RED);
}

/* Row by row the stack gets deeper. Faint layers are under one 8-bit code each, so they vanish if the
 * shader's output is rounded before it is blended. choice: format, layers, whether faint. */
static void stack(tx_scene_builder *const builder, const int32_t choice[4])
{
    memcpy(tx_build_target(builder, 8, 16, TARGETS[choice[0]])->clear,
           (const float[4]){0.1f, 0.2f, 0.3f, 0.4f}, sizeof(float[4]));
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_OVER);
    for (int32_t i = 0; i < choice[1]; i++) {
        tx_vertex paint;
        tx_paint(builder, &paint, 0, 1);
        paint.color[3] = (float)(choice[2] ? tx_random_range(&builder->random, 0.3, 0.9) / 255
                                           : tx_random_range(&builder->random, 0.1, 0.6));
        premultiply(paint.color);
        tx_build_rectangle(builder, (const double[4]){0, floor(16.0 * i / choice[1]), 8, 16}, 0.5,
                           paint.color);
    }
}

#define SWEEP_PARTS 22

/* All 32896 pairs of colour <= alpha fold into 257 x 128 texels. Each part lays them over four tiles whose
 * three colour channels hold twelve destinations; the parts together reach all 256. choice: part, whether
 * to take only a sample of the pairs. */
static void sweep(tx_scene_builder *const builder, const int32_t choice[4])
{
    const int32_t stride = choice[1] ? 8 : 1, width = 256 / stride + 1, height = 128 / stride;
    tx_build_target(builder, 2 * width, 2 * height, TX_FORMAT_RGBA8);
    for (int pass = 0; pass < 2; pass++) {
        tx_build_draw(builder, pass ? TX_INTERPOLATE_PERSPECTIVE : TX_INTERPOLATE_FLAT,
                      pass ? TX_BLEND_OVER : TX_BLEND_NONE);
        for (int32_t tile = 0; tile < 4; tile++) {
            const int32_t x = width * (tile & 1), y = height * (tile >> 1);
            float under[4] = {0, 0, 0, 1};
            for (int32_t c = 0; c < 3; c++)
                under[c] = (float)tx_imin(255, (3 * tile + c) * SWEEP_PARTS + choice[0]) / 255;
            tx_build_rectangle(builder, (const double[4]){x, y, x + width, y + height}, 0.5,
                               pass ? WHITE : under);
        }
    }
    tx_map *const map =
        tx_build_map(builder, 0, &(const tx_texture_desc){TX_TEXTURE_2D, TX_FORMAT_RGBA8, {width, height}, 1},
                     TX_TEXELS_RAMP);
    map->sampler = tx_sampler_defaults();
    for (int32_t i = 0; map->texture && i < width * height; i++) {
        const int32_t x = i % width * stride, y = i / width * stride, alpha = x <= y ? y : 255 - y,
                      color = x <= y ? x : x - y - 1;
        memcpy(map->texture->levels[0].texels + 4 * (size_t)i,
               (const uint8_t[4]){(uint8_t)color, (uint8_t)color, (uint8_t)color, (uint8_t)alpha}, 4);
    }
}

/* choice: samples, format, whether the varyings vary, blend. */
static void multisampled(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TARGETS[choice[1]])->samples = choice[0];
    tx_build_draw(builder, choice[2] ? TX_INTERPOLATE_PERSPECTIVE : TX_INTERPOLATE_FLAT, (tx_blend)choice[3]);
    add_random_triangles(builder, 3, true);
}

/* choice: pattern, or 3 for a weighted quincunx; count; format. */
static void supersampled(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const tx_subsample QUINCUNX[5] = {
        {0.5f, 0.5f, 4}, {0.125f, 0.125f, 1}, {0.875f, 0.125f, 1}, {0.125f, 0.875f, 1}, {0.875f, 0.875f, 1}};
    tx_target *const target = tx_build_target(builder, 16, 16, TARGETS[choice[2]]);
    if (choice[0] <= TX_PATTERN_N_ROOKS) {
        builder->status = tx_target_set_pattern(target, (tx_pattern)choice[0], choice[1],
                                                tx_random_bits(&builder->random), builder->error);
    } else {
        memcpy(target->subsamples, QUINCUNX, sizeof QUINCUNX);
        target->subsample_count = TX_COUNT(QUINCUNX);
    }
    tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE)->depth =
        (tx_depth_state){true, true, TX_COMPARE_LESS};
    add_random_triangles(builder, 3, true);
}

static void add_depth(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, 8, 2)
    {
        const char *const compare = tx_compare_names[at[0]], *const write = at[1] ? "write" : "keep";
        tx_add_scene(catalogue, depth_table, at, at[1] || at[0] % 3 == 1, "depth.compare.%s.%s", compare,
                     write);
        tx_add_scene(catalogue, depth_table, TX_CHOICE(at[0], at[1], 0, 4), false, "depth.compare_4x.%s.%s",
                     compare, write);
        if (at[1])
            tx_add_scene(catalogue, drawn_twice, at,
                         at[0] >= TX_COMPARE_LESS && at[0] <= TX_COMPARE_LESS_OR_EQUAL, "depth.twice.%s",
                         compare);
    }
    tx_add_scene(catalogue, depth_table, TX_CHOICE(0, 0, 1), true, "depth.compare.off");
    for (int32_t grid = 0; grid < 2; grid++) {
        const char *const where = grid ? "on_grid" : "anywhere";
        for (int32_t samples = 1; samples <= 16; samples *= 2)
            tx_add_scene(catalogue, intersecting, TX_CHOICE(grid, samples),
                         samples == 1 || (samples == 4 && grid), "depth.intersect.%dx.%s", samples, where);
        tx_add_scene(catalogue, intersecting, TX_CHOICE(grid, 1, 1), grid, "stage.depth.%s", where);
    }
    for (int32_t bits = 10; bits <= 18; bits += 4)
        tx_add_scene(catalogue, close_layers, TX_CHOICE(bits), bits > 10, "depth.close.%d_bits", bits);
}

static void add_blending(tx_catalogue *const catalogue)
{
    for (int32_t f = 0; f < (int32_t)TX_COUNT(TARGETS); f++) {
        const char *const format = tx_format_name(TARGETS[f]);
        for (int32_t blend = 0; blend <= TX_BLEND_STRAIGHT_OVER; blend++)
            tx_add_scene(catalogue, blend_table, TX_CHOICE(blend, f),
                         blend <= TX_BLEND_OVER || f == 0 || f == 1 + blend % 3, "blend.%s.%s",
                         tx_blend_names[blend], format);
        tx_add_scene(catalogue, blend_table, TX_CHOICE(TX_BLEND_OVER, f, TX_ALPHA_PREMULTIPLY), f == 0,
                     "blend.premultiply.%s", format);
        tx_add_scene(catalogue, blend_table, TX_CHOICE(TX_BLEND_NONE, f, TX_ALPHA_UNPREMULTIPLY), f == 3,
                     "blend.unpremultiply.%s", format);
        tx_add_scene(catalogue, half_red, TX_CHOICE(f), f % 3 == 0, "blend.half_red.%s", format);
        tx_add_scene(catalogue, transparency, TX_CHOICE(f), f % 2 == 0, "depth.transparency.%s", format);
        for (int32_t layers = 16; layers <= 256; layers *= 4)
            tx_add_scene(catalogue, stack, TX_CHOICE(f, layers), layers == 64, "blend.stack.%d.%s", layers,
                         format);
        tx_add_scene(catalogue, stack, TX_CHOICE(f, 64, 1), f != 1, "blend.stack.faint.%s", format);
    }
    for (int32_t part = 0; part < SWEEP_PARTS; part++)
        tx_add_scene(catalogue, sweep, TX_CHOICE(part), false, "blend.sweep.part_%02d", part);
    tx_add_scene(catalogue, sweep, TX_CHOICE(13, 1), true, "blend.sweep.sample");
}

static void add_samples(tx_catalogue *const catalogue)
{
    static const char *const KINDS[] = {"flat", "smooth", "blended"};
    TX_EACH_COMBINATION(at, 4, TX_COUNT(TARGETS), 3)
    {
        const int32_t samples = 2 << at[0];
        // NOLINTNEXTLINE(clang-analyzer-core.*): the combinations keep the index in range
        const char *const target = tx_format_name(TARGETS[at[1]]);
        tx_add_scene(catalogue, multisampled,
                     TX_CHOICE(samples, at[1], at[2] == 1, at[2] == 2 ? TX_BLEND_OVER : TX_BLEND_NONE),
                     samples == 4 ? at[2] == 0 || at[1] == 2 : at[1] + at[2] == 0, "samples.%dx.%s.%s",
                     samples, KINDS[at[2]], target);
    }
    TX_EACH_COMBINATION(at, 4, 2, TX_COUNT(TARGETS))
    {
        const bool weighted = at[0] == 3;
        const int32_t count = weighted ? 5 : at[1] ? 16 : 4;
        if (!weighted || !at[1])
            tx_add_scene(catalogue, supersampled, TX_CHOICE(at[0], count, at[2]), !at[1] && at[0] == at[2],
                         "supersample.%s.%d.%s", weighted ? "weighted" : tx_pattern_names[at[0]], count,
                         tx_format_name(TARGETS[at[2]]));
    }
}

void tx_add_output_cases(tx_catalogue *const catalogue)
{
    add_depth(catalogue);
    add_blending(catalogue);
    add_samples(catalogue);
}
