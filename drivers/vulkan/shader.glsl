#version 450
#extension GL_GOOGLE_include_directive : require
// Vulkan's preamble to the shared shaders. The build compiles it for each PROGRAM, and for each value of what
// cannot be specialised: TYPE, SAMPLED, LOCATION, DUAL_SOURCE and SHAPE. So too for CAN_RIP, since some drivers
// take long over the rip-map's code even when specialisation removes it.

precision highp float;
precision highp int;

#define COVER 0
#define RELAY 1
#define FILL 2
#define LOOKUP_FRAGMENT 3
#define LOOKUP_COMPUTE 4
#define LOOKUP_VERTEX 5
#define FEED 6
#define STORE 7
#define SCENE_VERTEX 8
#define SCENE_FRAGMENT 9
#define SCENE (PROGRAM >= SCENE_VERTEX)
#define FRAGMENT (PROGRAM == LOOKUP_FRAGMENT || PROGRAM == SCENE_FRAGMENT)
#define VERTEX (PROGRAM == LOOKUP_VERTEX)

#define BINDING(n) layout(binding = n)
#define STORED layout(binding = 2)
#define RELAYED layout(location = 0)
#define VERTEX_INDEX gl_VertexIndex
#define RESULT vec4
#define AS_RESULT
#define SEPARATE_STAGES 0
#define CAN_GATHER 2
#define CAN_QUERY 1
#define CAN_COUNT_LEVELS 1
#define CAN_CHOOSE_DERIVATIVES 1

layout(constant_id = 0) const int OPERATION = 0;
layout(constant_id = 1) const int HAS_LOD = 0;
layout(constant_id = 2) const int HAS_GRADIENTS = 0;
layout(constant_id = 3) const int IMPLICIT = 0;
layout(constant_id = 4) const int BIASED = 0;
layout(constant_id = 5) const int OFFSET_X = 0;
layout(constant_id = 6) const int OFFSET_Y = 0;
layout(constant_id = 7) const int OFFSET_Z = 0;
layout(constant_id = 8) const int COMPONENT = 0;
layout(constant_id = 9) const int RIP = 0;
layout(constant_id = 10) const int MAPS = 1;
layout(constant_id = 11) const int TEXTURED = 0;
layout(constant_id = 12) const int TEXTURED2 = 0;
layout(constant_id = 13) const int INTERPOLATION = 0;
layout(constant_id = 14) const int OUTPUT = 0;
layout(constant_id = 15) const int DERIVATIVES = 0;
layout(constant_id = 16) const int ALPHA = 0;
layout(constant_id = 17) const int PROJECTIVE = 0;
layout(constant_id = 22) const int GATHER_X = 0;
layout(constant_id = 23) const int GATHER_Y = 0;
layout(constant_id = 24) const int UNUSED = 0;
layout(constant_id = 25) const int CONTROL_FLOW = 0;
layout(constant_id = 26) const int COORDINATES = 0;
layout(constant_id = 27) const int CONSTANT_X = 0;
layout(constant_id = 28) const int CONSTANT_Y = 0;
layout(constant_id = 29) const int CONSTANT_Z = 0;
layout(constant_id = 30) const int SLOT = 0;
layout(constant_id = 31) const int OTHER_TEXTURES = 0;

layout(push_constant) uniform Params { vec4 params[6]; };

// A qualifier cannot be specialised, so each varying exists in all three kinds.
#if PROGRAM == SCENE_VERTEX
#define WAY out
#else
#define WAY in
#endif
#if SHAPE == 5
#define VECTOR mediump vec4
#else
#define VECTOR vec4
#endif
#define VARYING(n, way, name) \
    layout(location = 3 * n) smooth way VECTOR name##_smooth; \
    layout(location = 3 * n + 1) noperspective way VECTOR name##_linear; \
    layout(location = 3 * n + 2) flat WAY VECTOR name##_flat;
#define PUT(name, value) name##_smooth = name##_linear = name##_flat = value
#define GET(name) (INTERPOLATION == 0 ? name##_smooth : INTERPOLATION == 1 ? name##_linear : name##_flat)
#define GET_AT(function, name, place) \
    (INTERPOLATION == 0 ? function(name##_smooth, place) : INTERPOLATION == 1 ? function(name##_linear, place) : name##_flat)

#if SCENE
#if LOCATION == 1
VARYING(0, centroid WAY, color)
#elif LOCATION == 2
VARYING(0, sample WAY, color)
#else
VARYING(0, WAY, color)
#endif
VARYING(1, WAY, coord)
VARYING(2, WAY, coord2)
#if SHAPE == 1
layout(location = 9) flat WAY float corner;
#endif
#endif

#if PROGRAM == COVER
#include "../shaders/cover.glsl"
#elif PROGRAM == RELAY
#include "../shaders/relay.glsl"
#elif PROGRAM == FILL
#include "../shaders/fill.glsl"
#elif PROGRAM == FEED
#include "../shaders/feed.glsl"
#elif PROGRAM == STORE
#include "../shaders/store.glsl"
#elif PROGRAM == SCENE_VERTEX
#include "../shaders/scene_vertex.glsl"
#elif PROGRAM == SCENE_FRAGMENT
#include "../shaders/read.glsl"
#include "../shaders/scene_fragment.glsl"
#else
#include "../shaders/read.glsl"
#include "../shaders/lookup.glsl"
#include "../shaders/shape.glsl"
#include "../shaders/lookup_main.glsl"
#endif
