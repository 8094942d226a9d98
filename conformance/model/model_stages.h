/* The parts of a model. */
#ifndef TX_MODEL_STAGES_H
#define TX_MODEL_STAGES_H

#include "conformance/model/model.h"
#include "reference/stages/pipeline.h"

static inline bool tx_model_has(const tx_model *const model, const tx_fault_kind kind)
{
    return model->fault.kind == kind || model->second_fault.kind == kind;
}

/* The model's fault of that kind, or one of all zeros. */
static inline const tx_fault *tx_model_fault(const tx_model *const model, const tx_fault_kind kind)
{
    static const tx_fault NONE = {0};
    return model->fault.kind == kind          ? &model->fault
           : model->second_fault.kind == kind ? &model->second_fault
                                              : &NONE;
}

/* The stages, as tx_pipeline calls them. The context is the model. */
void tx_model_read(const void *context, const tx_sampled_image *sampled, const tx_wide_lookup *lookup,
                   double value[4]);
tx_pipeline tx_model_pipeline(const tx_model *model, const tx_target *target, float positions[16][2]);
/* The extension's own steps, each rounded to a half. */
void tx_model_blend_in_halves(tx_blend mode, tx_rounding rounding, const double source[4],
                              const double destination[4], double out[4]);
double tx_model_round(tx_format format, int32_t channel, double value, tx_rounding rounding);
void tx_model_store(const tx_model *model, tx_format format, const double value[4], void *texel);

/* One level's part of a read. Values are in the model's working units, until tx_model_finish. */
typedef struct tx_model_point {
    double coord[3];
    int64_t layer;
} tx_model_point;

tx_model_point tx_model_locate(const tx_model *model, const tx_sampled_image *sampled, const double coord[3],
                               double cube);
void tx_model_filter(const tx_model *model, const tx_sampled_image *sampled, const tx_level *level,
                     const tx_model_point *point, tx_filter filter, double value[4]);
void tx_model_gather(const tx_model *model, const tx_sampled_image *sampled, const tx_model_point *point,
                     double value[4]);
void tx_model_tap(const tx_model *model, const tx_sampled_image *sampled, const tx_level *level,
                  const int64_t index[3], double value[4]);
/* A short cut to the linear filter of the taps from `first` on, with the same result. It returns false unless
 * they are all texels, which the model reads and mixes exactly. */
bool tx_model_filter_exactly(const tx_model *model, const tx_sampled_image *sampled, const tx_level *level,
                             const int64_t first[3], const double weight[3], double value[4]);
void tx_model_mix(const tx_model *model, const tx_sampled_image *sampled, double a[4], const double b[4],
                  double weight);
void tx_model_finish(const tx_model *model, const tx_sampled_image *sampled, double value[4]);

#endif
