/* The stages of the triangle pipeline, for envelopes to reason about and device models to replace. */
#ifndef TX_PIPELINE_H
#define TX_PIPELINE_H

#include "reference/stages/blending.h"
#include "reference/stages/lookup.h"
#include "util/window.h"
#include <texact/scene.h>

/* Colour, coord and coord2, in the order of tx_vertex. */
enum {
    TX_VARYING_COLOR = 0,
    TX_VARYING_COORD = 4,
    TX_VARYING_Q = 7,
    TX_VARYING_COORD2 = 8,
    TX_VARYINGS = 10
};

static inline double tx_vertex_varying(const tx_vertex *const vertex, const int index)
{
    if (index < TX_VARYING_COORD)
        return vertex->color[index];
    return index < TX_VARYING_COORD2 ? vertex->coord[index - TX_VARYING_COORD]
                                     : vertex->coord2[index - TX_VARYING_COORD2];
}

typedef struct tx_clip_vertex {
    double position[4];
    double varyings[TX_VARYINGS];
} tx_clip_vertex;

/* Six cuts add at most six vertices; the rest is room for a polygon that rounding has dented. */
#define TX_MAX_POLYGON 16

/* In viewports from the centre: far enough out that ordinary geometry meets only the near and far planes. */
#define TX_GUARD_BAND 16

typedef struct tx_polygon {
    int32_t count; /* 0 if nothing is left; otherwise every w is positive */
    bool clipped;
    tx_clip_vertex vertices[TX_MAX_POLYGON];
} tx_polygon;

/* Clips to 0 <= z <= w, unless the draw clamps depth, and to |x|, |y| <= band * w. A shared edge is cut at
 * the same point from both sides. */
void tx_clip_triangle(const tx_vertex triangle[3], const tx_draw *draw, double band, tx_polygon *out);

static inline int tx_provoking_vertex(const tx_draw *const draw)
{
    return draw->provoking_last ? 2 : 0;
}

/* The greatest code of a depth format, or 0 for floats. */
static inline double tx_depth_top_code(const tx_depth_format format)
{
    return format == TX_DEPTH_32F ? 0 : format == TX_DEPTH_24 ? 0xffffff : 0xffff;
}

#define TX_SUBPIXELS 256

typedef enum tx_fill_rule {
    TX_FILL_TOP_LEFT,
    TX_FILL_BOTTOM_LEFT,
    TX_FILL_TOP_RIGHT,
    TX_FILL_BOTTOM_RIGHT,
    TX_FILL_ALL_EDGES, /* illegal: covers shared edges twice */
    TX_FILL_NO_EDGES,  /* illegal: leaves cracks */
} tx_fill_rule;

/* Where a pipeline departs from the reference. All zeros is the reference itself. */
typedef struct tx_pipeline {
    int32_t subpixel_bits_dropped; /* from 8 */
    bool snap_truncates;
    bool guard_band;
    bool coarse;          /* where the draw leaves the choice open */
    int32_t coarse_pixel; /* whose row and column coarse derivatives use: 0 to 3 */
    tx_fill_rule fill_rule;
    const float (*sample_positions)[2];
    bool centroid_is_last; /* of the covered samples */
    /* An offset or a sample is reached from the centre, along the quad's coarse differences. */
    bool steps_across_quad;
    int32_t depth_bits; /* if not 0, a fixed-point depth buffer of so many */
    /* Each stage below is exact when NULL. */
    const void *context;
    double (*round_varying)(const void *context, double value);
    /* How many samples an alpha in [0, 1] covers at a pixel. */
    int32_t (*cover)(const void *context, double alpha, int32_t samples, int32_t x, int32_t y);
    void (*read)(const void *context, const tx_sampled_image *sampled, const tx_wide_lookup *lookup,
                 double value[4]);
    void (*blend)(const void *context, tx_format format, const tx_draw *draw, const double source[4],
                  void *texel);
    void (*resolve)(const void *context, tx_format format, const uint8_t *samples, int32_t count,
                    void *texel);
} tx_pipeline;

/* tx_scene_render_rows on any pipeline, and for any window. The image has the target's size. */
tx_status tx_pipeline_render(const tx_pipeline *pipeline, const tx_scene *scene, const tx_window *window,
                             tx_image *image, tx_error *error);

/* A snapped triangle, wound so that its area is positive. Coordinates are in 1/256 pixel. */
typedef struct tx_triangle {
    const tx_clip_vertex *vertices[3];
    int64_t edge[3][3];   /* opposite vertex i: edge[i][0] * x + edge[i][1] * y + edge[i][2] */
    int64_t threshold[3]; /* the least value of each that is inside */
    int64_t low[2], high[2];
    tx_wide weight[3]; /* proportional to 1/w, or 1 without perspective */
    double depth[3];
} tx_triangle;

/* Returns false if the triangle is empty or culled. */
bool tx_triangle_setup(const tx_pipeline *pipeline, const tx_target *target, const tx_draw *draw,
                       const tx_clip_vertex *const vertices[3], tx_triangle *out);

static inline void tx_triangle_edges(const tx_triangle *const triangle, const int64_t x, const int64_t y,
                                     int64_t edges[3])
{
    for (int i = 0; i < 3; i++)
        edges[i] = triangle->edge[i][0] * x + triangle->edge[i][1] * y + triangle->edge[i][2];
}

static inline bool tx_triangle_covers(const tx_triangle *const triangle, const int64_t edges[3])
{
    return edges[0] >= triangle->threshold[0] && edges[1] >= triangle->threshold[1] &&
           edges[2] >= triangle->threshold[2];
}

/* Interpolates `count` varyings from `first` on. Low parts are filled only if `precise`. */
void tx_triangle_interpolate(const tx_triangle *triangle, const int64_t edges[3], int32_t first,
                             int32_t count, bool precise, tx_wide *out);
double tx_triangle_depth(const tx_triangle *triangle, const int64_t edges[3]);

/* A draw with its maps ready to sample. */
typedef struct tx_shader {
    const tx_pipeline *pipeline;
    const tx_draw *draw;
    tx_sampled_image views[2];
} tx_shader;

tx_shader tx_shader_make(const tx_pipeline *pipeline, const tx_draw *draw);

/* The part of a 2x2 quad that is shaded. Places are in 1/256 pixel. */
typedef struct tx_quad {
    int64_t x, y;              /* where its first pixel is shaded */
    unsigned mask;             /* of the pixels to shade */
    int64_t color_shift[4][2]; /* from there, to where each pixel's colour is interpolated */
} tx_quad;

void tx_shade_quad(const tx_shader *shader, const tx_triangle *triangle, const tx_quad *quad,
                   double colors[4][4]);

#endif
