// The Hadamard cost of a block's source less its prediction, for many modes in one call.
#ifndef DTT_ENCODER_MODE_COSTS_H
#define DTT_ENCODER_MODE_COSTS_H

#include "vvc/prediction.h"

// A block's source in row order with no padding, and whatever other forms of it speed the costs.
// Sides are 4 to 64, but a chroma height may be 2.
typedef struct dtt_cost_source {
    alignas(64) int16_t transposed[DTT_MAX_TB_AREA];
    int width, height;
    const int16_t *samples;
} dtt_cost_source;

void dtt_prepare_cost_source(const dtt_dsp *dsp, const int16_t *samples, int width, int height,
                             dtt_cost_source *source);

// All three have one scale: twice the sum of the magnitudes of an orthonormal transform's output.
// A mode's cost is exactly that of its prediction. Blocks do not use ISP.
uint32_t dtt_prediction_cost(const dtt_dsp *dsp, const dtt_cost_source *source,
                             const int16_t *prediction);
void dtt_intra_mode_costs(const dtt_dsp *dsp, dtt_references *references,
                          const dtt_cost_source *source, const uint8_t *modes, int count,
                          uint32_t *costs);
void dtt_mip_mode_costs(const dtt_dsp *dsp, dtt_references *references,
                        const dtt_cost_source *source, const uint8_t *mip_modes, int count,
                        uint32_t *costs);

#endif
