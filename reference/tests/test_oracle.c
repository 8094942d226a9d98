/* The reference against MPFR. A wrong texel, level, face or owner is far more than 1 ULP on these inputs. */
#include "reference/tests/inputs.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#define BATCH 250

/* The ellipse's square root is held to 106 bits, so a LOD nearer than this to a tie counts as on it. */
static bool is_beyond_precision(const oracle_texture *texture, const tx_sampler *sampler,
                                const oracle_lookup *lookup)
{
    num query[4];
    if (sampler->lod_formula != TX_LOD_ELLIPSE_MAJOR || !lookup->gradient[0][0])
        return false;
    oracle_sample(texture, sampler, &(const tx_read){.operation = TX_OP_QUERY_LOD}, lookup, query);
    const double tie = rint(2 * mpfr_get_d(query[1], MPFR_RNDN)) / 2;
    num off = sub(query[1], of(tie));
    return mpfr_regular_p(off) && mpfr_get_exp(off) < -100;
}

static tx_format filtered_format(int batch)
{
    return batch % 2 ? TX_FORMAT_RGBA32F : oracle_format_at(batch / 2);
}

static tx_format depth_format(int batch)
{
    return (tx_format)(TX_FORMAT_D16_UNORM + batch % 3);
}

static tx_format integer_format(int batch)
{
    for (int format = 0;; format = (format + 1) % TX_FORMAT_COUNT)
        if (ORACLE_FORMATS[format].integer && batch-- == 0)
            return (tx_format)format;
}

static void check_lookups(uint64_t seed, int batches, tx_operation operation, tx_format (*format_of)(int),
                          const char *what)
{
    tx_random random = {seed};
    score tally = {0};
    for (int batch = 0; batch < batches; batch++) {
        tx_texture_type type = (tx_texture_type)(batch % TX_TEXTURE_TYPE_COUNT);
        if ((operation == TX_OP_GATHER && tx_texture_axes(type) != 2) ||
            (format_of == depth_format && type == TX_TEXTURE_3D))
            type = TX_TEXTURE_2D;
        twin_texture texture = random_texture(&random, type, format_of(batch));
        tx_sampler sampler = random_sampler(&random, texture.reference);
        if (format_of == depth_format)
            sampler.compare = (tx_tap_compare)(1 + batch % 8);
        if (format_of == integer_format) {
            sampler.mag = sampler.min = TX_FILTER_NEAREST;
            sampler.mip = TX_MIP_NEAREST;
            for (int i = 0; i < 3; i++)
                sampler.wrap[i] =
                    sampler.wrap[i] == TX_WRAP_CLAMP_TO_BORDER ? TX_WRAP_REPEAT : sampler.wrap[i];
        }
        tx_read read = {.operation = operation, .component = batch % 4};
        for (int i = 0; i < 3 && !tx_texture_is_cube(type) && batch % 11 == 0; i++)
            read.offset[i] = tx_random_below(&random, 16) - 8;
        if (batch % 3 == 0)
            sampler.lod_formula = (tx_lod_formula)tx_random_below(&random, 4);
        tx_lookup lookups[BATCH];
        float got[BATCH][4];
        for (int i = 0; i < BATCH; i++)
            lookups[i] = random_lookup(&random, texture.reference);
        cr_assert_eq(tx_sample(texture.reference, &sampler, &read, lookups, BATCH, got, NULL), TX_OK);
        for (int i = 0; i < BATCH; i++) {
            num expected[4];
            oracle_forget();
            const oracle_lookup wide = oracle_lookup_of(&lookups[i]);
            if (operation == TX_OP_SAMPLE && is_beyond_precision(&texture.oracle, &sampler, &wide))
                continue;
            oracle_sample(&texture.oracle, &sampler, &read, &wide, expected);
            /* The scale is held to 106 bits, which bounds the LOD's absolute error and not its relative one.
             */
            for (int c = 0; c < 2 && operation == TX_OP_QUERY_LOD; c++)
                if (fabs(mpfr_get_d(sub(expected[c], of(got[i][c])), MPFR_RNDN)) < 0x1p-100)
                    expected[c] = of(got[i][c]);
            for (int c = 0; c < 4; c++)
                score_value(&tally, oracle_encode(TX_FORMAT_RGBA32F, c, expected[c]), got[i][c]);
            if (tally.worst_ulp > 1)
                cr_assert_fail("batch %d, lookup %d of %s at (%a, %a, %a) is %g ULP off", batch, i,
                               tx_format_describe(texture.oracle.format)->name, lookups[i].coord[0],
                               lookups[i].coord[1], lookups[i].coord[2], tally.worst_ulp);
        }
        twin_destroy(&texture);
    }
    score_require(&tally, what, (size_t)batches * BATCH);
}

Test(oracle, comparisons)
{
    check_lookups(8, ROUNDS(840), TX_OP_SAMPLE, depth_format, "comparisons");
}

Test(oracle, integers)
{
    check_lookups(9, ROUNDS(420), TX_OP_SAMPLE, integer_format, "integers");
}

/* The levels are the reference's own: other tests hold them to their means. */
static void copy_rip(const tx_texture *texture, oracle_texture rip[8][8], float stored[][4])
{
    for (int k = 0; k < texture->rip_count[0] * texture->rip_count[1]; k++) {
        const tx_level *level = &texture->rip[k];
        rip[k / texture->rip_count[0]][k % texture->rip_count[0]] = (oracle_texture){
            TX_TEXTURE_2D, texture->format, 1, {{level->size[0], level->size[1], 1}}, {*stored}};
        for (int i = 0; i < level->size[0] * level->size[1]; i++)
            tx_texel_unpack(texture->format,
                            tx_level_texel(texture, level, i % level->size[0], i / level->size[0], 0),
                            *stored++);
    }
}

Test(oracle, rip_maps)
{
    tx_random random = {10};
    score tally = {0};
    for (int round = 0; round < ROUNDS(2000); round++) {
        twin_texture texture = random_texture(&random, TX_TEXTURE_2D, filtered_format(round));
        cr_assert_eq(tx_texture_generate_rip(texture.reference, NULL), TX_OK);
        static oracle_texture rip[8][8];
        static float stored[32 * 32][4];
        copy_rip(texture.reference, rip, stored);
        tx_sampler sampler = random_sampler(&random, texture.reference);
        sampler.mip = TX_MIP_RIP;
        sampler.rip_rule = (tx_rip_rule)(round / 2 % 2);
        sampler.base_level = 0;
        for (int i = 0; i < 40; i++) {
            const tx_lookup lookup = random_lookup(&random, texture.reference);
            float got[1][4];
            num expected[4];
            cr_assert_eq(tx_sample(texture.reference, &sampler, NULL, &lookup, 1, got, NULL), TX_OK);
            oracle_forget();
            const oracle_lookup wide = oracle_lookup_of(&lookup);
            oracle_sample_rip((const oracle_texture(*)[8])rip, texture.reference->rip_count, &sampler, &wide,
                              expected);
            for (int c = 0; c < 4; c++)
                score_value(&tally, oracle_encode(TX_FORMAT_RGBA32F, c, expected[c]), got[0][c]);
        }
        twin_destroy(&texture);
    }
    score_require(&tally, "rip-maps", tally.values / 4);
}

Test(oracle, lookups)
{
    check_lookups(1, ROUNDS(3000), TX_OP_SAMPLE, filtered_format, "lookups");
}
Test(oracle, gather)
{
    check_lookups(2, ROUNDS(200), TX_OP_GATHER, filtered_format, "gather");
}
Test(oracle, lod)
{
    check_lookups(3, ROUNDS(400), TX_OP_QUERY_LOD, filtered_format, "LOD query");
}

/* The share of source texel `i` in destination texel `at`. */
static num axis_weight(tx_reduction reduction, int i, int at, int from, int to)
{
    if (reduction == TX_REDUCE_BOX)
        return quo(of(fmax(0, fmin((i + 1) * to, (at + 1) * from) - fmax(i * to, at * from))), of(from));
    return quo(of(fmax(0, 2 * to - fabs((2.0 * at + 1) * from - (2 * i + 1) * to))), of(2 * to));
}

static void reduce_texel(const oracle_texture *t, tx_reduction reduction, int k, const int at[3],
                         float stored[4])
{
    const int *from = t->size[k - 1], *to = t->size[k];
    oracle_forget();
    num sum[4] = {of(0), of(0), of(0), of(0)};
    for (int tap = 0; tap < 27; tap++) {
        const int i[3] = {at[0] * from[0] / to[0] + tap % 3, at[1] * from[1] / to[1] + tap / 3 % 3,
                          at[2] * from[2] / to[2] + tap / 9};
        num weight = of(i[0] < from[0] && i[1] < from[1] && i[2] < from[2]);
        for (int axis = 0; axis < 3 && !mpfr_zero_p(weight); axis++)
            weight = mul(weight, axis_weight(reduction, i[axis], at[axis], from[axis], to[axis]));
        for (int c = 0; c < 4 && !mpfr_zero_p(weight); c++)
            sum[c] =
                add(sum[c],
                    mul(weight,
                        oracle_decode(t->format, c,
                                      t->stored[k - 1][4 * ((i[2] * from[1] + i[1]) * from[0] + i[0]) + c])));
    }
    for (int c = 0; c < 4; c++)
        stored[c] = oracle_encode(t->format, c, sum[c]);
}

Test(oracle, pyramids)
{
    tx_random random = {4};
    score tally = {0};
    for (int round = 0; round < ROUNDS(2400); round++) {
        const tx_reduction reduction = (tx_reduction)(round % 2);
        twin_texture texture = random_texture(&random, (tx_texture_type)(round % TX_TEXTURE_TYPE_COUNT),
                                              oracle_format_at(round / 2));
        const oracle_texture *t = &texture.oracle;
        cr_assert_eq(tx_texture_generate_mips(texture.reference, reduction, NULL), TX_OK);
        for (int k = 1; k < t->levels; k++)
            for (int i = 0; i < t->size[k][0] * t->size[k][1] * t->size[k][2]; i++) {
                const int at[3] = {i % t->size[k][0], i / t->size[k][0] % t->size[k][1],
                                   i / t->size[k][0] / t->size[k][1]};
                float got[4], *expected = t->stored[k] + 4 * (size_t)i;
                reduce_texel(t, reduction, k, at, expected);
                tx_texel_unpack(
                    t->format,
                    tx_level_texel(texture.reference, &texture.reference->levels[k], at[0], at[1], at[2]),
                    got);
                for (int c = 0; c < 4; c++)
                    score_value(&tally, expected[c], got[c]);
            }
        twin_destroy(&texture);
    }
    score_require(&tally, "pyramids", tally.values / 4);
}

#define SIDE 12

typedef struct snapped {
    long x[3], y[3];
} snapped;

static long edge_at(const snapped *t, int i, long x, long y)
{
    const int a = (i + 1) % 3, b = (i + 2) % 3;
    return (t->x[a] - x) * (t->y[b] - y) - (t->y[a] - y) * (t->x[b] - x);
}

/* Top-left ownership, as a sample nudged a little right and far less down. */
static bool covers(const snapped *t, long x, long y)
{
    int signs = 0;
    for (int i = 0; i < 3; i++) {
        long value = edge_at(t, i, x, y);
        if (!value)
            value = edge_at(t, i, x + 1, y);
        if (!value)
            value = edge_at(t, i, x, y + 1);
        signs += (value > 0) - (value < 0);
    }
    return signs == 3 || signs == -3;
}

static num interpolate(const snapped *t, const tx_draw *draw, int x, int y, bool coord, int c)
{
    num sum = of(0), total = of(0);
    for (int i = 0; i < 3; i++) {
        const tx_vertex *v = &draw->vertices[i];
        num k = quo(of((double)edge_at(t, i, 256L * x + 128, 256L * y + 128)),
                    of(draw->interpolation == TX_INTERPOLATE_LINEAR ? 1 : v->position[3]));
        sum = add(sum, mul(k, of(coord ? v->coord[c] : v->color[c])));
        total = add(total, k);
    }
    return quo(sum, total);
}

static snapped random_triangle(tx_random *random, bool textured, tx_vertex vertices[3])
{
    snapped t;
    const bool on_samples = !textured && tx_random_below(random, 3) == 0;
    for (int i = 0; i < 3; i++) {
        const double w = on_samples ? 3 << tx_random_below(random, 4)
                                    : exp2(tx_random_range(random, -1, 1) * (textured ? 0.25 : 12));
        vertices[i] = (tx_vertex){.position = {0, 0, 0, (float)w}};
        for (int k = 0; k < 2; k++)
            vertices[i].position[k] =
                (float)(w * (on_samples ? (2.0 * tx_random_below(random, SIDE) + 1) / SIDE - 1
                                        : tx_random_range(random, -0.99, 0.99)));
        for (int c = 0; c < 4; c++) {
            vertices[i].color[c] = textured ? 1
                                   : c == 0 ? (float)(i - 1) * 1e20f
                                   : c == 1 ? 0.1f
                                            : hard_float(random, 2);
            vertices[i].coord[c] = (float)tx_random_range(random, -2, 2);
        }
        oracle_forget();
        t.x[i] = nearest_even(
            mul(add(quo(of(vertices[i].position[0]), of(vertices[i].position[3])), of(1)), of(128 * SIDE)));
        t.y[i] = nearest_even(
            mul(add(quo(of(vertices[i].position[1]), of(vertices[i].position[3])), of(1)), of(128 * SIDE)));
    }
    return t;
}

static void shade(const snapped *t, const tx_draw *draw, const oracle_texture *texture, int x, int y,
                  num out[4])
{
    if (!texture) {
        for (int c = 0; c < 4; c++)
            out[c] = interpolate(t, draw, x, y, false, c);
        return;
    }
    oracle_lookup lookup = {.bias = of(0)};
    for (int k = 0; k < 3; k++) {
        lookup.coord[k] = interpolate(t, draw, x, y, true, k);
        lookup.gradient[0][k] =
            sub(interpolate(t, draw, x | 1, y, true, k), interpolate(t, draw, x & ~1, y, true, k));
        lookup.gradient[1][k] =
            sub(interpolate(t, draw, x, y | 1, true, k), interpolate(t, draw, x, y & ~1, true, k));
    }
    oracle_sample(texture, &draw->maps[0].sampler, &(const tx_read){0}, &lookup, out);
}

static void check_triangles(uint64_t seed, int rounds, bool textured, const char *what)
{
    tx_random random = {seed};
    score tally = {0};
    size_t fragments = 0;
    for (int round = 0; round < rounds; round++) {
        tx_vertex vertices[3];
        const snapped t = random_triangle(&random, textured, vertices);
        twin_texture texture = random_texture(&random, (tx_texture_type)(round % (TX_TEXTURE_CUBE + 1)),
                                              (tx_format)(round % TX_FORMAT_RGBA16F));
        tx_draw draw = {.vertices = vertices,
                        .vertex_count = 3,
                        .interpolation = round % 4 ? TX_INTERPOLATE_PERSPECTIVE : TX_INTERPOLATE_LINEAR};
        if (textured)
            draw.maps[0] = (tx_map){texture.reference, random_sampler(&random, texture.reference)};
        const tx_scene scene = {
            {.size = {SIDE, SIDE}, .format = TX_FORMAT_RGBA32F, .clear = {7, 7, 7, 7}, .samples = 1},
            &draw,
            1};
        tx_image image;
        cr_assert_eq(tx_scene_render(&scene, &image, NULL), TX_OK);
        for (int i = 0; i < SIDE * SIDE; i++) {
            const bool covered = covers(&t, 256L * (i % SIDE) + 128, 256L * (i / SIDE) + 128);
            if (covered != (image.pixels[i][1] != 7))
                cr_assert_fail("round %d: the coverage of pixel %d is wrong", round, i);
            if (!covered)
                continue;
            num expected[4];
            oracle_forget();
            shade(&t, &draw, textured ? &texture.oracle : NULL, i % SIDE, i / SIDE, expected);
            for (int c = 0; c < 4; c++)
                score_value(&tally, oracle_encode(TX_FORMAT_RGBA32F, c, expected[c]), image.pixels[i][c]);
            fragments++;
        }
        tx_image_destroy(&image);
        twin_destroy(&texture);
    }
    score_require(&tally, what, fragments);
}

Test(oracle, interpolation)
{
    check_triangles(5, ROUNDS(8000), false, "interpolation");
}
Test(oracle, textured_triangles)
{
    check_triangles(6, ROUNDS(4000), true, "textured triangles");
}

static void check_encoding(tx_format format, double linear)
{
    uint8_t texel[16];
    float stored[4];
    oracle_forget();
    tx_texel_encode(format, (const double[4]){linear, linear, linear, linear}, texel);
    tx_texel_unpack(format, texel, stored);
    for (int c = 0; c < 4; c += 3)
        if (stored[c] != oracle_encode(format, c, of(linear)))
            cr_assert_fail("format %d stores %a as %a", format, linear, stored[c]);
}

/* Every code decodes correctly, and encoding switches exactly halfway to the next. */
Test(oracle, every_code_of_every_normalised_format)
{
    for (tx_format format = 0; format < TX_FORMAT_RGBA16F; format++) {
        const oracle_format *f = &ORACLE_FORMATS[format];
        const int top = f->top[f->channels > 1];
        for (int code = f->is_signed ? -128 : 0; code <= top; code++) {
            float stored[4], got[4];
            uint8_t texel[16];
            for (int c = 0; c < 4; c++)
                stored[c] = (float)(code < f->top[c] ? code : f->top[c]);
            tx_texel_pack(format, stored, texel);
            tx_texel_decode(format, texel, got);
            oracle_forget();
            for (int c = 0; c < 4; c++)
                if (got[c] != oracle_encode(TX_FORMAT_RGBA32F, c, oracle_decode(format, c, stored[c])))
                    cr_assert_fail("format %d, code %d", format, code);
            const float halfway =
                (float)(f->srgb ? tx_srgb_to_linear((code + 0.5) / top) : (code + 0.5) / top);
            check_encoding(format, got[0]);
            check_encoding(format, halfway);
            check_encoding(format, nextafterf(halfway, -2));
            check_encoding(format, nextafterf(halfway, 2));
        }
    }
}

Test(oracle, every_half)
{
    double previous = 0;
    for (uint16_t bits = 1; bits <= 0x7c00; bits++) {
        const double value = bits < 1024 ? ldexp(bits, -24) : ldexp(1024 + bits % 1024, bits / 1024 - 25),
                     halfway = (previous + value) / 2;
        const uint16_t texel[4] = {bits, (uint16_t)(bits | 0x8000), (uint16_t)(bits | 0x7c01)};
        float got[4];
        tx_texel_decode(TX_FORMAT_RGBA16F, texel, got);
        if (got[0] != (bits < 0x7c00 ? value : INFINITY) || got[1] != -got[0] || !isnan(got[2]))
            cr_assert_fail("half 0x%04x", bits);
        check_encoding(TX_FORMAT_RGBA16F, value);
        check_encoding(TX_FORMAT_RGBA16F, halfway);
        check_encoding(TX_FORMAT_RGBA16F, -nextafter(halfway, 0));
        check_encoding(TX_FORMAT_RGBA16F, nextafter(halfway, INFINITY));
        previous = value;
    }
}
