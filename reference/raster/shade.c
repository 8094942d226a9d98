/* The fragment shader, run on 2x2 quads. */
#include "reference/stages/pipeline.h"

tx_shader tx_shader_make(const tx_pipeline *const pipeline, const tx_draw *const draw)
{
    tx_shader shader = {.pipeline = pipeline, .draw = draw};
    const tx_read read = {.operation = draw->output == TX_OUTPUT_LOD ? TX_OP_QUERY_LOD : TX_OP_SAMPLE};
    for (int m = 0; m < 2; m++)
        if (draw->maps[m].texture)
            shader.views[m] = tx_sampled_image_make(draw->maps[m].texture, &draw->maps[m].sampler, &read);
    return shader;
}

/* Whether the result can jump, or is a difference, so that the last bit of a coordinate matters. */
static bool needs_precision(const tx_draw *const draw, const tx_map *const map)
{
    if (draw->output != TX_OUTPUT_COLOR)
        return true;
    const tx_sampler *const sampler = &map->sampler;
    return sampler->mag == TX_FILTER_NEAREST || sampler->min == TX_FILTER_NEAREST ||
           sampler->mip == TX_MIP_NEAREST || map->texture->type >= TX_TEXTURE_2D_ARRAY ||
           sampler->reduction != TX_TAPS_MEAN || tx_sampler_is_anisotropic(sampler);
}

static void interpolate(const tx_shader *const shader, const tx_triangle *const triangle,
                        const int64_t edges[3], const int32_t first, const int32_t count, const bool precise,
                        tx_wide *const out)
{
    const tx_pipeline *const pipeline = shader->pipeline;
    tx_triangle_interpolate(triangle, edges, first, count, precise && !pipeline->round_varying, out);
    if (pipeline->round_varying)
        for (int32_t i = 0; i < count; i++)
            out[i].hi = pipeline->round_varying(pipeline->context, out[i].hi);
}

/* The coordinates of map `m` at the quad's four pixels, covered or not. */
static void quad_coords(const tx_shader *const shader, const tx_triangle *const triangle, int64_t edges[4][3],
                        const int m, const bool precise, tx_wide coords[4][4])
{
    const tx_draw *const draw = shader->draw;
    const bool projective = m == 0 && draw->projective;
    const int32_t used = draw->output == TX_OUTPUT_COLOR ? tx_texture_coords(draw->maps[m].texture->type) : 3;
    for (int p = 0; p < 4; p++) {
        coords[p][1] = coords[p][2] = tx_widen(0);
        interpolate(shader, triangle, edges[p], m ? TX_VARYING_COORD2 : TX_VARYING_COORD,
                    projective ? 4 : used, precise, coords[p]);
        if (projective)
            for (int i = 0; i < 3; i++)
                coords[p][i] = precise ? tx_wide_divide(coords[p][i], coords[p][3])
                                       : tx_widen(coords[p][i].hi / coords[p][3].hi);
    }
}

static void lookup_of_pixel(const tx_shader *const shader, tx_wide coords[4][4], const int pixel,
                            const bool precise, tx_wide_lookup *const lookup)
{
    const tx_derivatives asked = shader->draw->derivatives;
    const bool coarse =
        asked == TX_DERIVATIVES_COARSE || (asked == TX_DERIVATIVES_ANY && shader->pipeline->coarse);
    const int anchor = coarse ? shader->pipeline->coarse_pixel : pixel;
    lookup->lod = lookup->bias = lookup->cube = 0;
    lookup->has_gradients = lookup->interpolated = true;
    for (int i = 0; i < 3; i++) {
        lookup->coord[i] = coords[pixel][i];
        for (int d = 0; d < 2; d++) {
            const tx_wide to = coords[anchor | (1 << d)][i], from = coords[anchor & ~(1 << d)][i];
            lookup->gradient[d][i] = precise ? tx_wide_subtract(to, from) : tx_widen(to.hi - from.hi);
        }
    }
}

/* A quick test that nearly every lookup passes. A NaN anywhere fails it. */
static bool is_plainly_finite(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup)
{
    double size = 0;
    for (int i = 0; i < 3; i++)
        size += fabs(lookup->coord[i].hi + lookup->coord[i].lo) +
                fabs(lookup->gradient[0][i].hi + lookup->gradient[0][i].lo) +
                fabs(lookup->gradient[1][i].hi + lookup->gradient[1][i].lo);
    return size < 0x1p23 && !sampled->cube;
}

static void read_map(const tx_shader *const shader, const int m, tx_wide_lookup *const lookup,
                     double value[4])
{
    const tx_sampled_image *const sampled = &shader->views[m];
    lookup->bias = m == 0 && sampled->read.operation == TX_OP_SAMPLE ? shader->draw->bias : 0;
    if (!is_plainly_finite(sampled, lookup))
        tx_lookup_sanitise(sampled, lookup);
    if (shader->pipeline->read)
        shader->pipeline->read(shader->pipeline->context, sampled, lookup, value);
    else if (sampled->read.operation == TX_OP_QUERY_LOD)
        tx_lookup_query_lod(sampled, lookup, value);
    else
        tx_lookup_sample(sampled, lookup, value);
}

static void show_stage(const tx_shader *const shader, const tx_triangle *const triangle,
                       const int64_t edges[3], tx_wide_lookup *const lookup, double color[4])
{
    color[3] = 1;
    switch (shader->draw->output) {
    case TX_OUTPUT_COORD:
        for (int i = 0; i < 3; i++)
            color[i] = tx_wide_narrow(lookup->coord[i]);
        break;
    case TX_OUTPUT_DERIVATIVES:
        for (int i = 0; i < 4; i++)
            color[i] = lookup->gradient[i / 2][i % 2].hi;
        break;
    case TX_OUTPUT_LOD:
        read_map(shader, 0, lookup, color);
        break;
    default:
        color[0] = color[1] = color[2] = tx_triangle_depth(triangle, edges);
    }
}

static void convert_alpha(const tx_alpha alpha, double color[4])
{
    for (int c = 0; c < 3; c++) {
        if (alpha == TX_ALPHA_PREMULTIPLY)
            color[c] *= color[3];
        if (alpha == TX_ALPHA_UNPREMULTIPLY)
            color[c] = color[3] == 0 ? 0 : color[c] / color[3];
    }
}

static void show_position(const tx_quad *const quad, double color[4])
{
    color[0] = (double)(quad->x % TX_SUBPIXELS) / TX_SUBPIXELS;
    color[1] = (double)(quad->y % TX_SUBPIXELS) / TX_SUBPIXELS;
    color[2] = (color[0] - 0.5) * (color[0] - 0.5) + (color[1] - 0.5) * (color[1] - 0.5);
    color[3] = 1;
}

static void step_across_quad(const tx_shader *const shader, const tx_triangle *const triangle,
                             const tx_quad *const quad, double colors[4][4])
{
    /* Under sample shading the quad is not at the pixels' centres. */
    const int64_t off_centre[2] = {quad->x % TX_SUBPIXELS - TX_SUBPIXELS / 2,
                                   quad->y % TX_SUBPIXELS - TX_SUBPIXELS / 2};
    tx_wide centres[4][4];
    for (int64_t p = 0; p < 4; p++) {
        int64_t edges[3];
        tx_triangle_edges(triangle, quad->x - off_centre[0] + (p & 1) * TX_SUBPIXELS,
                          quad->y - off_centre[1] + (p >> 1) * TX_SUBPIXELS, edges);
        interpolate(shader, triangle, edges, TX_VARYING_COLOR, 4, false, centres[p]);
    }
    for (int p = 0; p < 4; p++)
        for (int c = 0; c < 4; c++) {
            colors[p][c] = centres[p][c].hi;
            for (int axis = 0; axis < 2; axis++) {
                const double way = (double)(off_centre[axis] + quad->color_shift[p][axis]) / TX_SUBPIXELS;
                colors[p][c] += way * (centres[1 << axis][c].hi - centres[0][c].hi);
            }
        }
}

void tx_shade_quad(const tx_shader *const shader, const tx_triangle *const triangle,
                   const tx_quad *const quad, double colors[4][4])
{
    const unsigned mask = quad->mask;
    const tx_draw *const draw = shader->draw;
    const bool plain = draw->output == TX_OUTPUT_COLOR;
    int64_t edges[4][3];
    for (int p = 0; p < 4; p++) {
        const int64_t x = quad->x + (int64_t)(p & 1) * TX_SUBPIXELS,
                      y = quad->y + (int64_t)(p >> 1) * TX_SUBPIXELS;
        tx_triangle_edges(triangle, x, y, edges[p]);
        if (!((mask >> p) & 1))
            continue;
        tx_wide color[4];
        int64_t shifted[3];
        tx_triangle_edges(triangle, x + quad->color_shift[p][0], y + quad->color_shift[p][1], shifted);
        interpolate(shader, triangle, shifted, TX_VARYING_COLOR, 4, false, color);
        for (int c = 0; c < 4; c++)
            colors[p][c] = color[c].hi;
        if (draw->output == TX_OUTPUT_POSITION)
            show_position(quad, colors[p]);
    }
    if (shader->pipeline->steps_across_quad && plain && draw->location >= TX_LOCATION_AT_OFFSET)
        step_across_quad(shader, triangle, quad, colors);
    for (int m = 0; m < (plain ? 2 : draw->output != TX_OUTPUT_POSITION); m++) {
        if (plain && !draw->maps[m].texture)
            continue;
        const bool precise = needs_precision(draw, &draw->maps[m]);
        tx_wide coords[4][4];
        quad_coords(shader, triangle, edges, m, precise, coords);
        for (int p = 0; p < 4; p++) {
            if (!((mask >> p) & 1))
                continue;
            tx_wide_lookup lookup;
            lookup_of_pixel(shader, coords, p, precise, &lookup);
            if (!plain) {
                show_stage(shader, triangle, edges[p], &lookup, colors[p]);
                continue;
            }
            double texel[4];
            read_map(shader, m, &lookup, texel);
            for (int c = 0; c < 4; c++)
                colors[p][c] *= texel[c];
        }
    }
    if (draw->alpha != TX_ALPHA_KEEP)
        for (int p = 0; p < 4; p++)
            if ((mask >> p) & 1)
                convert_alpha(draw->alpha, colors[p]);
}
