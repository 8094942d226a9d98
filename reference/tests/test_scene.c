#include "reference/tests/inputs.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static tx_image render(tx_target target, tx_draw *draws, size_t count)
{
    tx_image image;
    tx_error error;
    target.format = target.format ? target.format : TX_FORMAT_RGBA32F;
    target.samples = target.samples ? target.samples : 1;
    cr_assert_eq(tx_scene_render(&(tx_scene){target, draws, count}, &image, &error), TX_OK, "%s",
                 error.message);
    return image;
}

static tx_draw cover(tx_vertex vertices[3], const float color[4], float depth, tx_blend blend)
{
    for (int i = 0; i < 3; i++) {
        vertices[i] = (tx_vertex){.position = {i == 1 ? 3 : -1, i == 2 ? 3 : -1, depth, 1}};
        memcpy(vertices[i].color, color, sizeof vertices[i].color);
    }
    return (tx_draw){.vertices = vertices, .vertex_count = 3, .blend = blend};
}

Test(scene, half_red_over_itself)
{
    tx_vertex vertices[3];
    tx_draw draw = cover(vertices, (const float[4]){0.5f, 0, 0, 0.5f}, 0.5f, TX_BLEND_OVER);
    tx_image image = render((tx_target){.size = {3, 3}, .clear = {0.5f, 0, 0, 0.5f}}, &draw, 1);
    for (int i = 0; i < 9; i++)
        cr_expect(image.pixels[i][0] == 0.75f && image.pixels[i][1] == 0 && image.pixels[i][2] == 0 &&
                  image.pixels[i][3] == 0.75f);
    tx_image_destroy(&image);
}

/* The mesh overhangs the target on all sides, so its outer triangles are clipped. */
Test(scene, random_meshes_are_watertight)
{
    enum { CELLS = 5 };
    tx_random random = {31};
    for (int round = 0; round < ROUNDS(400); round++) {
        tx_vertex grid[CELLS + 1][CELLS + 1], vertices[6 * CELLS * CELLS];
        for (int y = 0; y <= CELLS; y++)
            for (int x = 0; x <= CELLS; x++) {
                const double w = round % 2 ? tx_random_range(&random, 0.1, 9) : 1;
                grid[y][x] = (tx_vertex){.position = {0, 0, (float)(w / 2), (float)w}, .color = {1, 1, 1, 1}};
                for (int k = 0; k < 2; k++) {
                    const double at = 0.6 * (k ? y : x) - 1.5 + tx_random_range(&random, -0.1, 0.1);
                    grid[y][x].position[k] = (float)(w * (round % 2 ? at : rint(16 * at) / 16));
                }
            }
        for (size_t i = 0; i < (size_t)CELLS * CELLS; i++) {
            const size_t x = i % CELLS, y = i / CELLS;
            memcpy(&vertices[6 * i],
                   (tx_vertex[6]){grid[y][x], grid[y][x + 1], grid[y + 1][x + 1], grid[y][x], grid[y + 1][x],
                                  grid[y + 1][x + 1]},
                   6 * sizeof(tx_vertex));
        }
        tx_draw draw = {
            .vertices = vertices, .vertex_count = sizeof vertices / sizeof *vertices, .blend = TX_BLEND_ADD};
        tx_image image =
            render((tx_target){.size = {16, round % 3 ? 16 : 13}, .samples = 1 << (round % 5)}, &draw, 1);
        for (size_t i = 0; i < tx_image_pixel_count(&image); i++)
            if (image.pixels[i][0] != 1)
                cr_assert_fail("round %d: pixel %zu is covered %g times", round, i, image.pixels[i][0]);
        tx_image_destroy(&image);
    }
}

static void over(const float top[4], const float bottom[4], float out[4])
{
    tx_vertex vertices[3];
    tx_draw draw = cover(vertices, top, 0.5f, TX_BLEND_OVER);
    tx_image image =
        render((tx_target){.size = {1, 1}, .clear = {bottom[0], bottom[1], bottom[2], bottom[3]}}, &draw, 1);
    memcpy(out, image.pixels[0], sizeof image.pixels[0]);
    tx_image_destroy(&image);
}

/* Each grouping rounds twice, and an error in alpha counts once more: five half-steps of 2^-24 in all. */
Test(scene, over_is_associative_within_rounding)
{
    tx_random random = {32};
    for (int round = 0; round < 2000; round++) {
        float layers[3][4], left[4], right[4];
        for (int i = 11; i >= 0; i--)
            layers[i / 4][i % 4] = (float)tx_random_range(&random, 0, i % 4 == 3 ? 1 : layers[i / 4][3]);
        over(layers[0], layers[1], left);
        over(left, layers[2], left);
        over(layers[1], layers[2], right);
        over(layers[0], right, right);
        for (int c = 0; c < 4; c++)
            cr_assert_float_eq(left[c], right[c], 5 * 0x1p-25);
    }
}

/* Each varying is its vertex's clip position, so x/w of the interpolated value says where on the true
 * triangle it was taken. Snapping may move that by half a step, 1/512 pixel. */
Test(scene, a_clipped_triangle_keeps_its_values_within_a_512th_of_a_pixel)
{
    tx_random random = {33};
    size_t covered = 0;
    for (int round = 0; round < ROUNDS(2000); round++) {
        tx_vertex vertices[3] = {0};
        for (int i = 0; i < 12; i++)
            vertices[i / 4].position[i % 4] = vertices[i / 4].color[i % 4] =
                (float)tx_random_range(&random, i % 4 < 2 ? -4 : -1, 4);
        tx_image image =
            render((tx_target){.size = {16, 16}}, &(tx_draw){.vertices = vertices, .vertex_count = 3}, 1);
        for (int i = 0; i < 256; i++) {
            const float *p = image.pixels[i];
            const int at[2] = {i % 16, i / 16};
            if (p[3] == 0)
                continue;
            covered++;
            for (int k = 0; k < 2; k++)
                if (fabs(8 * (p[k] / p[3] + 1.0) - (at[k] + 0.5)) > 1.0 / 512 + 1e-5 || p[2] < 0 ||
                    p[2] > p[3])
                    cr_assert_fail("round %d, pixel %d", round, i);
        }
        tx_image_destroy(&image);
    }
    cr_assert_gt(covered, ROUNDS(20000));
}

Test(scene, each_depth_compare_passes_what_it_names)
{
    static const char *const PASSES[] = {"", "<", "=", "<=", ">", "<>", "=>", "<=>"};
    for (int i = 0; i < 8 * 3; i++) {
        tx_vertex vertices[2][3];
        tx_draw draws[2] = {
            cover(vertices[0], (const float[4]){0}, 0.5f, TX_BLEND_NONE),
            cover(vertices[1], (const float[4]){1, 1, 1, 1}, 0.25f * (float)(1 + i % 3), TX_BLEND_NONE)};
        draws[0].depth = (tx_depth_state){true, true, TX_COMPARE_LESS};
        draws[1].depth = (tx_depth_state){true, false, (tx_compare)(i / 3)};
        tx_image image = render((tx_target){.size = {1, 1}}, draws, 2);
        cr_expect_eq(image.pixels[0][0] == 1, strchr(PASSES[i / 3], "<=>"[i % 3]) != NULL, "%d", i);
        tx_image_destroy(&image);
    }
}

Test(scene, samples_resolve_to_their_weighted_coverage)
{
    tx_vertex vertices[3] = {{.position = {0, -9, 0, 1}, .color = {1}},
                             {.position = {0, 9, 0, 1}, .color = {1}},
                             {.position = {-9, 0, 0, 1}, .color = {1}}};
    tx_draw left_half = {.vertices = vertices, .vertex_count = 3};
    tx_target targets[5] = {{.samples = 4},
                            {.samples = 16},
                            {.subsample_count = 2, .subsamples = {{0.25f, 0.5f, 3}, {0.75f, 0.5f, 1}}}};
    cr_assert_eq(tx_target_set_pattern(&targets[3], TX_PATTERN_N_ROOKS, 6, 1, NULL), TX_OK);
    cr_assert_eq(tx_target_set_pattern(&targets[4], TX_PATTERN_JITTER, 16, 1, NULL), TX_OK);
    cr_assert_eq(tx_target_set_pattern(&targets[4], TX_PATTERN_GRID, 5, 1, NULL), TX_INVALID);
    for (int i = 0; i < 5; i++) {
        targets[i].size[0] = targets[i].size[1] = 1;
        tx_image image = render(targets[i], &left_half, 1);
        cr_expect_eq(image.pixels[0][0], i == 2 ? 0.75f : 0.5f, "%d", i);
        tx_image_destroy(&image);
    }
}

static void expect_moves(const tx_matrix *matrix, const float from[3], const float to[4])
{
    tx_vertex vertex = {.position = {from[0], from[1], from[2], 1}};
    tx_vertices_transform(&vertex, 1, matrix);
    for (int i = 0; i < 4; i++)
        cr_expect_float_eq(vertex.position[i], to[i], 1e-6, "component %d is %g", i, vertex.position[i]);
}

Test(geometry, rotations_agree_however_they_are_given)
{
    const double zero[3] = {0}, one[3] = {1, 1, 1}, y[3] = {0, 5, 0};
    const tx_quaternion ways[] = {
        tx_quaternion_from_euler((const double[3]){0, 30, 0}),
        tx_quaternion_from_axis_angle(y, 390),
        {0, 2 * sin(M_PI / 12), 0, 2 * cos(M_PI / 12)},
        tx_quaternion_slerp((tx_quaternion){0, 0, 0, -1}, tx_quaternion_from_axis_angle(y, 120), 0.25)};
    for (int i = 0; i < 4; i++) {
        const tx_matrix matrix = tx_matrix_compose(zero, ways[i], one);
        expect_moves(&matrix, (const float[3]){1, 2, 0}, (const float[4]){sqrtf(0.75f), 2, -0.5f, 1});
    }
    const tx_matrix x_then_z = tx_matrix_compose(y, tx_quaternion_from_euler((const double[3]){90, 0, 90}),
                                                 (const double[3]){1, 1, 2});
    expect_moves(&x_then_z, (const float[3]){0, 0, 1}, (const float[4]){2, 5, 0, 1});
}

Test(geometry, projections_put_up_at_row_zero_and_depth_in_zero_to_w)
{
    const tx_matrix perspective = tx_matrix_perspective(90, 2, 1, 3),
                    orthographic = tx_matrix_orthographic((const double[6]){0, 4, 0, 2, 1, 3});
    const tx_matrix view =
        tx_matrix_look_at((const double[3]){5, 0, 0}, (const double[3]){0}, (const double[3]){0, 1, 0});
    expect_moves(&perspective, (const float[3]){2, 1, -1}, (const float[4]){1, -1, 0, 1});
    expect_moves(&perspective, (const float[3]){0, 0, -3}, (const float[4]){0, 0, 3, 3});
    expect_moves(&orthographic, (const float[3]){4, 2, -3}, (const float[4]){1, -1, 1, 1});
    expect_moves(&view, (const float[3]){0, 2, -1}, (const float[4]){1, 2, -5, 1});
}

Test(geometry, generated_coordinates_take_the_short_way_round_the_seam)
{
    const tx_matrix identity = tx_matrix_identity();
    tx_vertex vertices[3] = {
        {.position = {1, 0, -1, 1}}, {.position = {-1, 2, -1, 1}}, {.position = {1, 1, 0, 1}}};
    tx_vertices_generate_coords(vertices, 3, TX_TEXGEN_CYLINDRICAL, &identity);
    cr_expect(vertices[0].coord[0] == 0.875f && vertices[1].coord[0] == 1.125f && vertices[1].coord[1] == 2);
    tx_vertices_generate_coords(vertices, 3, TX_TEXGEN_SPHERICAL, &identity);
    cr_expect(vertices[0].coord[1] == 0.5f && vertices[2].coord[0] == 0.75f && vertices[2].coord[1] == 0.25f);
}
