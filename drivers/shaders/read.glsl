// Reads the first map with the driver's sampler. Shared by GL and Vulkan, whose preambles define TYPE, the
// constants of program.h, `params` and BINDING. A position is tx_lookup's coord, and then its cube.

#define PLAIN 0
#define UNSIGNED 1
#define SIGNED 2
#define COMPARED 3
#define UNNORMALIZED 4

#define SEPARATE_SAMPLER 2
#define UNIFORM_INDEX 3
#define MEDIUMP_SAMPLER 4
#define MEDIUMP_COORDINATES 5

#if SAMPLED == UNSIGNED
#define NAMED(plain, unsigned_, signed_, shadow) unsigned_
#elif SAMPLED == SIGNED
#define NAMED(plain, unsigned_, signed_, shadow) signed_
#elif SAMPLED == COMPARED
#define NAMED(plain, unsigned_, signed_, shadow) shadow
#else
#define NAMED(plain, unsigned_, signed_, shadow) plain
#endif

#if TYPE == 0
#define SAMPLER NAMED(sampler1D, usampler1D, isampler1D, sampler1DShadow)
#define IMAGE NAMED(texture1D, utexture1D, itexture1D, texture1D)
#define PLACE(v) (v).x
#define WITH_REFERENCE(v) vec3((v).x, 0.0, reference)
#define GRADIENT(v) (v).x
#define INDEX int
#define OFFSET OFFSET_X
#elif TYPE == 1
#define SAMPLER NAMED(sampler2D, usampler2D, isampler2D, sampler2DShadow)
#define IMAGE NAMED(texture2D, utexture2D, itexture2D, texture2D)
#define PLACE(v) (v).xy
#define WITH_REFERENCE(v) vec3((v).xy, reference)
#define GRADIENT(v) (v).xy
#define INDEX ivec2
#define OFFSET ivec2(OFFSET_X, OFFSET_Y)
#elif TYPE == 2
#define SAMPLER NAMED(sampler3D, usampler3D, isampler3D, sampler3D)
#define IMAGE NAMED(texture3D, utexture3D, itexture3D, texture3D)
#define PLACE(v) (v).xyz
#define GRADIENT(v) (v).xyz
#define INDEX ivec3
#define OFFSET ivec3(OFFSET_X, OFFSET_Y, OFFSET_Z)
#elif TYPE == 3
#define SAMPLER NAMED(sampler2DArray, usampler2DArray, isampler2DArray, sampler2DArrayShadow)
#define IMAGE NAMED(texture2DArray, utexture2DArray, itexture2DArray, texture2DArray)
#define PLACE(v) (v).xyz
#define WITH_REFERENCE(v) vec4((v).xyz, reference)
#define GRADIENT(v) (v).xy
#define INDEX ivec3
#define OFFSET ivec2(OFFSET_X, OFFSET_Y)
#elif TYPE == 4
#define SAMPLER NAMED(samplerCube, usamplerCube, isamplerCube, samplerCubeShadow)
#define IMAGE NAMED(textureCube, utextureCube, itextureCube, textureCube)
#define PLACE(v) (v).xyz
#define WITH_REFERENCE(v) vec4((v).xyz, reference)
#define GRADIENT(v) (v).xyz
#elif TYPE == 5
#define SAMPLER NAMED(sampler1DArray, usampler1DArray, isampler1DArray, sampler1DArrayShadow)
#define IMAGE NAMED(texture1DArray, utexture1DArray, itexture1DArray, texture1DArray)
#define PLACE(v) (v).xz
#define WITH_REFERENCE(v) vec3((v).xz, reference)
#define GRADIENT(v) (v).x
#define INDEX ivec2
#define OFFSET OFFSET_X
#else
#define SAMPLER NAMED(samplerCubeArray, usamplerCubeArray, isamplerCubeArray, samplerCubeArrayShadow)
#define IMAGE NAMED(textureCubeArray, utextureCubeArray, itextureCubeArray, textureCubeArray)
#define PLACE(v) (v)
#define GRADIENT(v) (v).xyz
#endif

#if SAMPLED == UNNORMALIZED && !defined(VULKAN)
#undef SAMPLER
#define SAMPLER sampler2DRect
#endif

#if SHAPE >= MEDIUMP_SAMPLER
#define MAP_TYPE mediump SAMPLER
#elif SHAPE == SEPARATE_SAMPLER && defined(VULKAN)
#define MAP_TYPE highp IMAGE
#define WITH_SAMPLER(map) SAMPLER(map, separate_sampler)
BINDING(7) uniform highp NAMED(sampler, sampler, sampler, samplerShadow) separate_sampler;
#else
#define MAP_TYPE highp SAMPLER
#endif
#ifndef WITH_SAMPLER
#define WITH_SAMPLER(map) map
#endif

#if SHAPE == MEDIUMP_COORDINATES && !SCENE
#define POSITION mediump vec4
#else
#define POSITION vec4
#endif

#if SHAPE == UNIFORM_INDEX
#define ELEMENT int(params[5].y)
#elif SHAPE && !SCENE
#define ELEMENT SLOT
#else
#define ELEMENT 0
#endif

BINDING(0) uniform MAP_TYPE maps[MAPS];
#define MAP WITH_SAMPLER(maps[ELEMENT])
BINDING(1) uniform highp sampler2D second_map;

#if SAMPLED == COMPARED
float reference;
#define COORD(v) WITH_REFERENCE(v)
#define VALUE(v) vec4(v, 0.0, 0.0, 1.0)
#elif SAMPLED == UNSIGNED || SAMPLED == SIGNED
// A float holds half of an integer exactly. The adapter asks for each half in turn.
#define COORD(v) PLACE(v)
#define VALUE(v) vec4((uvec4(v) >> uint(params[2].z)) & 65535u)
#else
#define COORD(v) PLACE(v)
#define VALUE(v) (v)
#endif

#ifdef OFFSET
#define SHIFTED (OFFSET_X != 0 || OFFSET_Y != 0 || OFFSET_Z != 0 || GATHER_X != 0 || GATHER_Y != 0)
#define GATHER_OFFSET ivec2(GATHER_X, GATHER_Y)
#define EITHER(plain, shifted) if (SHIFTED) return shifted; else return plain
#else
#define EITHER(plain, shifted) return plain
#endif

// GLSL lacks some reads of shadow arrays and cubes, and an unnormalized sampler allows only one. The adapter
// lets a stand-in serve only where the LOD cannot matter.
#if SAMPLED == UNNORMALIZED || (SAMPLED == COMPARED && TYPE == 6)
vec4 read_lod(MAP_TYPE map, POSITION p, float lod)
{
#if SAMPLED == COMPARED
    return VALUE(texture(WITH_SAMPLER(map), p, reference));
#elif defined(VULKAN)
    return textureLod(WITH_SAMPLER(map), COORD(p), 0.0);
#else
    return texture(WITH_SAMPLER(map), COORD(p));
#endif
}
#define read_gradients(p, dx, dy) read_lod(maps[ELEMENT], p, 0.0)
#define read_implicit(p, bias) read_lod(maps[ELEMENT], p, 0.0)
#else

vec4 read_gradients(POSITION p, vec3 dx, vec3 dy)
{
    EITHER(VALUE(textureGrad(MAP, COORD(p), GRADIENT(dx), GRADIENT(dy))),
           VALUE(textureGradOffset(MAP, COORD(p), GRADIENT(dx), GRADIENT(dy), OFFSET)));
}

vec4 read_lod(MAP_TYPE map, POSITION p, float lod)
{
#if SAMPLED == COMPARED && (TYPE == 3 || TYPE == 4)
    return read_gradients(p, vec3(0.0), vec3(0.0));
#else
    EITHER(VALUE(textureLod(WITH_SAMPLER(map), COORD(p), lod)), VALUE(textureLodOffset(WITH_SAMPLER(map), COORD(p), lod, OFFSET)));
#endif
}

#if FRAGMENT
vec4 read_implicit(vec4 p, float bias)
{
#if SAMPLED == COMPARED && TYPE == 3
    return VALUE(texture(MAP, COORD(p)));
#else
    if (BIASED != 0) {
        EITHER(VALUE(texture(MAP, COORD(p), bias)), VALUE(textureOffset(MAP, COORD(p), OFFSET, bias)));
    }
    EITHER(VALUE(texture(MAP, COORD(p))), VALUE(textureOffset(MAP, COORD(p), OFFSET)));
#endif
}
#endif
#endif

#if TYPE == 1 && CAN_RIP
// Diagonal k of the rip-map holds the levels with i - j = k - last.y. At most two of the four levels
// around `depth` lie on it.
vec4 read_diagonal(highp sampler2D map, int k, vec4 p, vec2 depth, float minified)
{
    vec2 last = params[0].zw;
    float i_less_j = float(k) - last.y;
    vec4 sum = vec4(0.0);
    for (int n = 0; n < 2; n++) {
        float j = floor(depth.y) + float(n);
        vec2 level = vec2(j + i_less_j, j);
        vec2 weight = max(1.0 - abs(depth - level), 0.0);
        // The quarter level selects the minification filter without changing the nearest mip.
        if (weight.x * weight.y > 0.0)
            sum += weight.x * weight.y * read_lod(map, p, min(level.x, level.y) + 0.25 * minified);
    }
    return sum;
}

vec2 rip_lods(vec3 dx, vec3 dy)
{
    vec2 x = dx.xy * params[0].xy, y = dy.xy * params[0].xy;
    vec2 scale = params[1].w == 0.0 ? max(abs(x), abs(y)) : vec2(length(x), length(y));
    return log2(max(scale, 1e-30));
}

// Sampler arrays take only constant indices in GLSL 3.30.
#define DIAGONAL(k) if (k < MAPS) sum += read_diagonal(maps[k % MAPS], k, p, depth, minified);
#define THREE(k) DIAGONAL(k) DIAGONAL((k + 1)) DIAGONAL((k + 2))
#define NINE(k) THREE(k) THREE((k + 3)) THREE((k + 6))

vec4 read_rip(vec4 p, vec2 lods)
{
    vec2 clamped = clamp(lods + params[1].x, params[1].y, params[1].z);
    vec2 depth = clamp(clamped, vec2(0.0), params[0].zw);
    float minified = max(clamped.x, clamped.y) > 0.0 ? 1.0 : 0.0;
    vec4 sum = vec4(0.0);
    NINE(0) NINE(9) NINE(18) THREE(27) THREE(30)
    return sum;
}
#define RIP_READY 1
#else
#define RIP_READY 0
#endif
