#include "reference/stages/pipeline.h"

/* Planes 0 to 3 bound x and y; 4 is near and 5 far. Positive is inside. */
static double distance(const double position[4], const int32_t plane, const double band)
{
    if (plane < 4)
        return band * position[3] + (plane & 1 ? -position[plane / 2] : position[plane / 2]);
    return plane == 4 ? position[2] : position[3] - position[2];
}

static double between(const double inside, const double outside, const double d_inside,
                      const double d_outside)
{
    if (inside == outside)
        return inside;
    const tx_wide sum =
        tx_wide_subtract(tx_two_product(outside, d_inside), tx_two_product(inside, d_outside));
    return tx_wide_divide(sum, tx_two_sum(d_inside, -d_outside)).hi;
}

static tx_clip_vertex intersect(const tx_clip_vertex *const inside, const tx_clip_vertex *const outside,
                                const int32_t plane, const double band)
{
    const double d_inside = distance(inside->position, plane, band),
                 d_outside = distance(outside->position, plane, band);
    tx_clip_vertex cut;
    for (int i = 0; i < 4; i++)
        cut.position[i] = between(inside->position[i], outside->position[i], d_inside, d_outside);
    for (int i = 0; i < TX_VARYINGS; i++)
        cut.varyings[i] = between(inside->varyings[i], outside->varyings[i], d_inside, d_outside);
    if (plane < 4)
        cut.position[plane / 2] = (plane & 1 ? band : -band) * cut.position[3];
    else
        cut.position[2] = plane == 4 ? 0 : cut.position[3];
    return cut;
}

static void cut_by_plane(tx_polygon *const polygon, const int32_t plane, const double band)
{
    tx_polygon kept = {.clipped = true};
    for (int32_t i = 0; i < polygon->count && kept.count + 2 <= TX_MAX_POLYGON; i++) {
        const tx_clip_vertex *const a = &polygon->vertices[i], *const b =
                                                                   &polygon
                                                                        ->vertices[(i + 1) % polygon->count];
        const double d_a = distance(a->position, plane, band), d_b = distance(b->position, plane, band);
        if (d_a >= 0)
            kept.vertices[kept.count++] = *a;
        if (d_a > 0 && d_b < 0)
            kept.vertices[kept.count++] = intersect(a, b, plane, band);
        if (d_a < 0 && d_b > 0)
            kept.vertices[kept.count++] = intersect(b, a, plane, band);
    }
    *polygon = kept;
}

static tx_clip_vertex widen_vertex(const tx_vertex *const placed, const tx_vertex *const painted)
{
    tx_clip_vertex vertex;
    for (int i = 0; i < 4; i++)
        vertex.position[i] = placed->position[i];
    for (int i = 0; i < TX_VARYINGS; i++)
        vertex.varyings[i] = tx_vertex_varying(painted, i);
    return vertex;
}

void tx_clip_triangle(const tx_vertex triangle[3], const tx_draw *const draw, const double band,
                      tx_polygon *const out)
{
    const tx_interpolation interpolation = draw->interpolation;
    const int32_t planes = draw->depth_clamp ? 4 : 6;
    out->count = 3;
    out->clipped = false;
    for (int i = 0; i < 3; i++) {
        out->vertices[i] = widen_vertex(
            &triangle[i], &triangle[interpolation == TX_INTERPOLATE_FLAT ? tx_provoking_vertex(draw) : i]);
        for (int32_t plane = 0; plane < planes; plane++)
            out->clipped = out->clipped || distance(out->vertices[i].position, plane, band) < 0;
    }
    /* A screen-linear varying times w is linear in clip space. */
    const bool carry_w = out->clipped && interpolation == TX_INTERPOLATE_LINEAR;
    if (carry_w)
        for (int i = 0; i < 3; i++)
            for (int k = 0; k < TX_VARYINGS; k++)
                out->vertices[i].varyings[k] *= out->vertices[i].position[3];
    for (int32_t plane = planes - 1; plane >= 0 && out->clipped; plane--)
        cut_by_plane(out, plane, band);
    for (int32_t i = 0; i < out->count; i++) {
        tx_clip_vertex *const vertex = &out->vertices[i];
        /* Only a triangle through the eye keeps a vertex at w = 0, and it is seen edge-on. */
        if (vertex->position[3] < 0x1p-200)
            out->count = 0;
        if (carry_w)
            for (int k = 0; k < TX_VARYINGS; k++)
                vertex->varyings[k] /= vertex->position[3];
    }
    if (out->count < 3)
        out->count = 0;
}
