// One triangle over the whole target, so that no quad is split.
void main()
{
    gl_Position = vec4(VERTEX_INDEX == 1 ? 3.0 : -1.0, VERTEX_INDEX == 2 ? 3.0 : -1.0, 0.5, 1.0);
}
