#include "encoder/mode_costs.h"

#include "vvc/angular.h"
#include "vvc/mip.h"

void dtt_prepare_cost_source(const dtt_dsp *dsp, const int16_t *samples, int width, int height,
                             dtt_cost_source *source) {
    source->width = width;
    source->height = height;
    source->samples = samples;
    if (height >= 4)
        dsp->intra.transpose(samples, width, height, source->transposed);
}

uint32_t dtt_prediction_cost(const dtt_dsp *dsp, const dtt_cost_source *source,
                             const int16_t *prediction) {
    return dsp->intra.hadamard_cost(prediction, source->samples, source->width, source->height);
}

void dtt_intra_mode_costs(const dtt_dsp *dsp, dtt_references *references,
                          const dtt_cost_source *source, const uint8_t *modes, int count,
                          uint32_t *costs) {
    const dtt_mode_trial trial = {references->boundaries, dtt_angulars_for(&references->block),
                                  source->samples, source->transposed};
    if (trial.angulars[DTT_PLANAR].filtered)
        dtt_filter_references(dsp, references);
    dsp->intra.mode_costs(&trial, modes, count, costs);
}

void dtt_mip_mode_costs(const dtt_dsp *dsp, dtt_references *references,
                        const dtt_cost_source *source, const uint8_t *mip_modes, int count,
                        uint32_t *costs) {
    dsp->intra.mip_costs(references->boundaries, dtt_mip_weights(source->width, source->height),
                         source->samples, mip_modes, count, costs);
}
