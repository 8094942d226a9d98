// Where each stage puts the result of a lookup.

#if FRAGMENT
layout(location = 0) out RESULT result;

void main()
{
    result = AS_RESULT(shaped_look_up(ivec2(gl_FragCoord.xy)));
}
#elif VERTEX
// Each lookup is a point on its own pixel, which relay.glsl colours.
RELAYED flat out vec4 relayed;

void main()
{
    ivec2 at = ivec2(VERTEX_INDEX % 256, VERTEX_INDEX / 256);
    relayed = shaped_look_up(at);
    gl_Position = vec4((2.0 * vec2(at) + 1.0) / vec2(256.0, textureSize(second_map, 0).y) - 1.0, 0.5, 1.0);
    gl_PointSize = 1.0;
}
#else
layout(local_size_x = 64) in;
layout(std430, binding = 2) writeonly buffer Results { vec4 results[]; };

void main()
{
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    results[at.y * 256 + at.x] = shaped_look_up(at);
}
#endif
