// The sample loops of VVC's intra prediction (H.266, 8.4.5.2). Sides are powers of two: a width is
// 4 to 64 and a height 1 to 64, with an area of 16 or more. Samples have 8 or 10 bits.
#ifndef DTT_DSP_PREDICTION_H
#define DTT_DSP_PREDICTION_H

#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/integer.h"

enum { DTT_MAX_PREDICTED_SIDE = 64, DTT_MAX_PREDICTED_AREA = 64 * 64, DTT_BOUNDARY_LENGTH = 256 };

// The reference samples above a block and to its left. Both edges start at the corner of their
// line, so the block's first column lies below top[1 + ref_line]. Samples past those that a
// prediction needs may be read, but do not matter.
typedef struct dtt_boundary {
    alignas(64) int16_t top[DTT_BOUNDARY_LENGTH];
    int16_t left[DTT_BOUNDARY_LENGTH];
    int width, height, depth, ref_line;
} dtt_boundary;

// Indices of dtt_intra_taps: fC, fG, and chroma's two taps, doubled.
typedef enum dtt_intra_filter {
    DTT_CUBIC_FILTER,
    DTT_GAUSSIAN_FILTER,
    DTT_LINEAR_FILTER
} dtt_intra_filter;

// The four taps, out of 64, for each 1/32 of a sample.
extern const int16_t dtt_intra_taps[3][32][4];

// An angular mode. A vertical one predicts from the top edge, its main one, and the left edge is
// its side. A horizontal one is the transpose of that.
typedef struct dtt_angular {
    int16_t angle;         // intraPredAngle, -32 to 512
    int16_t inverse_angle; // |invAngle|, or 0
    bool horizontal;
    uint8_t filter;    // a dtt_intra_filter
    int8_t pdpc_scale; // nScale, or negative for no PDPC
    bool filtered;     // whether it predicts from the filtered references
} dtt_angular;

// PDPC's nScale for planar, DC and the angle 0. It is negative where they have no PDPC.
static inline int dtt_pdpc_scale(int width, int height, int ref_line) {
    return height < 4 || ref_line ? -1 : (dtt_log2(width * height) - 2) >> 2;
}

// mipSizeId: the matrices have 4 x 16, 8 x 16 and 8 x 64 weights.
static inline int dtt_mip_size_id(int width, int height) {
    if (width == 4 && height == 4)
        return 0;
    return width == 4 || height == 4 || (width == 8 && height == 8) ? 1 : 2;
}

// The luma under a 4:2:0 chroma block, for CCLM.
typedef struct dtt_collocated_luma {
    const int16_t *samples; // with a margin of 64 to each side, and a row above
    ptrdiff_t stride;
    bool has_left, has_above; // without these, the first column or row repeats
    bool vertical_collocated;
} dtt_collocated_luma;

// pDsY at a chroma position, which may be just outside the block.
static inline int dtt_downsampled_luma(const dtt_collocated_luma *luma, int x, int y) {
    const int16_t *at = luma->samples + 2 * (y * luma->stride + x), *below = at + luma->stride;
    const int left = x || luma->has_left ? -1 : 0;
    if (!luma->vertical_collocated)
        return dtt_round_shift(at[left] + 2 * at[0] + at[1] + below[left] + 2 * below[0] + below[1],
                               3);
    const int above = y || luma->has_above ? at[-luma->stride] : at[0];
    return dtt_round_shift(above + at[left] + 4 * at[0] + at[1] + below[0], 3);
}

// CCLM predicts ((luma a) >> k) + b, with |a| at most 15 and k at most 13.
typedef struct dtt_linear_model {
    int a, k, b;
} dtt_linear_model;

// From half the sum of the magnitudes of a block's Hadamard transforms, to twice what orthonormal
// ones would give. A tile's sides are the block's, up to 8.
static inline uint32_t dtt_scale_hadamard(uint32_t half_sum, int width, int height) {
    const int tile = dtt_min(width, 8) * dtt_min(height, 8);
    return tile == 16 ? half_sum : tile == 32 ? (half_sum * 181 + 128) >> 8 : (half_sum + 1) >> 1;
}

// What the costs of a block's modes come from.
typedef struct dtt_mode_trial {
    const dtt_boundary *boundaries; // as reconstructed, and filtered
    const dtt_angular *angulars;    // by mode, where 0 is planar and 1 is DC
    const int16_t *source;
    const int16_t *transposed; // the source's transpose, unless its height is 2
} dtt_mode_trial;

typedef struct dtt_intra_dsp {
    // The [1 2 1] filter of 8.4.5.2.10, on line 0. It gives 2 * side + 3 samples of each edge.
    void (*filter_boundary)(const dtt_boundary *in, dtt_boundary *out);

    // These three include PDPC. Planar takes line 0 alone.
    void (*planar)(const dtt_boundary *boundary, int16_t *out);
    void (*dc)(const dtt_boundary *boundary, int16_t *out);
    void (*angular)(const dtt_boundary *boundary, dtt_angular mode, int16_t *out);

    // `weights` has a matrix for each mode: mWeight less 32, in order of pairs of inputs, then
    // outputs, then the pair's two. An odd mode takes the left edge first, and its matrix already
    // has the outputs transposed.
    void (*mip)(const dtt_boundary *boundary, const int16_t *weights, int mip_mode, int16_t *out);

    // The sides are chroma's, up to 32.
    void (*downsample_luma)(const dtt_collocated_luma *luma, int width, int height, int16_t *out);
    void (*apply_linear_model)(const int16_t *luma, dtt_linear_model model, int count, int depth,
                               int16_t *out);

    // Both sides are 4 or more.
    void (*transpose)(const int16_t *in, int width, int height, int16_t *out);
    // The cost of a - b, as dtt_scale_hadamard gives it. The height is 2 or more.
    uint32_t (*hadamard_cost)(const int16_t *a, const int16_t *b, int width, int height);
    // The `hadamard_cost` of each mode's prediction. There are at most 32 MIP modes.
    void (*mode_costs)(const dtt_mode_trial *trial, const uint8_t *modes, int count,
                       uint32_t *costs);
    void (*mip_costs)(const dtt_boundary *boundary, const int16_t *weights, const int16_t *source,
                      const uint8_t *mip_modes, int count, uint32_t *costs);
} dtt_intra_dsp;

#endif
