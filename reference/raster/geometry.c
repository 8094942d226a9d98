#include "reference/math/elementary.h"
#include "reference/math/fp_env.h"

#include <texact/geometry.h>

static tx_matrix pin_matrix(tx_matrix matrix)
{
    for (int i = 0; i < 16; i++)
        matrix.m[i / 4][i % 4] = tx_fp_pin(matrix.m[i / 4][i % 4]);
    return matrix;
}

static tx_quaternion pin_quaternion(const tx_quaternion q)
{
    return (tx_quaternion){tx_fp_pin(q.x), tx_fp_pin(q.y), tx_fp_pin(q.z), tx_fp_pin(q.w)};
}

static double dot4(const tx_quaternion a, const tx_quaternion b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}

static tx_quaternion mix(const tx_quaternion a, const double a_weight, const tx_quaternion b,
                         const double b_weight)
{
    return (tx_quaternion){a.x * a_weight + b.x * b_weight, a.y * a_weight + b.y * b_weight,
                           a.z * a_weight + b.z * b_weight, a.w * a_weight + b.w * b_weight};
}

static tx_quaternion unit(const tx_quaternion q)
{
    return mix(q, 1 / sqrt(dot4(q, q)), q, 0);
}

/* The rotation b followed by a. On vectors (w = 0) its x, y and z are the cross product. */
static tx_quaternion product(const tx_quaternion a, const tx_quaternion b)
{
    return (tx_quaternion){
        a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y, a.w * b.y + a.y * b.w + a.z * b.x - a.x * b.z,
        a.w * b.z + a.z * b.w + a.x * b.y - a.y * b.x, a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z};
}

static tx_quaternion vector(const double v[3])
{
    return (tx_quaternion){v[0], v[1], v[2], 0};
}

static tx_quaternion unit_cross(const tx_quaternion a, const tx_quaternion b)
{
    tx_quaternion cross = product(a, b);
    cross.w = 0;
    return unit(cross);
}

tx_matrix tx_matrix_identity(void)
{
    return (tx_matrix){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
}

tx_matrix tx_matrix_multiply(const tx_matrix *const left, const tx_matrix *const right)
{
    TX_DEFAULT_FP_ENV;
    tx_matrix result = {{{0}}};
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            for (int k = 0; k < 4; k++)
                result.m[row][column] += left->m[row][k] * right->m[k][column];
    return pin_matrix(result);
}

tx_matrix tx_matrix_compose(const double translation[3], const tx_quaternion rotation, const double scale[3])
{
    TX_DEFAULT_FP_ENV;
    const tx_quaternion q = pin_quaternion(rotation);
    const double s = 2 / dot4(q, q);
    tx_matrix result = {{{1 - s * (q.y * q.y + q.z * q.z), s * (q.x * q.y - q.z * q.w),
                          s * (q.x * q.z + q.y * q.w), translation[0]},
                         {s * (q.x * q.y + q.z * q.w), 1 - s * (q.x * q.x + q.z * q.z),
                          s * (q.y * q.z - q.x * q.w), translation[1]},
                         {s * (q.x * q.z - q.y * q.w), s * (q.y * q.z + q.x * q.w),
                          1 - s * (q.x * q.x + q.y * q.y), translation[2]},
                         {0, 0, 0, 1}}};
    for (int i = 0; i < 9; i++)
        result.m[i / 3][i % 3] *= scale[i % 3];
    return pin_matrix(result);
}

tx_matrix tx_matrix_perspective(const double fov_y, const double aspect, const double near_plane,
                                const double far_plane)
{
    TX_DEFAULT_FP_ENV;
    const double half = tx_fp_pin(fov_y) / 2, focal = tx_cos(half) / tx_sin(half);
    const double depth = far_plane / (tx_fp_pin(near_plane) - far_plane);
    return pin_matrix((tx_matrix){
        {{focal / aspect, 0, 0, 0}, {0, -focal, 0, 0}, {0, 0, depth, depth * near_plane}, {0, 0, -1, 0}}});
}

tx_matrix tx_matrix_orthographic(const double box[6])
{
    TX_DEFAULT_FP_ENV;
    const double width = box[1] - box[0], height = box[3] - box[2], depth = box[5] - box[4];
    return pin_matrix((tx_matrix){{{2 / width, 0, 0, -(box[0] + box[1]) / width},
                                   {0, -2 / height, 0, (box[2] + box[3]) / height},
                                   {0, 0, -1 / depth, -box[4] / depth},
                                   {0, 0, 0, 1}}});
}

tx_matrix tx_matrix_look_at(const double eye[3], const double centre[3], const double up[3])
{
    TX_DEFAULT_FP_ENV;
    tx_quaternion axes[3];
    axes[2] = unit(mix(vector(eye), 1, vector(centre), -1));
    axes[0] = unit_cross(vector(up), axes[2]);
    axes[1] = unit_cross(axes[2], axes[0]);
    tx_matrix result = tx_matrix_identity();
    for (int row = 0; row < 3; row++) {
        result.m[row][0] = axes[row].x;
        result.m[row][1] = axes[row].y;
        result.m[row][2] = axes[row].z;
        result.m[row][3] = -dot4(axes[row], vector(eye));
    }
    return pin_matrix(result);
}

tx_quaternion tx_quaternion_from_axis_angle(const double axis[3], const double angle)
{
    TX_DEFAULT_FP_ENV;
    const double half = tx_fp_pin(angle) / 2;
    return pin_quaternion(mix(unit(vector(axis)), tx_sin(half), (tx_quaternion){0, 0, 0, 1}, tx_cos(half)));
}

tx_quaternion tx_quaternion_from_euler(const double angles[3])
{
    TX_DEFAULT_FP_ENV;
    tx_quaternion result = {0, 0, 0, 1};
    for (int i = 0; i < 3; i++)
        result = product(tx_quaternion_from_axis_angle((const double[3]){i == 0, i == 1, i == 2}, angles[i]),
                         result);
    return pin_quaternion(result);
}

tx_quaternion tx_quaternion_slerp(const tx_quaternion from, const tx_quaternion to, const double t)
{
    TX_DEFAULT_FP_ENV;
    const tx_quaternion a = unit(pin_quaternion(from)), b = unit(pin_quaternion(to));
    const double share = tx_fp_pin(t), side = dot4(a, b) < 0 ? -1 : 1;
    /* Half the angle comes from the chord and its complement, which stays accurate when the ends nearly meet.
     */
    const tx_quaternion chord = mix(a, 1, b, -side), bisector = mix(a, 1, b, side);
    const double angle = 2 * tx_atan2(sqrt(dot4(chord, chord)), sqrt(dot4(bisector, bisector)));
    if (angle == 0)
        return pin_quaternion(a);
    return pin_quaternion(unit(mix(a, tx_sin((1 - share) * angle), b, side * tx_sin(share * angle))));
}

static void apply(const tx_matrix *const matrix, const float position[4], double out[4])
{
    for (int row = 0; row < 4; row++) {
        out[row] = 0;
        for (int k = 0; k < 4; k++)
            out[row] += matrix->m[row][k] * position[k];
    }
}

void tx_vertices_transform(tx_vertex *const vertices, const size_t count, const tx_matrix *const matrix)
{
    TX_DEFAULT_FP_ENV;
    for (size_t i = 0; i < count; i++) {
        double p[4];
        apply(matrix, vertices[i].position, p);
        for (int k = 0; k < 4; k++)
            vertices[i].position[k] = tx_round_float(p[k]);
    }
}

void tx_vertices_generate_coords(tx_vertex *const vertices, const size_t count, const tx_texgen mode,
                                 const tx_matrix *const matrix)
{
    TX_DEFAULT_FP_ENV;
    double first_s = 0;
    for (size_t i = 0; i < count; i++) {
        double p[4];
        apply(matrix, vertices[i].position, p);
        if (mode != TX_TEXGEN_PLANAR) {
            const double s = 0.5 + tx_atan2(p[0], p[2]) / 360;
            if (i % 3 == 0)
                first_s = s;
            if (mode == TX_TEXGEN_SPHERICAL)
                p[1] = tx_atan2(sqrt(p[0] * p[0] + p[2] * p[2]), p[1]) / 180;
            p[0] = s - rint(s - first_s);
            p[2] = 0;
            p[3] = 1;
        }
        for (int k = 0; k < 4; k++)
            vertices[i].coord[k] = tx_round_float(p[k]);
    }
}
