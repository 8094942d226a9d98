// GL's preamble to the shared shaders. The adapter puts the version, extensions and constants before it.
precision highp float;
precision highp int;

#define BINDING(n)
#define VERTEX_INDEX gl_VertexID
#define CAN_RIP RIP

uniform vec4 params[3];

#if SCENE
#if FRAGMENT
#define WAY in
#else
#define WAY out
#endif
#if INTERPOLATION == 0
#define KIND smooth
#elif INTERPOLATION == 1
#define KIND noperspective
#else
#define KIND flat
#endif
KIND WAY vec4 color;
KIND WAY vec4 coord;
KIND WAY vec4 coord2;
#define PUT(name, value) name = value
#define GET(name) name
#endif
