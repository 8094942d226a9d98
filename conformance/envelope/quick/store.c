#include "conformance/envelope/quick/store.h"
#include "conformance/envelope/quick/intervals.h"

tx_quick_store tx_quick_store_for(const tx_rules *const rules, const tx_format format)
{
    const tx_format_info *const info = &tx_format_table[format];
    tx_quick_store store = {.holds = info->encoding == TX_ENCODING_UNORM,
                            .exports_halves = tx_may_export_halves(rules, format),
                            .tolerance = tx_code_tolerance(rules->arithmetic.store_codes)};
    for (int32_t c = 0; c < 4 && store.holds; c++) {
        store.top[c] = tx_format_scale(format, c);
        store.noise[c] = tx_code_noise(format, c);
        store.least[c] = c >= info->channels && c == 3;
        store.most[c] = c < info->channels || c == 3;
    }
    return store;
}

INLINE intervals stored(const tx_quick_store *const store, const tx_box *const fragment)
{
    intervals color = intervals_of_box(fragment);
    /* Rounding towards 0 moves only a positive low end, since a negative value is clamped anyway. */
    if (store->exports_halves)
        color.low =
            rgba_choose((rgba_mask)(color.low < TX_LEAST_NORMAL_HALF), rgba_all(0),
                        (rgba)((rgba_bits)color.low & ~(((uint64_t)1 << (DBL_MANT_DIG - 1 - 10)) - 1)));
    const rgba least = rgba_load(store->least), most = rgba_load(store->most), top = rgba_load(store->top);
    const rgba_mask absent = (rgba_mask)(least == most);
    color = intervals_choose(absent, (intervals){least, least}, color);
    const intervals codes = intervals_widen(
        (intervals){rgba_clamp(color.low, least, most) * top, rgba_clamp(color.high, least, most) * top},
        rgba_load(store->noise));
    return (intervals){rgba_ceil(codes.low - store->tolerance) / top,
                       rgba_floor(codes.high + store->tolerance) / top};
}

double tx_quick_stored_distance(const tx_quick_store *const store, const tx_bounds *const fragment,
                                const float result[4])
{
    const rgba value = rgba_load_singles(result);
    double least = INFINITY;
    if (rgba_lanes((rgba_mask)(rgba_abs(value) < INFINITY)) != 15)
        return least;
    for (int32_t i = 0; i < fragment->count && least > 0; i++)
        least = tx_min(least, distance_beyond(stored(store, &fragment->boxes[i]), value));
    return tx_max(least, 0);
}
