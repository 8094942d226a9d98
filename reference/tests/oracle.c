/* The oracle's lookups. */
#include "reference/tests/oracle.h"

#include <math.h>
#include <stdlib.h>

oracle_lookup oracle_lookup_of(const tx_lookup *lookup)
{
    oracle_lookup wide = {.lod = of(lookup->lod),
                          .bias = of(lookup->bias),
                          .cube = of(lookup->cube),
                          .reference = of(lookup->reference)};
    for (int i = 0; i < 3; i++) {
        wide.coord[i] = of(lookup->coord[i]);
        wide.gradient[0][i] = lookup->has_gradients ? of(lookup->ddx[i]) : NULL;
        wide.gradient[1][i] = of(lookup->ddy[i]);
    }
    return wide;
}

typedef struct sampling {
    const oracle_texture *texture;
    const tx_sampler *sampler;
    const tx_read *read;
    int axes, slice;
    num s[3];
    int cube;
    num reference;
} sampling;

/* The specification's table: sc, tc and the major component of a direction on each face. */
static void face_frame(int face, const num d[3], num out[3])
{
    static const int TABLE[6][3] = {{-3, -2, 1}, {3, -2, -1}, {1, 3, 2},
                                    {1, -3, -2}, {1, -2, 3},  {-1, -2, -3}};
    for (int i = 0; i < 3; i++)
        out[i] = TABLE[face][i] < 0 ? unary(mpfr_neg, d[-TABLE[face][i] - 1]) : d[TABLE[face][i] - 1];
}

static int face_of(const num d[3])
{
    const int axis = mpfr_cmpabs(d[2], d[1]) >= 0 && mpfr_cmpabs(d[2], d[0]) >= 0 ? 2
                     : mpfr_cmpabs(d[1], d[0]) >= 0                               ? 1
                                                                                  : 0;
    return 2 * axis + (mpfr_sgn(d[axis]) < 0);
}

static void texel(const oracle_texture *t, int level, long x, long y, long z, num out[4])
{
    const float *stored = t->stored[level] + 4 * ((z * t->size[level][1] + y) * t->size[level][0] + x);
    for (int c = 0; c < 4; c++)
        out[c] = oracle_decode(t->format, c, stored[c]);
}

static void compare(const sampling *r, num value[4])
{
    if (!r->sampler->compare)
        return;
    const int order = mpfr_cmp(
        ORACLE_FORMATS[r->texture->format].top[0] ? clamp(r->reference, 0, 1) : r->reference, value[0]);
    const bool passes[] = {false,      false,      order<0, order == 0, order <= 0, order> 0,
                           order != 0, order >= 0, true};
    value[0] = of(passes[r->sampler->compare]);
}

/* Aims a ray through the texel's centre on the face's plane, and reads whatever it hits. */
static void cube_texel(const sampling *r, int level, long i, long j, num out[4])
{
    const oracle_texture *t = r->texture;
    const int face = r->slice;
    const int n = t->size[level][0];
    const double a = (2.0 * (double)i + 1) / n - 1, b = (2.0 * (double)j + 1) / n - 1;
    const double rays[6][3] = {{1, -b, -a}, {-1, -b, a}, {a, 1, b}, {a, -1, -b}, {a, -b, 1}, {-a, -b, -1}};
    const num ray[3] = {of(rays[face][0]), of(rays[face][1]), of(rays[face][2])};
    num local[3];
    const int hit = face_of(ray);
    face_frame(hit, ray, local);
    long at[2];
    for (int k = 0; k < 2; k++)
        at[k] = whole_part(mul(add(quo(local[k], local[2]), of(1)), of(n / 2.0)));
    texel(t, level, at[0], at[1], 6 * r->cube + hit, out);
    compare(r, out);
}

static num modulo(num i, int n)
{
    return sub(i, mul(unary(mpfr_rint_floor, quo(i, of(n))), of(n)));
}
static long mirror(long i)
{
    return i >= 0 ? i : -1 - i;
}

static long wrap(tx_wrap mode, num index, int n)
{
    const long near = whole_part(clamp(index, -4.0 * n, 4.0 * n));
    switch (mode) {
    case TX_WRAP_REPEAT:
        return whole_part(modulo(index, n));
    case TX_WRAP_MIRRORED_REPEAT:
        return n - 1 - mirror(whole_part(modulo(index, 2 * n)) - n);
    case TX_WRAP_CLAMP_TO_EDGE:
        return near < 0 ? 0 : near >= n ? n - 1 : near;
    case TX_WRAP_MIRROR_CLAMP_TO_EDGE:
        return mirror(near) >= n ? n - 1 : mirror(near);
    default:
        return near >= n ? -1 : near;
    }
}

static void cube_tap(const sampling *r, int level, long i, long j, num out[4])
{
    const long n = r->texture->size[level][0],
               ci = i < 0    ? 0
                    : i >= n ? n - 1
                             : i,
               cj = j < 0    ? 0
                    : j >= n ? n - 1
                             : j;
    if (ci == i || cj == j) {
        cube_texel(r, level, i, j, out);
        return;
    }
    num three[3][4];
    cube_texel(r, level, ci, cj, three[0]);
    cube_texel(r, level, i, cj, three[1]);
    cube_texel(r, level, ci, j, three[2]);
    for (int c = 0; c < 4; c++)
        out[c] = quo(add(add(three[0][c], three[1][c]), three[2][c]), of(3));
}

static void tap(const sampling *r, int level, const num index[3], num out[4])
{
    const oracle_format *f = &ORACLE_FORMATS[r->texture->format];
    if (tx_texture_is_cube(r->texture->type)) {
        cube_tap(r, level, whole_part(index[0]), whole_part(index[1]), out);
        return;
    }
    long at[3] = {0, 0, r->slice};
    for (int k = 0; k < r->axes; k++)
        at[k] = wrap(r->sampler->wrap[k], add(index[k], of(r->read->offset[k])), r->texture->size[level][k]);
    if (at[0] >= 0 && at[1] >= 0 && at[2] >= 0) {
        texel(r->texture, level, at[0], at[1], at[2], out);
        compare(r, out);
        return;
    }
    for (int c = 0; c < 4; c++)
        out[c] = c >= f->channels        ? of(c == 3)
                 : f->top[c] || f->depth ? clamp(of(r->sampler->border[c]), f->is_signed ? -1 : 0, 1)
                 : f->fraction_bits[0]   ? clamp(of(r->sampler->border[c]), 0, INFINITY)
                                         : of(r->sampler->border[c]);
    compare(r, out);
}

static void locate(const sampling *r, int level, bool linear, num first[3], num weight[3])
{
    for (int k = 0; k < r->axes; k++) {
        num u = sub(settled(mul(r->s[k], of(r->texture->size[level][k]))), of(linear ? 0.5 : 0));
        first[k] = unary(mpfr_rint_floor, u);
        weight[k] = sub(u, first[k]);
        if (!linear && tx_texture_is_cube(r->texture->type))
            first[k] = clamp(first[k], 0, r->texture->size[level][k] - 1);
    }
}

static void add_level(const sampling *r, int level, bool linear, num share, num sum[4])
{
    num first[3] = {0}, weight[3] = {0};
    locate(r, level, linear, first, weight);
    for (int corner = 0; corner < (linear ? 1 << r->axes : 1); corner++) {
        num index[3] = {0}, w = share, value[4];
        for (int k = 0; k < r->axes; k++) {
            index[k] = add(first[k], of((corner >> k) & 1));
            if (linear)
                w = mul(w, (corner >> k) & 1 ? weight[k] : sub(of(1), weight[k]));
        }
        tap(r, level, index, value);
        for (int c = 0; c < 4; c++)
            sum[c] = add(sum[c], mul(w, value[c]));
    }
}

static num scale_of(const sampling *r, const oracle_lookup *l)
{
    num g[2][3], squares[2], largest = of(0), sums[2], overlap = of(0), at[3] = {0}, step[3] = {0};
    for (int d = 0; d < 2; d++) {
        squares[d] = sums[d] = of(0);
        for (int k = 0; k < r->axes; k++) {
            g[d][k] = l->gradient[d][k];
            if (tx_texture_is_cube(r->texture->type)) {
                face_frame(r->slice, l->coord, at);
                face_frame(r->slice, l->gradient[d], step);
                g[d][k] = quo(sub(mul(at[2], step[k]), mul(at[k], step[2])), mul(of(2), mul(at[2], at[2])));
            }
            g[d][k] = settled(mul(g[d][k], of(r->texture->size[r->sampler->base_level][k])));
            squares[d] = add(squares[d], mul(g[d][k], g[d][k]));
            sums[d] = add(sums[d], unary(mpfr_abs, g[d][k]));
            largest = larger(largest, unary(mpfr_abs, g[d][k]));
            if (d == 1)
                overlap = add(overlap, mul(g[0][k], g[1][k]));
        }
    }
    if (r->sampler->lod_formula == TX_LOD_LARGEST_COMPONENT)
        return mul(largest, largest);
    if (r->sampler->lod_formula == TX_LOD_COMPONENT_SUM)
        return unary(mpfr_sqr, larger(sums[0], sums[1]));
    if (r->sampler->lod_formula == TX_LOD_LONGER_GRADIENT)
        return larger(squares[0], squares[1]);
    return quo(add(add(squares[0], squares[1]),
                   binary(mpfr_hypot, sub(squares[0], squares[1]), mul(of(2), overlap))),
               of(2));
}

static sampling begin(const oracle_texture *t, const tx_sampler *sampler, const tx_read *read,
                      const oracle_lookup *l)
{
    sampling r = {t, sampler, read, 2, 0, {l->coord[0], l->coord[1], l->coord[2]}, 0, l->reference};
    if (t->type == TX_TEXTURE_1D || t->type == TX_TEXTURE_1D_ARRAY || t->type == TX_TEXTURE_3D)
        r.axes = t->type == TX_TEXTURE_3D ? 3 : 1;
    if (t->type == TX_TEXTURE_CUBE_ARRAY)
        r.cube = (int)nearest_even(clamp(l->cube, 0, t->size[0][2] / 6.0 - 1));
    if (t->type == TX_TEXTURE_2D_ARRAY || t->type == TX_TEXTURE_1D_ARRAY)
        r.slice = (int)nearest_even(clamp(l->coord[2], 0, t->size[0][2] - 1));
    if (tx_texture_is_cube(t->type)) {
        num local[3];
        r.slice = face_of(l->coord);
        face_frame(r.slice, l->coord, local);
        for (int k = 0; k < 2; k++)
            r.s[k] = quo(add(quo(local[k], local[2]), of(1)), of(2));
    }
    return r;
}

static void gather(const sampling *r, num out[4])
{
    static const int ORDER[4][2] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};
    num first[3] = {0}, weight[3], value[4];
    locate(r, r->sampler->base_level, true, first, weight);
    for (int i = 0; i < 4; i++) {
        tap(r, r->sampler->base_level,
            (const num[3]){add(first[0], of(ORDER[i][0])), add(first[1], of(ORDER[i][1]))}, value);
        out[i] = value[r->read->component];
    }
}

void oracle_sample(const oracle_texture *t, const tx_sampler *sampler, const tx_read *read,
                   const oracle_lookup *l, num out[4])
{
    const sampling r = begin(t, sampler, read, l);
    for (int c = 0; c < 4; c++)
        out[c] = of(0);
    if (read->operation == TX_OP_GATHER) {
        gather(&r, out);
        return;
    }
    num biased = add(l->gradient[0][0] ? quo(unary(mpfr_log2, scale_of(&r, l)), of(2)) : l->lod,
                     add(of(sampler->lod_bias), l->bias));
    num lambda = clamp(biased, sampler->min_lod, sampler->max_lod);
    const int last = sampler->max_level < t->levels - 1 ? sampler->max_level : t->levels - 1;
    num d = clamp(lambda, 0, sampler->mip == TX_MIP_NONE ? 0 : last - sampler->base_level);
    if (sampler->mip == TX_MIP_NEAREST)
        d = sub(unary(mpfr_rint_ceil, add(d, of(0.5))), of(1));
    if (read->operation == TX_OP_QUERY_LOD) {
        out[0] = d;
        out[1] = biased;
        return;
    }
    const bool linear = (mpfr_sgn(lambda) > 0 ? sampler->min : sampler->mag) == TX_FILTER_LINEAR;
    const int level = (int)whole_part(d);
    num fraction = sub(d, of(level));
    add_level(&r, sampler->base_level + level, linear, sub(of(1), fraction), out);
    if (mpfr_sgn(fraction) > 0)
        add_level(&r, sampler->base_level + level + 1, linear, fraction, out);
}

void oracle_sample_rip(const oracle_texture rip[8][8], const int counts[2], const tx_sampler *sampler,
                       const oracle_lookup *l, num out[4])
{
    const tx_read read = {0};
    num fraction[2];
    int level[2];
    bool minifies = false;
    for (int k = 0; k < 2; k++) {
        num lod = l->lod, g[2];
        if (l->gradient[0][0]) {
            const bool extent = sampler->rip_rule == TX_RIP_EXTENT;
            for (int i = 0; i < 2; i++)
                g[i] = unary(mpfr_abs, mul(extent ? l->gradient[i][k] : l->gradient[k][i],
                                           of(rip[0][0].size[0][extent ? k : i])));
            lod = unary(mpfr_log2, extent ? larger(g[0], g[1]) : binary(mpfr_hypot, g[0], g[1]));
        }
        lod = clamp(add(lod, add(of(sampler->lod_bias), l->bias)), sampler->min_lod, sampler->max_lod);
        minifies |= mpfr_sgn(lod) > 0;
        lod = clamp(lod, 0, sampler->max_level < counts[k] - 1 ? sampler->max_level : counts[k] - 1);
        level[k] = (int)whole_part(lod);
        fraction[k] = sub(lod, of(level[k]));
    }
    for (int c = 0; c < 4; c++)
        out[c] = of(0);
    for (int corner = 0; corner < 4; corner++) {
        num share = mul(corner & 1 ? fraction[0] : sub(of(1), fraction[0]),
                        corner & 2 ? fraction[1] : sub(of(1), fraction[1]));
        if (mpfr_zero_p(share))
            continue;
        const sampling r = begin(&rip[level[1] + corner / 2][level[0] + corner % 2], sampler, &read, l);
        add_level(&r, 0, (minifies ? sampler->min : sampler->mag) == TX_FILTER_LINEAR, share, out);
    }
}
