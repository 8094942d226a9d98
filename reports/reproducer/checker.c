#include "reports/reproducer/checker.h"

#include "conformance/case/format_ids.h"
#include "reports/reproducer/data.h"

bool tx_driver_dies(const tx_listing *const out)
{
    return out->subject->verdict > TX_FAIL;
}

static double greatest_code(const tx_format_info *const info, const int c)
{
    return ldexp(1, info->bits[c] - (info->encoding == TX_ENCODING_SNORM)) - 1;
}

tx_range tx_range_as_stored(const tx_format format, const int c, tx_range range, const double slack)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (tx_format_is_float(format) || tx_format_is_integer(format) || c >= info->channels ||
        !tx_range_is_finite(range))
        return range;
    if (info->encoding == TX_ENCODING_SRGB && c < 3)
        range = (tx_range){tx_linear_to_srgb(range.low), tx_linear_to_srgb(range.high)};
    const double greatest = greatest_code(info, c), low = ceil(range.low * greatest - 0.02);
    return (tx_range){(low - (low == -greatest) - slack) / greatest,
                      (floor(range.high * greatest + 0.02) + slack) / greatest};
}

static tx_path channel_of(const tx_listing *const out, const tx_format format, const int c)
{
    const tx_format_info *const info = tx_format_describe(format);
    const tx_path word = tx_path_format("pixel[%d]", info->packed                 ? 0
                                                     : info->blue_first && c != 3 ? 2 - c
                                                                                  : c);
    const tx_path code =
        info->packed ? tx_path_format("(%s >> %d & %u)", word.text, info->shift[c], (1U << info->bits[c]) - 1)
                     : word;
    if (c >= info->channels)
        return tx_path_format("%d", c == 3);
    if (info->encoding == TX_ENCODING_HALF || info->encoding == TX_ENCODING_UFLOAT)
        return tx_path_format("small_float(%s, %d)", code.text, tx_imin(info->bits[c] - 5, 10));
    if (info->encoding <= TX_ENCODING_SRGB)
        return tx_path_format("%s / %.1ff", code.text, greatest_code(info, c));
    return tx_path_format("%s%s", code.text, out->low_bits ? " & 0xffff" : "");
}

void tx_write_checker(tx_listing *const out, const tx_format format)
{
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    tx_paste(out, "common.inc", "check");
    if (tx_driver_dies(out))
        tx_paste(out, "common.inc", "death");
    if (encoding == TX_ENCODING_HALF || encoding == TX_ENCODING_UFLOAT)
        tx_paste(out, "common.inc", "small floats");
}

void tx_begin_main(tx_listing *const out)
{
    tx_line(out, "int main(int argc, char **argv)");
    tx_line(out, "{");
    if (tx_driver_dies(out))
        tx_paste(out, "common.inc", "watch");
}

void tx_end_main(tx_listing *const out, const tx_format format)
{
    const size_t words = (size_t)tx_format_describe(format)->bytes / tx_format_word_bytes(format);
    const size_t place =
        out->pixel << (out->test->kind != TX_CASE_SCENE && out->test->implicit && out->api != TX_API_OPENCL);
    if (format == TX_FORMAT_RGBA32F) {
        tx_line(out, "return check(&pixels[%zu]);", place * words);
    } else {
        tx_line(out, "const %s *pixel = &pixels[%zu];", tx_word_type(format), place * words);
        tx_line(out, "return check((const float[]){%s, %s, %s, %s});", channel_of(out, format, 0).text,
                channel_of(out, format, 1).text, channel_of(out, format, 2).text,
                channel_of(out, format, 3).text);
    }
    tx_line(out, "}");
}
