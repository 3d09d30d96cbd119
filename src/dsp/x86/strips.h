// Blocks in vectors. A strip is `span` columns of a block, and a vector holds LANES / span of its
// rows. A span is a power of two from 4 to LANES, which inlining must make constant.
#ifndef DTT_DSP_X86_STRIPS_H
#define DTT_DSP_X86_STRIPS_H

#include "dsp/compiler.h"
#include "dsp/x86/lanes.h"

enum { HALF_LANES = LANES / 2 };

// The column and the row of each lane.
DTT_INLINE lanes columns_of(int span) {
    return lane_numbers() & splat(span - 1);
}

DTT_INLINE lanes rows_of(int span) {
    return V(srli_epi16)(lane_numbers(), dtt_log2(span));
}

#if LANES == 32
DTT_INLINE lanes load_halves(const int16_t *low, const int16_t *high) {
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_epi16(low)),
                              _mm256_loadu_epi16(high), 1);
}

DTT_INLINE void store_halves(int16_t *low, int16_t *high, lanes values) {
    _mm256_storeu_epi16(low, _mm512_castsi512_si256(values));
    _mm256_storeu_epi16(high, HALF(values, 1));
}

DTT_INLINE lanes repeat_half(const void *from) {
    return _mm512_broadcast_i64x4(_mm256_loadu_epi16(from));
}

// The first vector of a block. One of 16 samples has zeros above them.
DTT_INLINE lanes load_start(const int16_t *block, int area) {
    return area < LANES ? _mm512_zextsi256_si512(_mm256_loadu_epi16(block)) : load(block);
}

DTT_INLINE void store_start(int16_t *block, int area, lanes values) {
    if (area < LANES)
        _mm256_storeu_epi16(block, _mm512_castsi512_si256(values));
    else
        store(block, values);
}

// `pick` takes its indices in this form. Adding index_step(n) adds n to each.
DTT_INLINE lanes as_indices(lanes indices) {
    return indices;
}

DTT_INLINE lanes index_step(int step) {
    return splat(step);
}

// Looks up HALF_LANES samples. Indices from 0 to 63 wrap around.
DTT_INLINE lanes pick(const int16_t *samples, lanes indices) {
    return _mm512_permutexvar_epi16(indices, repeat_half(samples));
}
#else
DTT_INLINE lanes load_halves(const int16_t *low, const int16_t *high) {
    return load_both_128(low, high);
}

DTT_INLINE void store_halves(int16_t *low, int16_t *high, lanes values) {
    store_128(low, _mm256_castsi256_si128(values));
    store_128(high, HALF(values, 1));
}

DTT_INLINE lanes repeat_half(const void *from) {
    return repeat_128(load_128(from));
}

DTT_INLINE lanes load_start(const int16_t *block, int area) {
    (void)area;
    return load(block);
}

DTT_INLINE void store_start(int16_t *block, int area, lanes values) {
    (void)area;
    store(block, values);
}

DTT_INLINE lanes as_indices(lanes indices) {
    return _mm256_add_epi16(_mm256_mullo_epi16(indices, splat(0x0202)), splat(0x0100));
}

DTT_INLINE lanes index_step(int step) {
    return splat(step * 0x0202);
}

DTT_INLINE lanes pick(const int16_t *samples, lanes indices) {
    return _mm256_shuffle_epi8(repeat_half(samples), indices);
}
#endif

// Gives each lane the sample of its column.
DTT_INLINE lanes by_column(const int16_t *samples, int span) {
    if (span == 4)
        return V(broadcastq_epi64)(load_64(samples));
    if (span == 8)
        return repeat_128(load_128(samples));
    return span == LANES ? load(samples) : repeat_half(samples);
}

// Gives each lane the sample of its row. It may read this many samples, however few it uses.
enum { BY_ROW_READS = 8 };
DTT_INLINE lanes by_row(const int16_t *samples, int span) {
    if (span == LANES)
        return splat(*samples);
    return V(shuffle_epi8)(
        repeat_128(load_128(samples)),
        V(add_epi16)(V(mullo_epi16)(rows_of(span), splat(0x0202)), splat(0x0100)));
}

// A strip that is narrower than its block must have a span of HALF_LANES or more.
DTT_INLINE lanes load_strip(const int16_t *from, int width, int span) {
    return span == HALF_LANES && width > span ? load_halves(from, from + width) : load(from);
}

DTT_INLINE void store_strip(int16_t *to, int width, int span, lanes values) {
    if (span == HALF_LANES && width > span)
        store_halves(to, to + width, values);
    else
        store(to, values);
}

#endif
