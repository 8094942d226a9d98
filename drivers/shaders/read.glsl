// Reads the first map with the driver's sampler. Shared by GL and Vulkan, whose preambles define TYPE, the
// constants of program.h, `params` and BINDING.

#if TYPE == 0
#define SAMPLER sampler1D
#define COORD(v) (v).x
#define GRADIENT(v) (v).x
#define INDEX int
#define OFFSET OFFSET_X
#elif TYPE == 1
#define SAMPLER sampler2D
#define COORD(v) (v).xy
#define GRADIENT(v) (v).xy
#define INDEX ivec2
#define OFFSET ivec2(OFFSET_X, OFFSET_Y)
#elif TYPE == 2
#define SAMPLER sampler3D
#define COORD(v) (v).xyz
#define GRADIENT(v) (v).xyz
#define INDEX ivec3
#define OFFSET ivec3(OFFSET_X, OFFSET_Y, OFFSET_Z)
#elif TYPE == 3
#define SAMPLER sampler2DArray
#define COORD(v) (v).xyz
#define GRADIENT(v) (v).xy
#define INDEX ivec3
#define OFFSET ivec2(OFFSET_X, OFFSET_Y)
#else
#define SAMPLER samplerCube
#define COORD(v) (v).xyz
#define GRADIENT(v) (v).xyz
#endif

BINDING(0) uniform highp SAMPLER maps[MAPS];
BINDING(1) uniform highp sampler2D second_map;

#ifdef OFFSET
#define SHIFTED (OFFSET_X != 0 || OFFSET_Y != 0 || OFFSET_Z != 0)
#define EITHER(plain, shifted) if (SHIFTED) return shifted; else return plain
#else
#define EITHER(plain, shifted) return plain
#endif

vec4 read_lod(highp SAMPLER map, vec3 p, float lod)
{
    EITHER(textureLod(map, COORD(p), lod), textureLodOffset(map, COORD(p), lod, OFFSET));
}

vec4 read_gradients(vec3 p, vec3 dx, vec3 dy)
{
    EITHER(textureGrad(maps[0], COORD(p), GRADIENT(dx), GRADIENT(dy)),
           textureGradOffset(maps[0], COORD(p), GRADIENT(dx), GRADIENT(dy), OFFSET));
}

#if FRAGMENT
vec4 read_implicit(vec3 p, float bias)
{
    if (BIASED != 0) {
        EITHER(texture(maps[0], COORD(p), bias), textureOffset(maps[0], COORD(p), OFFSET, bias));
    }
    EITHER(texture(maps[0], COORD(p)), textureOffset(maps[0], COORD(p), OFFSET));
}
#endif

#if TYPE == 1 && CAN_RIP
// Diagonal k of the rip-map holds the levels with i - j = k - last.y. At most two of the four levels
// around `depth` lie on it.
vec4 read_diagonal(highp sampler2D map, int k, vec3 p, vec2 depth, float minified)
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

vec4 read_rip(vec3 p, vec2 lods)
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
