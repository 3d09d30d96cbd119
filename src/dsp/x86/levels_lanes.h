// What the AVX2 and AVX-512 versions of levels.c share. It all stays in 16-bit lanes.
#ifndef DTT_DSP_X86_LEVELS_LANES_H
#define DTT_DSP_X86_LEVELS_LANES_H

#include "dsp/versions.h"
#include "dsp/x86/lanes.h"

// A block of 16 values is too small for AVX-512.
dtt_quantized dtt_quantize_16_avx2(const dtt_quantizer *quantizer, const int16_t *coefficients,
                                   const int16_t *ranks, int16_t *levels);
void dtt_dequantize_16_avx2(const dtt_quantizer *quantizer, const int16_t *levels,
                            int16_t *coefficients);
void dtt_neighbourhoods_4_avx2(const int16_t *levels, int height, dtt_neighbourhood *out);

// The step, as a whole number and a fraction of 2^15: a rounding multiply by the fraction rounds
// just as the shift of the whole product does.
typedef struct split_step {
    lanes whole, fraction;
} split_step;

DTT_INLINE split_step split_step_of(const dtt_quantizer *quantizer) {
    const unsigned step = (unsigned)quantizer->step;
    return (split_step){splat((int)(step >> quantizer->step_shift)),
                        splat((int)(step << (15 - quantizer->step_shift) & INT16_MAX))};
}

// The shift is 16 or more, so the low half of |c| scale + offset matters only for its carry.
typedef struct divider {
    lanes scale, low_room, high_offset;
    __m128i high_shift;
} divider;

DTT_INLINE divider divider_of(const dtt_quantizer *quantizer) {
    return (divider){splat(quantizer->scale), splat(~quantizer->offset),
                     splat(quantizer->offset >> 16), _mm_cvtsi32_si128(quantizer->shift - 16)};
}

DTT_INLINE lanes divide(const divider *by, lanes sizes) {
    const lanes excess = V(subs_epu16)(V(mullo_epi16)(sizes, by->scale), by->low_room);
    const lanes high = V(add_epi16)(V(mulhi_epu16)(sizes, by->scale), by->high_offset);
    return V(srl_epi16)(V(add_epi16)(high, V(min_epu16)(excess, splat(1))), by->high_shift);
}

// A dtt_quantized for each lane, or for `error`, each four.
typedef struct tally {
    lanes error, nonzero, magnitude, last;
} tally;

DTT_INLINE void quantize_vector(const divider *by, const split_step *step, lanes coefficients,
                                lanes ranks, int16_t *levels, tally *sums) {
    const lanes sizes = V(abs_epi16)(coefficients), level = divide(by, sizes);
    store(levels, with_signs(level, coefficients));

    // This is within a step of `sizes`, so it fits 16 unsigned bits without the level limit.
    const lanes scaled =
        V(add_epi16)(V(mullo_epi16)(level, step->whole), V(mulhrs_epi16)(level, step->fraction));
    const lanes miss = V(sub_epi16)(sizes, V(min_epu16)(scaled, splat(INT16_MAX)));
    sums->error = add_squares(sums->error, miss);

    const lanes bit_lengths =
        repeat_128(_mm_setr_epi8(0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4));
    const lanes bits = V(shuffle_epi8)(bit_lengths, V(min_epu16)(level, splat(15)));
    const lanes nonzero = V(min_epu16)(level, splat(1));
    sums->magnitude = V(add_epi16)(sums->magnitude, bits);
    sums->nonzero = V(add_epi16)(sums->nonzero, nonzero);
    sums->last = V(max_epi16)(sums->last, ranks | V(add_epi16)(nonzero, splat(-1)));
}

DTT_INLINE dtt_quantized total_of(const tally *sums) {
    // Both counts go through one sum, in the two halves of 32 bits.
    const lanes counts = alternate(V(madd_epi16)(sums->nonzero, splat(1)),
                                   V(slli_epi32)(V(madd_epi16)(sums->magnitude, splat(1)), 16));
    const uint32_t both = total_32(counts);
    // The only horizontal search is for an unsigned minimum, and this flips the order to suit it.
    const __m128i flipped = FOLD_TO_128(max_epi16, sums->last) ^ _mm_set1_epi16(INT16_MAX);
    const int last = (int16_t)(_mm_cvtsi128_si32(_mm_minpos_epu16(flipped)) ^ INT16_MAX);
    return (dtt_quantized){total_64(sums->error), (int)(both & UINT16_MAX), (int)(both >> 16),
                           last};
}

enum { RUN_LENGTH = 4 * LANES };

// Deals with a run of coefficients if they all quantise to zero, as most of a large block's do.
DTT_INLINE bool quantize_zero_run(const divider *by, const int16_t *coefficients, int16_t *levels,
                                  tally *sums) {
    lanes largest = splat(0);
    for (int i = 0; i < RUN_LENGTH; i += LANES)
        largest = V(max_epu16)(largest, V(abs_epi16)(load(coefficients + i)));
    if (!is_zero(divide(by, largest)))
        return false;
    for (int i = 0; i < RUN_LENGTH; i += LANES) {
        sums->error = add_squares(sums->error, load(coefficients + i));
        store(levels + i, splat(0));
    }
    return true;
}

// The first `busy` coefficients are not searched for runs of zeros. The rest are whole runs.
DTT_INLINE dtt_quantized quantize_block(const dtt_quantizer *quantizer, const int16_t *coefficients,
                                        const int16_t *ranks, int busy, int count,
                                        int16_t *levels) {
    const divider by = divider_of(quantizer);
    const split_step step = split_step_of(quantizer);
    tally sums = {.last = splat(-1)};
    for (int i = 0; i < busy; i += LANES)
        quantize_vector(&by, &step, load(coefficients + i), load(ranks + i), levels + i, &sums);
    for (int run = busy; run < count; run += RUN_LENGTH) {
        if (quantize_zero_run(&by, coefficients + run, levels + run, &sums))
            continue;
        for (int i = run; i < run + RUN_LENGTH; i += LANES)
            quantize_vector(&by, &step, load(coefficients + i), load(ranks + i), levels + i, &sums);
    }
    return total_of(&sums);
}

static dtt_quantized quantize(const dtt_quantizer *quantizer, const int16_t *coefficients,
                              const int16_t *ranks, int count, int16_t *levels) {
    switch (count) {
    case 16:
        return dtt_quantize_16_avx2(quantizer, coefficients, ranks, levels);
    case 32:
        return quantize_block(quantizer, coefficients, ranks, 32, 32, levels);
    case 64:
        return quantize_block(quantizer, coefficients, ranks, 64, 64, levels);
    default:
        return quantize_block(quantizer, coefficients, ranks, RUN_LENGTH, count, levels);
    }
}

DTT_INLINE void dequantize_block(const dtt_quantizer *quantizer, const int16_t *levels, int count,
                                 int16_t *coefficients) {
    const split_step step = split_step_of(quantizer);
    const lanes limit = splat(quantizer->level_limit);
    for (int i = 0; i < count; i += LANES) {
        const lanes level = load(levels + i), size = V(min_epu16)(V(abs_epi16)(level), limit);
        // Halves round up, not away from zero, so the fraction needs the sign.
        const lanes part = V(abs_epi16)(V(mulhrs_epi16)(with_signs(size, level), step.fraction));
        const lanes scaled = V(add_epi16)(V(mullo_epi16)(size, step.whole), part);
        const lanes largest = V(add_epi16)(splat(INT16_MAX), V(srli_epi16)(level, 15));
        store(coefficients + i, with_signs(V(min_epu16)(scaled, largest), level));
    }
}

static void dequantize(const dtt_quantizer *quantizer, const int16_t *levels, int count,
                       int16_t *coefficients) {
    if (count == 16)
        dtt_dequantize_16_avx2(quantizer, levels, coefficients);
    else
        dequantize_block(quantizer, levels, count, coefficients);
}

// What a level adds to the neighbourhoods that hold it, as two bytes that add with saturation. In
// the terms of dtt_neighbourhood, the low byte is 8 (s - n) + n and the high byte is |v|.
DTT_INLINE lanes share_of(lanes levels) {
    const lanes sizes = V(abs_epi16)(levels);
    const lanes first_pass = V(min_epu16)(sizes, (sizes & splat(1)) | splat(4));
    const lanes low_bytes =
        repeat_128(_mm_setr_epi8(0, 1, 9, 17, 25, 33, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
    return V(shuffle_epi8)(low_bytes, first_pass) |
           V(slli_epi16)(V(min_epu16)(sizes, splat(63)), 8);
}

DTT_INLINE lanes add_shares(lanes a, lanes b) {
    return V(adds_epu8)(a, b);
}

DTT_INLINE lanes neighbourhood_of(lanes shares) {
    // Nothing changes beyond s - n = 4 and n = 1.
    const lanes capped = V(min_epu8)(shares, splat(63 << 8 | (8 * 4 + 1)));
    const lanes excess = V(srli_epi16)(capped, 1) & splat(7 << 2);
    const lanes first_pass = V(add_epi16)(V(srli_epi16)(excess, 2), capped & splat(7));
    const lanes halves = repeat_128(_mm_setr_epi8(0, 1, 1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3));
    return (capped & splat(63 << 8)) | excess | V(shuffle_epi8)(halves, first_pass);
}

#endif
