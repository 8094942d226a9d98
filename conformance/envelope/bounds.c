#include "conformance/envelope/bounds.h"

tx_box tx_bounds_hull(const tx_bounds *const bounds)
{
    tx_box hull = tx_box_of(TX_NO_VALUE);
    for (int32_t i = 0; i < bounds->count; i++)
        tx_box_include(&hull, &bounds->boxes[i]);
    return hull;
}

/* The ends are rounded as a result would be, so that the binary32 spelling of k/255 is inside [k/255, k/255].
 */
static double distance_outside(const tx_range range, const float value)
{
    const float low = (float)range.low, high = (float)range.high;
    if (isnan(value))
        return range.low == -INFINITY && range.high == INFINITY ? 0 : INFINITY;
    if (value < low)
        return (double)low - value;
    return value > high ? (double)value - high : 0;
}

tx_miss tx_bounds_miss(const tx_bounds *const bounds, const float value[4])
{
    tx_miss nearest = {INFINITY, 0, 0};
    for (int32_t i = 0; i < bounds->count && nearest.distance > 0; i++) {
        tx_miss miss = {0, i, 0};
        for (int32_t c = 0; c < 4; c++) {
            const double distance = distance_outside(bounds->boxes[i].channel[c], value[c]);
            if (distance > miss.distance)
                miss = (tx_miss){distance, i, c};
        }
        if (i == 0 || miss.distance < nearest.distance)
            nearest = miss;
    }
    return nearest;
}
