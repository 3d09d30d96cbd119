#include "encoder/mode_costs.h"

#include <stdlib.h>

void dtt_prepare_cost_source(const dtt_dsp *dsp, const int16_t *samples, int width, int height,
                             dtt_cost_source *source) {
    (void)dsp;
    *source = (dtt_cost_source){width, height, samples};
}

// A 2-D Hadamard transform is the 1-D one over the tile's samples in row order.
static int hadamard_sum(const int16_t *a, const int16_t *b, int stride, int width, int height) {
    int values[64] = {0}, sum = 0;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            values[y * width + x] = a[y * stride + x] - b[y * stride + x];
    for (int gap = 1; gap < width * height; gap *= 2)
        for (int start = 0; start < width * height; start += 2 * gap)
            for (int i = start; i < start + gap; i++) {
                const int other = values[i + gap];
                values[i + gap] = values[i] - other;
                values[i] += other;
            }
    for (int i = 0; i < width * height; i++)
        sum += abs(values[i]);
    return sum;
}

uint32_t dtt_prediction_cost(const dtt_dsp *dsp, const dtt_cost_source *source,
                             const int16_t *prediction) {
    (void)dsp;
    const int stride = source->width;
    const int width = dtt_min(stride, 8), height = dtt_min(source->height, 8);
    uint64_t sum = 0;
    for (int y = 0; y < source->height; y += height)
        for (int x = 0; x < stride; x += width)
            sum += (uint32_t)hadamard_sum(&source->samples[y * stride + x],
                                          &prediction[y * stride + x], stride, width, height);
    return (uint32_t)(sum * (width * height == 16 ? 128 : width * height == 32 ? 91 : 64) >> 8);
}

void dtt_intra_mode_costs(const dtt_dsp *dsp, dtt_references *references,
                          const dtt_cost_source *source, const uint8_t *modes, int count,
                          uint32_t *costs) {
    alignas(64) int16_t prediction[DTT_MAX_TB_AREA];
    for (int i = 0; i < count; i++) {
        dtt_predict_intra(dsp, references, modes[i], prediction);
        costs[i] = dtt_prediction_cost(dsp, source, prediction);
    }
}

void dtt_mip_mode_costs(const dtt_dsp *dsp, dtt_references *references,
                        const dtt_cost_source *source, const uint8_t *mip_modes, int count,
                        uint32_t *costs) {
    alignas(64) int16_t prediction[DTT_MAX_TB_AREA];
    for (int i = 0; i < count; i++) {
        dtt_predict_mip(dsp, references, mip_modes[i], prediction);
        costs[i] = dtt_prediction_cost(dsp, source, prediction);
    }
}
