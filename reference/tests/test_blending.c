/* Blending against MPFR, and the identities of compositing. */
#include "reference/tests/inputs.h"

#include <criterion/criterion.h>
#include <math.h>

static num lesser(num a, num b)
{
    return mpfr_cmp(a, b) < 0 ? a : b;
}
static num greater(num a, num b)
{
    return mpfr_cmp(a, b) > 0 ? a : b;
}
static num rest(num x)
{
    return sub(of(1), x);
}

typedef struct operands {
    num s[4], d[4], constant[4], s1[4];
} operands;

static num factor(tx_blend_factor which, int c, const operands *o)
{
    if (which == TX_FACTOR_SRC_ALPHA_SATURATE)
        return c == 3 ? of(1) : lesser(o->s[3], rest(o->d[3]));
    const num plain[] = {of(0),          o->s[c],        o->d[c],  o->s[3], o->d[3],
                         o->constant[c], o->constant[3], o->s1[c], o->s1[3]};
    const int index = (int)which - (which > TX_FACTOR_SRC_ALPHA_SATURATE);
    return index % 2 ? rest(plain[index / 2]) : plain[index / 2];
}

static num equation(tx_blend_equation e, int c, const operands *o)
{
    num s = mul(o->s[c], factor(e.src, c, o)), d = mul(o->d[c], factor(e.dst, c, o));
    const num results[] = {add(s, d), sub(s, d), sub(d, s), lesser(o->s[c], o->d[c]),
                           greater(o->s[c], o->d[c])};
    return results[e.op];
}

static num luminosity(const num c[3])
{
    return quo(add(add(mul(c[0], of(30)), mul(c[1], of(59))), mul(c[2], of(11))), of(100));
}

static num lowest(const num c[3])
{
    return lesser(c[0], lesser(c[1], c[2]));
}
static num highest(const num c[3])
{
    return greater(c[0], greater(c[1], c[2]));
}

/* The hue of one colour, the saturation of a second and the luminosity of a third. */
static num combine(const num hue[3], const num saturation[3], const num light[3], int c)
{
    num spread = sub(highest(hue), lowest(hue)), wanted = luminosity(light), v[3];
    for (int k = 0; k < 3; k++)
        v[k] = mpfr_zero_p(spread)
                   ? of(0)
                   : quo(mul(sub(hue[k], lowest(hue)), sub(highest(saturation), lowest(saturation))), spread);
    num shift = sub(wanted, luminosity(v)), low = add(lowest(v), shift), high = add(highest(v), shift),
        offset = sub(add(v[c], shift), wanted);
    if (mpfr_sgn(low) < 0)
        offset = quo(mul(offset, wanted), sub(wanted, low));
    if (mpfr_cmp_ui(high, 1) > 0)
        offset = quo(mul(offset, rest(wanted)), sub(high, wanted));
    return add(wanted, offset);
}

static num soft_light(num s, num d)
{
    num root = of(0), strength = sub(mul(of(2), s), of(1));
    mpfr_sqrt(root, d, MPFR_RNDN);
    if (mpfr_sgn(strength) <= 0)
        return add(d, mul(strength, mul(d, rest(d))));
    if (mpfr_cmp_d(d, 0.25) <= 0)
        return add(d, mul(mul(strength, d), add(mul(sub(mul(of(16), d), of(12)), d), of(3))));
    return add(d, mul(strength, sub(root, d)));
}

static num mixed(tx_blend mode, int c, const num cs[3], const num cd[3])
{
    num s = cs[c], d = cd[c], dark = mul(of(2), mul(s, d)), light = rest(mul(of(2), mul(rest(s), rest(d))));
    switch (mode) {
    case TX_BLEND_MULTIPLY:
        return mul(s, d);
    case TX_BLEND_SCREEN:
        return sub(add(s, d), mul(s, d));
    case TX_BLEND_OVERLAY:
        return mpfr_cmp_d(d, 0.5) <= 0 ? dark : light;
    case TX_BLEND_DARKEN:
        return lesser(s, d);
    case TX_BLEND_LIGHTEN:
        return greater(s, d);
    case TX_BLEND_COLORDODGE:
        return mpfr_sgn(d) <= 0 ? of(0) : mpfr_cmp_ui(s, 1) < 0 ? lesser(of(1), quo(d, rest(s))) : of(1);
    case TX_BLEND_COLORBURN:
        return mpfr_cmp_ui(d, 1) >= 0 ? of(1)
               : mpfr_sgn(s) > 0      ? rest(lesser(of(1), quo(rest(d), s)))
                                      : of(0);
    case TX_BLEND_HARDLIGHT:
        return mpfr_cmp_d(s, 0.5) <= 0 ? dark : light;
    case TX_BLEND_SOFTLIGHT:
        return soft_light(s, d);
    case TX_BLEND_DIFFERENCE:
        return greater(sub(s, d), sub(d, s));
    case TX_BLEND_EXCLUSION:
        return sub(add(s, d), dark);
    case TX_BLEND_HSL_HUE:
        return combine(cs, cd, cd, c);
    case TX_BLEND_HSL_SATURATION:
        return combine(cd, cs, cd, c);
    case TX_BLEND_HSL_COLOR:
        return combine(cs, cs, cd, c);
    default:
        return combine(cd, cd, cs, c);
    }
}

static num advanced(tx_blend mode, int c, const operands *o)
{
    num both = mul(o->s[3], o->d[3]), cs[3], cd[3];
    if (c == 3)
        return sub(add(o->s[3], o->d[3]), both);
    for (int k = 0; k < 3; k++) {
        cs[k] = mpfr_zero_p(o->s[3]) ? of(0) : quo(o->s[k], o->s[3]);
        cd[k] = mpfr_zero_p(o->d[3]) ? of(0) : quo(o->d[k], o->d[3]);
    }
    return add(mul(mixed(mode, c, cs, cd), both),
               add(mul(cs[c], sub(o->s[3], both)), mul(cd[c], sub(o->d[3], both))));
}

static num blend(const tx_draw *draw, int c, const operands *o)
{
    if (tx_blend_is_advanced(draw->blend))
        return advanced(draw->blend, c, o);
    num s = o->s[c], d = o->d[c], under = mul(d, rest(o->s[3]));
    const num results[] = {s,
                           add(s, under),
                           add(s, d),
                           sub(s, d),
                           sub(d, s),
                           lesser(s, d),
                           greater(s, d),
                           add(c < 3 ? mul(s, o->s[3]) : s, under),
                           equation(c < 3 ? draw->blender.color : draw->blender.alpha, c, o)};
    return results[draw->blend];
}

/* One pixel of `destination`, with `source` drawn on it. */
static void composite(tx_draw draw, tx_format format, const float source[4], const float destination[4],
                      float out[4])
{
    tx_vertex vertices[3] = {
        {.position = {-1, -1, 0, 1}}, {.position = {1, -1, 0, 1}}, {.position = {0, 1, 0, 1}}};
    tx_scene scene = {{.size = {1, 1}, .format = format, .samples = 1}, &draw, 1};
    draw.vertices = vertices;
    draw.vertex_count = 3;
    draw.interpolation = TX_INTERPOLATE_FLAT;
    for (int c = 0; c < 4; c++) {
        vertices[0].color[c] = source[c];
        scene.target.clear[c] = destination[c];
    }
    tx_image image;
    cr_assert_eq(tx_scene_render(&scene, &image, NULL), TX_OK);
    for (int c = 0; c < 4; c++)
        out[c] = image.pixels[0][c];
    tx_image_destroy(&image);
}

static void check_blend(const tx_draw *draw, tx_format format, const float source[4],
                        const float destination[4], score *tally)
{
    float got[4];
    operands o;
    composite(*draw, format, source, destination, got);
    oracle_forget();
    const double most = ORACLE_FORMATS[format].top[0] ? 1 : INFINITY, least = most == 1 ? 0 : -INFINITY;
    for (int c = 0; c < 4; c++) {
        o.s[c] = clamp(of(source[c]), least, most);
        o.constant[c] = clamp(of(draw->blender.constant[c]), least, most);
        o.s1[c] = clamp(of(draw->blender.source1[c]), least, most);
        o.d[c] = oracle_decode(format, c, oracle_encode(format, c, of(destination[c])));
    }
    for (int c = 0; c < 4; c++) {
        num stored = oracle_decode(format, c, oracle_encode(format, c, blend(draw, c, &o)));
        score_value(tally, oracle_encode(TX_FORMAT_RGBA32F, c, stored), got[c]);
    }
}

static const tx_format TARGETS[] = {TX_FORMAT_RGBA8,   TX_FORMAT_RGBA32F, TX_FORMAT_RGBA16F,
                                    TX_FORMAT_RGB565,  TX_FORMAT_RGBA32F, TX_FORMAT_RGB10_A2,
                                    TX_FORMAT_SRGB8_A8};

static float operand(tx_random *random)
{
    return fminf(10, fmaxf(-10, hard_float(random, 1.25)));
}

static tx_blend_equation random_equation(tx_random *random)
{
    tx_blend_equation e;
    e.src = (tx_blend_factor)tx_random_below(random, TX_FACTOR_COUNT);
    e.dst = (tx_blend_factor)tx_random_below(random, TX_FACTOR_COUNT);
    e.op = (tx_blend_op)tx_random_below(random, TX_BLEND_OP_COUNT);
    return e;
}

Test(oracle, blending)
{
    tx_random random = {7};
    score tally = {0};
    for (int round = 0; round < ROUNDS(56000); round++) {
        tx_draw draw = {.blend = round % 16 < 8 ? (tx_blend)(round % 8) : TX_BLEND_EQUATIONS};
        float source[4], destination[4];
        draw.blender.color = random_equation(&random);
        draw.blender.alpha = random_equation(&random);
        for (int c = 3; c >= 0; c--) {
            destination[c] = operand(&random);
            draw.blender.constant[c] = operand(&random);
            draw.blender.source1[c] = operand(&random);
            /* Red all but cancels what over leaves of the destination. */
            source[c] = c == 0 ? destination[0] * (source[3] - 1) : operand(&random);
        }
        check_blend(&draw, TARGETS[round % 7], source, destination, &tally);
    }
    score_require(&tally, "blending", tally.values / 4);
}

static void premultiplied(tx_random *random, float out[4])
{
    const int kind = tx_random_below(random, 8);
    out[3] = kind < 2 ? (float)kind : (float)tx_random_range(random, 0, 1);
    for (int c = 0; c < 3; c++)
        out[c] = out[3] * (float)fmin(1, fmax(0, tx_random_range(random, -0.1, 1.1)));
}

Test(oracle, advanced_blending)
{
    tx_random random = {17};
    score tally = {0};
    for (int round = 0; round < ROUNDS(30000); round++) {
        const tx_draw draw = {.blend = (tx_blend)(TX_BLEND_MULTIPLY + round % 15)};
        float source[4], destination[4], got[4];
        premultiplied(&random, source);
        premultiplied(&random, destination);
        check_blend(&draw, round % 2 ? TX_FORMAT_RGBA8 : TX_FORMAT_RGBA32F, source, destination, &tally);
        composite(draw, TX_FORMAT_RGBA32F, source, destination, got);
        for (int c = 0; c < 3; c++)
            if (!(got[c] >= 0 && got[c] <= got[3] && got[3] <= 1))
                cr_assert_fail("round %d leaves no valid premultiplied colour", round);
    }
    score_require(&tally, "advanced blending", tally.values / 4);
}

static void porter_duff(tx_blend_factor src, tx_blend_factor dst, const float a[4], const float b[4],
                        float out[4])
{
    const tx_blend_equation e = {src, dst, TX_BLEND_OP_ADD};
    composite((tx_draw){.blend = TX_BLEND_EQUATIONS, .blender = {.color = e, .alpha = e}}, TX_FORMAT_RGBA32F,
              a, b, out);
}

/* Sixteenths keep every product exact. */
Test(blending, porter_duff_identities_hold)
{
    tx_random random = {18};
    for (int round = 0; round < 500; round++) {
        float a[4], b[4], over[4], under[4], in[4], out[4], b_out[4], atop[4], xor[4];
        for (int c = 0; c < 4; c++) {
            a[c] = (float)tx_random_below(&random, 17) / 16;
            b[c] = (float)tx_random_below(&random, 17) / 16;
        }
        composite((tx_draw){.blend = TX_BLEND_OVER}, TX_FORMAT_RGBA32F, a, b, over);
        porter_duff(TX_FACTOR_ONE_MINUS_DST_ALPHA, TX_FACTOR_ONE, b, a, under);
        porter_duff(TX_FACTOR_DST_ALPHA, TX_FACTOR_ZERO, a, b, in);
        porter_duff(TX_FACTOR_ONE_MINUS_DST_ALPHA, TX_FACTOR_ZERO, a, b, out);
        porter_duff(TX_FACTOR_ZERO, TX_FACTOR_ONE_MINUS_SRC_ALPHA, a, b, b_out);
        porter_duff(TX_FACTOR_DST_ALPHA, TX_FACTOR_ONE_MINUS_SRC_ALPHA, a, b, atop);
        porter_duff(TX_FACTOR_ONE_MINUS_DST_ALPHA, TX_FACTOR_ONE_MINUS_SRC_ALPHA, a, b, xor);
        for (int c = 0; c < 4; c++)
            cr_assert(over[c] == under[c] && in[c] + out[c] == a[c] && atop[c] == in[c] + b_out[c] &&
                      xor[c] == out[c] + b_out[c] && over[c] == in[c] + xor[c]);
    }
}

/* The colours are the barycentric coordinates, so one is negative outside the triangle. */
Test(blending, a_centroid_is_inside_its_triangle_where_a_centre_is_not)
{
    tx_random random = {19};
    size_t outside[2] = {0, 0};
    for (int round = 0; round < 200; round++) {
        tx_vertex vertices[3];
        for (int i = 0; i < 3; i++) {
            vertices[i] = (tx_vertex){.position = {0, 0, 0, 1}};
            vertices[i].color[i] = 1;
            for (int k = 0; k < 2; k++)
                vertices[i].position[k] = (float)tx_random_range(&random, -1, 1);
        }
        tx_draw draw = {.vertices = vertices, .vertex_count = 3, .location = (tx_color_location)(round % 2)};
        const tx_scene scene = {
            {.size = {8, 8}, .format = TX_FORMAT_RGBA32F, .samples = 2 << round / 2 % 4}, &draw, 1};
        tx_image image;
        cr_assert_eq(tx_scene_render(&scene, &image, NULL), TX_OK);
        for (int i = 0; i < 64 * 3; i++)
            outside[round % 2] += image.pixels[i / 3][i % 3] < 0;
        tx_image_destroy(&image);
    }
    cr_assert(outside[TX_LOCATION_CENTER] > 0 && outside[TX_LOCATION_CENTROID] == 0);
}
