#include "reference/stages/texel_loader.h"
#include "util/common.h"

static bool is_in_order(const tx_format_info *const info)
{
    const bool halves = info->encoding == TX_ENCODING_HALF || info->encoding == TX_ENCODING_UFLOAT;
    return (halves ? info->bits[0] == 16 : info->channels == 4 && info->bits[0] == 8) && !info->packed &&
           !info->blue_first;
}

static tx_texel_layout layout_of(const tx_format_info *const info)
{
    if (info->encoding == TX_ENCODING_FLOAT)
        return TX_LAYOUT_FLOATS;
    if (info->bytes > (int32_t)sizeof(uint64_t))
        return TX_LAYOUT_OTHER;
    if (info->encoding == TX_ENCODING_SRGB)
        return TX_LAYOUT_SRGB;
    if (info->encoding == TX_ENCODING_HALF || info->encoding == TX_ENCODING_UFLOAT)
        return TX_LAYOUT_SMALL_FLOATS;
    const bool is_unsigned = info->encoding == TX_ENCODING_UNORM || info->encoding == TX_ENCODING_UINT;
    return is_unsigned && is_in_order(info) ? TX_LAYOUT_FOUR_BYTES : TX_LAYOUT_INTEGERS;
}

static int32_t shift_of(const tx_format_info *const info, const int32_t c)
{
    if (info->packed)
        return info->shift[c];
    const int32_t place = info->blue_first && c < 3 ? 2 - c : c;
    return info->bits[c] * (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? info->channels - 1 - place : place);
}

static void describe_channel(tx_texel_loader *const loader, const int32_t c)
{
    const tx_format_info *const info = &tx_format_table[loader->format];
    const uint64_t top_bit = (uint64_t)1 << (info->bits[c] - 1);
    /* Unsigned BC6H is held in halves too. */
    const bool half = loader->layout == TX_LAYOUT_SMALL_FLOATS && info->bits[c] == 16;
    const bool is_signed = info->encoding == TX_ENCODING_SNORM || info->encoding == TX_ENCODING_SINT || half;
    loader->shift[c] = (uint64_t)shift_of(info, c);
    loader->sign[c] = is_signed ? top_bit : 0;
    loader->mask[c] = half ? top_bit - 1 : 2 * top_bit - 1;
    if (loader->layout == TX_LAYOUT_SMALL_FLOATS)
        loader->widening[c] = (uint64_t)(52 - tx_format_fraction_bits(loader->format, c));
    if (loader->layout == TX_LAYOUT_INTEGERS)
        loader->offset[c] -= (double)loader->sign[c];
    if (info->encoding == TX_ENCODING_SNORM)
        loader->least[c] = -tx_format_top_code(loader->format, c);
    if (info->one[c] == 0x10000) {
        loader->slope[c] = 2;
        loader->least[c] = -0xfffe;
    }
    loader->lifts = loader->least[c] < 0;
}

tx_texel_loader tx_texel_loader_for(const tx_format format)
{
    const tx_format_info *const info = &tx_format_table[format];
    tx_texel_loader loader = {.format = format,
                              .layout = layout_of(info),
                              .bytes = info->bytes,
                              .in_order = is_in_order(info),
                              .shares_exponent = info->encoding == TX_ENCODING_SHARED_EXPONENT};
    for (int32_t c = 0; c < 4; c++) {
        loader.offset[c] =
            (c == 3 && info->channels < 4) - (loader.layout == TX_LAYOUT_INTEGERS ? 0x1p52 : 0);
        if (c < info->channels)
            describe_channel(&loader, c);
    }
    if (loader.layout == TX_LAYOUT_INTEGERS && !loader.lifts && !loader.shares_exponent)
        loader.layout = info->bytes == 2   ? TX_LAYOUT_SHORT_WORD
                        : info->bytes == 4 ? TX_LAYOUT_LONG_WORD
                                           : loader.layout;
    for (int32_t c = 0; c < 3 && loader.layout == TX_LAYOUT_SRGB; c++) {
        const int32_t top = (int32_t)tx_format_top_code(format, c < info->channels ? c : 0);
        loader.top_code[c] = (uint32_t)top;
        loader.curve[c] = tx_srgb_table(top);
    }
    return loader;
}
