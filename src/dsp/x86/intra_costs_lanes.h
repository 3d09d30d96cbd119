// The costs of planar, DC and angular modes, for AVX2 and AVX-512. An angular prediction goes from
// the filter into the Hadamard transform without leaving the registers.
#ifndef DTT_DSP_X86_INTRA_COSTS_LANES_H
#define DTT_DSP_X86_INTRA_COSTS_LANES_H

#include "dsp/x86/intra_angular_lanes.h"

enum { BATCH = 24 };

DTT_INLINE uint32_t cost_of_strips(const dtt_oriented *direction, const int16_t *source, int width,
                                   int height, int span, int rows) {
    const int count = vector_count(span, rows);
    lanes sums = splat(0);
    for (int x = 0; x < width; x += span) {
        const strip columns = strip_at(direction, x, span, false);
        for (int y = 0; y < height; y += rows) {
            lanes vectors[4];
            predict_rows(direction, &columns, x, y, span, rows, vectors);
            DTT_UNROLLED_FOR (int i = 0; i < count; i++) {
                const int16_t *from = source + (y + i * LANES / span) * width + x;
                vectors[i] = V(sub_epi16)(vectors[i], load_strip(from, width, span));
            }
            sums = add_hadamard(sums, vectors, count, span, rows);
        }
    }
    return dtt_scale_hadamard(total_32(sums), span, rows);
}

// For an oriented block that is larger than a vector.
DTT_INLINE uint32_t oriented_cost(const dtt_oriented *direction, const int16_t *source, int width,
                                  int height) {
    if (width == 4)
        return cost_of_strips(direction, source, 4, height, 4, HALF_LANES);
    if (height == 4)
        return cost_of_strips(direction, source, width, 4, HALF_LANES, 4);
    if (width == 8)
        return cost_of_strips(direction, source, 8, height, 8, 8);
    return cost_of_strips(direction, source, width, height, HALF_LANES, 8);
}

// For one that is not: the prediction less the source.
DTT_INLINE void oriented_difference(const dtt_oriented *direction, const int16_t *source, int width,
                                    int height, int16_t *out) {
    const strip columns = strip_at(direction, 0, width, false);
    lanes values;
    predict_rows(direction, &columns, 0, 0, width, height, &values);
    store_start(out, width * height, V(sub_epi16)(values, load_start(source, width * height)));
}

static void predict_mode(const dtt_mode_trial *trial, int mode, int16_t *out) {
    const dtt_boundary *boundary = &trial->boundaries[trial->angulars[mode].filtered];
    if (mode == 0)
        planar(boundary, out);
    else if (mode == 1)
        dc(boundary, out);
    else
        angular(boundary, trial->angulars[mode], out);
}

// The cost of a mode by way of its prediction in memory.
DTT_APART uint32_t unfused_cost(const dtt_mode_trial *trial, int mode) {
    alignas(64) int16_t prediction[DTT_MAX_PREDICTED_AREA];
    predict_mode(trial, mode, prediction);
    return hadamard_cost(prediction, trial->source, trial->boundaries->width,
                         trial->boundaries->height);
}

// Finds each mode's main edge. Those of negative angles are all made before any is used, since a
// load that spans two recent stores must wait for them to reach the cache.
DTT_INLINE void find_edges(const dtt_mode_trial *trial, const uint8_t *modes, int count, int width,
                           int height, extended_edge *extended, const int16_t **edges) {
    uint8_t negative[BATCH];
    int negatives = 0;
    for (int i = 0; i < count; i++) {
        const dtt_angular mode = trial->angulars[modes[i]];
        edges[i] = orient(&trial->boundaries[mode.filtered], mode).edge;
        negative[negatives] = (uint8_t)i;
        negatives += mode.angle < 0;
    }
    for (int i = 0; i < negatives; i++) {
        const dtt_angular mode = trial->angulars[modes[negative[i]]];
        const dtt_oriented direction = orient(&trial->boundaries[mode.filtered], mode);
        const int side = mode.horizontal ? width : height, longer = dtt_max(width, height);
        edges[negative[i]] =
            longer <= 16 ? extend(&direction, side, longer, longer, &extended[i])
                         : extend(&direction, side, side, width + height - side, &extended[i]);
    }
}

DTT_INLINE void batch_costs(dtt_mode_trial trial, const uint8_t *modes, int count, int width,
                            int height, bool small, uint32_t *costs) {
    alignas(64) int16_t differences[BATCH * LANES];
    extended_edge extended[BATCH];
    const int16_t *edges[BATCH];
    const int area = width * height;
    const int ref_line = trial.boundaries->ref_line, depth = trial.boundaries->depth;
    find_edges(&trial, modes, count, width, height, extended, edges);
    for (int i = 0; i < count; i++) {
        const dtt_angular mode = trial.angulars[modes[i]];
        const dtt_oriented direction = {
            edges[i], orient(&trial.boundaries[mode.filtered], mode).side, mode, ref_line, depth};
        const int16_t *source = mode.horizontal ? trial.source : trial.transposed;
        const bool as_given = width == height || mode.horizontal;
        const bool fused =
            modes[i] > 1 && (width == height || !is_steep(mode.angle, dtt_min(width, height)));
        int16_t *difference = differences + (small ? i * area : 0);
        if (small && !fused) {
            predict_mode(&trial, modes[i], difference);
            store_start(difference, area,
                        V(sub_epi16)(load_start(difference, area), load_start(trial.source, area)));
        } else if (small && as_given) {
            oriented_difference(&direction, source, width, height, difference);
        } else if (small) {
            oriented_difference(&direction, source, height, width, difference);
        } else if (!fused) {
            costs[i] = unfused_cost(&trial, modes[i]);
        } else {
            costs[i] = oriented_cost(&direction, source, as_given ? width : height,
                                     as_given ? height : width);
        }
    }
    if (small)
        costs_of_tiles(differences, area, count, costs);
}

// The commonest shapes, whose loops are short, have code of their own.
#define BATCH_COSTS(name, width, height, small)                                                    \
    DTT_APART void name(const dtt_mode_trial *trial, const uint8_t *modes, int count,              \
                        uint32_t *costs) {                                                         \
        batch_costs(*trial, modes, count, width, height, small, costs);                            \
    }
BATCH_COSTS(costs_4x4, 4, 4, true)
BATCH_COSTS(costs_4x8, 4, 8, LANES == 32)
BATCH_COSTS(costs_8x4, 8, 4, LANES == 32)
BATCH_COSTS(costs_8x8, 8, 8, false)
BATCH_COSTS(costs_16x16, 16, 16, false)
BATCH_COSTS(costs_of_any_shape, trial->boundaries->width, trial->boundaries->height, false)

static void mode_costs(const dtt_mode_trial *trial, const uint8_t *modes, int count,
                       uint32_t *costs) {
    const int width = trial->boundaries->width, height = trial->boundaries->height;
    for (int i = 0; height < 4 && i < count; i++)
        costs[i] = unfused_cost(trial, modes[i]);
    for (int i = 0; height >= 4 && i < count; i += BATCH) {
        const int batch = dtt_min(count - i, BATCH);
        if (width == 4 && height <= 8)
            (height == 4 ? costs_4x4 : costs_4x8)(trial, modes + i, batch, costs + i);
        else if (width == 8 && height <= 8)
            (height == 4 ? costs_8x4 : costs_8x8)(trial, modes + i, batch, costs + i);
        else if (width == 16 && height == 16)
            costs_16x16(trial, modes + i, batch, costs + i);
        else
            costs_of_any_shape(trial, modes + i, batch, costs + i);
    }
}

DTT_INLINE void fill_intra(dtt_intra_dsp *intra) {
    intra->filter_boundary = filter_boundary;
    intra->planar = planar;
    intra->dc = dc;
    intra->angular = angular;
    intra->hadamard_cost = hadamard_cost;
    intra->mode_costs = mode_costs;
}

#endif
