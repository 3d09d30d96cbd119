// What all the vector versions of predict.c share.
#ifndef DTT_DSP_X86_PREDICT_LANES_H
#define DTT_DSP_X86_PREDICT_LANES_H

#include "dsp/versions.h"
#include "dsp/x86/lanes.h"

// The column and the row of each lane, in the first vector of a block.
DTT_INLINE lanes lane_columns(int size) {
    return lane_numbers() & splat(size - 1);
}

DTT_INLINE lanes lane_rows(int size) {
    return V(srli_epi16)(lane_numbers(), dtt_log2(size));
}

// PDPC's weight, out of 64, for an edge at each distance.
DTT_INLINE lanes edge_weights(lanes distances, int scale) {
    const lanes halvings = V(srl_epi16)(V(slli_epi16)(distances, 1), _mm_cvtsi32_si128(scale));
    const lanes weights =
        repeat_128(_mm_setr_epi8(32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
    return V(shuffle_epi8)(weights, V(min_epi16)(halvings, splat(6)) | splat(INT16_MIN));
}

#endif
