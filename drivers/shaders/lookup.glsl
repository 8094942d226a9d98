// One lookup an invocation. With implicit gradients it is one a quad, whose first pixel holds the result.

// The second map holds the lookups. Unlike a buffer, it can be read in GL 3.3, and by helper invocations
// on every driver.
#define LOOKUP(at, part) texelFetch(second_map, ivec2(4 * at.x + part, at.y), 0)

// Uniforms, so that no compiler knows them.
#define ONE params[5].z
#define ZERO params[5].w

#define GATHER(c) if (COMPONENT == c) { EITHER(VALUE(textureGather(MAP, COORD(p), c)), VALUE(textureGatherOffset(MAP, COORD(p), GATHER_OFFSET, c))); }

vec4 padded(int size) { return vec4(size, 0.0, 0.0, 0.0); }
vec4 padded(ivec2 size) { return vec4(size, 0.0, 0.0); }
vec4 padded(ivec3 size) { return vec4(size, 0.0); }

#if SHAPE && FRAGMENT
RELAYED flat in vec4 relayed;
#endif

vec3 coordinates(vec3 fetched)
{
#if SHAPE
    if (COORDINATES == 1)
        return fetched * ONE + ZERO;
#if FRAGMENT
    if (COORDINATES == 2)
        return relayed.xyz;
#endif
    // One by one, since Firefox 153 folds this wrongly for a constant vector.
    if (COORDINATES == 3)
        return vec3(intBitsToFloat(CONSTANT_X), intBitsToFloat(CONSTANT_Y), intBitsToFloat(CONSTANT_Z));
#endif
    return fetched;
}

vec4 look_up(ivec2 pixel)
{
    ivec2 at = IMPLICIT != 0 ? pixel / 2 : pixel;
    vec4 first = LOOKUP(at, 0), second = LOOKUP(at, 1), third = LOOKUP(at, 2);
    POSITION p = vec4(coordinates(first.xyz), 0.0);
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
        return padded(textureSize(MAP, int(floor(lod))));
#if CAN_COUNT_LEVELS
    if (OPERATION == 5)
        return padded(textureQueryLevels(MAP));
#endif
#ifdef INDEX
    if (OPERATION == 1) {
        INDEX texel = INDEX(floor(COORD(p)));
        EITHER(VALUE(texelFetch(MAP, texel, int(floor(lod)))), VALUE(texelFetchOffset(MAP, texel, int(floor(lod)), OFFSET)));
    }
#endif
#endif
#if CAN_GATHER && TYPE != 0 && TYPE != 2 && TYPE != 5 && SAMPLED != UNNORMALIZED
    if (OPERATION == 2) {
#if SAMPLED == COMPARED
        EITHER(textureGather(MAP, PLACE(p), reference), textureGatherOffset(MAP, PLACE(p), reference, GATHER_OFFSET));
#else
#if CAN_GATHER == 2
        GATHER(1) GATHER(2) GATHER(3)
#endif
        EITHER(VALUE(textureGather(MAP, COORD(p))), VALUE(textureGatherOffset(MAP, COORD(p), GATHER_OFFSET)));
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
            return vec4(textureQueryLod(MAP, GRADIENT(p)), 0.0, 0.0);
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
    return read_lod(maps[ELEMENT], p, lod);
}
