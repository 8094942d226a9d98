#include "conformance/probe/session.h"

static json_t *advertised(const int32_t bits)
{
    return bits ? json_integer(bits) : json_null();
}

tx_status tx_probe(const tx_runner *const device, const bool thorough, tx_fit *const fit, json_t **const out,
                   tx_error *const error)
{
    const tx_limits *const limits = &device->limits;
    *fit = (tx_fit){.model = {.name = "fitted", .limits = *limits, .float_varyings = true}};
    tx_probe_session session = {
        .device = device, .thorough = thorough, .fit = fit, .fine_format = TX_FORMAT_RGBA16F, .error = error};
    *out = json_pack("{s:{s:o, s:o, s:o}}", "advertised", "subtexel_bits", advertised(limits->subtexel_bits),
                     "mip_bits", advertised(limits->mip_bits), "subpixel_bits",
                     advertised(limits->subpixel_bits));
    tx_probe_filters(&session, *out);
    tx_probe_lod(&session, *out);
    tx_probe_anisotropy(&session, *out);
    tx_probe_decoding(&session, *out);
    tx_probe_pipeline(&session, *out);
    if (thorough)
        tx_fit_arithmetic(&session, *out);
    tx_session_clear(&session);
    if (session.status == TX_OK)
        return TX_OK;
    json_decref(*out);
    *out = NULL;
    return session.status;
}
