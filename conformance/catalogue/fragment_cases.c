/* Scenes for where a fragment is shaded and which samples it reaches, and for depth buffers and clamping. */
#include "conformance/catalogue/scene_builder.h"

#include <string.h>

#define SIDE 16

static tx_draw *shaded_draw(tx_scene_builder *const builder, const int32_t samples, const int32_t location,
                            const int32_t interpolation, const float clear)
{
    tx_target *const target = tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA16F);
    target->samples = samples;
    for (int c = 0; c < 4; c++)
        target->clear[c] = clear;
    tx_draw *const draw = tx_build_draw(builder, (tx_interpolation)interpolation, TX_BLEND_NONE);
    draw->location = (tx_color_location)location;
    return draw;
}

/* Small triangles whose colour is their barycentric coordinates, which are negative only outside them.
 * choice: samples, location, interpolation, whether with sample shading. */
static void barycentric(tx_scene_builder *const builder, const int32_t choice[4])
{
    shaded_draw(builder, choice[0], choice[1], choice[2], 0)->sample_shading = choice[3];
    for (int cell = 0; cell < 16; cell++) {
        tx_vertex corners[3];
        for (int i = 0; i < 3; i++) {
            const int x = 64 * (cell % 4) + (i == 1 ? 44 : 4) + tx_random_below(&builder->random, 16);
            const int y = 64 * (cell / 4) + (i == 2 ? 44 : 4) + tx_random_below(&builder->random, 16);
            corners[i] =
                tx_vertex_at(builder, x / 16.0, y / 16.0, 0.5, 1 << tx_random_below(&builder->random, 2));
            for (int c = 0; c < 3; c++)
                corners[i].color[c] = c == i;
        }
        tx_build_triangle(builder, corners);
    }
}

/* Squares of three pixels, whose red and green are the distances from their centres. Alpha is red again, so
 * premultiplying squares it, and the mean of the samples is then not the value at the centre. */
static void add_ramps(tx_scene_builder *const builder)
{
    for (int cell = 0; cell < 16; cell++) {
        tx_vertex corners[4];
        for (int i = 0; i < 4; i++) {
            const int right = i == 1 || i == 2, down = i >= 2, x = 4 * (cell % 4) + 3 * right,
                      y = 4 * (cell / 4) + 3 * down;
            const float across = 3 * (float)(cell % 2 ? right : down) - 1.5f,
                        along = 3 * (float)(cell % 2 ? down : right) - 1.5f;
            corners[i] = tx_vertex_at(builder, x, y, 0.5, 1);
            memcpy(corners[i].color, (const float[4]){across, along, 1, across}, sizeof corners[i].color);
        }
        tx_build_quad(builder, corners);
    }
}

/* choice: samples, location, which offset or sample. */
static void ramps(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const float OFFSETS[][2] = {{0.375f, -0.25f}, {-0.5f, 0.4375f}, {0.3f, 0.11f}};
    tx_draw *const draw = shaded_draw(builder, choice[0], choice[1], TX_INTERPOLATE_PERSPECTIVE, 4);
    draw->alpha = choice[1] == TX_LOCATION_SAMPLE ? TX_ALPHA_PREMULTIPLY : TX_ALPHA_KEEP;
    if (choice[1] == TX_LOCATION_AT_OFFSET)
        memcpy(draw->location_offset, OFFSETS[choice[2]], sizeof draw->location_offset);
    draw->location_sample = choice[1] == TX_LOCATION_AT_SAMPLE ? choice[2] : 0;
    add_ramps(builder);
}

/* choice: samples, location, whether with sample shading. */
static void positions(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_draw *const draw = shaded_draw(builder, choice[0], choice[1], TX_INTERPOLATE_PERSPECTIVE, 2);
    draw->output = TX_OUTPUT_POSITION;
    draw->sample_shading = choice[2];
    add_ramps(builder);
}

/* A large triangle, whose corners may lie beyond the sides of the target. */
static void add_triangle(tx_scene_builder *const builder, const double margin, const double nearest,
                         const double farthest)
{
    tx_vertex corners[3];
    for (int i = 0; i < 3; i++) {
        const double along = tx_random_below(&builder->random, 16 * SIDE) / 16.0;
        const double depth = tx_random_range(&builder->random, nearest, farthest);
        corners[i] = tx_vertex_at(builder,
                                  i == 0   ? along
                                  : i == 1 ? margin
                                           : SIDE - margin,
                                  i == 0 ? margin : SIDE / 2.0 + floor(8 * along) / 16, depth,
                                  1 << tx_random_below(&builder->random, 2));
        tx_paint(builder, &corners[i], 0, 1);
    }
    tx_build_triangle(builder, corners);
}

/* choice: whether clipped, whether the draws alternate between the two conventions. */
static void provoking(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA8);
    for (int i = 0; i < 4; i++) {
        tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE)->provoking_last = !choice[1] || i % 2;
        add_triangle(builder, choice[0] ? -3 : 1, 0.25, 0.75);
    }
}

/* Tiles of alpha 0, 1, beyond those and between, and then a far sheet that shows where depth was written.
 * choice: samples, format. */
static void alpha_coverage(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const float ALPHAS[] = {0, 1, -0.5f, 1.5f, 0.25f, 0.6f, 0, 1};
    const tx_depth_state nearer = {true, true, TX_COMPARE_LESS};
    tx_build_target(builder, SIDE, SIDE, (tx_format)choice[1])->samples = choice[0];
    tx_draw *const draw = tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE);
    draw->alpha_to_coverage = true;
    draw->depth = nearer;
    for (int cell = 0; cell < 16; cell++) {
        const int x = 4 * (cell % 4), y = 4 * (cell / 4);
        tx_build_rectangle(builder, (const double[4]){x, y, x + 4, y + 4}, 0.25,
                           (const float[4]){1, (float)cell / 16, 0, ALPHAS[(cell + cell / 8) % 8]});
    }
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE)->depth = nearer;
    tx_build_rectangle(builder, (const double[4]){0, 0, SIDE, 10}, 0.75, (const float[4]){0, 0, 1, 1});
}

/* Strips that are from a quarter of a code to four codes of 16 bits nearer or farther than a sheet, or as far
 * apart as 24 bits can tell. choice: depth format, compare, whether the steps are wider. */
static void depth_steps(tx_scene_builder *const builder, const int32_t choice[4])
{
    static const double STEPS[8] = {-4, -2, -0.25, -0.125, 0.125, 0.25, 2, 4};
    const double sheet = 20000.0 / 65535;
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA8)->depth_format = (tx_depth_format)choice[0];
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE)->depth =
        (tx_depth_state){true, true, TX_COMPARE_LESS};
    tx_build_rectangle(builder, (const double[4]){0, 0, SIDE, SIDE}, sheet, (const float[4]){1, 1, 1, 1});
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE)->depth =
        (tx_depth_state){true, true, (tx_compare)choice[1]};
    for (int i = 0; i < 8; i++)
        tx_build_rectangle(builder, (const double[4]){2 * i, 0, 2 * i + 2, SIDE},
                           sheet + STEPS[i] * (choice[2] ? 2.5 : 1) / 65535,
                           (const float[4]){0, (float)i / 8, 0, 1});
}

/* choice: depth format, samples, whether depth is clamped. */
static void crossing(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_target *const target = tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA8);
    target->depth_format = (tx_depth_format)choice[0];
    target->samples = choice[1];
    tx_draw *const draw = tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
    draw->depth = (tx_depth_state){true, true, TX_COMPARE_LESS_OR_EQUAL};
    draw->depth_clamp = choice[2];
    for (int i = 0; i < 4; i++)
        add_triangle(builder, 1, choice[2] ? 0.8 - 0.5 * i : 0.05, choice[2] ? 2 - 0.5 * i : 0.95);
}

static void add_locations(tx_catalogue *const catalogue)
{
    for (int32_t samples = 1; samples <= 16; samples *= 2) {
        TX_EACH_COMBINATION(at, 2, 2)
        {
            const int32_t location = TX_LOCATION_CENTROID + at[0];
            tx_add_scene(catalogue, barycentric, TX_CHOICE(samples, location, at[1]), samples == 4 && !at[1],
                         "location.%s.%s.%dx", tx_location_names[location], tx_interpolation_names[at[1]],
                         samples);
        }
        tx_add_scene(catalogue, barycentric, TX_CHOICE(samples, TX_LOCATION_CENTER, 0, 1), false,
                     "location.sample_shading.color.%dx", samples);
        tx_add_scene(catalogue, positions, TX_CHOICE(samples, TX_LOCATION_CENTER, 1), samples == 4,
                     "location.sample_shading.position.%dx", samples);
        tx_add_scene(catalogue, positions, TX_CHOICE(samples, TX_LOCATION_CENTER, 0), samples == 1,
                     "location.center.position.%dx", samples);
        tx_add_scene(catalogue, ramps, TX_CHOICE(samples, TX_LOCATION_SAMPLE), samples == 4,
                     "location.sample.squared.%dx", samples);
        for (int32_t i = 0; i < tx_imin(samples, 4); i++)
            tx_add_scene(catalogue, ramps, TX_CHOICE(samples, TX_LOCATION_AT_SAMPLE, samples - 1 - i),
                         samples == 4 && i == 1, "location.at_sample.%d.%dx", samples - 1 - i, samples);
        for (int32_t i = 0; i < 3 && (samples == 1 || samples == 4); i++)
            tx_add_scene(catalogue, ramps, TX_CHOICE(samples, TX_LOCATION_AT_OFFSET, i), i == (samples == 4),
                         "location.at_offset.%d.%dx", i, samples);
        for (int32_t half = 0; half < 2 && samples > 1; half++)
            tx_add_scene(catalogue, alpha_coverage,
                         TX_CHOICE(samples, half ? TX_FORMAT_RGBA16F : TX_FORMAT_RGBA8),
                         samples == 4 && !half, "samples.%dx.alpha_to_coverage.%s", samples,
                         half ? "rgba16f" : "rgba8");
    }
}

void tx_add_fragment_cases(tx_catalogue *const catalogue)
{
    add_locations(catalogue);
    TX_EACH_COMBINATION(at, 2, 2)
    {
        tx_add_scene(catalogue, provoking, at, at[0] == at[1], "location.provoking_%s.%s",
                     at[1] ? "either" : "last", at[0] ? "clipped" : "inside");
    }
    TX_EACH_COMBINATION(at, TX_DEPTH_16 + 1, 2)
    {
        const char *const format = tx_depth_format_names[at[0]];
        const int32_t compare = at[1] ? TX_COMPARE_GREATER_OR_EQUAL : TX_COMPARE_LESS,
                      samples = 1 + 3 * at[1];
        tx_add_scene(catalogue, crossing, TX_CHOICE(at[0], samples, 1), at[0] != TX_DEPTH_24 && !at[1],
                     "depth.clamp.%s.%dx", format, samples);
        if (at[0] == TX_DEPTH_32F)
            continue;
        tx_add_scene(catalogue, depth_steps, TX_CHOICE(at[0], compare), !at[1], "depth.%s.steps.%s", format,
                     tx_compare_names[compare]);
        if (!at[1])
            tx_add_scene(catalogue, depth_steps, TX_CHOICE(at[0], TX_COMPARE_GREATER, 1),
                         at[0] == TX_DEPTH_24, "depth.%s.wide_steps.greater", format);
        tx_add_scene(catalogue, crossing, TX_CHOICE(at[0], samples), at[0] == TX_DEPTH_24 && !at[1],
                     "depth.%s.intersect.%dx", format, samples);
    }
}
