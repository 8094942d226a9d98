/* What GL makes of a KTX 1 file's format, type and internal format. The first two say what the bytes are, and
 * the third what the texture keeps of them (GL 4.6 compatibility profile, 8.4.4 and 8.5). */
#include "conformance/files/textures/ktx_formats.h"
#include "conformance/case/format_ids.h"
#include "conformance/files/textures/foreign_formats.h"
#include "util/common.h"

enum {
    GL_HALF_FLOAT = 0x140b,
    GL_DEPTH_COMPONENT = 0x1902,
    GL_RED = 0x1903,
    GL_ALPHA = 0x1906,
    GL_RGB = 0x1907,
    GL_RGBA = 0x1908,
    GL_LUMINANCE = 0x1909,
    GL_LUMINANCE_ALPHA = 0x190a,
    GL_INTENSITY = 0x8049,
    GL_BGR = 0x80e0,
    GL_BGRA = 0x80e1,
    GL_RG = 0x8227,
    GL_HALF_FLOAT_OES = 0x8d61,
    GL_ETC1_RGB8 = 0x8d64,
    GL_COMPRESSED_RGB8_ETC2 = 0x9274,
};

#define UNSIZED TX_FORMAT_COUNT

/* An internal format that is no tx_format's own. */
typedef struct old_internal {
    uint32_t number, base;
    tx_format precision; /* a format with four such channels */
} old_internal;

static const old_internal OLD_INTERNALS[] = {
    {1, GL_LUMINANCE, UNSIZED},
    {2, GL_LUMINANCE_ALPHA, UNSIZED},
    {3, GL_RGB, UNSIZED},
    {4, GL_RGBA, UNSIZED},
    {GL_BGR, GL_RGB, UNSIZED},
    {GL_BGRA, GL_RGBA, UNSIZED},
    {0x93a1, GL_RGBA, TX_FORMAT_RGBA8},
    {0x803c, GL_ALPHA, TX_FORMAT_RGBA8},
    {0x803e, GL_ALPHA, TX_FORMAT_RGBA16},
    {0x881c, GL_ALPHA, TX_FORMAT_RGBA16F},
    {0x8816, GL_ALPHA, TX_FORMAT_RGBA32F},
    {0x8040, GL_LUMINANCE, TX_FORMAT_RGBA8},
    {0x8042, GL_LUMINANCE, TX_FORMAT_RGBA16},
    {0x881e, GL_LUMINANCE, TX_FORMAT_RGBA16F},
    {0x8818, GL_LUMINANCE, TX_FORMAT_RGBA32F},
    {0x8c46, GL_LUMINANCE, TX_FORMAT_SRGB8_A8},
    {0x8c47, GL_LUMINANCE, TX_FORMAT_SRGB8_A8},
    {0x8045, GL_LUMINANCE_ALPHA, TX_FORMAT_RGBA8},
    {0x8048, GL_LUMINANCE_ALPHA, TX_FORMAT_RGBA16},
    {0x881f, GL_LUMINANCE_ALPHA, TX_FORMAT_RGBA16F},
    {0x8819, GL_LUMINANCE_ALPHA, TX_FORMAT_RGBA32F},
    {0x8c44, GL_LUMINANCE_ALPHA, TX_FORMAT_SRGB8_A8},
    {0x8c45, GL_LUMINANCE_ALPHA, TX_FORMAT_SRGB8_A8},
    {0x804b, GL_INTENSITY, TX_FORMAT_RGBA8},
    {0x804d, GL_INTENSITY, TX_FORMAT_RGBA16},
    {0x881d, GL_INTENSITY, TX_FORMAT_RGBA16F},
    {0x8817, GL_INTENSITY, TX_FORMAT_RGBA32F},
};

/* What a texture of a base internal format shows of RGBA, or NULL if that is no base format. */
static const char *channels_kept(const uint32_t base)
{
    switch (base) {
    case GL_RED:
        return "r001";
    case GL_RG:
        return "rg01";
    case GL_RGB:
        return "rgb1";
    case GL_RGBA:
    case GL_DEPTH_COMPONENT:
        return "rgba";
    case GL_ALPHA:
        return "000a";
    case GL_LUMINANCE:
        return "rrr1";
    case GL_LUMINANCE_ALPHA:
        return "rrra";
    case GL_INTENSITY:
        return "rrrr";
    default:
        return NULL;
    }
}

/* Makes `swizzle` show what `kept` keeps of it. A channel that the format lacks is 0 or 1 already. */
static void keep_channels(const char *const kept, const tx_format format, char swizzle[5])
{
    static const char CHANNELS[] = "rgba", ABSENT[] = "0001";
    const int32_t present = tx_format_describe(format)->channels;
    char before[4];
    memcpy(before, swizzle, sizeof before);
    for (int32_t c = 0; c < 4; c++) {
        const char *const channel = strchr(CHANNELS, kept[c]);
        const bool changes_nothing = c >= present && before[c] == CHANNELS[c] && kept[c] == ABSENT[c];
        if (channel)
            swizzle[c] = before[channel - CHANNELS];
        else if (!changes_nothing)
            swizzle[c] = kept[c];
    }
}

/* The first format with each of the numbers that is not 0. */
static tx_format format_with(const uint32_t internal, const uint32_t layout, const uint32_t type)
{
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        const tx_format_ids *const ids = &tx_ids_of_format[format];
        if ((!internal || ids->gl_internal == internal) && (!layout || ids->gl_layout == layout) &&
            (!type || ids->gl_type == type))
            return format;
    }
    return TX_FORMAT_COUNT;
}

static old_internal describe_internal(const uint32_t internal)
{
    for (size_t i = 0; i < TX_COUNT(OLD_INTERNALS); i++)
        if (OLD_INTERNALS[i].number == internal)
            return OLD_INTERNALS[i];
    if (channels_kept(internal))
        return (old_internal){internal, internal, UNSIZED};
    const tx_format format = format_with(internal, 0, 0);
    return (old_internal){internal, format < TX_FORMAT_COUNT ? GL_RGBA : 0, format};
}

static tx_status apply_internal(const tx_container *const file, const uint32_t internal, const bool is_grey,
                                tx_ktx_reading *const out)
{
    const old_internal wanted = describe_internal(internal);
    if (!wanted.base)
        return TX_CONTAINER_FAIL(file, "texact does not have %s (GL's internal format 0x%04x)",
                                 tx_foreign_format_name(TX_NUMBERING_GL, internal), internal);
    keep_channels(channels_kept(wanted.base), out->stored, out->swizzle);
    if (wanted.precision == UNSIZED)
        return TX_OK;
    const tx_format_info *const from = tx_format_describe(out->stored), *const to = tx_format_describe(
                                                                            wanted.precision);
    if (tx_format_is_integer(out->stored) != tx_format_is_integer(wanted.precision) ||
        from->depth != to->depth)
        return TX_CONTAINER_FAIL(file, "its internal format is %s, which GL cannot fill from texels of %s",
                                 to->name, from->name);
    const bool is_old = wanted.base != GL_RGBA;
    const bool fits = is_grey && is_old && from->encoding == to->encoding && from->bits[0] == to->bits[0];
    out->kept = fits ? out->stored : wanted.precision;
    return TX_OK;
}

tx_status tx_ktx_find_format(const tx_container *const file, uint32_t internal, uint32_t layout,
                             uint32_t type, tx_ktx_reading *const out)
{
    const bool is_grey = layout == GL_ALPHA || layout == GL_LUMINANCE || layout == GL_LUMINANCE_ALPHA;
    *out = (tx_ktx_reading){.swizzle = "rgba"};
    if (is_grey) {
        memcpy(out->swizzle, layout == GL_ALPHA ? "000r" : "rrr1", sizeof "rgba");
        out->swizzle[3] = (char)(layout == GL_LUMINANCE_ALPHA ? 'g' : out->swizzle[3]);
        layout = layout == GL_LUMINANCE_ALPHA ? GL_RG : GL_RED;
    }
    type = type == GL_HALF_FLOAT_OES ? GL_HALF_FLOAT : type;
    internal = internal == GL_ETC1_RGB8 ? GL_COMPRESSED_RGB8_ETC2 : internal;
    /* The sized sRGB formats follow the unsized GL_SRGB and GL_SRGB_ALPHA. */
    internal += internal == 0x8c40 || internal == 0x8c42;

    const tx_format named = internal ? format_with(internal, 0, 0) : TX_FORMAT_COUNT;
    const bool compressed = named < TX_FORMAT_COUNT && tx_format_describe(named)->compression;
    const bool has_layout = layout && type;
    out->kept = out->stored = compressed ? named : format_with(internal, layout, type);
    if (compressed || (has_layout && out->stored < TX_FORMAT_COUNT))
        return TX_OK;
    out->kept = out->stored = has_layout ? format_with(0, layout, type) : TX_FORMAT_COUNT;
    if (out->stored < TX_FORMAT_COUNT)
        return apply_internal(file, internal, is_grey, out);
    return TX_CONTAINER_FAIL(
        file, "texact does not have %s (GL's internal format 0x%04x, with format 0x%04x and type 0x%04x)",
        named < TX_FORMAT_COUNT ? "this layout of texels" : tx_foreign_format_name(TX_NUMBERING_GL, internal),
        internal, layout, type);
}
