// The hot loops, behind one table of function pointers for each SIMD level. The scalar versions
// are the specification; every other version gives the same bits for every input allowed here.
//
// A block is int16_t values in row order with no padding, at any alignment. Sides are 4, 8, 16 or
// 32, and a `count` is a block's area. Input and output do not overlap unless a comment allows it.
#ifndef DTT_DSP_DSP_H
#define DTT_DSP_DSP_H

#include "base/integer.h"
#include "dsp/alf.h"
#include "dsp/alf_statistics.h"
#include "dsp/loop_filters.h"
#include "dsp/neighbourhood.h"
#include "dsp/nonseparable.h"
#include "dsp/prediction.h"
#include "dsp/secondary.h"
#include "dsp/tables.h"
#include "dsp/trellis.h"

typedef enum dtt_simd {
    DTT_SIMD_NONE,
    DTT_SIMD_NEON,
    DTT_SIMD_AVX2,
    DTT_SIMD_AVX512, // F, BW, VL, DQ, VNNI and VBMI
    DTT_SIMD_LEVELS
} dtt_simd;

// level = sign(c) ((|c| scale + offset) >> shift), which stays below 2^31 and gives 14 bits or
// less. c' = clip16(round_shift(clamp(level, +-level_limit) step, step_shift)), which cannot
// overflow. The fields are those that dtt_quantizer_for gives, but `offset` may be anything from 0
// to 2^shift - 1.
typedef struct dtt_quantizer {
    int scale, offset, shift;
    int step, step_shift, level_limit;
} dtt_quantizer;

// What quantising a block did.
typedef struct dtt_quantized {
    uint64_t error; // the sum of (|c| - c'(|level|))^2
    int nonzero;
    int magnitude; // the sum of the bit lengths of min(|level|, 15)
    int last;      // the greatest rank of a nonzero level, or -1
} dtt_quantized;

typedef struct dtt_dsp {
    dtt_simd level;
    dtt_alf_dsp alf;
    dtt_alf_statistics_dsp alf_statistics;
    dtt_loop_filters filters;

    // Matrix passes round, shift as VVC does, and clip to 16 bits. Sides are 2 to 64, with an area
    // of 16 or more. They make or read only the first kept_width x kept_height coefficients, as a
    // block of that size: a kept side is 4, 8, 16 or 32 and at most the side, or 2 of 2. Residuals
    // lie within +-(2^depth - 1), and depth is 8 or 10. Coefficients take any value.
    // `forward` is `forward_rows` and then `forward_columns`. A block of one row takes
    // `forward_rows` alone, and `inverse` with no `column`.
    void (*forward)(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *residual, int16_t *out);
    void (*forward_rows)(const dtt_matrix *row, int kept_width, int height, int depth,
                         const int16_t *residual, int16_t *out);
    void (*forward_columns)(const dtt_matrix *column, int width, int kept_height, const int16_t *in,
                            int16_t *out);
    void (*inverse)(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *in, int16_t *residual);

    // The product of a matrix, or of its transpose, with a vector of any values. It is rounded,
    // shifted by DTT_SECONDARY_SHIFT and clipped to 16 bits.
    void (*secondary_forward)(const dtt_secondary *secondary, const int16_t *in, int16_t *out);
    void (*secondary_inverse)(const dtt_secondary *secondary, const int16_t *in, int16_t *out);
    dtt_nonseparable_dsp nonseparable;

    // Transitions: along rows and then along columns, and the reverse to invert. Either table may
    // be NULL, to skip that direction. A side is the table's size, or 16 where the size is 32 and
    // the span is at most 16. `in` may be `out`, and takes any value.
    void (*lift)(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                 const int16_t *in, int16_t *out);
    void (*unlift)(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                   const int16_t *in, int16_t *out);
    void (*sparse_forward)(const dtt_sparse *row, const dtt_sparse *column, int width, int height,
                           const int16_t *in, int16_t *out);
    void (*sparse_inverse)(const dtt_sparse *row, const dtt_sparse *column, int width, int height,
                           const int16_t *in, int16_t *out);
    // `lift` or `unlift` on the leading blocks of `count`: as many as gain by going together, which
    // it returns. NULL at a level where none ever would.
    int (*lift_batch)(const dtt_lifting *row, const dtt_lifting *column, bool inverse, int width,
                      int height, int count, const int16_t *in, int16_t *out);

    dtt_intra_dsp intra;

    // These three take sides of 1 to 64 that are powers of two, and an area of 16 or more.
    void (*load_block)(const int16_t *plane, ptrdiff_t stride, int width, int height,
                       int16_t *block);
    void (*store_block)(const int16_t *block, int width, int height, int16_t *plane,
                        ptrdiff_t stride);
    // `reconstruct` and then `store_block`.
    void (*reconstruct_block)(const int16_t *prediction, const int16_t *residual, int width,
                              int height, int depth, int16_t *plane, ptrdiff_t stride);

    // These four take a count that is a power of two from 16 to 4096.
    // The sum of (a - b)^2, with each difference clamped to +-32767.
    uint64_t (*squared_error)(const int16_t *a, const int16_t *b, int count);
    uint32_t (*absolute_sum)(const int16_t *values, int count);
    void (*subtract)(const int16_t *a, const int16_t *b, int count, int16_t *out);
    // prediction + residual, clamped to the depth. The residual takes any value.
    void (*reconstruct)(const int16_t *prediction, const int16_t *residual, int count, int depth,
                        int16_t *out);
    // Adds X^T X (width x width) and X X^T (height x height) over residuals X of up to 10 bits.
    void (*add_moments)(const int16_t *blocks, size_t block_count, int width, int height,
                        int64_t *row_moment, int64_t *column_moment);

    // `ranks` gives each position's place in the scan. Coefficients and levels take any value.
    dtt_quantized (*quantize)(const dtt_quantizer *quantizer, const int16_t *coefficients,
                              const int16_t *ranks, int count, int16_t *levels);
    // The sum of weight times 128 log2(1 + scale c^2), where the logarithm is linear between powers
    // of two. The weights are 0 to 128, the scale is 0 to 256, and there are at most 1024 values.
    uint32_t (*log_energy)(const int16_t *coefficients, const int16_t *weights, int count,
                           float scale);
    void (*dequantize)(const dtt_quantizer *quantizer, const int16_t *levels, int count,
                       int16_t *coefficients);
    // Levels outside the block count as zero. `height` is any multiple of 4 up to 32.
    void (*neighbourhoods)(const int16_t *levels, int width, int height, dtt_neighbourhood *out);
    // Gives each level's price in 1 / DTT_LEVEL_BIT bits, sign and remainder included, and its
    // count of context-coded bins, as if the budget of those lasted. Both are 0 past the last
    // level.
    void (*price_levels)(const dtt_level_prices *table, const dtt_level_map *map, uint16_t *prices,
                         uint16_t *bins);
    // Fills in the results of each search. They do not depend on the other blocks of the batch.
    void (*trellis)(dtt_trellis_batch *batch, dtt_trellis_decisions *decisions);
} dtt_dsp;

// "none", "neon", "avx2" and "avx512", and then NULL.
extern const char *const dtt_simd_names[DTT_SIMD_LEVELS + 1];

// The table for a level, or NULL if this build or this CPU lacks it.
const dtt_dsp *dtt_dsp_for(dtt_simd level);
const dtt_dsp *dtt_dsp_best(void);

#endif
