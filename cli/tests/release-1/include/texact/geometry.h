/* Host-side transforms, with the same bits on every machine. Angles are in degrees. All are thread-safe. */
#ifndef TEXACT_GEOMETRY_H
#define TEXACT_GEOMETRY_H

#include <texact/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

/* m[row][column], acting on column vectors. Eye space has y up and looks along -z. */
typedef struct tx_matrix {
    double m[4][4];
} tx_matrix;

typedef struct tx_quaternion {
    double x, y, z, w;
} tx_quaternion;

tx_matrix tx_matrix_identity(void);
tx_matrix tx_matrix_multiply(const tx_matrix *left, const tx_matrix *right);

/* Scales, then rotates, then translates. The rotation need not have unit length, but must not be zero. */
tx_matrix tx_matrix_compose(const double translation[3], tx_quaternion rotation, const double scale[3]);

/* Both map eye space to clip space with up at row 0, the near plane at z = 0 and the far one at z = w. */
tx_matrix tx_matrix_perspective(double fov_y, double aspect, double near_plane, double far_plane);

/* `box` is left, right, bottom, top, near, far. */
tx_matrix tx_matrix_orthographic(const double box[6]);

/* The view from `eye` towards `centre`. `up` must not lie along that line. */
tx_matrix tx_matrix_look_at(const double eye[3], const double centre[3], const double up[3]);

/* Right-handed. The axis need not have unit length, but must not be zero. */
tx_quaternion tx_quaternion_from_axis_angle(const double axis[3], double angle);

/* Rotates about the fixed x axis, then y, then z. */
tx_quaternion tx_quaternion_from_euler(const double angles[3]);

/* Turns at constant speed along the shorter arc, from `from` at t = 0 to `to` at t = 1. */
tx_quaternion tx_quaternion_slerp(tx_quaternion from, tx_quaternion to, double t);

/* Replaces each position by matrix * position, rounded to binary32. */
void tx_vertices_transform(tx_vertex *vertices, size_t count, const tx_matrix *matrix);

typedef enum tx_texgen {
    TX_TEXGEN_PLANAR,      /* (s, t, r, q) = p; with a perspective matrix, a projector */
    TX_TEXGEN_CYLINDRICAL, /* s = 1/2 + atan2(p.x, p.z) / 360, t = p.y */
    TX_TEXGEN_SPHERICAL,   /* s likewise, t = the angle from +y, over 180 */
} tx_texgen;

/* Sets each coord from p = matrix * position. A triangle that spans the seam in s is unwrapped, so that
 * it interpolates the short way round. */
void tx_vertices_generate_coords(tx_vertex *vertices, size_t count, tx_texgen mode, const tx_matrix *matrix);

#ifdef __cplusplus
}
#endif

#endif
