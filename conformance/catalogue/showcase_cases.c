/* Scenes with a camera, made to be looked at as well as judged. */
#include "conformance/catalogue/scene_builder.h"
#include "reference/math/elementary.h"

#include <string.h>

#define WIDTH 192
#define HEIGHT 128

typedef struct point {
    double x, y, z;
} point;

static const tx_texture_desc CHECKER = {TX_TEXTURE_2D, TX_FORMAT_RGBA8, {32, 32}, 0};

static const tx_texture_desc FINE = {TX_TEXTURE_2D, TX_FORMAT_RGBA8, {128, 128}, 0};

static void start_picture(tx_scene_builder *const builder, const int32_t width, const int32_t height,
                          const float sky[4])
{
    memcpy(tx_build_target(builder, width, height, TX_FORMAT_SRGB8_A8)->clear, sky, sizeof(float[4]));
}

static tx_matrix camera(const point eye, const point centre, const double fov_y, const double aspect)
{
    const tx_matrix view =
        tx_matrix_look_at((const double[3]){eye.x, eye.y, eye.z},
                          (const double[3]){centre.x, centre.y, centre.z}, (const double[3]){0, 1, 0});
    const tx_matrix projection = tx_matrix_perspective(fov_y, aspect, 0.5, 200);
    return tx_matrix_multiply(&projection, &view);
}

static void film(const tx_scene_builder *const builder, const tx_matrix *const matrix)
{
    const tx_scene *const scene = &builder->test->scene;
    for (size_t i = 0; i < scene->draw_count; i++)
        tx_vertices_transform(scene->draws[i].vertices, scene->draws[i].vertex_count, matrix);
}

static tx_vertex world_vertex(const point p, const float color[4])
{
    return (tx_vertex){.position = {tx_round_float(p.x), tx_round_float(p.y), tx_round_float(p.z), 1},
                       .color = {color[0], color[1], color[2], color[3]},
                       .coord = {0, 0, 0, 1}};
}

/* A parallelogram with `repeats` periods of texture along each side, and one of the second map. */
static void panel(tx_scene_builder *const builder, const point origin, const point u, const point v,
                  const double repeats[2], const float color[4])
{
    tx_vertex corners[4];
    for (int i = 0; i < 4; i++) {
        const double s = i == 1 || i == 2, t = i >= 2;
        corners[i] = world_vertex(
            (point){origin.x + s * u.x + t * v.x, origin.y + s * u.y + t * v.y, origin.z + s * u.z + t * v.z},
            color);
        corners[i].coord[0] = (float)(s * repeats[0]);
        corners[i].coord[1] = (float)(t * repeats[1]);
        corners[i].coord2[0] = (float)s;
        corners[i].coord2[1] = (float)t;
    }
    tx_build_quad(builder, corners);
}

static tx_draw *solid_draw(tx_scene_builder *const builder)
{
    tx_draw *const draw = tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
    draw->depth = (tx_depth_state){true, true, TX_COMPARE_LESS};
    return draw;
}

static const struct floor_filter {
    const char *name;
    tx_filter filter;
    tx_mip mip;
    float anisotropy;
    tx_footprint footprint;
} FILTERS[] = {
    {"nearest", TX_FILTER_NEAREST, TX_MIP_NONE, 1, TX_FOOTPRINT_ASSEMBLY},
    {"bilinear", TX_FILTER_LINEAR, TX_MIP_NONE, 1, TX_FOOTPRINT_ASSEMBLY},
    {"trilinear", TX_FILTER_LINEAR, TX_MIP_LINEAR, 1, TX_FOOTPRINT_ASSEMBLY},
    {"rip", TX_FILTER_LINEAR, TX_MIP_RIP, 1, TX_FOOTPRINT_ASSEMBLY},
    {"assembly", TX_FILTER_LINEAR, TX_MIP_LINEAR, 16, TX_FOOTPRINT_ASSEMBLY},
    {"summed_area", TX_FILTER_LINEAR, TX_MIP_NONE, 1, TX_FOOTPRINT_SUMMED_AREA},
    {"ewa", TX_FILTER_LINEAR, TX_MIP_LINEAR, 16, TX_FOOTPRINT_EWA},
    {"integral", TX_FILTER_LINEAR, TX_MIP_NONE, 1, TX_FOOTPRINT_INTEGRAL},
};

/* choice: filter, interpolation, whether levels are colour-coded. */
static void floor_scene(tx_scene_builder *const builder, const int32_t choice[4])
{
    const struct floor_filter *const filter = &FILTERS[choice[0]];
    start_picture(builder, WIDTH, HEIGHT, (const float[4]){0.25f, 0.45f, 0.8f, 1});
    tx_build_draw(builder, (tx_interpolation)choice[1], TX_BLEND_NONE);
    tx_sampler *const sampler = &tx_build_map(builder, 0, choice[2] ? &FINE : &CHECKER,
                                              choice[2] ? TX_TEXELS_LEVEL_CODED : TX_TEXELS_CHECKER)
                                     ->sampler;
    sampler->mag = sampler->min = filter->filter;
    sampler->mip = filter->mip;
    sampler->max_anisotropy = filter->anisotropy;
    sampler->footprint = filter->footprint;
    /* Without perspective, a floor that runs behind the camera would show only its far corner's smear. */
    const bool whole = choice[1] == TX_INTERPOLATE_PERSPECTIVE;
    const double half = whole ? 24 : 1.2, start = whole ? 2 : -1.6, length = whole ? 32 : 9.6;
    panel(builder, (point){-half, 0, start}, (point){2 * half, 0, 0}, (point){0, 0, -length},
          (const double[2]){2.5 * half, 1.25 * length}, (const float[4]){1, 1, 1, 1});
    const tx_matrix matrix = camera((point){0.1, 1, 0}, (point){0.25, 0, -3}, 50, (double)WIDTH / HEIGHT);
    film(builder, &matrix);
}

/* Paints a pool of light, brightest at (u, v). A slide also gets rings, and a dark rim to clamp to. */
static void paint_light(const tx_map *const map, const double u, const double v, const bool slide)
{
    const tx_texture *const texture = map->texture;
    if (texture)
        for (int32_t i = 0; i < (int32_t)tx_level_texel_count(&texture->levels[0]); i++) {
            const int32_t size = texture->levels[0].size[0], x = i % size, y = i / size;
            const double du = (x + 0.5) / size - u, dv = (y + 0.5) / size - v, r2 = du * du + dv * dv,
                         pool = 0.04 + 0.96 / (1 + 14 * r2) / (1 + 14 * r2);
            const double ring = 0.5 + 0.5 * tx_cos(2200 * sqrt(r2)), lit = r2 < 0.2;
            const double color[2][4] = {{pool, 0.9 * pool, 0.7 * pool, 1},
                                        {0.08 + 0.92 * lit * ring, 0.08 + 0.8 * lit * (du * dv > 0),
                                         0.1 + 0.9 * lit * (1 - ring), 1}};
            tx_texel_encode(texture->format, color[slide],
                            tx_level_texel(texture, &texture->levels[0], x, y, 0));
        }
    if (texture)
        tx_texture_generate_mips(map->texture, TX_REDUCE_BOX, NULL);
}

static const struct wall {
    point origin, u, v;
    float color[4];
    double light[2];
} WALLS[] = {
    {{-2, 0, 0}, {4, 0, 0}, {0, 0, -4}, {1, 1, 1, 1}, {0.55, 0.55}},
    {{-2, 0, -4}, {4, 0, 0}, {0, 2.5, 0}, {1, 0.95f, 0.85f, 1}, {0.55, 0.7}},
    {{-2, 0, 0}, {0, 0, -4}, {0, 2.5, 0}, {1, 0.3f, 0.25f, 1}, {0.55, 0.7}},
    {{2, 0, 0}, {0, 0, -4}, {0, 2.5, 0}, {0.3f, 1, 0.4f, 1}, {0.55, 0.7}},
    {{-2, 2.5, 0}, {4, 0, 0}, {0, 0, -4}, {1, 1, 1, 1}, {0.55, 0.55}},
};

static void room(tx_scene_builder *const builder, const int32_t choice[4])
{
    (void)choice;
    start_picture(builder, WIDTH, HEIGHT, (const float[4]){0, 0, 0, 1});
    for (const struct wall *wall = WALLS; wall < WALLS + TX_COUNT(WALLS); wall++) {
        solid_draw(builder);
        if (wall < WALLS + 2)
            tx_build_map(builder, 0, &CHECKER, TX_TEXELS_CHECKER);
        tx_map *const light =
            tx_build_map(builder, 1, &(const tx_texture_desc){TX_TEXTURE_2D, TX_FORMAT_RGBA8, {16, 16}, 0},
                         TX_TEXELS_RAMP);
        light->sampler.wrap[0] = light->sampler.wrap[1] = TX_WRAP_CLAMP_TO_EDGE;
        paint_light(light, wall->light[0], wall->light[1], false);
        panel(builder, wall->origin, wall->u, wall->v, (const double[2]){4, wall == WALLS ? 4 : 2.5},
              wall->color);
    }
    const tx_matrix matrix =
        camera((point){-0.4, 1.3, 0.2}, (point){0.1, 1.1, -4}, 60, (double)WIDTH / HEIGHT);
    film(builder, &matrix);
}

static void projector(tx_scene_builder *const builder, const int32_t choice[4])
{
    (void)choice;
    start_picture(builder, WIDTH, HEIGHT, (const float[4]){0.01f, 0.01f, 0.02f, 1});
    tx_draw *const draw = solid_draw(builder);
    draw->projective = true;
    tx_map *const slide = tx_build_map(
        builder, 0, &(const tx_texture_desc){TX_TEXTURE_2D, TX_FORMAT_RGBA8, {64, 64}, 4}, TX_TEXELS_RAMP);
    slide->sampler.wrap[0] = slide->sampler.wrap[1] = TX_WRAP_CLAMP_TO_EDGE;
    paint_light(slide, 0.5, 0.5, true);
    for (int i = 0; i < 3; i++) {
        const float shade = 1 - 0.2f * (float)i;
        panel(builder, WALLS[i].origin, WALLS[i].u, WALLS[i].v, (const double[2]){1, 1},
              (const float[4]){shade, shade, shade, 1});
    }
    const tx_matrix lens = camera((point){2.5, 2.5, 1.5}, (point){-1.5, 0.5, -3.5}, 28, 1);
    const tx_matrix to_texture = tx_matrix_compose(
        (const double[3]){0.5, 0.5, 0}, (tx_quaternion){0, 0, 0, 1}, (const double[3]){0.5, 0.5, 1});
    const tx_matrix beam = tx_matrix_multiply(&to_texture, &lens),
                    matrix =
                        camera((point){0.6, 1.2, 0.5}, (point){-1, 0.8, -3.5}, 50, (double)WIDTH / HEIGHT);
    tx_vertices_generate_coords(draw->vertices, draw->vertex_count, TX_TEXGEN_PLANAR, &beam);
    film(builder, &matrix);
}

static void glass(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const float PANES[4][4] = {{0.5f, 0.02f, 0.02f, 0.55f},
                                      {0.4f, 0.35f, 0.02f, 0.45f},
                                      {0.02f, 0.4f, 0.1f, 0.45f},
                                      {0.02f, 0.12f, 0.5f, 0.5f}};
    start_picture(builder, WIDTH, HEIGHT, (const float[4]){0.55f, 0.65f, 0.8f, 1});
    builder->test->scene.target.samples = choice[0];
    solid_draw(builder);
    tx_build_map(builder, 0, &CHECKER, TX_TEXELS_CHECKER);
    panel(builder, (point){-3, 0, 0}, (point){6, 0, 0}, (point){0, 0, -6}, (const double[2]){4, 4},
          (const float[4]){1, 1, 1, 1});
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_OVER)->depth =
        (tx_depth_state){true, false, TX_COMPARE_LESS};
    for (int i = 0; i < 4; i++)
        panel(builder, (point){-1.9 + 0.55 * i, -0.3, -4 + 0.7 * i}, (point){1.7, 0, -0.2},
              (point){0, 1.9, 0}, (const double[2]){1, 1}, PANES[i]);
    const tx_matrix matrix = camera((point){1, 1.7, 1.6}, (point){0, 0.6, -3}, 42, (double)WIDTH / HEIGHT);
    film(builder, &matrix);
}

/* Rings of one LOD are circles on a device whose anisotropy does not depend on the angle.
 * choice: degree, whether levels are colour-coded. */
static void tunnel(tx_scene_builder *const builder, const int32_t choice[4])
{
    enum { SIDES = 32 };
    start_picture(builder, HEIGHT, HEIGHT, (const float[4]){0, 0, 0, 1});
    tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
    tx_map *const map = tx_build_map(
        builder, 0, &(const tx_texture_desc){TX_TEXTURE_2D, TX_FORMAT_RGBA8, {64, 64}, 0}, TX_TEXELS_CHECKER);
    map->sampler.max_anisotropy = (float)choice[0];
    for (int32_t k = 0; map->texture && choice[1] && k < map->texture->level_count; k++) {
        static const double TINTS[7][4] = {{0.8, 0.8, 0.8, 1}, {0, 0.17, 0.45, 1},    {0.8, 0.35, 0, 1},
                                           {0, 0.35, 0.17, 1}, {0.87, 0.78, 0.05, 1}, {0.6, 0.2, 0.4, 1},
                                           {0.1, 0.45, 0.8, 1}};
        const tx_level *const level = &map->texture->levels[k];
        for (size_t i = 0; i < tx_level_texel_count(level); i++)
            tx_texel_encode(TX_FORMAT_RGBA8, TINTS[k], level->texels + 4 * i);
    }
    for (int i = 0; i < SIDES; i++) {
        tx_vertex corners[4];
        for (int k = 0; k < 4; k++) {
            const double turn = (double)(i + (k == 1 || k == 2)) / SIDES, depth = k < 2 ? 1 : 16;
            corners[k] = world_vertex((point){tx_cos(360 * turn), tx_sin(360 * turn), -depth},
                                      (const float[4]){1, 1, 1, 1});
            corners[k].coord[0] = (float)(8 * turn);
            corners[k].coord[1] = (float)(1.25 * depth);
        }
        tx_build_quad(builder, corners);
    }
    const tx_matrix matrix = tx_matrix_perspective(91, 1, 0.5, 200);
    film(builder, &matrix);
}

/* A ball that turns through a slerp, under generated coordinates. choice: texgen, step of 4, whether
 * orthographic. */
static void ball(tx_scene_builder *const builder, const int32_t choice[4])
{
    enum { RINGS = 6, SECTORS = 10 };
    start_picture(builder, 64, 64, (const float[4]){0.1f, 0.1f, 0.15f, 1});
    tx_draw *const draw = solid_draw(builder);
    tx_build_map(builder, 0, &CHECKER, TX_TEXELS_CHECKER);
    for (int i = 0; i < RINGS * SECTORS; i++) {
        tx_vertex corners[4];
        for (int k = 0; k < 4; k++) {
            const int sector = i % SECTORS + (k == 1 || k == 2), ring = i / SECTORS + (k >= 2);
            const double around = 360.0 * (sector % SECTORS) / SECTORS, down = 15 + 150.0 * ring / RINGS;
            corners[k] = world_vertex(
                (point){tx_sin(down) * tx_sin(around), tx_cos(down), tx_sin(down) * tx_cos(around)},
                (const float[4]){1, 0.8f, 0.5f, 1});
        }
        tx_build_quad(builder, corners);
    }
    const tx_matrix identity = tx_matrix_identity();
    tx_vertices_generate_coords(draw->vertices, draw->vertex_count, (tx_texgen)choice[0], &identity);
    for (size_t i = 0; i < 2 * draw->vertex_count; i++)
        draw->vertices[i / 2].coord[i % 2] *= i % 2 ? 2 : 3;
    const tx_quaternion from = tx_quaternion_from_euler((const double[3]){20, 10, 0}),
                        to = tx_quaternion_from_axis_angle((const double[3]){1, 2, 1}, 140);
    const tx_matrix model =
        tx_matrix_compose((const double[3]){0, 0, -3}, tx_quaternion_slerp(from, to, choice[1] / 3.0),
                          (const double[3]){1, 1, 1});
    const tx_matrix projection = choice[2]
                                     ? tx_matrix_orthographic((const double[6]){-1.1, 1.1, -1.1, 1.1, 1, 5})
                                     : tx_matrix_perspective(42, 1, 1, 5);
    const tx_matrix matrix = tx_matrix_multiply(&projection, &model);
    film(builder, &matrix);
}

void tx_add_showcase_cases(tx_catalogue *const catalogue)
{
    for (int32_t i = 0; i < (int32_t)TX_COUNT(FILTERS); i++) {
        tx_add_scene(catalogue, floor_scene, TX_CHOICE(i, TX_INTERPOLATE_PERSPECTIVE),
                     i == 0 || (i >= 2 && i <= 4), "showcase.floor.perspective.%s", FILTERS[i].name);
        if (i < 4)
            tx_add_scene(catalogue, floor_scene, TX_CHOICE(i, TX_INTERPOLATE_LINEAR), i == 1,
                         "showcase.floor.linear.%s", FILTERS[i].name);
    }
    tx_add_scene(catalogue, floor_scene, TX_CHOICE(2, TX_INTERPOLATE_FLAT), false,
                 "showcase.floor.flat.trilinear");
    tx_add_scene(catalogue, floor_scene, TX_CHOICE(4, TX_INTERPOLATE_PERSPECTIVE, 1), true,
                 "aniso.16x.floor.level_coded");
    tx_add_scene(catalogue, room, TX_CHOICE(0), true, "showcase.room");
    tx_add_scene(catalogue, projector, TX_CHOICE(0), true, "showcase.projector");
    tx_add_scene(catalogue, glass, TX_CHOICE(1), true, "showcase.glass.1x");
    tx_add_scene(catalogue, glass, TX_CHOICE(4), false, "showcase.glass.4x");
    TX_EACH_COMBINATION(at, 5, 2)
    {
        tx_add_scene(catalogue, tunnel, TX_CHOICE(1 << at[0], at[1]), at[0] == 4 && at[1],
                     "showcase.tunnel.%s.%dx", at[1] ? "levels" : "checker", 1 << at[0]);
    }
    TX_EACH_COMBINATION(at, 3, 4, 2)
    {
        tx_add_scene(catalogue, ball, at, at[1] == at[0] && at[2] == at[0] % 2, "texgen.%s.%s.step_%d",
                     tx_texgen_names[at[0]], at[2] ? "orthographic" : "perspective", at[1]);
    }
}
