/* Measures how a device works from its outputs alone, and fits a model to it. */
#ifndef TX_PROBE_H
#define TX_PROBE_H

#include "conformance/catalogue/catalogue.h"
#include "conformance/model/model.h"

#include <jansson.h>

/* Filtering differs by format, wrap mode and stage within one device, so each has its own path. */
typedef struct tx_fit {
    tx_model model;
    tx_filter_path paths[2][TX_BASIC_FORMATS][TX_WRAP_COUNT]; /* by tx_shader_stage first */
} tx_fit;

/* Gives the JSON of docs/probe.md. Unless `thorough`, it measures two formats and fits no arithmetic. A
 * measurement that the device cannot make, or dies on, is left out. */
tx_status tx_probe(const tx_runner *device, bool thorough, tx_fit *fit, json_t **out, tx_error *error);

tx_model tx_fit_model_for(const tx_fit *fit, const tx_case *test);

/* The share of the device's values that the fit predicts bit for bit, by group of catalogue cases: a few
 * from each, or with `whole_core` the core set. The fit saw none of them. */
tx_status tx_fit_validate(const tx_runner *device, const tx_fit *fit, const tx_catalogue *catalogue,
                          bool whole_core, json_t **out, tx_error *error);

#endif
