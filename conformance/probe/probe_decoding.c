/* How a device rounds the compressed formats whose decoding leaves it a choice. */
#include "conformance/probe/session.h"

/* In 8-bit codes: well above the rounding of binary32, and far below any decoder's own. */
#define NOISE 1e-3

static bool is_on_grid(const tx_image *const image, const double top)
{
    for (size_t i = 0; i < 4 * tx_image_pixel_count(image); i++) {
        const double codes = top * image->pixels[i / 4][i % 4];
        if (!(fabs(codes - rint(codes)) <= 4 * FLT_EPSILON * top))
            return false;
    }
    return true;
}

/* `errors` are the least and the greatest, in 8-bit codes. */
static const char *rounding_of(const double errors[2], const bool in_8_bits)
{
    if (errors[0] > -NOISE && errors[1] < NOISE)
        return "none";
    if (in_8_bits && errors[0] > -0.5 - NOISE && errors[1] < 0.5 + NOISE)
        return "nearest";
    if (in_8_bits && errors[0] > -1 && errors[1] < NOISE)
        return "down";
    return "other";
}

static json_t *measure_decoding(tx_probe_session *const session, const tx_format format)
{
    tx_entry entry = {.name = "probe", .lookups = tx_recipe(TX_TEXTURE_2D, format, TX_SIZE_POT)};
    entry.lookups.read.operation = TX_OP_FETCH;
    entry.lookups.places = TX_PLACES_INSIDE;
    tx_image exact;
    if (!tx_session_entry(session, &entry) || !tx_session_run(session))
        return NULL;
    session->status = tx_case_exact(&session->test, 1, &exact, session->error);
    if (session->status != TX_OK)
        return NULL;
    const tx_image *const result = &session->outcome.image;
    double errors[2] = {0, 0};
    for (size_t i = 0; i < 4 * tx_image_pixel_count(&exact); i++) {
        const double error = 255 * ((double)result->pixels[i / 4][i % 4] - exact.pixels[i / 4][i % 4]);
        errors[0] = tx_min(errors[0], error);
        errors[1] = tx_max(errors[1], error);
    }
    tx_image_destroy(&exact);
    const bool in_8_bits = is_on_grid(result, 255);
    return json_pack("{s:s, s:b, s:s, s:o, s:o}", "format", tx_format_describe(format)->name, "in_8_bits",
                     in_8_bits, "rounding", rounding_of(errors, in_8_bits), "min_error", tx_figure(errors[0]),
                     "max_error", tx_figure(errors[1]));
}

void tx_probe_decoding(tx_probe_session *const session, json_t *const probe)
{
    static const tx_format FORMATS[] = {TX_FORMAT_BC1_RGB_UNORM, TX_FORMAT_BC3_UNORM, TX_FORMAT_BC4_UNORM,
                                        TX_FORMAT_EAC_R11_UNORM, TX_FORMAT_ASTC_4X4_UNORM};
    json_t *const rows = json_array();
    for (size_t i = 0; i < (session->thorough ? TX_COUNT(FORMATS) : 1); i++) {
        json_t *const row = measure_decoding(session, FORMATS[i]);
        if (row)
            json_array_append_new(rows, row);
    }
    json_object_set_new(probe, "decoding", rows);
}
