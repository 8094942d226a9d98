/* The ways to a case's pixels that leave them as they are: which a case may take, and what they amount to. */
#ifndef TX_PATHS_H
#define TX_PATHS_H

#include <texact/feature.h>

#define TX_MAX_MARGIN 16
#define TX_MAX_FIRST_LAYER 64

/* The features that choose only a way, and so give the envelope nothing new to know. */
#define TX_NEUTRAL_FEATURES ((uint64_t)TX_FEATURE_UPLOAD_PATHS | TX_FEATURE_VIEWS | TX_FEATURE_SHADER_PATHS)
#define TX_PATH_FEATURES (TX_NEUTRAL_FEATURES | TX_FEATURE_MORE_FILLS | TX_FEATURE_MEDIUMP)

static inline bool tx_texture_is_view(const tx_texture *const texture)
{
    return texture->path.image_format || texture->path.first_layer;
}

static inline bool tx_path_shapes_upload(const tx_texel_path *const path)
{
    return path->rectangles || path->through_buffer || path->margin || path->row_alignment;
}

/* Whether the device turns the texels into numbers and back on their way in. */
static inline bool tx_fill_converts(const tx_texture *const texture)
{
    return texture->fill >= TX_FILLED_BY_RENDERING && !tx_format_is_integer(texture->format);
}

/* The format of the image under a view, or TX_FORMAT_COUNT if there is none such. */
tx_format tx_image_format_of(const tx_texture *texture);

/* Whether anything but the plainest shader is asked for. */
bool tx_shader_path_is_shaped(const tx_shader_path *path);

/* Whether the fill and the path suit the texture's type and format. It reads no texel. */
tx_status tx_validate_texel_path(const tx_texture *texture, tx_error *error);

/* For a case that is otherwise valid. */
tx_status tx_case_validate_paths(const tx_case *test, tx_error *error);

#endif
