// The sample loops of the encoder's search for ALF filters.
#ifndef DTT_DSP_ALF_STATISTICS_H
#define DTT_DSP_ALF_STATISTICS_H

#include "dsp/alf.h"

enum {
    // 4x4 blocks at a time. Their 512 products of inputs within +-2046 add up within 32 bits.
    DTT_ALF_BATCH = 32,
    // Every luma tap at every clipping index, and the error to correct, rounded up to fours.
    DTT_ALF_INPUTS = DTT_ALF_LUMA_TAPS * DTT_ALF_CLIPS + 4,
};

// For each tap and each row of a block, the distance in memory from a sample to the tap's sample.
typedef struct dtt_alf_steps {
    int32_t to[DTT_ALF_LUMA_TAPS][4];
} dtt_alf_steps;

typedef struct dtt_alf_block {
    const int16_t *samples;
    const dtt_alf_steps *steps;
} dtt_alf_block;

// One input's values for a batch, block after block. The spare ones spread rows over the cache.
typedef struct dtt_alf_input {
    int16_t values[16 * DTT_ALF_BATCH + 32];
} dtt_alf_input;

typedef struct dtt_alf_statistics_dsp {
    // inputs[clips * j + k] gets what the coefficient of tap j multiplies at clipping index k.
    // `clips` is 1 or DTT_ALF_CLIPS.
    void (*tap_inputs)(const dtt_alf_block *blocks, int count, ptrdiff_t stride, int taps,
                       int clips, int depth, dtt_alf_input *inputs);
    // Gives the sums of products of `size` inputs, a multiple of 4, over an even `count` of blocks.
    // It fills the 4x4 tiles on and below the diagonal.
    void (*products)(const dtt_alf_input *inputs, int size, int count,
                     int32_t (*sums)[DTT_ALF_INPUTS]);
    // The sum of (a - b)^2 over samples of up to 10 bits, for even sides up to 128. Rows are read
    // up to a multiple of 32 samples.
    uint64_t (*squared_error)(const int16_t *a, ptrdiff_t a_stride, const int16_t *b,
                              ptrdiff_t b_stride, int width, int height);
} dtt_alf_statistics_dsp;

#endif
