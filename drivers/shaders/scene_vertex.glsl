// Passes clip positions through untouched. The preamble declares the varyings.
layout(location = 0) in vec4 position;
layout(location = 1) in vec4 vertex_color;
layout(location = 2) in vec4 vertex_coord;
layout(location = 3) in vec4 vertex_coord2;

invariant gl_Position;

void main()
{
    gl_Position = position;
    // Without clip control, GL clips z to [-w, w].
    if (params[2].y != 0.0)
        gl_Position.z = 2.0 * position.z - position.w;
    PUT(color, vertex_color);
    PUT(coord, vertex_coord);
    PUT(coord2, vertex_coord2);
#if SHAPE == 1
    corner = float(VERTEX_INDEX % 3 + 1);
#endif
}
