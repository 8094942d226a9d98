/* A draw's "model", "view", "projection" and "texgen", applied as they are read. */
#include "conformance/case/names.h"
#include "conformance/files/cases/case_file.h"
#include "util/common.h"

/* Leaves `out` alone if the key is absent. */
static void get_doubles(const tx_node *const object, const char *const key, const size_t count,
                        double *const out)
{
    float values[16];
    const size_t read = tx_get_floats(object, key, count, count, values);
    for (size_t i = 0; i < read; i++)
        out[i] = values[i];
}

static tx_quaternion read_rotation(const tx_node *const node)
{
    static const char *const KEYS[] = {"euler", "axis", "angle", "quaternion", "from", "to", "t", NULL};
    double numbers[4] = {0, 0, 0, 1};
    if (!tx_node_is_object(node, KEYS))
        return (tx_quaternion){0, 0, 0, 1};
    const size_t keys = json_object_size(node->value);
    if (keys == 3 && tx_node_key(node, "t").value) {
        const tx_node from = tx_node_required(node, "from"), to = tx_node_required(node, "to");
        const tx_quaternion start = read_rotation(&from), end = read_rotation(&to);
        return tx_quaternion_slerp(start, end, tx_get_float(node, "t", 0));
    }
    if (keys == 1 && tx_node_key(node, "euler").value) {
        get_doubles(node, "euler", 3, numbers);
        return tx_quaternion_from_euler(numbers);
    }
    const bool by_axis = keys == 2 && tx_node_key(node, "axis").value && tx_node_key(node, "angle").value;
    if (!by_axis && (keys != 1 || !tx_node_key(node, "quaternion").value))
        tx_node_fail(node,
                     "give \"euler\"; \"axis\" and \"angle\"; \"quaternion\"; or \"from\", \"to\" and \"t\"");
    get_doubles(node, by_axis ? "axis" : "quaternion", by_axis ? 3 : 4, numbers);
    if (numbers[0] == 0 && numbers[1] == 0 && numbers[2] == 0 && (by_axis || numbers[3] == 0))
        tx_node_fail(node, "the axis or quaternion must not be zero");
    if (by_axis)
        return tx_quaternion_from_axis_angle(numbers, tx_get_float(node, "angle", 0));
    return (tx_quaternion){numbers[0], numbers[1], numbers[2], numbers[3]};
}

static tx_matrix read_perspective(const tx_node *const node)
{
    static const char *const KEYS[] = {"fov_y", "aspect", "near", "far", NULL};
    tx_node_is_object(node, KEYS);
    const double fov_y = tx_get_float(node, "fov_y", 60), aspect = tx_get_float(node, "aspect", 1);
    const double near_plane = tx_get_float(node, "near", 0.1f), far_plane = tx_get_float(node, "far", 100);
    if (!(fov_y > 0 && fov_y < 180 && aspect > 0 && near_plane > 0 && far_plane > near_plane))
        tx_node_fail(node, "needs 0 < fov_y < 180, aspect > 0 and 0 < near < far");
    return tx_matrix_perspective(fov_y, aspect, near_plane, far_plane);
}

static tx_matrix read_look_at(const tx_node *const node)
{
    static const char *const KEYS[] = {"eye", "center", "up", NULL};
    double eye[3] = {0, 0, 1}, centre[3] = {0}, up[3] = {0, 1, 0};
    tx_node_is_object(node, KEYS);
    get_doubles(node, "eye", 3, eye);
    get_doubles(node, "center", 3, centre);
    get_doubles(node, "up", 3, up);
    return tx_matrix_look_at(eye, centre, up);
}

static tx_matrix read_step(const tx_node *const node)
{
    static const char *const KEYS[] = {"matrix",    "perspective", "orthographic", "look_at",
                                       "translate", "rotate",      "scale",        NULL};
    if (!tx_node_is_object(node, KEYS))
        return tx_matrix_identity();
    double numbers[16] = {0};
    for (int i = 0; i < 4; i++) {
        const tx_node whole = tx_node_key(node, KEYS[i]);
        if (!whole.value)
            continue;
        if (json_object_size(node->value) > 1)
            tx_node_fail(node, "\"%s\" stands alone; to combine steps, put them in a list", KEYS[i]);
        if (i == 1)
            return read_perspective(&whole);
        if (i == 3)
            return read_look_at(&whole);
        get_doubles(node, KEYS[i], i == 0 ? 16 : 6, numbers);
        if (i == 2)
            return tx_matrix_orthographic(numbers);
        tx_matrix matrix;
        for (int k = 0; k < 16; k++)
            matrix.m[k / 4][k % 4] = numbers[k];
        return matrix;
    }
    double scale[3] = {1, 1, 1};
    get_doubles(node, "translate", 3, numbers);
    get_doubles(node, "scale", 3, scale);
    const tx_node rotate = tx_node_key(node, "rotate");
    return tx_matrix_compose(numbers, read_rotation(&rotate), scale);
}

/* Follows `matrix` with one step, or with a list of steps in order. */
static void append_transform(const tx_node *const holder, const char *const key, tx_matrix *const matrix)
{
    const tx_node node = tx_node_key(holder, key);
    const bool list = json_is_array(node.value);
    for (size_t i = 0; i < (list ? json_array_size(node.value) : 1); i++) {
        const tx_node item = list ? tx_node_item(&node, i) : node;
        const tx_matrix step = read_step(&item);
        for (int k = 0; k < 16; k++)
            if (!isfinite(step.m[k / 4][k % 4]))
                tx_node_fail(
                    &item,
                    "gives no finite matrix; look for an empty range, or an up along the line of sight");
        *matrix = tx_matrix_multiply(&step, matrix);
    }
}

void tx_read_transforms(const tx_node *const draw, tx_vertex *const vertices, const size_t count)
{
    static const char *const TEXGEN_KEYS[] = {"mode", "transform", NULL};
    static const char *const CHAIN[] = {"model", "view", "projection"};
    const tx_node texgen = tx_node_key(draw, "texgen");
    tx_matrix matrix = tx_matrix_identity();
    if (tx_node_is_object(&texgen, TEXGEN_KEYS)) {
        append_transform(&texgen, "transform", &matrix);
        tx_vertices_generate_coords(vertices, count,
                                    tx_get_name(&texgen, "mode", tx_texgen_names, TX_TEXGEN_PLANAR), &matrix);
    }
    matrix = tx_matrix_identity();
    bool transformed = false;
    for (size_t i = 0; i < TX_COUNT(CHAIN); i++) {
        transformed = transformed || tx_node_key(draw, CHAIN[i]).value;
        append_transform(draw, CHAIN[i], &matrix);
    }
    if (transformed)
        tx_vertices_transform(vertices, count, &matrix);
}
