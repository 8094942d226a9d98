// One lookup an invocation. With implicit gradients it is one a quad, whose first pixel holds the result.

// The second map holds the lookups. Unlike a buffer, it can be read in GL 3.3, and by helper invocations
// on every driver.
#define LOOKUP(at, part) texelFetch(second_map, ivec2(4 * at.x + part, at.y), 0)

#define GATHER(c) if (COMPONENT == c) { EITHER(VALUE(textureGather(maps[0], COORD(p), c)), VALUE(textureGatherOffset(maps[0], COORD(p), GATHER_OFFSET, c))); }

vec4 padded(int size) { return vec4(size, 0.0, 0.0, 0.0); }
vec4 padded(ivec2 size) { return vec4(size, 0.0, 0.0); }
vec4 padded(ivec3 size) { return vec4(size, 0.0); }

vec4 look_up(ivec2 pixel)
{
    ivec2 at = IMPLICIT != 0 ? pixel / 2 : pixel;
    vec4 first = LOOKUP(at, 0), second = LOOKUP(at, 1), third = LOOKUP(at, 2), p = vec4(first.xyz, 0.0);
    vec3 dx = second.xyz, dy = third.xyz;
    float lod = first.w, bias = second.w;
    bool gradients = HAS_LOD == 0 || (HAS_GRADIENTS != 0 && third.w != 0.0);
#if TYPE == 6
    p.w = LOOKUP(at, 3).x;
#endif
#if SAMPLED == COMPARED
    reference = LOOKUP(at, 3).y;
#endif

#if SAMPLED < COMPARED
    if (OPERATION == 4)
        return padded(textureSize(maps[0], int(floor(lod))));
#if CAN_COUNT_LEVELS
    if (OPERATION == 5)
        return padded(textureQueryLevels(maps[0]));
#endif
#ifdef INDEX
    if (OPERATION == 1) {
        INDEX texel = INDEX(floor(COORD(p)));
        EITHER(VALUE(texelFetch(maps[0], texel, int(floor(lod)))), VALUE(texelFetchOffset(maps[0], texel, int(floor(lod)), OFFSET)));
    }
#endif
#endif
#if CAN_GATHER && TYPE != 0 && TYPE != 2 && TYPE != 5 && SAMPLED != UNNORMALIZED
    if (OPERATION == 2) {
#if SAMPLED == COMPARED
        EITHER(textureGather(maps[0], PLACE(p), reference), textureGatherOffset(maps[0], PLACE(p), reference, GATHER_OFFSET));
#else
#if CAN_GATHER == 2
        GATHER(1) GATHER(2) GATHER(3)
#endif
        EITHER(VALUE(textureGather(maps[0], COORD(p))), VALUE(textureGatherOffset(maps[0], COORD(p), GATHER_OFFSET)));
#endif
    }
#endif
#if FRAGMENT
    if (IMPLICIT != 0) {
        if ((pixel.x & 1) != 0)
            p.xyz += dx;
        if ((pixel.y & 1) != 0)
            p.xyz += dy;
#if CAN_QUERY && SAMPLED < COMPARED
        if (OPERATION == 3)
            return vec4(textureQueryLod(maps[0], GRADIENT(p)), 0.0, 0.0);
#endif
#if RIP_READY
        if (RIP != 0)
            return read_rip(p, rip_lods(dFdx(p.xyz), dFdy(p.xyz)) + bias);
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
layout(location = 0) out RESULT result;

void main()
{
    result = AS_RESULT(look_up(ivec2(gl_FragCoord.xy)));
}
#elif VERTEX
// Each lookup is a point on its own pixel, which relay.glsl colours.
RELAYED flat out vec4 relayed;

void main()
{
    ivec2 at = ivec2(VERTEX_INDEX % 256, VERTEX_INDEX / 256);
    relayed = look_up(at);
    gl_Position = vec4((2.0 * vec2(at) + 1.0) / vec2(256.0, textureSize(second_map, 0).y) - 1.0, 0.5, 1.0);
    gl_PointSize = 1.0;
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
