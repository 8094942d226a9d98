// One lookup an invocation. With implicit gradients it is one a quad, whose first pixel holds the result.

// The second map holds the lookups. Unlike a buffer, it can be read in GL 3.3, and by helper invocations
// on every driver.
#define LOOKUP(at, part) texelFetch(second_map, ivec2(3 * at.x + part, at.y), 0)

#define GATHER(c) if (COMPONENT == c) { EITHER(textureGather(maps[0], COORD(p), c), textureGatherOffset(maps[0], COORD(p), OFFSET, c)); }

vec4 look_up(ivec2 pixel)
{
    ivec2 at = IMPLICIT != 0 ? pixel / 2 : pixel;
    vec4 first = LOOKUP(at, 0), second = LOOKUP(at, 1), third = LOOKUP(at, 2);
    vec3 p = first.xyz, dx = second.xyz, dy = third.xyz;
    float lod = first.w, bias = second.w;
    bool gradients = HAS_LOD == 0 || (HAS_GRADIENTS != 0 && third.w != 0.0);

#ifdef INDEX
    if (OPERATION == 1) {
        INDEX texel = INDEX(floor(COORD(p)));
        EITHER(texelFetch(maps[0], texel, int(floor(lod))), texelFetchOffset(maps[0], texel, int(floor(lod)), OFFSET));
    }
#endif
#if CAN_GATHER && TYPE != 0 && TYPE != 2
    if (OPERATION == 2) {
#if CAN_GATHER == 2
        GATHER(1) GATHER(2) GATHER(3)
#endif
        EITHER(textureGather(maps[0], COORD(p)), textureGatherOffset(maps[0], COORD(p), OFFSET));
    }
#endif
#if FRAGMENT
    if (IMPLICIT != 0) {
        if ((pixel.x & 1) != 0)
            p += dx;
        if ((pixel.y & 1) != 0)
            p += dy;
#if CAN_QUERY
        if (OPERATION == 3)
            return vec4(textureQueryLod(maps[0], GRADIENT(p)), 0.0, 0.0);
#endif
#if RIP_READY
        if (RIP != 0)
            return read_rip(p, rip_lods(dFdx(p), dFdy(p)) + bias);
#endif
        return read_implicit(p, bias);
    }
#endif
#if RIP_READY
    if (RIP != 0)
        return read_rip(p, gradients ? rip_lods(dx, dy) : vec2(lod));
#endif
    if (gradients)
        return read_gradients(p, dx, dy);
    return read_lod(maps[0], p, lod);
}

#if FRAGMENT
layout(location = 0) out vec4 result;

void main()
{
    result = look_up(ivec2(gl_FragCoord.xy));
}
#else
layout(local_size_x = 64) in;
layout(std430, binding = 2) writeonly buffer Results { vec4 results[]; };

void main()
{
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    results[at.y * 256 + at.x] = look_up(at);
}
#endif
