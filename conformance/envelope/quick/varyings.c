#include "conformance/envelope/quick/varyings.h"

/* A varying, or a projected one, is one plane over another. */
typedef struct field {
    const tx_plane *numerator, *denominator; /* NULL if it is flat */
    intervals corners;
    rgba error;
} field;

INLINE void require(tx_quick_fragments *const at, const rgba_mask holds)
{
    at->regular &= rgba_lanes(holds);
}

INLINE rgba field_at(const field *const f, const rgba x, const rgba y)
{
    return plane_at(f->numerator, x, y) / plane_at(f->denominator, x, y);
}

INLINE rgba least_denominator(tx_quick_fragments *const at, const tx_plane *const denominator,
                              const rgba radius)
{
    const rgba least =
        rgba_abs(plane_at(denominator, at->centre[0], at->centre[1])) - radius * tx_plane_slope(denominator);
    require(at, (rgba_mask)(least > 0));
    return least;
}

/* As tx_shape_conditioning. Sets the tilt, and returns the arithmetic. */
INLINE rgba condition(tx_quick_fragments *const at, const double spread, const int perspective)
{
    const tx_shape *const shape = at->shape;
    rgba arithmetic = {0};
    at->tilt = (rgba){0};
    for (const tx_piece *piece = shape->pieces; piece < shape->pieces + shape->piece_count; piece++) {
        rgba_mask outside = {0};
        if (shape->piece_count > 1)
            for (int i = 0; i < 3; i++)
                outside |= is_beyond(&piece->barycentric[i], at->centre[0], at->centre[1],
                                     shape->snap_error + spread + TX_PLANE_NOISE);
        arithmetic =
            rgba_max(arithmetic, rgba_where(~outside, rgba_all(piece->conditioning.arithmetic[perspective])));
        at->tilt = rgba_max(at->tilt, rgba_where(~outside, rgba_all(piece->conditioning.tilt)));
    }
    require(at, (rgba_mask)(arithmetic > 0) & (rgba_mask)(at->tilt < 0.5));
    return arithmetic;
}

void tx_quick_fragments_init(tx_quick_fragments *const at, const tx_shape *const shape,
                             const tx_rules *const rules, const tx_shading *const shading,
                             const int32_t columns[4])
{
    const bool multisampled = shading->samples > 1,
               perspective = shape->draw->interpolation != TX_INTERPOLATE_LINEAR;
    at->shape = shape;
    at->rules = rules;
    at->extrapolated = multisampled;
    at->regular = 15;
    at->pixel[0] = (rgba){columns[0], columns[1], columns[2], columns[3]};
    at->pixel[1] = rgba_all(shading->pixel[1]);
    for (int i = 0; i < 2; i++)
        at->centre[i] = at->pixel[i] + 0.5;
    at->magnification = condition(at, multisampled ? 0.5 : 0, perspective);
    at->radius = rgba_all(shape->snap_error + tx_shading_spread(shading, shape->draw));
    if (multisampled)
        at->radius = (at->radius + 2 * at->tilt) / (1 - at->tilt);
    const rgba least = least_denominator(at, &shape->denominator, at->radius);
    if (perspective)
        at->magnification = at->magnification * shape->determinant / least;
}

INLINE field varying_field(const tx_quick_fragments *const at, const int index)
{
    const tx_shape *const shape = at->shape;
    const tx_shape_varying *const varying = &shape->varyings[index];
    if (shape->draw->interpolation == TX_INTERPOLATE_FLAT)
        return (field){.corners = intervals_of_range(varying->corners)};
    return (field){&varying->numerator, &shape->denominator,
                   intervals_of_range(shape->behind_eye ? TX_ANY_VALUE : varying->corners),
                   at->rules->arithmetic.relative * at->magnification * shape->peak[index] +
                       tx_mantissa_error(shape, at->rules, index)};
}

INLINE intervals field_range(const tx_quick_fragments *const at, const field *const f)
{
    if (!f->numerator)
        return f->corners;
    if (!at->extrapolated && f->corners.low[0] == f->corners.high[0])
        return intervals_widen(f->corners, f->error);
    intervals range = NO_INTERVALS;
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        const rgba value = field_at(f, at->centre[0] + (i & 1 ? at->radius : -at->radius),
                                    at->centre[1] + (i & 2 ? at->radius : -at->radius));
        range = intervals_hull(range, (intervals){value, value});
    }
    if (!at->extrapolated)
        range = (intervals){rgba_clamp(range.low, f->corners.low, f->corners.high),
                            rgba_clamp(range.high, f->corners.low, f->corners.high)};
    return intervals_widen(range, f->error);
}

void tx_quick_colors(tx_quick_fragments *const at, intervals out[4])
{
    for (int c = 0; c < 4; c++) {
        const field f = varying_field(at, TX_VARYING_COLOR + c);
        out[c] = field_range(at, &f);
        require(at, intervals_is_below(out[c], INFINITY));
    }
}

INLINE field project(tx_quick_fragments *const at, const field *const s, const field *const q,
                     const intervals divisor)
{
    const intervals above = field_range(at, s),
                    ratio = intervals_multiply(above, (intervals){1 / divisor.high, 1 / divisor.low});
    const rgba peak = intervals_magnitude(ratio), division = TX_DIVISION_ERROR * peak;
    require(at, (rgba_mask)(intervals_least(divisor) > 0) & intervals_is_below(divisor, INFINITY) &
                    intervals_is_below(above, INFINITY));
    if (!s->numerator)
        return (field){.corners = intervals_widen(ratio, division)};
    least_denominator(at, q->numerator, at->radius);
    return (field){s->numerator, q->numerator, intervals_of_range(TX_ANY_VALUE),
                   (s->error + peak * q->error) / intervals_least(divisor) + division};
}

/* The hulls of the differences in a grid of `side` x `side` pixels from `first` on, along each axis. */
INLINE void grid_differences(const field *const f, const rgba first[2], const int side, intervals hulls[2])
{
    const int pixels = side * side, pairs = pixels - side;
    rgba values[3][3];
#pragma GCC unroll 9
    for (int i = 0; i < pixels; i++)
        values[i / side][i % side] =
            field_at(f, first[0] + (i % side + 0.5), first[1] + (0.5 + (int)(i / side)));
    hulls[0] = hulls[1] = NO_INTERVALS;
#pragma GCC unroll 6
    for (int i = 0; i < pairs; i++) {
        const int row = i % side, start = i / side;
        const rgba across = values[row][start + 1] - values[row][start],
                   down = values[start + 1][row] - values[start][row];
        hulls[0] = intervals_hull(hulls[0], (intervals){across, across});
        hulls[1] = intervals_hull(hulls[1], (intervals){down, down});
    }
}

INLINE void differences(const tx_quick_fragments *const at, const field *const f, intervals out[2])
{
    const tx_differencing among = tx_differencing_of(at->rules, at->shape->draw);
    const rgba quad[2] = {2 * rgba_floor(0.5 * at->pixel[0]), 2 * rgba_floor(0.5 * at->pixel[1])};
    if (among == TX_DIFFERENCES_NEARBY) {
        grid_differences(f, (const rgba[2]){at->pixel[0] - 1, at->pixel[1] - 1}, 3, out);
    } else if (among == TX_DIFFERENCES_IN_QUAD) {
        grid_differences(f, quad, 2, out);
    } else {
        const rgba across =
                       field_at(f, quad[0] + 1.5, at->centre[1]) - field_at(f, quad[0] + 0.5, at->centre[1]),
                   down =
                       field_at(f, at->centre[0], quad[1] + 1.5) - field_at(f, at->centre[0], quad[1] + 0.5);
        out[0] = (intervals){across, across};
        out[1] = (intervals){down, down};
    }
}

INLINE void field_gradient(tx_quick_fragments *const at, const field *const f, intervals out[2])
{
    out[0] = out[1] = intervals_of_range(tx_point(0));
    if (!f->numerator)
        return;
    const rgba radius = at->radius + 2 * at->tilt,
               bend = tx_plane_slope(f->denominator) / least_denominator(at, f->denominator, 1 + radius),
               error = f->error * (1 + (1 + radius) * bend) * (1 + (1 + radius) * bend);
    differences(at, f, out);
    const rgba steepest = intervals_magnitude(out[0]) + intervals_magnitude(out[1]),
               shifted = (1 + radius * bend) * (1 + radius * bend);
    const rgba share = (1 + at->tilt / (1 - at->tilt)) * shifted * shifted - 1;
    for (int axis = 0; axis < 2; axis++)
        out[axis] = intervals_widen(out[axis], share * steepest + 2 * error);
}

void tx_quick_map_inputs(tx_quick_fragments *const at, const tx_judged_map maps[2], const int m,
                         tx_quick_inputs *const out)
{
    const tx_judged_image *const image = &maps[m].images[0];
    const tx_lookup *const ordinary = &tx_quick_image_of(&maps[m])->ordinary;
    const bool projective = m == 0 && at->shape->draw->projective,
               with_gradients = tx_map_uses_gradients(&maps[m]);
    const field q = varying_field(at, TX_VARYING_Q);
    const intervals divisor = projective ? field_range(at, &q) : q.corners;
    const int32_t coords = tx_texture_coords(image->sampled.texture->type);
    const tx_lookup_ranges common = tx_draw_lookup(at->shape->draw, m, with_gradients);
    out->lod = out->cube = out->reference = (rgba){0};
    out->bias = rgba_all(common.bias);
    out->has_gradients = with_gradients ? 15 : 0;
    out->implicit = common.implicit;
    out->by_shader = common.by_shader;
    rgba length = {0};
    for (int32_t i = 0; i < 3; i++) {
        intervals gradient[2] = {intervals_of_range(tx_point(0)), intervals_of_range(tx_point(0))};
        out->coord[i] = gradient[0];
        if (i < coords) {
            field f = varying_field(at, (m ? TX_VARYING_COORD2 : TX_VARYING_COORD) + i);
            if (projective)
                f = project(at, &f, &q, divisor);
            out->coord[i] = field_range(at, &f);
            if (with_gradients)
                field_gradient(at, &f, gradient);
        }
        length += intervals_least(out->coord[i]);
        require(at, intervals_is_below(out->coord[i], ordinary->coord[i]) &
                        intervals_is_below(gradient[0], ordinary->ddx[i]) &
                        intervals_is_below(gradient[1], ordinary->ddy[i]));
        for (int d = 0; d < 2; d++)
            out->gradient[d][i] = gradient[d];
    }
    if (image->sampled.cube)
        require(at, (rgba_mask)(length > TX_SHORTEST_ORDINARY_DIRECTION));
}
