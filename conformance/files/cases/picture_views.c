/* Each view is written as a case file would be, so that the texture is read by the same rules. */
#include "conformance/files/cases/picture_views.h"

#include "reference/stages/units.h"
#include "util/common.h"

#include <string.h>

#define SIDE 128

typedef enum layout { MAGNIFIED, MINIFIED, FLOOR, WHOLE } layout;

static const struct view {
    const char *name;
    layout layout;
    const char *filter, *mip;
    int anisotropy;
    const char *blend;
} VIEWS[TX_PICTURE_VIEWS] = {{"magnified", MAGNIFIED, "linear", "linear", 1, "none"},
                             {"minified", MINIFIED, "linear", "linear", 1, "none"},
                             {"floor.nearest", FLOOR, "nearest", "nearest", 1, "none"},
                             {"floor.bilinear", FLOOR, "linear", "nearest", 1, "none"},
                             {"floor.trilinear", FLOOR, "linear", "linear", 1, "none"},
                             {"floor.anisotropic", FLOOR, "linear", "linear", 16, "none"},
                             {"blended", WHOLE, "linear", "linear", 1, "straight_over"}};

bool tx_names_picture(const char *const path)
{
    static const char *const ENDINGS[] = {
        ".png", ".exr", ".ppm", ".pgm",  ".pfm",  ".npy", ".ktx", ".ktx2", ".dds",  ".jpg",  ".jpeg",
        ".gif", ".bmp", ".tif", ".tiff", ".webp", ".tga", ".hdr", ".psd",  ".avif", ".heic", ".basis"};
    for (size_t i = 0; i < TX_COUNT(ENDINGS); i++)
        if (tx_path_ends_with(path, ENDINGS[i]))
            return true;
    return false;
}

/* Where a corner of the target is in the texture, in periods. The numbers are not round, so that few pixels
 * fall on a texel's edge, where devices may legally differ by a whole texel. */
static void place_corner(const layout how, const int32_t size[3], const double x, const double y,
                         double at[2])
{
    const double texels = how == MAGNIFIED ? 11.3 : how == MINIFIED ? 2.7 * SIDE : 0.9 * SIDE;
    /* The floor reaches 12 times as far as its near edge, and is seen at a low angle. */
    const double along[2] = {how == FLOOR ? x * (y < 0 ? 12 : 1) : 0.94 * x + 0.34 * y,
                             how == FLOOR ? (y < 0 ? -47 : 1) : 0.94 * y - 0.34 * x};
    for (int i = 0; i < 2; i++)
        at[i] = how == WHOLE ? 0.5 + 0.49 * (i ? y : x) : 0.51 + along[i] * texels / 2 / size[i];
}

static json_t *vertex_json(const struct view *const view, const tx_texture *const texture, const double x,
                           const double y)
{
    const double w = view->layout == FLOOR && y < 0 ? 12 : 1,
                 alpha = view->layout == WHOLE ? 0.7 + 0.3 * x : 1;
    double at[2];
    place_corner(view->layout, texture->levels[0].size, x, y, at);
    json_t *const coord =
        tx_texture_is_cube(texture->type)
            ? json_pack("[f, f, f]", 2 * at[0] - 1, 1 - 2 * at[1], 1.0)
            : json_pack("[f, f, f]", at[0], at[1], texture->type == TX_TEXTURE_3D ? 0.43 : 0.0);
    return json_pack("{s:[f, f, f, f], s:o, s:[i, i, i, f]}", "position", x * w, y * w, w / 2, w, "coord",
                     coord, "color", 1, 1, 1, alpha);
}

/* One in which a difference of the texture's own size shows. */
static const char *target_for(const tx_format format)
{
    if (tx_format_describe(format)->encoding == TX_ENCODING_SRGB)
        return "srgb8_a8";
    return tx_format_is_float(format) || tx_format_lowest(format, 0) < 0 ? "rgba16f" : "rgba8";
}

static json_t *view_json(const struct view *const view, const char *const file,
                         const tx_texture *const texture)
{
    static const double CORNERS[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    json_t *const vertices = json_array(), *const source = json_pack("{s:s}", "file", file);
    for (size_t i = 0; i < TX_COUNT(CORNERS); i++)
        json_array_append_new(vertices, vertex_json(view, texture, CORNERS[i][0], CORNERS[i][1]));
    if (texture->level_count == 1 && tx_texture_check_has_mean(texture, NULL) == TX_OK)
        json_object_set_new(source, "mipmaps", json_string("box"));
    const int stem = tx_imin((int32_t)(strrchr(file, '.') - file), TX_NAME_SIZE / 2);
    return json_pack(
        "{s:i, s:o?, s:{s:[i, i], s:s, s:[f, f, f, f]}, s:[{s:o, s:{s:s, s:s, s:s, s:i}, s:s, s:o}]}",
        "format", TX_CASE_FORMAT_VERSION, "name", json_sprintf("%.*s.%s", stem, file, view->name), "target",
        "size", SIDE, SIDE, "format", target_for(texture->format), "clear", 0.2, 0.4, 0.6, 1.0, "draws",
        "texture", source, "sampler", "mag", view->filter, "min", view->filter, "mip", view->mip,
        "max_anisotropy", view->anisotropy, "blend", view->blend, "vertices", vertices);
}

/* It takes the JSON. */
static tx_status read_json(const char *const path, json_t *const json, const tx_case_options *const options,
                           tx_case *const out, tx_error *const error)
{
    const tx_status status = json ? tx_case_from_json(path, json, options, out, error)
                                  : TX_FAIL(error, TX_INVALID, "%s: its name is not UTF-8; rename it", path);
    json_decref(json);
    return status;
}

static tx_status read_views(const char *const path, const tx_texture *const texture,
                            const tx_case_options *const options, tx_case *const out, tx_error *const error)
{
    if (tx_format_is_integer(texture->format) || tx_format_describe(texture->format)->depth ||
        tx_texture_axes(texture->type) == 1 || texture->type == TX_TEXTURE_CUBE_ARRAY)
        return TX_FAIL(
            error, TX_INVALID,
            "%s: there are no standard views of integers, depths, 1D textures or cube arrays; name it in a "
            "case file of lookups",
            path);
    /* Whatever there is to say of the file has been said. */
    tx_case_options quiet = *options;
    quiet.warner = (tx_warner){0};
    for (size_t i = 0; i < TX_PICTURE_VIEWS; i++)
        TX_TRY(read_json(path, view_json(&VIEWS[i], tx_path_name(path), texture), &quiet, &out[i], error));
    return TX_OK;
}

tx_status tx_picture_views_read(const char *const path, const tx_case_options *const options,
                                tx_case out[TX_PICTURE_VIEWS], tx_error *const error)
{
    tx_case alone = {0};
    memset(out, 0, TX_PICTURE_VIEWS * sizeof *out);
    tx_status status =
        read_json(path,
                  json_pack("{s:i, s:{s:s}, s:s, s:[{}]}", "format", TX_CASE_FORMAT_VERSION, "texture",
                            "file", tx_path_name(path), "operation", "query_size", "lookups"),
                  options, &alone, error);
    if (status == TX_OK)
        status = read_views(path, alone.map.texture, options, out, error);
    tx_case_destroy(&alone);
    for (size_t i = 0; i < TX_PICTURE_VIEWS && status != TX_OK; i++)
        tx_case_destroy(&out[i]);
    return status;
}
