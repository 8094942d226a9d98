#include "conformance/envelope/scene/shape.h"

#include <stdlib.h>
#include <string.h>

static bool is_binary32(const double x)
{
    return (double)(float)x == x;
}

/* How far snapping may move one coordinate of a vertex. If every step of the viewport transform is exact
 * and ends on the grid, it cannot move at all. */
static double vertex_snap_error(const tx_rules *const rules, const double position[4], const int axis,
                                const int32_t size)
{
    int exponent;
    const double ndc = position[axis] / position[3], x = (ndc + 1) * size / 2,
                 step = rules->raster.subpixel_step;
    if (frexp(position[3], &exponent) == 0.5 && is_binary32(ndc + 1) && is_binary32(ndc * size) &&
        is_binary32(x) && x == floor(x / step) * step)
        return 0;
    const double arithmetic = rules->arithmetic.relative * size;
    if (rules->raster.snaps_to_nearest)
        return rules->raster.snap_error * step + arithmetic;
    const tx_range snapped = tx_range_snap(tx_range_widen(tx_point(x), arithmetic), step);
    return tx_max(x - snapped.low, snapped.high - x);
}

/* A new vertex is a difference of the old ones, which may be far larger than its w. */
static double clipping_error(const tx_shape *const shape, const tx_rules *const rules,
                             const tx_polygon *const polygon)
{
    double largest = 0, least_w = INFINITY;
    for (int i = 0; i < 12; i++)
        largest = tx_max(largest, fabsf(shape->vertices[i / 4].position[i % 4]));
    for (int32_t i = 0; i < polygon->count; i++)
        least_w = tx_min(least_w, polygon->vertices[i].position[3]);
    return tx_min(rules->arithmetic.relative, rules->raster.clipping_error) * largest / least_w;
}

static bool make_piece(const tx_shape *const shape, double corners[3][3], tx_piece *const piece)
{
    const double area = (corners[1][0] - corners[0][0]) * (corners[2][1] - corners[0][1]) -
                        (corners[1][1] - corners[0][1]) * (corners[2][0] - corners[0][0]);
    if (fabs(area) < 1e-9)
        return false;
    *piece = (tx_piece){0};
    for (int i = 0; i < 3; i++) {
        const double *const a = corners[(i + 1) % 3], *const b = corners[(i + 2) % 3];
        const tx_plane plane = {(a[1] - b[1]) / area, (b[0] - a[0]) / area,
                                (a[0] * b[1] - a[1] * b[0]) / area};
        /* A plane equation is evaluated from the framebuffer's origin, where its terms are this large. */
        const double terms = 1 + fabs(plane.x) * shape->high[0] + fabs(plane.y) * shape->high[1];
        piece->barycentric[i] = plane;
        piece->conditioning.arithmetic[0] += terms;
        piece->conditioning.arithmetic[1] += terms / corners[i][2];
        piece->conditioning.tilt += shape->snap_error * tx_plane_slope(&plane);
    }
    return true;
}

/* In pixels, and then w. */
static void find_corners(const tx_target *const target, const tx_polygon *const polygon, double corners[][3])
{
    for (int32_t i = 0; i < polygon->count; i++) {
        const double *const position = polygon->vertices[i].position;
        for (int axis = 0; axis < 2; axis++)
            corners[i][axis] = (position[axis] / position[3] + 1) * target->size[axis] / 2;
        corners[i][2] = position[3];
    }
}

/* Every triangle on the corners. */
static tx_status add_pieces(tx_shape *const shape, double corners[][3], const int32_t n,
                            tx_error *const error)
{
    tx_piece *const pieces =
        realloc(shape->pieces, (size_t)(shape->piece_count + n * (n - 1) * (n - 2) / 6) * sizeof *pieces);
    if (!pieces)
        return TX_OUT_OF_MEMORY(error);
    shape->pieces = pieces;
    for (int32_t i = 0; i < n * n * n; i++) {
        const int32_t pick[3] = {i / (n * n), i / n % n, i % n};
        if (pick[0] >= pick[1] || pick[1] >= pick[2])
            continue;
        double three[3][3];
        for (int k = 0; k < 3; k++)
            memcpy(three[k], corners[pick[k]], sizeof three[k]);
        shape->piece_count += make_piece(shape, three, &pieces[shape->piece_count]);
    }
    return TX_OK;
}

/* A device with a guard band cuts only at the near and far planes, which can leave slivers of its own. They
 * add their tilt. The arithmetic of corners so far out is not allowed for. */
static tx_status add_guard_band_pieces(tx_shape *const shape, const tx_target *const target,
                                       const tx_vertex vertices[3], tx_error *const error)
{
    tx_polygon polygon;
    double corners[TX_MAX_POLYGON][3];
    tx_clip_triangle(vertices, shape->draw, TX_GUARD_BAND, &polygon);
    if (polygon.count <= 3)
        return TX_OK;
    const int32_t first = shape->piece_count;
    find_corners(target, &polygon, corners);
    TX_TRY(add_pieces(shape, corners, polygon.count, error));
    for (tx_piece *piece = shape->pieces + first; piece < shape->pieces + shape->piece_count; piece++)
        piece->conditioning = (tx_conditioning){.tilt = piece->conditioning.tilt};
    return TX_OK;
}

static tx_status measure_polygon(tx_shape *const shape, const tx_rules *const rules,
                                 const tx_target *const target, const tx_polygon *const polygon,
                                 tx_error *const error)
{
    const int32_t n = polygon->count;
    double corners[TX_MAX_POLYGON][3];
    find_corners(target, polygon, corners);
    if (polygon->clipped) {
        shape->clipping_error = clipping_error(shape, rules, polygon);
        shape->snap_error =
            rules->raster.subpixel_step * (rules->raster.snaps_to_nearest ? rules->raster.snap_error : 1) +
            tx_imax(target->size[0], target->size[1]) * (rules->arithmetic.relative + shape->clipping_error);
    }
    tx_range extent[2] = {TX_NO_VALUE, TX_NO_VALUE};
    for (int32_t i = 0; i < n; i++) {
        const tx_clip_vertex *const vertex = &polygon->vertices[i];
        shape->depth_peak =
            tx_max(shape->depth_peak, tx_max(1, fabs(vertex->position[2] / vertex->position[3])));
        for (int axis = 0; axis < 2; axis++) {
            extent[axis] = tx_range_hull(extent[axis], tx_point(corners[i][axis]));
            if (!polygon->clipped)
                shape->snap_error = tx_max(
                    shape->snap_error, vertex_snap_error(rules, vertex->position, axis, target->size[axis]));
        }
        for (int k = 0; k < TX_VARYINGS; k++)
            shape->peak[k] = tx_max(shape->peak[k], fabs(vertex->varyings[k]));
    }
    for (int axis = 0; axis < 2; axis++) {
        shape->low[axis] = extent[axis].low - shape->snap_error;
        shape->high[axis] = extent[axis].high + shape->snap_error;
    }
    TX_TRY(add_pieces(shape, corners, n, error));
    double steadiest = INFINITY;
    for (int32_t i = 0; i < shape->piece_count; i++)
        steadiest = tx_min(steadiest, shape->pieces[i].conditioning.tilt);
    shape->fragile = steadiest >= 0.9;
    return TX_OK;
}

/* The cofactors of the matrix of (x, y, w), taken from clip space to pixels. */
static void find_edges(tx_shape *const shape, const tx_target *const target)
{
    double cofactors[3][3], determinant = 0;
    for (int i = 0; i < 3; i++) {
        const float *const a = shape->vertices[(i + 1) % 3].position, *const b = shape->vertices[(i + 2) % 3]
                                                                                     .position;
        cofactors[i][0] = (double)a[1] * b[3] - (double)a[3] * b[1];
        cofactors[i][1] = (double)a[3] * b[0] - (double)a[0] * b[3];
        cofactors[i][2] = (double)a[0] * b[1] - (double)a[1] * b[0];
        determinant += cofactors[i][2] * shape->vertices[i].position[3];
    }
    const double sign = determinant < 0 ? -1 : 1;
    for (int i = 0; i < 3; i++)
        shape->edges[i] = (tx_plane){sign * 2 * cofactors[i][0] / target->size[0],
                                     sign * 2 * cofactors[i][1] / target->size[1],
                                     sign * (cofactors[i][2] - cofactors[i][0] - cofactors[i][1])};
    shape->determinant = fabs(determinant);
    shape->culled = shape->draw->cull == (determinant > 0 ? TX_CULL_CLOCKWISE : TX_CULL_COUNTER_CLOCKWISE);
}

static void find_varyings(tx_shape *const shape)
{
    const tx_interpolation mode = shape->draw->interpolation;
    double weights[3], weighted[3];
    for (int i = 0; i < 3; i++) {
        weights[i] = mode == TX_INTERPOLATE_LINEAR ? shape->vertices[i].position[3] : 1;
        shape->behind_eye = shape->behind_eye || weights[i] <= 0;
    }
    shape->denominator = tx_shape_combine(shape, weights);
    for (int k = 0; k < TX_VARYINGS; k++) {
        tx_shape_varying *const varying = &shape->varyings[k];
        varying->corners = TX_NO_VALUE;
        for (int i = 0; i < 3; i++) {
            const double value = tx_vertex_varying(
                &shape->vertices[mode == TX_INTERPOLATE_FLAT ? tx_provoking_vertex(shape->draw) : i], k);
            weighted[i] = weights[i] * value;
            varying->corners = tx_range_hull(varying->corners, tx_point(value));
        }
        varying->numerator = tx_shape_combine(shape, weighted);
    }
}

tx_status tx_shape_init(tx_shape *const shape, const tx_rules *const rules, const tx_target *const target,
                        const tx_draw *const draw, const tx_vertex vertices[3], tx_error *const error)
{
    *shape = (tx_shape){.draw = draw, .vertices = {vertices[0], vertices[1], vertices[2]}};
    tx_polygon polygon;
    tx_clip_triangle(vertices, draw, 1, &polygon);
    if (!polygon.count)
        return TX_OK;
    shape->clipped = polygon.clipped;
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < TX_VARYINGS; k++)
            shape->peak[k] = tx_max(shape->peak[k], fabs(tx_vertex_varying(&vertices[i], k)));
    find_edges(shape, target);
    find_varyings(shape);
    TX_TRY(measure_polygon(shape, rules, target, &polygon, error));
    if (polygon.clipped)
        TX_TRY(add_guard_band_pieces(shape, target, vertices, error));
    shape->visible = shape->fragile ? shape->snap_error > 0 : !shape->culled;
    return TX_OK;
}

tx_plane tx_shape_combine(const tx_shape *const shape, const double values[3])
{
    tx_plane sum = {0, 0, 0};
    for (int i = 0; i < 3; i++) {
        sum.x += values[i] * shape->edges[i].x;
        sum.y += values[i] * shape->edges[i].y;
        sum.constant += values[i] * shape->edges[i].constant;
    }
    return sum;
}

/* Returns `uncertainty` if the box around the point straddles the plane.  */
static unsigned side_of(const tx_plane *const plane, const double at[2], const double radius,
                        const double extra, const unsigned uncertainty)
{
    const double value = tx_plane_at(plane, at),
                 slack = (radius + TX_PLANE_NOISE) * tx_plane_slope(plane) + extra;
    if (value > slack)
        return TX_COVERED;
    return value < -slack ? TX_NOT_COVERED : uncertainty;
}

static unsigned clip_coverage(const tx_shape *const shape, const tx_rules *const rules,
                              const tx_target *const target, const double at[2], const double radius)
{
    unsigned coverage = TX_COVERED;
    for (int axis = 0; axis < 2; axis++)
        if (at[axis] <= radius || at[axis] >= target->size[axis] - radius)
            coverage |= TX_UNCERTAIN_OTHER;
    if (!shape->draw->depth_clamp)
        for (int far_plane = 0; far_plane < 2; far_plane++) {
            double distances[3], magnitude = 0;
            for (int i = 0; i < 3; i++) {
                const float *const position = shape->vertices[i].position;
                distances[i] = far_plane ? (double)position[3] - position[2] : position[2];
                magnitude +=
                    fabs(tx_plane_at(&shape->edges[i], at)) * (fabsf(position[2]) + fabsf(position[3]));
            }
            const tx_plane plane = tx_shape_combine(shape, distances);
            if (distances[0] < 0 || distances[1] < 0 || distances[2] < 0)
                coverage |=
                    side_of(&plane, at, radius, rules->arithmetic.relative * magnitude, TX_UNCERTAIN_OTHER);
        }
    return coverage;
}

unsigned tx_shape_coverage(const tx_shape *const shape, const tx_rules *const rules,
                           const tx_target *const target, const double at[2], const double spread)
{
    const double radius = shape->snap_error + spread;
    unsigned coverage = shape->fragile ? TX_UNCERTAIN_OTHER : TX_COVERED;
    for (int axis = 0; axis < 2; axis++)
        if (at[axis] + spread < shape->low[axis] || at[axis] - spread > shape->high[axis])
            return TX_NOT_COVERED;
    for (int i = 0; i < 3; i++)
        coverage |= side_of(&shape->edges[i], at, radius, 0, 1U << i);
    if (shape->clipped)
        coverage |= clip_coverage(shape, rules, target, at, radius);
    return coverage & TX_NOT_COVERED ? TX_NOT_COVERED : coverage;
}

tx_conditioning tx_shape_conditioning(const tx_shape *const shape, const double at[2], const double spread)
{
    tx_conditioning worst = {{0, 0}, 0};
    for (const tx_piece *piece = shape->pieces; piece < shape->pieces + shape->piece_count; piece++) {
        unsigned outside = 0;
        if (shape->piece_count > 1)
            for (int i = 0; i < 3; i++)
                outside |= side_of(&piece->barycentric[i], at, shape->snap_error + spread, 0, 0);
        if (outside)
            continue;
        for (int i = 0; i < 2; i++)
            worst.arithmetic[i] = tx_max(worst.arithmetic[i], piece->conditioning.arithmetic[i]);
        worst.tilt = tx_max(worst.tilt, piece->conditioning.tilt);
    }
    return worst.arithmetic[0] > 0 ? worst : (tx_conditioning){{INFINITY, INFINITY}, INFINITY};
}

bool tx_shape_may_fold(const tx_shape *const shape, const double at[2], const double spread)
{
    return shape->piece_count > 1 && tx_shape_conditioning(shape, at, spread).tilt >= 1;
}

tx_range tx_shape_depth(const tx_shape *const shape, const tx_rules *const rules, const double at[2],
                        const double spread)
{
    const double z[3] = {shape->vertices[0].position[2], shape->vertices[1].position[2],
                         shape->vertices[2].position[2]};
    const tx_plane plane = tx_shape_combine(shape, z);
    if (shape->determinant == 0)
        return (tx_range){0, 1};
    const tx_range depth =
        tx_range_widen(tx_point(tx_plane_at(&plane, at) / shape->determinant),
                       (shape->snap_error + spread) * tx_plane_slope(&plane) / shape->determinant);
    /* The error is absolute: depth may pass through [-1, 1] on its way, or beyond if nothing clips it. */
    return tx_range_clamp(
        tx_range_widen(
            depth, shape->depth_peak *
                       (rules->arithmetic.relative * tx_shape_conditioning(shape, at, spread).arithmetic[0] +
                        shape->clipping_error)),
        0, 1);
}
