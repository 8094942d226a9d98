/* A binary32 triangle pipeline, since OpenCL has none. Enumerations have the values of texact/scene.h. */

typedef struct {
    float4 position, color, coord, coord2;
} vertex;

typedef struct {
    int width, height, samples, format;
    int pieces, interpolation, blend, cull, depth_test, depth_write, compare, output, derivatives, alpha;
    int projective, textured, textured2;
    float bias;
    int sample_at[16][2]; /* in 1/256 pixel */
    int provoking, kept_channels;
    int equations[2][3]; /* source factor, destination factor and operation, for colour and for alpha */
    float blend_constant[4], source1[4];
} draw_state;

/* One triangle of a clipped polygon's fan. Its positions hold the snapped x and y, z / w and 1 / w. */
typedef struct {
    vertex corners[3];
} piece;

#define PIECES 7
/* In place of 1 / w, this ends a fan of fewer pieces. */
#define UNUSED (-1.0f)
#define SUBPIXELS 256

#ifdef RASTER
static float plane_distance(float4 p, int plane)
{
    const float distances[6] = {p.w + p.x, p.w - p.x, p.w + p.y, p.w - p.y, p.z, p.w - p.z};
    return distances[plane];
}

static vertex cut(vertex inside, vertex outside, int plane)
{
    const float a = plane_distance(inside.position, plane), b = -plane_distance(outside.position, plane);
    /* Starting from the nearer end keeps the error small when the other is far away. */
    const vertex from = a <= b ? inside : outside, to = a <= b ? outside : inside;
    const float t = fmin(a, b) / (a + b);
    const vertex result = {from.position + t * (to.position - from.position),
                           from.color + t * (to.color - from.color), from.coord + t * (to.coord - from.coord),
                           from.coord2 + t * (to.coord2 - from.coord2)};
    return result;
}

static vertex scale_varyings(vertex v, float factor)
{
    const vertex result = {v.position, v.color * factor, v.coord * factor, v.coord2 * factor};
    return result;
}

kernel void clip(global const vertex *vertices, global const draw_state *state, global piece *pieces)
{
    const size_t id = get_global_id(0);
    vertex polygon[PIECES + 3], kept[PIECES + 3];
    int count = 3;
    bool clipped = false;
    for (int i = 0; i < 3; i++) {
        polygon[i] = vertices[3 * id + (state->interpolation == 2 ? state->provoking : i)];
        polygon[i].position = vertices[3 * id + i].position;
        for (int plane = 0; plane < 6; plane++)
            clipped = clipped || plane_distance(polygon[i].position, plane) < 0.0f;
    }
    const bool carry_w = clipped && state->interpolation == 1;
    for (int i = 0; i < 3 && carry_w; i++)
        polygon[i] = scale_varyings(polygon[i], polygon[i].position.w);
    for (int plane = 5; plane >= 0 && clipped; plane--) {
        int n = 0;
        for (int i = 0; i < count && n <= PIECES + 1; i++) {
            const vertex a = polygon[i], b = polygon[(i + 1) % count];
            const float da = plane_distance(a.position, plane), db = plane_distance(b.position, plane);
            if (da >= 0.0f)
                kept[n++] = a;
            if ((da > 0.0f && db < 0.0f) || (da < 0.0f && db > 0.0f))
                kept[n++] = da > 0.0f ? cut(a, b, plane) : cut(b, a, plane);
        }
        for (count = 0; count < n; count++)
            polygon[count] = kept[count];
    }
    const float2 half_size = (float2)(state->width, state->height) * (SUBPIXELS / 2);
    for (int i = 0; i < count; i++) {
        const float4 p = polygon[i].position;
        if (!(p.w > 0.0f))
            count = 0;
        if (carry_w)
            polygon[i] = scale_varyings(polygon[i], 1.0f / p.w);
        polygon[i].position = (float4)(rint(p.xy / p.w * half_size + half_size), p.z / p.w, 1.0f / p.w);
    }
    for (int i = 0; i + 2 < count && i < PIECES; i++) {
        const piece made = {{polygon[0], polygon[i + 1], polygon[i + 2]}};
        pieces[PIECES * id + i] = made;
    }
    if (count - 2 < PIECES)
        pieces[PIECES * id + max(count - 2, 0)].corners[0].position.w = UNUSED;
}

/* The edge functions at a point, signed so that the inside is positive. Returns whether it is covered. */
static bool locate(global const piece *triangle, int cull, int2 point, float3 *edges)
{
    long values[3];
    int2 steps[3];
    for (int i = 0; i < 3; i++) {
        const int2 from = convert_int2_sat(triangle->corners[(i + 1) % 3].position.xy);
        const int2 to = convert_int2_sat(triangle->corners[(i + 2) % 3].position.xy);
        steps[i] = (int2)(from.y - to.y, to.x - from.x);
        values[i] = (long)steps[i].x * (point.x - from.x) + (long)steps[i].y * (point.y - from.y);
    }
    const long area = values[0] + values[1] + values[2];
    const int side = area > 0 ? 1 : -1;
    bool covered = area != 0 && cull != (area > 0 ? 1 : 2);
    for (int i = 0; i < 3; i++) {
        const int2 step = steps[i] * side;
        covered = covered && values[i] * side >= (step.x > 0 || (step.x == 0 && step.y > 0) ? 0 : 1);
    }
    *edges = (float3)(values[0] * side, values[1] * side, values[2] * side);
    return covered;
}

static float4 blend3(float4 a, float4 b, float4 c, float3 k)
{
    return select(k.x * a + k.y * b + k.z * c, a, a == b && a == c);
}

/* The varyings at a pixel's centre, with the depth in position.z. */
static vertex interpolate(global const piece *triangle, global const draw_state *state, int2 pixel)
{
    global const vertex *v = triangle->corners;
    float3 k;
    locate(triangle, 0, pixel * SUBPIXELS + SUBPIXELS / 2, &k);
    vertex result;
    result.position = blend3(v[0].position, v[1].position, v[2].position, k / (k.x + k.y + k.z));
    if (state->interpolation == 0)
        k *= (float3)(v[0].position.w, v[1].position.w, v[2].position.w);
    k /= k.x + k.y + k.z;
    result.color = blend3(v[0].color, v[1].color, v[2].color, k);
    result.coord = blend3(v[0].coord, v[1].coord, v[2].coord, k);
    result.coord2 = blend3(v[0].coord2, v[1].coord2, v[2].coord2, k);
    if (state->projective)
        result.coord /= result.coord.w;
    return result;
}

static float3 srgb_decode(float3 c)
{
    return select(pow((c + 0.055f) / 1.055f, 2.4f), c / 12.92f, c <= 0.04045f);
}

/* Rounds as the target stores. Formats: 2 rgba8, 4 srgb8_a8, 8 rgba16f. */
static float4 quantise(float4 c, int format)
{
    if (format == 8) {
        ushort bits[4];
        vstore_half4_rte(c, 0, (private half *)bits);
        return vload_half4(0, (private const half *)bits);
    }
    if (format > 8)
        return c;
    c = fmin(fmax(c, 0.0f), 1.0f);
    if (format == 4)
        c.xyz = select(1.055f * pow(c.xyz, 1.0f / 2.4f) - 0.055f, 12.92f * c.xyz, c.xyz < 0.0031308f);
    c = rint(c * 255.0f) / 255.0f;
    return format == 4 ? (float4)(srgb_decode(c.xyz), c.w) : c;
}

static float4 factor(int which, const float4 operands[4])
{
    const float saturate = fmin(operands[0].w, 1.0f - operands[1].w);
    if (which < 2 || which == 14)
        return which == 14 ? (float4)(saturate, saturate, saturate, 1.0f) : (float4)((float)which);
    /* The rest come in pairs, of a value and its complement. */
    const int place = which - (which > 14 ? 3 : 2), pair = place / 2;
    const float4 whole = operands[pair < 4 ? pair % 2 : pair / 2];
    const float4 value = (pair < 4 ? pair >= 2 : pair % 2) ? whole.wwww : whole;
    return place % 2 ? 1.0f - value : value;
}

static float4 combine(global const int equation[3], const float4 operands[4])
{
    const float4 s = operands[0], d = operands[1];
    const float4 from = s * factor(equation[0], operands), onto = d * factor(equation[1], operands);
    const float4 results[5] = {from + onto, from - onto, onto - from, fmin(s, d), fmax(s, d)};
    return results[equation[2]];
}

static float4 merge(float4 s, float4 d, global const draw_state *state)
{
    if (state->alpha == 1)
        s.xyz *= s.w;
    if (state->alpha == 2)
        s.xyz = s.w == 0.0f ? (float3)(0.0f) : s.xyz / s.w;
    float4 operands[4] = {s, d, vload4(0, state->blend_constant), vload4(0, state->source1)};
    for (int i = 0; i < 4 && state->format < 8; i++)
        operands[i] = fmin(fmax(operands[i], 0.0f), 1.0f);
    if (state->blend)
        s = (float4)(combine(state->equations[0], operands).xyz, combine(state->equations[1], operands).w);
    return select(quantise(s, state->format), d, ((int4)(1, 2, 4, 8) & state->kept_channels) != 0);
}

kernel void clear(global float4 *colors, global float *depths, float4 color, int format)
{
    colors[get_global_id(0)] = quantise(color, format);
    depths[get_global_id(0)] = 1.0f;
}

kernel void resolve(global const float4 *colors, global float4 *pixels, int samples, int format)
{
    float4 sum = 0.0f;
    for (int s = 0; s < samples; s++)
        sum += colors[get_global_id(0) * samples + s];
    pixels[get_global_id(0)] = quantise(sum / (float)samples, format);
}

/* Returns the samples of a pixel that the triangle covers and that pass the depth test. */
static uint test_samples(global const piece *triangle, global const draw_state *state, int2 pixel,
                         global float *depths)
{
    global const vertex *v = triangle->corners;
    uint alive = 0;
    for (int s = 0; s < state->samples; s++) {
        float3 k;
        if (!locate(triangle, state->cull,
                    pixel * SUBPIXELS + (int2)(state->sample_at[s][0], state->sample_at[s][1]), &k))
            continue;
        const float z =
            clamp(blend3(v[0].position, v[1].position, v[2].position, k / (k.x + k.y + k.z)).z, 0.0f, 1.0f);
        if (state->depth_test && !(state->compare & (z < depths[s] ? 1 : z == depths[s] ? 2 : 4)))
            continue;
        if (state->depth_test && state->depth_write)
            depths[s] = z;
        alive |= 1u << s;
    }
    return alive;
}

static float4 shade(global const piece *triangle, global const draw_state *state, int2 pixel, lookup *first,
                    lookup *second)
{
    const int2 anchor = state->derivatives == 2 ? pixel & ~1 : pixel;
    vertex at[5];
    const int2 places[5] = {pixel, anchor & (int2)(~1, ~0), anchor | (int2)(1, 0), anchor & (int2)(~0, ~1),
                            anchor | (int2)(0, 1)};
    const bool needs_quad = state->textured || state->textured2 || state->output == 2;
    for (int i = 0; i < 5; i++)
        at[i] = i == 0 || needs_quad ? interpolate(triangle, state, places[i]) : at[0];
    const float3 dx = at[2].coord.xyz - at[1].coord.xyz, dy = at[4].coord.xyz - at[3].coord.xyz;
    const lookup one = {(float4)(at[0].coord.xyz, 0.0f), (float4)(dx, state->bias), (float4)(dy, 1.0f)};
    const lookup two = {at[0].coord2, (float4)(at[2].coord2.xyz - at[1].coord2.xyz, 0.0f),
                        (float4)(at[4].coord2.xyz - at[3].coord2.xyz, 1.0f)};
    *first = one;
    *second = two;
    if (state->output == 1)
        return (float4)(at[0].coord.xyz, 1.0f);
    if (state->output == 2)
        return (float4)(dx.xy, dy.xy);
    if (state->output == 4)
        return (float4)((float3)(clamp(at[0].position.z, 0.0f, 1.0f)), 1.0f);
    return at[0].color;
}

/* Where a pixel has got to in the draw, and the fragment that waits for its texels. Starts as zeros. */
typedef struct {
    float4 color;
    int next;
    uint alive;
    int unused[2];
} progress;

/* Takes each pixel through the draw's triangles in order. At a textured fragment it stops, sets *waiting,
 * and goes on at the next launch, once the lookups have been made. */
kernel void advance(global const piece *pieces, global const draw_state *state, global float4 *colors,
                    global float *depths, global progress *pixels, global lookup *lookups,
                    global lookup *lookups2, global const float4 *texels, global const float4 *texels2,
                    global int *waiting)
{
    const int id = get_global_id(0);
    const int2 pixel = (int2)(id % state->width, id / state->width);
    const size_t slot = (size_t)id * state->samples;
    progress now = pixels[id];
    lookup first = {0.0f, 0.0f, (float4)(2.0f)}, second = first;
    if (now.alive && state->textured)
        now.color *= texels[id];
    if (now.alive && state->textured2)
        now.color *= texels2[id];
    for (;;) {
        for (int s = 0; s < state->samples; s++)
            if ((now.alive >> s) & 1)
                colors[slot + s] = merge(now.color, colors[slot + s], state);
        for (now.alive = 0; !now.alive && now.next < state->pieces; now.next++) {
            global const vertex *v = pieces[now.next].corners;
            const float2 corner = convert_float2(pixel * SUBPIXELS);
            if (v[0].position.w == UNUSED)
                now.next += PIECES - 1 - now.next % PIECES;
            else if (all(fmin(fmin(v[0].position.xy, v[1].position.xy), v[2].position.xy) <=
                         corner + SUBPIXELS) &&
                     all(fmax(fmax(v[0].position.xy, v[1].position.xy), v[2].position.xy) >= corner))
                now.alive = test_samples(pieces + now.next, state, pixel, depths + slot);
        }
        if (!now.alive)
            break;
        now.color = shade(pieces + now.next - 1, state, pixel, &first, &second);
        if (state->textured || state->textured2) {
            atomic_or(waiting, 1);
            break;
        }
    }
    pixels[id] = now;
    lookups[id] = first;
    lookups2[id] = second;
}
#endif
