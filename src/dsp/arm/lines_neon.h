// The operations on lines that dsp/lines.h lists, in NEON.
#ifndef DTT_DSP_ARM_LINES_NEON_H
#define DTT_DSP_ARM_LINES_NEON_H

#include <arm_neon.h>

#include "dsp/lines.h"

typedef int16x8_t chunk;
enum { CHUNK = 8 };

DTT_INLINE chunk load_line(const int16_t *from, int length) {
    return length >= CHUNK ? vld1q_s16(from) : vcombine_s16(vld1_s16(from), vdup_n_s16(0));
}

DTT_INLINE void store_line(int16_t *to, int length, chunk values) {
    if (length >= CHUNK)
        vst1q_s16(to, values);
    else
        vst1_s16(to, vget_low_s16(values));
}

DTT_INLINE chunk splat_factor(const dtt_pair *twice) {
    return vld1q_dup_s16(&twice->first);
}

// GCC writes the signed forms as C's + and -, for which wrapping is undefined.
DTT_INLINE chunk add(chunk a, chunk b) {
    return vreinterpretq_s16_u16(vaddq_u16(vreinterpretq_u16_s16(a), vreinterpretq_u16_s16(b)));
}

DTT_INLINE chunk subtract(chunk a, chunk b) {
    return vreinterpretq_s16_u16(vsubq_u16(vreinterpretq_u16_s16(a), vreinterpretq_u16_s16(b)));
}

#define add_saturating vqaddq_s16
#define multiply_high vqrdmulhq_s16

typedef struct wide_sum {
    int32x4_t low, high;
} wide_sum;

DTT_INLINE wide_sum start_sum(int shift) {
    const int32x4_t half = vdupq_n_s32(1 << shift >> 1);
    return (wide_sum){half, half};
}

DTT_INLINE wide_sum add_term(wide_sum sum, chunk values, int16_t factor) {
    return (wide_sum){vmlal_n_s16(sum.low, vget_low_s16(values), factor),
                      vmlal_high_n_s16(sum.high, values, factor)};
}

DTT_INLINE wide_sum add_terms(wide_sum sum, chunk first, chunk second, const dtt_pair *factors) {
    return add_term(add_term(sum, first, factors->first), second, factors->second);
}

DTT_INLINE chunk finish_sum(wide_sum sum, int shift) {
    const int32x4_t count = vdupq_n_s32(-shift);
    return vqmovn_high_s32(vqmovn_s32(vshlq_s32(sum.low, count)), vshlq_s32(sum.high, count));
}

// Each round of zips moves one bit of the line's number into the place within the line.
DTT_INLINE void transpose_tile(dtt_lines from, int x, int y, int side, dtt_lines to) {
    chunk lines[8], zipped[8];
    DTT_UNROLLED_FOR (int i = 0; i < 8; i++)
        lines[i] = i < side ? load_line(dtt_line(from, y + i) + x, side) : vdupq_n_s16(0);
    DTT_UNROLLED_FOR (int round = 0; round < 3; round++) {
        DTT_UNROLLED_FOR (int i = 0; i < 4; i++) {
            zipped[2 * i] = vzip1q_s16(lines[i], lines[i + 4]);
            zipped[2 * i + 1] = vzip2q_s16(lines[i], lines[i + 4]);
        }
        DTT_UNROLLED_FOR (int i = 0; i < 8; i++)
            lines[i] = zipped[i];
    }
    DTT_UNROLLED_FOR (int i = 0; i < side; i++)
        store_line(dtt_line(to, x + i) + y, side, lines[i]);
}

DTT_INLINE void transpose_lines(dtt_lines from, int width, int height, dtt_lines to) {
    const int side = dtt_min(width, height) == 4 ? 4 : 8;
    for (int y = 0; y < height; y += side)
        for (int x = 0; x < width; x += side)
            if (side == 4)
                transpose_tile(from, x, y, 4, to);
            else
                transpose_tile(from, x, y, 8, to);
}

#endif
