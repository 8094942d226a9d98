/* What the probe's measurements share. */
#ifndef TX_PROBE_SESSION_H
#define TX_PROBE_SESSION_H

#include "conformance/catalogue/scene_builder.h"
#include "conformance/files/json/json_out.h"
#include "conformance/probe/probe.h"

typedef struct tx_probe_session {
    const tx_runner *device;
    bool thorough;
    tx_fit *fit;
    tx_format fine_format; /* the finest that the device filters */
    double lod_offset;
    tx_case test;       /* being measured with */
    tx_outcome outcome; /* of the last run */
    tx_status status;   /* of our own work; the device's failures only lose a measurement */
    tx_error *error;
} tx_probe_session;

/* Paints a texel of a 2D texture, given its level and place. */
typedef void tx_painter(int32_t level, int32_t x, int32_t y, double color[4]);

/* Starts a trilinear, clamped lookup case of zeroed lookups. False if memory ran out. */
bool tx_session_lookups(tx_probe_session *session, const tx_texture_desc *desc, tx_painter *paint,
                        size_t count);

/* Starts a case from a recipe, seeded by the name. */
bool tx_session_entry(tx_probe_session *session, const tx_entry *entry);

/* Runs the case on the device. False if there is no outcome. */
bool tx_session_run(tx_probe_session *session);

/* How a model's image of the case compares with the outcome. */
typedef struct tx_match {
    double share; /* of values with the same bits */
    double rms_error;
    double max_error;
} tx_match;

tx_match tx_session_match(tx_probe_session *session, const tx_model *model);

void tx_session_clear(tx_probe_session *session);

/* Every channel holds the level's number, so that a trilinear read returns the LOD. */
void tx_paint_level(int32_t level, int32_t x, int32_t y, double color[4]);

/* Sets gradients of `major` by `minor` texels at an angle in degrees, on a square texture. */
void tx_session_set_gradients(const tx_probe_session *session, tx_lookup *lookup, double major, double minor,
                              double angle);

/* Rounded to six decimals, which is all that a measurement means. */
json_t *tx_figure(double value);

/* Each adds its keys to the probe's object and its parameters to the fit. */
void tx_probe_filters(tx_probe_session *session, json_t *probe);
void tx_probe_lod(tx_probe_session *session, json_t *probe);
void tx_probe_anisotropy(tx_probe_session *session, json_t *probe);
void tx_probe_decoding(tx_probe_session *session, json_t *probe);
void tx_probe_pipeline(tx_probe_session *session, json_t *probe);
void tx_fit_arithmetic(tx_probe_session *session, json_t *probe);

#endif
