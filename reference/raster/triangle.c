/* Snapping, edge functions and interpolation. */
#include "reference/stages/pipeline.h"

static int64_t snap(const tx_pipeline *const pipeline, const double position[4], const int axis,
                    const int32_t pixels)
{
    const int64_t step = (int64_t)1 << pipeline->subpixel_bits_dropped;
    const double half_extent = (double)pixels * TX_SUBPIXELS / (double)(2 * step);
    const tx_wide from_centre =
        tx_wide_divide(tx_two_product(position[axis], half_extent), tx_widen(position[3]));
    /* Clipping leaves at most a guard band, give or take its own rounding. */
    const double steps =
        tx_clamp(tx_wide_narrow(tx_wide_add(from_centre, tx_widen(half_extent))), -0x1p28, 0x1p28);
    return (int64_t)(pipeline->snap_truncates ? floor(steps) : rint(steps)) * step;
}

/* The edge function grows by `a` to the right and by `b` downwards, into the triangle. */
static bool owns_edge(const tx_fill_rule rule, const int64_t a, const int64_t b)
{
    if (rule >= TX_FILL_ALL_EDGES)
        return rule == TX_FILL_ALL_EDGES;
    if (a != 0)
        return (a > 0) == (rule == TX_FILL_TOP_LEFT || rule == TX_FILL_BOTTOM_LEFT);
    return (b > 0) == (rule == TX_FILL_TOP_LEFT || rule == TX_FILL_TOP_RIGHT);
}

bool tx_triangle_setup(const tx_pipeline *const pipeline, const tx_target *const target,
                       const tx_draw *const draw, const tx_clip_vertex *const vertices[3],
                       tx_triangle *const out)
{
    int64_t at[3][2];
    for (int axis = 0; axis < 2; axis++) {
        out->low[axis] = INT64_MAX;
        out->high[axis] = INT64_MIN;
        for (int i = 0; i < 3; i++) {
            at[i][axis] = snap(pipeline, vertices[i]->position, axis, target->size[axis]);
            if (at[i][axis] < out->low[axis])
                out->low[axis] = at[i][axis];
            if (at[i][axis] > out->high[axis])
                out->high[axis] = at[i][axis];
        }
    }
    const int64_t area =
        (at[1][0] - at[0][0]) * (at[2][1] - at[0][1]) - (at[1][1] - at[0][1]) * (at[2][0] - at[0][0]);
    if (area == 0 || draw->cull == (area > 0 ? TX_CULL_CLOCKWISE : TX_CULL_COUNTER_CLOCKWISE))
        return false;
    const int64_t sign = area > 0 ? 1 : -1;
    const bool perspective = draw->interpolation == TX_INTERPOLATE_PERSPECTIVE;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        int64_t *const edge = out->edge[i];
        edge[0] = sign * (at[j][1] - at[k][1]);
        edge[1] = sign * (at[k][0] - at[j][0]);
        edge[2] = -(edge[0] * at[j][0] + edge[1] * at[j][1]);
        out->threshold[i] = !owns_edge(pipeline->fill_rule, edge[0], edge[1]);
        out->vertices[i] = vertices[i];
        /* The product of the other two w stands for 1/w, and needs no division. */
        out->weight[i] =
            perspective ? tx_two_product(vertices[j]->position[3], vertices[k]->position[3]) : tx_widen(1);
        out->depth[i] = vertices[i]->position[2] / vertices[i]->position[3];
    }
    return true;
}

static tx_wide weighted_sum(const tx_triangle *const triangle, const int64_t edges[3], const double values[3])
{
    tx_sum sum;
    sum.count = 0;
    sum.non_finite = 0;
    for (int i = 0; i < 3; i++) {
        const tx_wide factors[2] = {triangle->weight[i], tx_widen((double)edges[i])};
        tx_sum_add_product(&sum, values[i], factors, 2);
    }
    return tx_sum_value(&sum);
}

void tx_triangle_interpolate(const tx_triangle *const triangle, const int64_t edges[3], const int32_t first,
                             const int32_t count, const bool precise, tx_wide *const out)
{
    /* Losing this much to cancellation still leaves 13 bits to spare for binary32. */
    const double tolerated = 0x1p-14;
    double k[3];
    for (int i = 0; i < 3; i++)
        k[i] = (double)edges[i] * triangle->weight[i].hi;
    const double total = k[0] + k[1] + k[2];
    const bool careful = precise || fabs(total) < tolerated * (fabs(k[0]) + fabs(k[1]) + fabs(k[2]));
    tx_wide exact_total = {0, 0}; /* found when first needed */
    for (int32_t n = 0; n < count; n++) {
        double f[3];
        for (int i = 0; i < 3; i++)
            f[i] = triangle->vertices[i]->varyings[first + n];
        const double sum = k[0] * f[0] + k[1] * f[1] + k[2] * f[2];
        if (f[0] == f[1] && f[0] == f[2]) {
            out[n] = tx_widen(f[0]);
        } else if (careful ||
                   fabs(sum) < tolerated * (fabs(k[0] * f[0]) + fabs(k[1] * f[1]) + fabs(k[2] * f[2]))) {
            if (exact_total.hi == 0)
                exact_total = weighted_sum(triangle, edges, (const double[3]){1, 1, 1});
            out[n] = tx_wide_divide(weighted_sum(triangle, edges, f), exact_total);
            if (!precise)
                out[n].lo = 0;
        } else {
            out[n] = tx_widen(sum / total);
        }
    }
}

double tx_triangle_depth(const tx_triangle *const triangle, const int64_t edges[3])
{
    const double *const z = triangle->depth;
    if (z[0] == z[1] && z[0] == z[2])
        return tx_clamp(z[0], 0, 1);
    const double sum = (double)edges[0] * z[0] + (double)edges[1] * z[1] + (double)edges[2] * z[2];
    return tx_clamp(sum / (double)(edges[0] + edges[1] + edges[2]), 0, 1);
}
