// What the AVX2 and AVX-512 versions of angular prediction share.
#ifndef DTT_DSP_X86_ANGULAR_LANES_H
#define DTT_DSP_X86_ANGULAR_LANES_H

#include <string.h>

#include "dsp/x86/predict_lanes.h"

// How far along the side edge the direction leads over each distance.
DTT_INLINE lanes projected(lanes distances, const dtt_direction *direction) {
    return V(mulhrs_epi16)(V(slli_epi16)(distances, 15 - 9), splat(direction->inverse_angle));
}

// PDPC for a direction, which adds weight (side - value), or at angle 0, weight (side - corner).
typedef struct side_blend {
    lanes weights, reaches; // of each lane's column; weights are out of 2^15
    lanes corner;           // 0 unless the angle is 0
    lanes slanted;          // all ones unless the angle is 0
} side_blend;

DTT_INLINE side_blend side_blend_of(const int16_t *side, const dtt_direction *direction, int size) {
    const lanes columns = lane_columns(size), slanted = splat(-(direction->angle != 0));
    return (side_blend){V(slli_epi16)(edge_weights(columns, direction->blending_scale), 15 - 6),
                        projected(V(add_epi16)(columns, splat(1)), direction),
                        ~slanted & splat(side[0]), slanted};
}

DTT_INLINE lanes blend_side(const side_blend *blend, lanes values, lanes sides, lanes highest) {
    const lanes gaps = V(sub_epi16)(sides, (values & blend->slanted) | blend->corner);
    return clamp_samples(V(add_epi16)(values, V(mulhrs_epi16)(gaps, blend->weights)), highest);
}

// Two neighbouring taps of a filter, in every 32 bits.
DTT_INLINE lanes splat_taps(const int16_t *taps) {
    int32_t pair;
    memcpy(&pair, taps, sizeof pair);
    return V(set1_epi32)(pair);
}

// Filters the samples that lie under each tap. The taps come as two pairs.
DTT_INLINE lanes filter(const lanes under[4], lanes first_taps, lanes last_taps, lanes highest) {
    const lanes half = V(set1_epi32)(32);
    const lanes even = add_products(add_products(half, under[0], first_taps), under[2], last_taps);
    const lanes odd = add_products(add_products(half, under[1], first_taps), under[3], last_taps);
    return clamp_samples(alternate(V(srli_epi32)(even, 6), V(slli_epi32)(odd, 16 - 6)), highest);
}

// LANES samples of row y, from the place on the edge that lies above the first.
DTT_INLINE lanes filter_row(const int16_t *edge, const dtt_direction *direction, int y,
                            lanes highest) {
    const int position = (y + 1) * direction->angle;
    const int16_t *taps = dtt_intra_filters[direction->smooth][position & 31];
    const int16_t *near = edge + (position >> 5);
    const lanes under[4] = {load(near), load(near + 1), load(near + 2), load(near + 3)};
    return filter(under, splat_taps(taps), splat_taps(taps + 2), highest);
}

// The file that includes this one defines it.
DTT_INLINE void predict_angular_of_size(const int16_t *main, const int16_t *side,
                                        dtt_direction direction, int size, int depth, int16_t *out);

static void predict_angular(const int16_t *main, const int16_t *side,
                            const dtt_direction *direction, int size, int depth, int16_t *out) {
    if (size == 4)
        predict_angular_of_size(main, side, *direction, 4, depth, out);
    else if (size == 8)
        predict_angular_of_size(main, side, *direction, 8, depth, out);
    else if (size == 16)
        predict_angular_of_size(main, side, *direction, 16, depth, out);
    else
        predict_angular_of_size(main, side, *direction, 32, depth, out);
}

#endif
