/* A triangle as the envelope sees it: unsnapped, unclipped, in homogeneous form.
 *
 * Snapping and clipping move each vertex of the drawn polygon by at most `snap_error`. Any point of the
 * result is then the true triangle's point at most `snap_error` away, so one box around a sample bounds its
 * coverage, its depth and its varyings, however the driver cut the polygon up. */
#ifndef TX_SHAPE_H
#define TX_SHAPE_H

#include "conformance/envelope/bounds.h"
#include "conformance/envelope/rules/rules.h"
#include "reference/stages/pipeline.h"

/* x * at[0] + y * at[1] + constant, in pixels. */
typedef struct tx_plane {
    double x, y, constant;
} tx_plane;

static inline double tx_plane_at(const tx_plane *const plane, const double at[2])
{
    return plane->x * at[0] + plane->y * at[1] + plane->constant;
}
static inline double tx_plane_slope(const tx_plane *const plane)
{
    return fabs(plane->x) + fabs(plane->y);
}

/* In pixels: more than our own rounding moves a plane. */
#define TX_PLANE_NOISE 1e-9

/* How badly a triangle that the driver may set up magnifies errors. */
typedef struct tx_conditioning {
    double arithmetic[2]; /* times one rounding, in screen-linear planes and in planes divided by w */
    double tilt;          /* the relative change of a gradient that snapping can cause */
} tx_conditioning;

typedef struct tx_piece {
    tx_plane barycentric[3];
    tx_conditioning conditioning;
} tx_piece;

/* A varying is its numerator over the shape's denominator. */
typedef struct tx_shape_varying {
    tx_plane numerator;
    tx_range corners; /* its values at the vertices */
} tx_shape_varying;

typedef struct tx_shape {
    const tx_draw *draw;
    size_t draw_index;
    tx_vertex vertices[3];
    tx_plane edges[3];      /* each is positive inside, and proportional to its vertex's weight */
    double determinant;     /* the sum of the edges, each times its vertex's w */
    double snap_error;      /* in pixels, on each axis */
    double clipping_error;  /* in a new vertex's x/w, y/w and z/w */
    double low[2], high[2]; /* of the clipped polygon, snap error included */
    double peak[TX_VARYINGS], depth_peak;
    tx_shape_varying varyings[TX_VARYINGS];
    tx_plane denominator;
    bool behind_eye; /* so that the corners do not bound a varying inside the triangle */
    bool visible, clipped, culled;
    bool fragile;     /* snapping could turn it over */
    size_t twin;      /* the same for all shapes with the same positions, which rasterise alike */
    tx_piece *pieces; /* every triangle on the polygon's vertices; owned */
    int32_t piece_count;
} tx_shape;

tx_status tx_shape_init(tx_shape *shape, const tx_rules *rules, const tx_target *target, const tx_draw *draw,
                        const tx_vertex vertices[3], tx_error *error);

/* Bits 0 to 2 of a coverage mark the edges that are uncertain, and bit 3 any other uncertainty. */
enum { TX_COVERED = 0, TX_UNCERTAIN_OTHER = 8, TX_NOT_COVERED = 16 };

/* `spread` is how far the sample itself may be from `at`. */
unsigned tx_shape_coverage(const tx_shape *shape, const tx_rules *rules, const tx_target *target,
                           const double at[2], double spread);

tx_conditioning tx_shape_conditioning(const tx_shape *shape, const double at[2], double spread);

/* Whether snapping could turn over a sliver of the clipped polygon here. It then lies on its neighbours, and
 * the sample is drawn up to three times. */
bool tx_shape_may_fold(const tx_shape *shape, const double at[2], double spread);

tx_range tx_shape_depth(const tx_shape *shape, const tx_rules *rules, const double at[2], double spread);

/* Screen-linear values are defined by the vertices' framebuffer positions, and one at w = 0 has none. */
static inline bool tx_shape_lacks_positions(const tx_shape *const shape)
{
    const tx_vertex *const corners = shape->vertices;
    return shape->draw->interpolation == TX_INTERPOLATE_LINEAR &&
           (corners[0].position[3] == 0 || corners[1].position[3] == 0 || corners[2].position[3] == 0);
}

/* The sum of the edge planes, each times its value. */
tx_plane tx_shape_combine(const tx_shape *shape, const double values[3]);

#endif
