// GL's preamble to the shared shaders. The adapter puts the version, extensions and constants before it.
precision highp float;
precision highp int;

#define BINDING(n)
#define VERTEX_INDEX gl_VertexID
#define CAN_RIP RIP

#define RELAYED

#if SEPARATE_STAGES && VERTEX && !defined(GL_ES)
out gl_PerVertex { vec4 gl_Position; };
#endif

// What holds a lookup's result.
#if AS_BITS
#define RESULT uvec4
#define AS_RESULT floatBitsToUint
#else
#define RESULT vec4
#define AS_RESULT
#endif

uniform vec4 params[6];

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
#if SHAPE == 5
#define VECTOR mediump vec4
#else
#define VECTOR vec4
#endif
#if LOCATION == 1
KIND centroid WAY VECTOR color;
#elif LOCATION == 2
KIND sample WAY VECTOR color;
#else
KIND WAY VECTOR color;
#endif
#if SHAPE == 1
flat WAY float corner;
#endif
KIND WAY VECTOR coord;
KIND WAY VECTOR coord2;
#define PUT(name, value) name = value
#define GET(name) name
#define GET_AT(function, name, place) function(name, place)
#endif
