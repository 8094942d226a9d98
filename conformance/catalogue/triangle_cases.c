/* Scenes for coverage, clipping, interpolation, derivatives and texturing. */
#include "conformance/catalogue/scene_builder.h"
#include "reference/math/elementary.h"

#include <string.h>

#define SIDE 32

typedef enum placement {
    ON_CENTRES, /* edges and vertices fall on samples, so every tie is met */
    ON_GRID,    /* sixteenths, which no device may move */
    ANYWHERE,
    IN_DEPTH, /* anywhere, with unequal w */
    OVERHANGING,
    PLACEMENT_COUNT,
} placement;

static const char *const PLACEMENTS[] = {"on_centres", "on_grid", "anywhere", "in_depth", "overhanging"};

static tx_vertex scatter(tx_scene_builder *const builder, const double x, const double y, const double radius,
                         const placement how)
{
    double at[2] = {x, y};
    for (int i = 0; i < 2; i++) {
        at[i] += tx_random_range(&builder->random, -radius, radius);
        if (how <= ON_GRID)
            at[i] = how == ON_GRID ? floor(at[i] * 16) / 16 : floor(at[i]) + 0.5;
    }
    const double w = how >= IN_DEPTH ? tx_random_range(&builder->random, 0.5, 4) : 1;
    tx_vertex vertex = tx_vertex_at(builder, at[0], at[1], 0.5, w);
    tx_paint(builder, &vertex, 0, 1);
    return vertex;
}

/* choice: placement, whether to count coverage rather than show the owner, samples. */
static void mesh(tx_scene_builder *const builder, const int32_t choice[4])
{
    enum { CELLS = 6 };
    const placement how = (placement)choice[0];
    const int32_t side = how == ANYWHERE ? 37 : SIDE;
    tx_build_target(builder, side, how == ANYWHERE ? 29 : SIDE, TX_FORMAT_RGBA16F)->samples =
        tx_imax(1, choice[2]);
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, choice[1] ? TX_BLEND_ADD : TX_BLEND_NONE);
    const double cell = how == OVERHANGING ? 7 : 4.25, origin = how == OVERHANGING ? -5 : 2;
    tx_vertex grid[CELLS + 1][CELLS + 1];
    for (int y = 0; y <= CELLS; y++)
        for (int x = 0; x <= CELLS; x++) {
            grid[y][x] = scatter(builder, origin + cell * x, origin + cell * y, 0.9, how);
            if (choice[1])
                for (int c = 0; c < 4; c++)
                    grid[y][x].color[c] = 0.25f;
        }
    for (int i = 0; i < CELLS * CELLS; i++) {
        const int x = i % CELLS, y = i / CELLS, turn = tx_random_below(&builder->random, 4);
        const tx_vertex ring[4] = {grid[y][x], grid[y][x + 1], grid[y + 1][x + 1], grid[y + 1][x]};
        tx_build_triangle(builder,
                          (const tx_vertex[3]){ring[turn], ring[(turn + 1) % 4], ring[(turn + 2) % 4]});
        tx_build_triangle(builder,
                          (const tx_vertex[3]){ring[(turn + 3) % 4], ring[(turn + 2) % 4], ring[turn]});
    }
}

/* Spokes in the eight directions that run through samples, and between them. choice: placement. */
static void fan(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const int RIM[17][2] = {{2, 0},  {2, 1},  {2, 2},  {1, 2},   {0, 2},   {-1, 2},
                                   {-2, 2}, {-2, 1}, {-2, 0}, {-2, -1}, {-2, -2}, {-1, -2},
                                   {0, -2}, {1, -2}, {2, -2}, {2, -1},  {2, 0}};
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA16F);
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_ADD);
    const double hub = choice[0] == ON_CENTRES ? 15.5 : 15.503;
    for (int i = 0; i < 16; i++) {
        tx_vertex corners[3] = {tx_vertex_at(builder, hub, hub, 0.5, 1)};
        for (int k = 0; k < 2; k++)
            corners[1 + k] = tx_vertex_at(builder, hub + 7 * RIM[i + k][0], hub + 7 * RIM[i + k][1], 0.5, 1);
        memcpy(corners[0].color, (const float[4]){0.25f, (float)i / 16, (float)(i % 2) / 2, 0.25f},
               sizeof corners[0].color);
        tx_build_triangle(builder, corners);
    }
}

/* Separate triangles of both windings. choice: placement, cull. */
static void islands(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA8);
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE)->cull = (tx_cull)choice[1];
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++) {
            tx_vertex corners[3];
            for (int i = 0; i < 3; i++) {
                const double angle = 23.0 * (4 * row + column) + ((row + column) % 2 ? 120.0 : -120.0) * i;
                corners[i] = scatter(builder, 8 * column + 4 + 3 * tx_cos(angle),
                                     8 * row + 4 + 3 * tx_sin(angle), 0.9, (placement)choice[0]);
            }
            tx_build_triangle(builder, corners);
        }
}

/* Edges that pass a sample by a few steps of the grid, on each side. choice: the grid's bits, samples. */
static void near_misses(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA16F)->samples = choice[1];
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE);
    const double step = ldexp(1, -choice[0]);
    for (int row = 0; row < 8; row++)
        for (int column = 0; column < 8; column++) {
            const double x = 4 * column + 0.5 + step * ((8 * row + column) % 17 - 8),
                         y = 4 * row + 0.5 + step * ((8 * column + row) % 16 - 8);
            tx_build_rectangle(builder, (const double[4]){x, y, x + 2, y + 2}, 0.5,
                               (const float[4]){1, (float)row / 8, (float)column / 8, 1});
        }
}

typedef enum trouble { ORDINARY, CONSTANT, TINY_W, SLIVERS, FAR_AWAY, TROUBLE_COUNT } trouble;

/* choice: interpolation, log2 of the ratio between neighbouring w, trouble, whether off the grid. */
static void attributes(tx_scene_builder *const builder, const int32_t choice[4])
{
    const trouble kind = (trouble)choice[2];
    const int32_t width = kind == FAR_AWAY ? 2048 : SIDE, height = kind == FAR_AWAY ? 8 : SIDE;
    tx_build_target(builder, width, height, TX_FORMAT_RGBA32F);
    tx_build_draw(builder, (tx_interpolation)choice[0], TX_BLEND_NONE);
    const int count = kind == SLIVERS || kind == FAR_AWAY ? 8 : 2;
    for (int t = 0; t < count; t++) {
        const double thickness = 0.125 * (t + 1), left = 2047 - 7.5 * (t + 1);
        const double large[2][3][2] = {{{0.5, 1}, {30, 0.25}, {2, 29.5}}, {{31.5, 31}, {4, 31.25}, {31, 3}}};
        const double sliver[3][2] = {
            {0.25, 3.5 * t + 1}, {31.5, 3.5 * t + 3}, {31.5, 3.5 * t + 3 + thickness}};
        const double small[3][2] = {{left, 0.25}, {left + 7, 2}, {left + 1.5, 7.75}};
        const double(*const outline)[2] = kind == SLIVERS ? sliver : kind == FAR_AWAY ? small : large[t];
        tx_vertex corners[3];
        for (int i = 0; i < 3; i++) {
            const double nudge = choice[3] ? tx_random_range(&builder->random, 0.01, 0.05) : 0;
            const double w = ldexp(1 + 8 * nudge, choice[1] * ((i + t) % 3) - (kind == TINY_W ? 20 : 0));
            corners[i] = tx_vertex_at(builder, outline[i][0] + nudge, outline[i][1] + nudge, 0.5, w);
            tx_paint(builder, &corners[i], kind == TINY_W ? -1e6 : -1, kind == TINY_W ? 1e6 : 2);
            if (kind == CONSTANT && i > 0)
                memcpy(corners[i].color, corners[0].color, sizeof corners[i].color);
        }
        tx_build_triangle(builder, corners);
    }
}

static const struct {
    const char *name;
    float positions[3][4];
} CLIPPED[] = {
    {"left", {{-3, -0.2f, 0.5f, 1}, {1.4f, -1.6f, 1, 2}, {0.4f, 0.45f, 0.2f, 0.5f}}},
    {"right", {{-0.8f, -0.7f, 0.5f, 1}, {7, 0.3f, 1, 2}, {-0.3f, 0.45f, 0.2f, 0.5f}}},
    {"top", {{0.2f, -4, 0.5f, 1}, {1.7f, 1.5f, 1, 2}, {-0.4f, 0.3f, 0.2f, 0.5f}}},
    {"bottom", {{-0.9f, -0.8f, 0.5f, 1}, {1.7f, -1.1f, 1, 2}, {0.1f, 2.5f, 0.2f, 0.5f}}},
    {"near", {{-0.9f, -0.9f, -0.45f, 1}, {1.8f, -1.2f, 1, 2}, {0.05f, 0.45f, 0.3f, 0.5f}}},
    {"far", {{-0.9f, -0.9f, 0.3f, 1}, {1.8f, -1.2f, 2.9f, 2}, {0.05f, 0.45f, 0.3f, 0.5f}}},
    {"all", {{-1.9f, -1.1f, -0.3f, 1}, {3.4f, -2.5f, 1, 2}, {0.1f, 1.05f, 0.7f, 0.5f}}},
    {"one_behind_eye", {{-0.8f, 0.1f, 1.2f, 2}, {0.9f, -0.3f, 1.5f, 2.5f}, {0.2f, 0.9f, -1.5f, -0.75f}}},
    {"two_behind_eye", {{0.1f, -1.2f, 1.5f, 2}, {1.5f, 0.9f, -1.5f, -0.5f}, {-1.3f, 0.7f, -2, -1}}},
    {"on_eye_plane", {{-0.8f, -0.6f, 0.5f, 1}, {0.7f, -0.8f, 0.6f, 1}, {0.1f, 1, -0.2f, 0}}},
    {"all_behind_eye", {{-0.8f, -0.6f, -0.5f, -1}, {0.7f, -0.8f, -0.5f, -1}, {0.1f, 0.9f, -0.5f, -1}}},
    {"huge", {{-300, -200, 0.5f, 1}, {350, -250, 1, 2}, {10, 400, 0.7f, 1.5f}}},
};

/* choice: the triangle, interpolation. */
static void clipped(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA32F)->clear[2] = -1;
    tx_build_draw(builder, (tx_interpolation)choice[1], TX_BLEND_NONE);
    tx_vertex corners[3];
    for (int i = 0; i < 3; i++) {
        corners[i] = (tx_vertex){.color = {i == 0, i == 1, i == 2, (float)i - 0.5f}, .coord = {0, 0, 0, 1}};
        memcpy(corners[i].position, CLIPPED[choice[0]].positions[i], sizeof corners[i].position);
    }
    tx_build_triangle(builder, corners);
}

typedef enum slant { AFFINE, ROTATED, RECEDING, SLANT_COUNT } slant;

static const char *const SLANTS[] = {"affine", "rotated", "receding"};

/* A quad on the grid, whose coordinates span about `periods`. */
static void textured_quad(tx_scene_builder *const builder, const slant how, const double periods,
                          const tx_texture_type type)
{
    static const double W[4] = {1, 2, 8, 4};
    const double angle = how == AFFINE ? 0 : 25;
    tx_vertex corners[4];
    for (int i = 0; i < 4; i++) {
        const double x = i == 1 || i == 2, y = i >= 2;
        corners[i] = tx_vertex_at(builder, 1 + 30 * x, 1 + 30 * y, 0.5, how == RECEDING ? W[i] : 1);
        const double s = periods * (x * tx_cos(angle) - y * tx_sin(angle)) - 0.3,
                     t = periods * (x * tx_sin(angle) + y * tx_cos(angle)) - 0.2;
        const double third = type == TX_TEXTURE_CUBE       ? 0.9 - y
                             : type == TX_TEXTURE_2D_ARRAY ? 2.4 * x
                                                           : 0.7 * x + 0.4 * y;
        memcpy(corners[i].coord,
               (const float[4]){(float)s, (float)t, (float)third, (float)(1 + 0.75 * x + 0.5 * y)},
               sizeof corners[i].coord);
        corners[i].coord2[0] = (float)(0.9 * y + 0.05);
        corners[i].coord2[1] = (float)(0.8 * x + 0.1);
    }
    tx_build_quad(builder, corners);
}

/* choice: output, slant, derivatives, whether projective. */
static void one_stage(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA32F);
    tx_draw *const draw = tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
    draw->output = (tx_output)choice[0];
    draw->derivatives = (tx_derivatives)choice[2];
    draw->projective = choice[3];
    if (draw->output == TX_OUTPUT_LOD || draw->output == TX_OUTPUT_COLOR)
        tx_build_map(builder, 0, &(const tx_texture_desc){TX_TEXTURE_2D, TX_FORMAT_RGBA32F, {64, 64}, 0},
                     TX_TEXELS_LEVEL_CODED);
    textured_quad(builder, (slant)choice[1], 1.3, TX_TEXTURE_2D);
}

typedef enum extra {
    PLAIN,
    MAGNIFIED,
    PROJECTIVE,
    LIGHT_MAP,
    BIASED,
    TINTED,
    SCREEN_LINEAR,
    EXTRA_COUNT
} extra;

/* choice: texture type, mip mode, filter, extra. */
static void textured(tx_scene_builder *const builder, const int32_t choice[4])
{
    const tx_texture_type type = (tx_texture_type)choice[0];
    const extra more = (extra)choice[3];
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA32F);
    tx_draw *const draw = tx_build_draw(
        builder, more == SCREEN_LINEAR ? TX_INTERPOLATE_LINEAR : TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
    tx_sampler *const sampler =
        &tx_build_map(
             builder, 0,
             &(const tx_texture_desc){type, TX_FORMAT_RGBA8, {16, 16, type == TX_TEXTURE_3D ? 8 : 3}, 0},
             more == BIASED ? TX_TEXELS_LEVEL_CODED : TX_TEXELS_NOISE)
             ->sampler;
    sampler->mip = (tx_mip)choice[1];
    sampler->mag = sampler->min = (tx_filter)choice[2];
    draw->projective = more == PROJECTIVE;
    draw->bias = more == BIASED ? 1.25f : 0;
    if (more == LIGHT_MAP)
        tx_build_map(builder, 1, &(const tx_texture_desc){TX_TEXTURE_2D, TX_FORMAT_RGBA8, {5, 3}, 0},
                     TX_TEXELS_NOISE);
    textured_quad(builder, RECEDING, more == MAGNIFIED || more == LIGHT_MAP ? 0.4 : 2, type);
    for (size_t i = 0; i < draw->vertex_count && more == TINTED; i++)
        tx_paint(builder, &draw->vertices[i], 0.25, 1);
}

static void add_coverage(tx_catalogue *const catalogue)
{
    for (int32_t how = 0; how < PLACEMENT_COUNT; how++) {
        tx_add_scene(catalogue, mesh, TX_CHOICE(how, 1), true, "coverage.mesh.once.%s", PLACEMENTS[how]);
        tx_add_scene(catalogue, mesh, TX_CHOICE(how, 0), how % 2 == 0, "coverage.mesh.owner.%s",
                     PLACEMENTS[how]);
        tx_add_scene(catalogue, mesh, TX_CHOICE(how, 1, 4), how == ON_GRID, "samples.4x.mesh.%s",
                     PLACEMENTS[how]);
        if (how == ON_CENTRES || how == ANYWHERE)
            tx_add_scene(catalogue, fan, TX_CHOICE(how), true, "coverage.fan.%s", PLACEMENTS[how]);
        for (int32_t cull = 0; cull < 3 && how < OVERHANGING; cull++)
            tx_add_scene(catalogue, islands, TX_CHOICE(how, cull), how == cull + 1, "coverage.cull_%s.%s",
                         tx_cull_names[cull], PLACEMENTS[how]);
    }
    for (int32_t bits = 4; bits <= 8; bits += 2)
        tx_add_scene(catalogue, near_misses, TX_CHOICE(bits, 1), true, "coverage.subpixel.%d_bits", bits);
    for (int32_t samples = 2; samples <= 16; samples *= 2)
        tx_add_scene(catalogue, near_misses, TX_CHOICE(4, samples), true, "samples.%dx.positions", samples);
    TX_EACH_COMBINATION(at, TX_COUNT(CLIPPED), 3)
    {
        tx_add_scene(catalogue, clipped, at, at[1] == 0 || at[0] == 6 || at[0] == 7, "clip.%s.%s",
                     CLIPPED[at[0]].name, tx_interpolation_names[at[1]]);
    }
}

static void add_interpolation(tx_catalogue *const catalogue)
{
    static const char *const TROUBLES[] = {"ordinary", "constant", "tiny_w", "slivers", "far_from_origin"};
    static const char *const RATIOS[] = {"w_equal", "w_1_2_4", "w_1_4_16", "w_1_8_64"};
    TX_EACH_COMBINATION(at, 3, TX_COUNT(RATIOS), TROUBLE_COUNT, 2)
    {
        const bool core = at[2] == ORDINARY ? at[1] == 1 || (at[0] == 0 && at[3] == 0)
                                            : at[0] == 0 && at[1] == 1 + 2 * (at[2] == CONSTANT) &&
                                                  at[3] == (at[2] == SLIVERS);
        tx_add_scene(catalogue, attributes, at, core, "interpolation.%s.%s.%s.%s",
                     tx_interpolation_names[at[0]], TROUBLES[at[2]], RATIOS[at[1]],
                     at[3] ? "anywhere" : "on_grid");
    }
    TX_EACH_COMBINATION(at, 4, SLANT_COUNT, 3, 2)
    {
        const tx_output output = (tx_output)at[0];
        if (at[2] && (output == TX_OUTPUT_COORD || output == TX_OUTPUT_LOD))
            continue;
        const bool core = at[3] ? at[1] == RECEDING && !at[2] && output != TX_OUTPUT_LOD
                                : at[1] == RECEDING || (at[1] == AFFINE && !at[2]);
        tx_add_scene(catalogue, one_stage, at, core, "stage.%s.%s.%s.%s",
                     output == TX_OUTPUT_COLOR ? "level" : tx_output_names[output], SLANTS[at[1]],
                     tx_derivatives_names[at[2]], at[3] ? "projective" : "direct");
    }
}

static void add_texturing(tx_catalogue *const catalogue)
{
    static const char *const EXTRAS[] = {"plain",  "magnified", "projective",   "light_map",
                                         "biased", "tinted",    "screen_linear"};
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, 4, 2, EXTRA_COUNT)
    {
        const bool plane = at[0] == TX_TEXTURE_2D,
                   trilinear = at[1] == TX_MIP_LINEAR && at[2] == TX_FILTER_LINEAR;
        if (!plane && (at[1] == TX_MIP_RIP || at[3] > MAGNIFIED))
            continue;
        const bool core =
            trilinear ? plane || at[3] == MAGNIFIED : plane && at[3] == PLAIN && at[2] == at[1] % 2;
        tx_add_scene(catalogue, textured, at, core, "texture.%s.%s.mip_%s.%s", tx_type_names[at[0]],
                     tx_filter_names[at[2]], tx_mip_names[at[1]], EXTRAS[at[3]]);
    }
}

void tx_add_triangle_cases(tx_catalogue *const catalogue)
{
    add_coverage(catalogue);
    add_interpolation(catalogue);
    add_texturing(catalogue);
}
