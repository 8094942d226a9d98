// GL's preamble to the shared shaders. The adapter puts the version, extensions and constants before it.
precision highp float;
precision highp int;

#define BINDING(n)
#define VERTEX_INDEX gl_VertexID
#define CAN_RIP RIP

#define RELAYED

// What holds a lookup's result.
#if AS_BITS
#define RESULT uvec4
#define AS_RESULT floatBitsToUint
#else
#define RESULT vec4
#define AS_RESULT
#endif

uniform vec4 params[5];

#if FRAGMENT && ADVANCED
layout(blend_support_all_equations) out;
#endif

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
#if LOCATION == 1
KIND centroid WAY vec4 color;
#elif LOCATION == 2
KIND sample WAY vec4 color;
#else
KIND WAY vec4 color;
#endif
KIND WAY vec4 coord;
KIND WAY vec4 coord2;
#define PUT(name, value) name = value
#define GET(name) name
#define GET_AT(function, name, place) function(name, place)
#endif
