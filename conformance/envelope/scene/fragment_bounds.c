#include "conformance/envelope/scene/fragment_bounds.h"

typedef struct fragment {
    const tx_shape *shape;
    const tx_rules *rules;
    const int32_t *pixel;
    double centre[2];
    double radius;     /* within which the varyings are taken */
    bool extrapolated; /* they may be taken outside the triangle */
    tx_conditioning conditioning;
    double magnification; /* of one rounding, in a varying */
} fragment;

/* A varying, or a projected one, is one plane over another. */
typedef struct field {
    tx_plane numerator, denominator;
    tx_range corners; /* its values at the vertices, which bound it inside the triangle */
    double error;     /* of arithmetic, near this pixel */
    bool flat;
} field;

static double field_at(const field *const f, const double at[2])
{
    return tx_plane_at(&f->numerator, at) / tx_plane_at(&f->denominator, at);
}

/* How near the denominator comes to zero within `radius`, or 0 if it gets there. */
static double least_denominator(const tx_plane *const denominator, const double at[2], const double radius)
{
    return tx_max(0, fabs(tx_plane_at(denominator, at)) - radius * tx_plane_slope(denominator));
}

static inline field varying_field(const fragment *const at, const int index)
{
    const tx_shape *const shape = at->shape;
    const tx_shape_varying *const varying = &shape->varyings[index];
    if (shape->draw->interpolation == TX_INTERPOLATE_FLAT)
        return (field){.corners = varying->corners, .flat = true};

    field f = {varying->numerator, shape->denominator, shape->behind_eye ? TX_ANY_VALUE : varying->corners, 0,
               false};
    f.error =
        shape->peak[index] == 0 ? 0 : at->rules->arithmetic.relative * at->magnification * shape->peak[index];
    f.error += tx_mantissa_error(shape, at->rules, index);
    if (isnan(f.error))
        f.error = INFINITY;
    return f;
}

/* A ratio of planes is extreme at a corner of the box. */
static inline tx_range field_range(const fragment *const at, const field *const f)
{
    if (f->flat)
        return f->corners;
    tx_range range = TX_ANY_VALUE;
    const bool constant = !at->extrapolated && f->corners.low == f->corners.high;
    if (!constant && least_denominator(&f->denominator, at->centre, at->radius) > 0) {
        range = TX_NO_VALUE;
        for (int i = 0; i < (at->radius > 0 ? 4 : 1); i++)
            range = tx_range_hull(
                range,
                tx_point(field_at(f, (const double[2]){at->centre[0] + (i & 1 ? at->radius : -at->radius),
                                                       at->centre[1] + (i & 2 ? at->radius : -at->radius)})));
    }
    if (!at->extrapolated)
        range = tx_range_clamp(range, f->corners.low, f->corners.high);
    return tx_range_widen(range, f->error);
}

static field project(const fragment *const at, const field *const s, const field *const q)
{
    const tx_range divisor = field_range(at, q), ratio = tx_range_divide(field_range(at, s), divisor);
    const double peak = tx_range_magnitude(ratio), division = TX_DIVISION_ERROR * peak;
    if (s->flat)
        return (field){.corners = tx_range_widen(ratio, division), .flat = true};
    const double error =
        isfinite(peak) ? (s->error + peak * q->error) / tx_range_abs(divisor).low + division : INFINITY;
    return (field){s->numerator, q->numerator, TX_ANY_VALUE, error, false};
}

/* The hull of the differences along `axis` that a driver may take. */
static tx_range differences(const fragment *const at, const field *const f, const tx_differencing among,
                            const int axis)
{
    const bool anywhere = among == TX_DIFFERENCES_NEARBY;
    const int32_t along = at->pixel[axis], across = at->pixel[!axis];
    int32_t rows[2] = {across & ~1, across | 1};
    if (among == TX_DIFFERENCES_OWN)
        rows[0] = rows[1] = across;
    tx_range hull = TX_NO_VALUE;
    for (int32_t row = anywhere ? across - 1 : rows[0]; row <= (anywhere ? across + 1 : rows[1]); row++)
        for (int32_t start = anywhere ? along - 1 : along & ~1; start <= (anywhere ? along : along & ~1);
             start++) {
            double from[2], to[2];
            from[!axis] = to[!axis] = row + 0.5;
            from[axis] = start + 0.5;
            to[axis] = start + 1.5;
            hull = tx_range_hull(hull, tx_point(field_at(f, to) - field_at(f, from)));
        }
    return hull;
}

static void field_gradient(const fragment *const at, const field *const f, const tx_differencing among,
                           tx_range out[2])
{
    out[0] = out[1] = f->flat ? tx_point(0) : TX_ANY_VALUE;
    const double tilt = at->conditioning.tilt;
    if (f->flat || tilt >= 0.5)
        return;
    /* The quad's other pixels lie up to one away, where the vertices' snap error is magnified by the tilt. */
    const double radius = at->radius + 2 * tilt,
                 least = least_denominator(&f->denominator, at->centre, 1 + radius);
    if (least == 0)
        return;
    const double bend = tx_plane_slope(&f->denominator) / least,
                 error = f->error * (1 + (1 + radius) * bend) * (1 + (1 + radius) * bend);
    const tx_range nominal[2] = {differences(at, f, among, 0), differences(at, f, among, 1)};
    const double steepest = tx_range_magnitude(nominal[0]) + tx_range_magnitude(nominal[1]),
                 shifted = (1 + radius * bend) * (1 + radius * bend);
    const double share = (1 + tilt / (1 - tilt)) * shifted * shifted - 1;
    for (int axis = 0; axis < 2; axis++)
        out[axis] = tx_range_widen(nominal[axis], share * steepest + 2 * error);
}

static tx_lookup_ranges inputs_of(const fragment *const at, const int map, const int32_t coords,
                                  const bool with_gradients)
{
    const tx_draw *const draw = at->shape->draw;
    tx_lookup_ranges inputs = tx_draw_lookup(draw, map, with_gradients);
    const bool projective = map == 0 && draw->projective;
    const field q = projective ? varying_field(at, TX_VARYING_Q) : (field){0};
    for (int32_t i = 0; i < coords; i++) {
        field f = varying_field(at, (map ? TX_VARYING_COORD2 : TX_VARYING_COORD) + i);
        if (projective)
            f = project(at, &f, &q);
        inputs.coord[i] = field_range(at, &f);
        if (!with_gradients)
            continue;
        tx_range gradient[2];
        field_gradient(at, &f, tx_differencing_of(at->rules, draw), gradient);
        for (int d = 0; d < 2; d++)
            inputs.gradient[d][i] = gradient[d];
    }
    return inputs;
}

static void read_map(const fragment *const at, const tx_judged_map maps[2], const int m, tx_bounds *const out)
{
    const tx_sampled_image *const sampled = &maps[m].images[0].sampled;

    const tx_lookup_ranges inputs =
        inputs_of(at, m, tx_texture_coords(sampled->texture->type), tx_map_uses_gradients(&maps[m]));
    tx_lookup_bounds(&maps[m], &inputs, out);
}

/* One shader operation may round either way. */
static tx_range rounded(const tx_range r, const double ulps)
{
    return tx_range_widen(r, ulps * 0x1p-23 * tx_range_magnitude(r));
}

void tx_bounds_modulate(tx_bounds *const color, const tx_box *const factor)
{
    for (tx_box *box = color->boxes; box < color->boxes + color->count; box++)
        for (int c = 0; c < 4; c++)
            box->channel[c] = rounded(tx_range_multiply(box->channel[c], factor->channel[c]), 1);
}

void tx_bounds_convert_alpha(tx_bounds *const color, const tx_alpha conversion)
{
    if (conversion != TX_ALPHA_KEEP)
        for (int32_t i = 0; i < 3 * color->count; i++) {
            tx_range *const range = &color->boxes[i / 3].channel[i % 3];
            const tx_range alpha = color->boxes[i / 3].channel[3];
            if (conversion == TX_ALPHA_PREMULTIPLY)
                *range = rounded(tx_range_multiply(*range, alpha), 1);
            else
                *range = tx_range_magnitude(alpha) == 0 ? tx_point(0)
                                                        : rounded(tx_range_divide(*range, alpha), 2.5);
        }
}

static void shade_color(const fragment *const at, tx_box factor, const tx_judged_map maps[2],
                        tx_bounds *const out)
{
    const tx_draw *const draw = at->shape->draw;

    if (!draw->maps[0].texture && !draw->maps[1].texture) {
        tx_bounds_add(out, &factor);
        return;
    }
    bool undefined = false;
    for (int m = 1; m >= 0; m--) {
        if (!draw->maps[m].texture)
            continue;
        read_map(at, maps, m, out);
        undefined = undefined || out->undefined;
        tx_bounds_modulate(out, &factor);
        factor = tx_bounds_hull(out);
    }
    out->undefined = undefined;
}

static void show_stage(const fragment *const at, const tx_judged_map maps[2], tx_bounds *const out)
{
    const tx_output output = at->shape->draw->output;
    if (output == TX_OUTPUT_LOD) {
        read_map(at, maps, 0, out);
        return;
    }
    tx_box box = tx_box_of(tx_point(1));
    if (output == TX_OUTPUT_DEPTH) {
        /* Outside the triangle it may be extrapolated beyond the depth range. */
        box.channel[0] = tx_shape_depth(at->shape, at->rules, at->centre, at->radius - at->shape->snap_error);
        if ((at->extrapolated || at->shape->draw->depth_clamp) &&
            (box.channel[0].low == 0 || box.channel[0].high == 1))
            box.channel[0] = TX_ANY_VALUE;
        box.channel[1] = box.channel[2] = box.channel[0];
        out->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_INTERPOLATION);
    } else {
        const tx_lookup_ranges inputs = inputs_of(at, 0, 3, output == TX_OUTPUT_DERIVATIVES);
        for (int i = 0; i < (output == TX_OUTPUT_COORD ? 3 : 4); i++)
            box.channel[i] = output == TX_OUTPUT_COORD ? inputs.coord[i] : inputs.gradient[i / 2][i % 2];
        out->clauses |=
            TX_CLAUSE_BIT(output == TX_OUTPUT_COORD ? TX_CLAUSE_INTERPOLATION : TX_CLAUSE_DERIVATIVES);
    }
    tx_bounds_add(out, &box);
}

/* `outside` says whether the place may lie outside the triangle, where the vertices' snap error is
 * extrapolated too. */
static fragment fragment_at(const tx_shape *const shape, const tx_rules *const rules, const int32_t pixel[2],
                            const tx_place place, const bool off_centre, const bool outside)
{
    const double centre[2] = {pixel[0] + 0.5, pixel[1] + 0.5};
    fragment at = {shape,
                   rules,
                   pixel,
                   {pixel[0] + place.at[0], pixel[1] + place.at[1]},
                   shape->snap_error + place.spread,
                   outside,
                   tx_shape_conditioning(shape, centre, off_centre ? 0.5 : 0),
                   0};
    const double tilt = at.conditioning.tilt;
    if (off_centre)
        at.radius = tilt < 0.9 ? (at.radius + 2 * tilt) / (1 - tilt) : INFINITY;
    /* With perspective, errors in the planes of f/w and 1/w are divided by the pixel's own 1/w. */
    at.magnification = shape->draw->interpolation == TX_INTERPOLATE_LINEAR
                           ? at.conditioning.arithmetic[0]
                           : at.conditioning.arithmetic[1] * shape->determinant /
                                 least_denominator(&shape->denominator, at.centre, at.radius);
    return at;
}

/* Where a qualified colour is taken. Vulkan shaders-interpolation-decorations; GLSL 4.5 and 8.14.2. */
static tx_place color_place(const fragment *const plain, const tx_shading *const shading)
{
    const tx_shape *const shape = plain->shape;
    const tx_draw *const draw = shape->draw;
    const tx_rules *const rules = plain->rules;
    tx_place place = {{0.5, 0.5}, 0};
    if (draw->location == TX_LOCATION_CENTROID) {
        bool inside = !rules->may.move_centroid && !draw->sample_shading && !shape->clipped;
        for (int i = 0; i < 3; i++)
            inside = inside && tx_plane_at(&shape->edges[i], plain->centre) >
                                   (0.5 + shape->snap_error) * tx_plane_slope(&shape->edges[i]);
        place.spread = inside ? 0 : 0.5;
    } else if (draw->location == TX_LOCATION_AT_OFFSET) {
        for (int i = 0; i < 2; i++) {
            place.at[i] += draw->location_offset[i];
            place.spread =
                tx_max(place.spread, tx_term_rounding(draw->location_offset[i], rules->raster.offset_step));
        }
    } else {
        place =
            shading
                ->positions[draw->location == TX_LOCATION_SAMPLE ? shading->sample : draw->location_sample];
        place.spread += rules->raster.sample_step;
    }
    return place;
}

static tx_box color_at(const fragment *const at)
{
    tx_box color;
    for (int c = 0; c < 4; c++) {
        const field f = varying_field(at, TX_VARYING_COLOR + c);
        color.channel[c] = field_range(at, &f);
    }
    return color;
}

/* The centre's colour, plus each of the quad's differences times the way to the place. With perspective that
 * is not the colour at the place. */
static tx_box stepped_color(const fragment *const plain, const tx_place place)
{
    const fragment centre =
        fragment_at(plain->shape, plain->rules, plain->pixel, (tx_place){{0.5, 0.5}, 0}, true, true);
    tx_box color = color_at(&centre);
    for (int c = 0; c < 4; c++) {
        const field f = varying_field(&centre, TX_VARYING_COLOR + c);
        tx_range gradient[2];
        field_gradient(&centre, &f, TX_DIFFERENCES_IN_QUAD, gradient);
        for (int axis = 0; axis < 2; axis++) {
            const tx_range way = tx_range_widen(tx_point(place.at[axis] - 0.5), place.spread);
            color.channel[c] = tx_range_add(color.channel[c], tx_range_multiply(gradient[axis], way));
        }
    }
    return color;
}

static tx_box interpolated_color(const fragment *const plain, const tx_shading *const shading)
{
    const tx_shape *const shape = plain->shape;
    const tx_color_location location = shape->draw->location;
    if (location == TX_LOCATION_CENTER || (shading->samples == 1 && location != TX_LOCATION_AT_OFFSET))
        return color_at(plain);
    const tx_place place = color_place(plain, shading);
    const fragment moved =
        fragment_at(shape, plain->rules, plain->pixel, place, true, location != TX_LOCATION_CENTROID);
    tx_box color = color_at(&moved);
    const tx_vertex *const corners = shape->vertices;
    const bool has_perspective = shape->draw->interpolation == TX_INTERPOLATE_PERSPECTIVE &&
                                 (corners[0].position[3] != corners[1].position[3] ||
                                  corners[0].position[3] != corners[2].position[3]);
    if (plain->rules->may.step_across_quad && location >= TX_LOCATION_AT_OFFSET && has_perspective) {
        const tx_box stepped = stepped_color(plain, place);
        tx_box_include(&color, &stepped);
    }
    return color;
}

static void show_position(const fragment *const at, const tx_shading *const shading, tx_bounds *const out)
{
    const bool pinned = !at->rules->may.move_fragment_position;
    const tx_place place = tx_draw_shades_samples(at->shape->draw) && pinned
                               ? shading->positions[shading->sample]
                               : (tx_place){{0.5, 0.5}, shading->spread};
    tx_box box = {{[2] = {0, 0}, [3] = {1, 1}}};
    for (int i = 0; i < 2; i++) {
        box.channel[i] = tx_range_widen(tx_point(place.at[i]),
                                        place.spread + at->rules->arithmetic.relative * (at->pixel[i] + 1));
        const tx_range distance = tx_range_abs(tx_range_add(box.channel[i], tx_point(-0.5)));
        box.channel[2] = tx_range_add(box.channel[2], rounded(tx_range_multiply(distance, distance), 2));
    }
    tx_bounds_add(out, &box);
}

void tx_fragment_bounds(const tx_shape *const shape, const tx_rules *const rules, const tx_judged_map maps[2],
                        const tx_shading *const shading, tx_bounds *const out)
{
    const bool multisampled = shading->samples > 1;
    const double spread = tx_shading_spread(shading, shape->draw);
    const fragment at =
        fragment_at(shape, rules, shading->pixel, (tx_place){{0.5, 0.5}, spread}, multisampled, multisampled);
    tx_bounds_clear(out);
    if (shape->draw->output == TX_OUTPUT_COLOR) {
        shade_color(&at, interpolated_color(&at, shading), maps, out);
    } else if (shape->draw->output == TX_OUTPUT_POSITION) {
        show_position(&at, shading, out);
    } else {
        show_stage(&at, maps, out);
    }
    if (shape->draw->location != TX_LOCATION_CENTER || shape->draw->sample_shading)
        out->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_LOCATION);
    tx_bounds_convert_alpha(out, shape->draw->alpha);
    if (shape->draw->interpolation != TX_INTERPOLATE_FLAT)
        out->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_INTERPOLATION);
    if (shape->clipped)
        out->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_CLIPPING);
    if (tx_shape_lacks_positions(shape))
        tx_bounds_give_up(out);
}
