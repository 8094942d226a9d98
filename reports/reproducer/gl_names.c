#include "conformance/case/format_ids.h"
#include "reports/reproducer/gl.h"
#include "util/text/text.h"

static const struct {
    uint32_t number;
    const char *name;
} NAMES[] = {
    {0x1400, "GL_BYTE"},
    {0x1401, "GL_UNSIGNED_BYTE"},
    {0x1402, "GL_SHORT"},
    {0x1403, "GL_UNSIGNED_SHORT"},
    {0x1404, "GL_INT"},
    {0x1405, "GL_UNSIGNED_INT"},
    {0x1406, "GL_FLOAT"},
    {0x140b, "GL_HALF_FLOAT"},
    {0x8033, "GL_UNSIGNED_SHORT_4_4_4_4"},
    {0x8034, "GL_UNSIGNED_SHORT_5_5_5_1"},
    {0x8363, "GL_UNSIGNED_SHORT_5_6_5"},
    {0x8364, "GL_UNSIGNED_SHORT_5_6_5_REV"},
    {0x8365, "GL_UNSIGNED_SHORT_4_4_4_4_REV"},
    {0x8366, "GL_UNSIGNED_SHORT_1_5_5_5_REV"},
    {0x8367, "GL_UNSIGNED_INT_8_8_8_8_REV"},
    {0x8368, "GL_UNSIGNED_INT_2_10_10_10_REV"},
    {0x8c3b, "GL_UNSIGNED_INT_10F_11F_11F_REV"},
    {0x8c3e, "GL_UNSIGNED_INT_5_9_9_9_REV"},
    {0x1902, "GL_DEPTH_COMPONENT"},
    {0x1903, "GL_RED"},
    {0x1907, "GL_RGB"},
    {0x1908, "GL_RGBA"},
    {0x80e0, "GL_BGR"},
    {0x80e1, "GL_BGRA"},
    {0x8227, "GL_RG"},
    {0x8228, "GL_RG_INTEGER"},
    {0x8d94, "GL_RED_INTEGER"},
    {0x8d98, "GL_RGB_INTEGER"},
    {0x8d99, "GL_RGBA_INTEGER"},
    {0x8d9b, "GL_BGRA_INTEGER"},
    {0x8056, "GL_RGBA4"},
    {0x8057, "GL_RGB5_A1"},
    {0x8059, "GL_RGB10_A2"},
    {0x81a5, "GL_DEPTH_COMPONENT16"},
    {0x81a6, "GL_DEPTH_COMPONENT24"},
    {0x8c3a, "GL_R11F_G11F_B10F"},
    {0x8c3d, "GL_RGB9_E5"},
    {0x8c41, "GL_SRGB8"},
    {0x8c43, "GL_SRGB8_ALPHA8"},
    {0x8cac, "GL_DEPTH_COMPONENT32F"},
    {0x8d62, "GL_RGB565"},
    {0x8fbd, "GL_SR8_EXT"},
    {0x8fbe, "GL_SRG8_EXT"},
    {0x906f, "GL_RGB10_A2UI"},
    {0x83f0, "GL_COMPRESSED_RGB_S3TC_DXT1_EXT"},
    {0x83f1, "GL_COMPRESSED_RGBA_S3TC_DXT1_EXT"},
    {0x83f2, "GL_COMPRESSED_RGBA_S3TC_DXT3_EXT"},
    {0x83f3, "GL_COMPRESSED_RGBA_S3TC_DXT5_EXT"},
    {0x8c4c, "GL_COMPRESSED_SRGB_S3TC_DXT1_EXT"},
    {0x8c4d, "GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT"},
    {0x8c4e, "GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT"},
    {0x8c4f, "GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT"},
    {0x8dbb, "GL_COMPRESSED_RED_RGTC1"},
    {0x8dbc, "GL_COMPRESSED_SIGNED_RED_RGTC1"},
    {0x8dbd, "GL_COMPRESSED_RED_GREEN_RGTC2_EXT"},
    {0x8dbe, "GL_COMPRESSED_SIGNED_RED_GREEN_RGTC2_EXT"},
    {0x8e8c, "GL_COMPRESSED_RGBA_BPTC_UNORM"},
    {0x8e8d, "GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM"},
    {0x8e8e, "GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT"},
    {0x8e8f, "GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT"},
    {0x9270, "GL_COMPRESSED_R11_EAC"},
    {0x9271, "GL_COMPRESSED_SIGNED_R11_EAC"},
    {0x9272, "GL_COMPRESSED_RG11_EAC"},
    {0x9273, "GL_COMPRESSED_SIGNED_RG11_EAC"},
    {0x9274, "GL_COMPRESSED_RGB8_ETC2"},
    {0x9275, "GL_COMPRESSED_SRGB8_ETC2"},
    {0x9276, "GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2"},
    {0x9277, "GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2"},
    {0x9278, "GL_COMPRESSED_RGBA8_ETC2_EAC"},
    {0x9279, "GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC"},
};

static const char *name_of(const uint32_t number)
{
    for (size_t i = 0; i < TX_COUNT(NAMES); i++)
        if (NAMES[i].number == number)
            return NAMES[i].name;
    return NULL;
}

tx_gl_names tx_gl_names_of(const tx_api api, const tx_format format)
{
    static const char *const ENDINGS[TX_ENCODING_SINT + 1] = {
        [TX_ENCODING_UNORM] = "",  [TX_ENCODING_SNORM] = "_SNORM", [TX_ENCODING_HALF] = "F",
        [TX_ENCODING_FLOAT] = "F", [TX_ENCODING_UINT] = "UI",      [TX_ENCODING_SINT] = "I"};
    if (api == TX_API_GLES && format == TX_FORMAT_B8G8R8A8_UNORM)
        return (tx_gl_names){"GL_BGRA_EXT", "GL_BGRA_EXT", "GL_UNSIGNED_BYTE"};
    const tx_format_ids *const ids = &tx_ids_of_format[format];
    const tx_format_info *const info = tx_format_describe(format);
    const tx_compression compression = info->compression;
    const bool is_extension =
        compression == TX_COMPRESSION_BC4 || compression == TX_COMPRESSION_BC6H ||
        compression == TX_COMPRESSION_BC7 ||
        (!compression && !info->depth && info->bits[0] == 16 && info->encoding <= TX_ENCODING_SNORM);
    tx_gl_names names = {"", name_of(ids->gl_layout), name_of(ids->gl_type)};
    char *const internal = names.internal;
    if (name_of(ids->gl_internal))
        tx_text_append(internal, sizeof names.internal, "%s", name_of(ids->gl_internal));
    else if (compression)
        tx_text_append(internal, sizeof names.internal, "GL_COMPRESSED_%s_ASTC_%dx%d_KHR",
                       info->encoding == TX_ENCODING_SRGB ? "SRGB8_ALPHA8" : "RGBA", info->block[0],
                       info->block[1]);
    else
        tx_text_append(internal, sizeof names.internal, "GL_%.*s%d%s", info->channels, "RGBA", info->bits[0],
                       ENDINGS[info->encoding]);
    tx_text_append(internal, sizeof names.internal, "%s", is_extension ? tx_gl_ext(api) : "");
    return names;
}

const char *tx_gl_comparison(const tx_compare compare)
{
    static const char *const COMPARISONS[] = {"GL_NEVER",   "GL_LESS",     "GL_EQUAL",  "GL_LEQUAL",
                                              "GL_GREATER", "GL_NOTEQUAL", "GL_GEQUAL", "GL_ALWAYS"};
    return COMPARISONS[compare];
}
