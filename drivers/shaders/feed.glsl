// The vertex shader before a shaped lookup: as cover.glsl, or a point for each lookup with its coordinates.
BINDING(1) uniform highp sampler2D second_map;
RELAYED flat out vec4 relayed;

void main()
{
    relayed = vec4(0.0);
    gl_Position = vec4(VERTEX_INDEX == 1 ? 3.0 : -1.0, VERTEX_INDEX == 2 ? 3.0 : -1.0, 0.5, 1.0);
    gl_PointSize = 1.0;
    if (COORDINATES == 2) {
        ivec2 at = ivec2(VERTEX_INDEX % 256, VERTEX_INDEX / 256);
        relayed = texelFetch(second_map, ivec2(4 * at.x, at.y), 0);
        gl_Position.xy = (2.0 * vec2(at) + 1.0) / vec2(256.0, textureSize(second_map, 0).y) - 1.0;
    }
}
