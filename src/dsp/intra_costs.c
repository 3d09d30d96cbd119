// The Hadamard costs by which the encoder ranks intra modes.
#include <stdlib.h>

#include "dsp/versions.h"

// A 2-D Hadamard transform is the 1-D one over the tile's samples in row order.
DTT_INLINE int tile_sum(const int16_t *a, const int16_t *b, int stride, int width, int height) {
    int values[64], sum = 0;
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

DTT_INLINE uint32_t cost_by_tiles(const int16_t *a, const int16_t *b, int width, int height,
                                  int tile_width, int tile_height) {
    int sum = 0;
    for (int y = 0; y < height; y += tile_height)
        for (int x = 0; x < width; x += tile_width)
            sum += tile_sum(&a[y * width + x], &b[y * width + x], width, tile_width, tile_height);
    return dtt_scale_hadamard((uint32_t)sum / 2, tile_width, tile_height);
}

static uint32_t hadamard_cost(const int16_t *a, const int16_t *b, int width, int height) {
    if (width == 4)
        return height == 4 ? cost_by_tiles(a, b, 4, 4, 4, 4) : cost_by_tiles(a, b, 4, height, 4, 8);
    if (height >= 8)
        return cost_by_tiles(a, b, width, height, 8, 8);
    return height == 4 ? cost_by_tiles(a, b, width, 4, 8, 4) : cost_by_tiles(a, b, width, 2, 8, 2);
}

static void mode_costs(const dtt_mode_trial *trial, const uint8_t *modes, int count,
                       uint32_t *costs) {
    const dtt_intra_dsp *scalar = &dtt_dsp_for(DTT_SIMD_NONE)->intra;
    int16_t prediction[DTT_MAX_PREDICTED_AREA];
    for (int i = 0; i < count; i++) {
        const dtt_angular mode = trial->angulars[modes[i]];
        const dtt_boundary *boundary = &trial->boundaries[mode.filtered];
        if (modes[i] > 1)
            scalar->angular(boundary, mode, prediction);
        else
            (modes[i] ? scalar->dc : scalar->planar)(boundary, prediction);
        costs[i] = hadamard_cost(prediction, trial->source, boundary->width, boundary->height);
    }
}

static void mip_costs(const dtt_boundary *boundary, const int16_t *weights, const int16_t *source,
                      const uint8_t *mip_modes, int count, uint32_t *costs) {
    const dtt_intra_dsp *scalar = &dtt_dsp_for(DTT_SIMD_NONE)->intra;
    int16_t prediction[DTT_MAX_PREDICTED_AREA];
    for (int i = 0; i < count; i++) {
        scalar->mip(boundary, weights, mip_modes[i], prediction);
        costs[i] = hadamard_cost(prediction, source, boundary->width, boundary->height);
    }
}

void dtt_intra_costs_scalar(dtt_dsp *dsp) {
    dsp->intra.hadamard_cost = hadamard_cost;
    dsp->intra.mode_costs = mode_costs;
    dsp->intra.mip_costs = mip_costs;
}
