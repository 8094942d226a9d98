/* From four lookups to the one read that each of them is, with a lookup in each lane. */
#ifndef TX_QUICK_SELECT_H
#define TX_QUICK_SELECT_H

#include "conformance/envelope/lookup/lookup_bounds.h"
#include "conformance/envelope/quick/intervals.h"

/* As tx_lookup_ranges. */
typedef struct tx_quick_inputs {
    intervals coord[3];
    intervals gradient[2][3]; /* unset unless some have them */
    rgba lod, bias, cube, reference;
    unsigned has_gradients; /* a bit for each */
    bool implicit, by_shader;
} tx_quick_inputs;

tx_lookup_ranges tx_quick_inputs_in_lane(const tx_quick_inputs *inputs, int lane);

/* The map must have single reads. Of the `wanted` lookups, which must be defined, it leaves out any that may
 * be more than one read. */
void tx_quick_select_reads(const tx_judged_map *map, const tx_quick_inputs *inputs, unsigned wanted,
                           tx_quick_reads *out);

/* The parts of the above. */

/* A direction's or a gradient's components on a face's two axes and its major one, without their signs. */
typedef struct tx_quick_faces {
    rgba_mask on_y, on_z;
} tx_quick_faces;

INLINE void turn_to_faces(const tx_quick_faces *const faces, const intervals given[3], intervals out[3])
{
    out[0] = intervals_choose(faces->on_y | faces->on_z, given[0], given[2]);
    out[1] = intervals_choose(faces->on_y, given[2], given[1]);
    out[2] = intervals_choose(faces->on_z, given[2], intervals_choose(faces->on_y, given[1], given[0]));
}

/* Whether a turned direction can select no other face. See tx_face_possible. */
INLINE rgba_mask keeps_to_face(const intervals direction[3], const double slack)
{
    return (rgba_mask)(rgba_max(intervals_magnitude(direction[0]), intervals_magnitude(direction[1])) <
                       intervals_least(direction[2]) * (1 - slack));
}

/* tx_lod_bounds of the lookups that have gradients, in the lanes that it returns. `faces` is for a cube. */
unsigned tx_quick_lod_bounds(const tx_judged_map *map, const tx_quick_inputs *inputs,
                             const tx_quick_faces *faces, int rip_axis, const intervals *bias,
                             intervals *out);

#endif
