// The fragment shader of every draw. The preamble declares the varyings.
#if DUAL_SOURCE
layout(location = 0, index = 0) out vec4 result;
layout(location = 0, index = 1) out vec4 second_result;
#else
layout(location = 0) out vec4 result;
#endif

void differentiate(vec3 p, out vec3 dx, out vec3 dy)
{
    dx = dFdx(p);
    dy = dFdy(p);
#if CAN_CHOOSE_DERIVATIVES
    if (DERIVATIVES == 1) {
        dx = dFdxFine(p);
        dy = dFdyFine(p);
    } else if (DERIVATIVES == 2) {
        dx = dFdxCoarse(p);
        dy = dFdyCoarse(p);
    }
#endif
}

vec4 read_first_map(vec4 p)
{
    vec3 dx, dy;
    differentiate(p.xyz, dx, dy);
    float bias = params[2].x;
#if RIP_READY
    if (RIP != 0)
        return read_rip(p, rip_lods(dx, dy) + bias);
#endif
    // Explicit gradients take no bias, but scaling them has the same effect.
    if (DERIVATIVES != 0)
        return BIASED != 0 ? read_gradients(p, dx * exp2(bias), dy * exp2(bias)) : read_gradients(p, dx, dy);
    return read_implicit(p, bias);
}

vec4 shade()
{
    vec4 raw = GET(coord);
    vec3 p = PROJECTIVE != 0 ? raw.xyz / raw.w : raw.xyz;
    if (OUTPUT == 1)
        return vec4(p, 1.0);
    if (OUTPUT == 2) {
        vec3 dx, dy;
        differentiate(p, dx, dy);
        return vec4(dx.xy, dy.xy);
    }
#if CAN_QUERY
    if (OUTPUT == 3)
        return vec4(textureQueryLod(MAP, GRADIENT(p)), 0.0, 0.0);
#endif
    if (OUTPUT == 4)
        return vec4(vec3(gl_FragCoord.z), 1.0);
    if (OUTPUT == 5) {
        vec2 within = fract(gl_FragCoord.xy);
        return vec4(within, dot(within - 0.5, within - 0.5), 1.0);
    }

#if LOCATION == 3
    vec4 value = GET_AT(interpolateAtOffset, color, params[4].xy);
#elif LOCATION == 4
    vec4 value = GET_AT(interpolateAtSample, color, int(params[4].z));
#else
    vec4 value = GET(color);
#endif
    if (TEXTURED != 0)
        value *= read_first_map(vec4(p, 0.0));
    if (TEXTURED2 != 0)
        value *= texture(second_map, GET(coord2).xy);
    return value;
}

void main()
{
    vec4 value = shade();
    if (ALPHA == 1)
        value.rgb *= value.a;
    if (ALPHA == 2)
        value.rgb = value.a == 0.0 ? vec3(0.0) : value.rgb / value.a;
#if SEPARATE_STAGES
    // Never taken. ES wants the two interfaces to match, and a driver may leave out of one what is unused.
    if (params[5].w != 0.0)
        value += GET(color) + GET(coord) + GET(coord2);
#endif
#if SHAPE == 1
    // Whichever vertex provokes, a flat varying has its value.
    if (corner != 1.0 && corner != 2.0 && corner != 3.0)
        value = vec4(1e4, -1e4, 1e4, -1e4);
#endif
    result = value;
#if DUAL_SOURCE
    second_result = params[3];
#endif
}
