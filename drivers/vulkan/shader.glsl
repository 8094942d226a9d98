#version 450
#extension GL_GOOGLE_include_directive : require
// Vulkan's preamble to the shared shaders. The build compiles it for each PROGRAM and texture TYPE, and with
// CAN_RIP: some drivers take long over the rip-map's code even when specialisation removes it.

precision highp float;
precision highp int;

#define COVER 0
#define LOOKUP_FRAGMENT 1
#define LOOKUP_COMPUTE 2
#define SCENE_VERTEX 3
#define SCENE_FRAGMENT 4

#define FRAGMENT (PROGRAM == LOOKUP_FRAGMENT || PROGRAM == SCENE_FRAGMENT)
#define BINDING(n) layout(binding = n)
#define VERTEX_INDEX gl_VertexIndex
#define CAN_GATHER 2
#define CAN_QUERY 1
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

layout(push_constant) uniform Params { vec4 params[3]; };

// A qualifier cannot be specialised, so each varying exists in all three kinds.
#if PROGRAM == SCENE_VERTEX
#define WAY out
#else
#define WAY in
#endif
#define VARYING(n, name) \
    layout(location = 3 * n) smooth WAY vec4 name##_smooth; \
    layout(location = 3 * n + 1) noperspective WAY vec4 name##_linear; \
    layout(location = 3 * n + 2) flat WAY vec4 name##_flat;
#define PUT(name, value) name##_smooth = name##_linear = name##_flat = value
#define GET(name) (INTERPOLATION == 0 ? name##_smooth : INTERPOLATION == 1 ? name##_linear : name##_flat)
#if PROGRAM >= SCENE_VERTEX
VARYING(0, color)
VARYING(1, coord)
VARYING(2, coord2)
#endif

#if PROGRAM == COVER
#include "../shaders/cover.glsl"
#elif PROGRAM == SCENE_VERTEX
#include "../shaders/scene_vertex.glsl"
#elif PROGRAM == SCENE_FRAGMENT
#include "../shaders/read.glsl"
#include "../shaders/scene_fragment.glsl"
#else
#include "../shaders/read.glsl"
#include "../shaders/lookup.glsl"
#endif
