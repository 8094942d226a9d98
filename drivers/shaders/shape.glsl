// What a case may put around its reads. Each choice hangs on a uniform or a texel, so that none is folded away.
// A lookup has one turn among the passes, and a channel one pass. In the others they give zeros.

#if SHAPE
#define BRANCH 1
#define LOOP 2
#define FUNCTION 3
#define DISCARD 4

BINDING(3) uniform highp sampler3D other_3d;
BINDING(4) uniform highp samplerCube other_cube;
BINDING(5) uniform highp sampler2DArray other_array;
BINDING(6) uniform highp usampler2D other_integers;

// Each has a 1 in its own channel.
bool others_are_right()
{
    vec3 p = vec3(ONE, ZERO, ZERO);
    vec4 sum = textureLod(other_3d, p, 0.0) + 2.0 * textureLod(other_cube, p, 0.0) +
               3.0 * textureLod(other_array, p, 0.0) + 4.0 * vec4(textureLod(other_integers, p.xy, 0.0));
    return distance(sum, vec4(1.0, 2.0, 3.0, 4.0)) < 0.5;
}

// Implicit gradients need control flow to be uniform, so there `odd` is, and every lookup has the same turn.
vec4 in_loop(ivec2 pixel, bool odd)
{
    int own = odd ? 2 : 1;
    vec4 found = vec4(0.0);
    for (int i = 0; i <= own + int(ONE); i++)
        found = mix(found, look_up(ivec2(pixel.x ^ (2 * (i ^ own)), pixel.y)), bvec4(i == own));
    return found;
}

void look_up_if(bool wanted, ivec2 pixel, inout vec4 found)
{
    if (!wanted)
        return;
    found = look_up(pixel);
}

vec4 in_flow(ivec2 pixel, bool its_turn, bool odd)
{
    vec4 found = vec4(ZERO);
    if (CONTROL_FLOW == LOOP) {
        found = in_loop(pixel, odd);
    } else if (CONTROL_FLOW == FUNCTION) {
        look_up_if(odd, pixel, found);
        look_up_if(!odd, pixel, found);
    } else if (CONTROL_FLOW != BRANCH || (IMPLICIT != 0 ? odd : its_turn)) {
        found = look_up(pixel);
    }
    return found;
}

vec4 shaped_look_up(ivec2 pixel)
{
    ivec2 at = IMPLICIT != 0 ? pixel / 2 : pixel;
    vec2 lots = LOOKUP(at, 3).zw;
    float wait = abs(lots.x - params[5].x);
#if FRAGMENT
    if (CONTROL_FLOW == DISCARD && IMPLICIT == 0 && wait != 0.0)
        discard;
#endif
    vec4 found = in_flow(pixel, wait == 0.0, (IMPLICIT != 0 ? ONE : lots.y) != 0.0);
#if FRAGMENT
    if (CONTROL_FLOW == DISCARD && IMPLICIT != 0 && wait != 0.0)
        discard;
#endif
    // So that a fragment shows if it outlives its discard.
    if (CONTROL_FLOW == DISCARD)
        found += 1024.0 * wait;
    else if (COORDINATES == 3 && wait != 0.0)
        found = vec4(0.0);

    // Never taken, but it keeps the whole array in use.
    if (MAPS > 1 && ZERO != 0.0)
        found = read_lod(maps[0], found, 0.0) + read_lod(maps[MAPS - 1], found, 0.0);
    if (OTHER_TEXTURES != 0 && !others_are_right())
        return vec4(-1e30);
    return vec4((UNUSED & 1) != 0 ? 0.0 : found.r, (UNUSED & 2) != 0 ? 0.0 : found.g,
                (UNUSED & 4) != 0 ? 0.0 : found.b, (UNUSED & 8) != 0 ? 0.0 : found.a);
}
#else
#define shaped_look_up look_up
#endif
