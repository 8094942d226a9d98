// Renders one slice of a texture, from a picture of its values.
BINDING(1) uniform highp sampler2D second_map;

#if SAMPLED == 0
layout(location = 0) out vec4 result;
#endif

void main()
{
    vec4 value = texelFetch(second_map, ivec2(gl_FragCoord.xy), 0);
#if SAMPLED == 0
    result = value;
#else
    gl_FragDepth = value.r;
#endif
}
