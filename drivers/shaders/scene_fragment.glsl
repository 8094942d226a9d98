// The fragment shader of every draw. The preamble declares the varyings.
layout(location = 0) out vec4 result;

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

vec4 read_first_map(vec3 p)
{
    vec3 dx, dy;
    differentiate(p, dx, dy);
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
        return vec4(textureQueryLod(maps[0], GRADIENT(p)), 0.0, 0.0);
#endif
    if (OUTPUT == 4)
        return vec4(vec3(gl_FragCoord.z), 1.0);
    vec4 value = GET(color);
    if (TEXTURED != 0)
        value *= read_first_map(p);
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
    result = value;
}
