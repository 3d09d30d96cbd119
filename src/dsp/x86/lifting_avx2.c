// Lifting transitions in AVX2: by lines, but for small blocks, whose rows fit a byte shuffle.
#include "dsp/versions.h"

#if defined(__x86_64__)
#include "dsp/x86/lines_avx2.h"
#include "dsp/x86/transforms_avx2.h"

#include "dsp/lifting_lines.h"

DTT_INLINE __m256i shuffle_lines(const uint8_t *bytes, __m256i lines) {
    return _mm256_shuffle_epi8(
        lines, _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)bytes)));
}

DTT_INLINE void rotate_short_lines(const dtt_stage *stage, bool inverse, __m256i *lines) {
    __m256i a = _mm256_unpacklo_epi64(lines[0], lines[1]),
            b = _mm256_unpackhi_epi64(lines[0], lines[1]);
    rotate(_mm256_broadcastq_epi64(_mm_loadu_si64(stage->line_tangents)),
           _mm256_broadcastq_epi64(_mm_loadu_si64(stage->line_sines)), inverse, &a, &b);
    lines[0] = _mm256_unpacklo_epi64(a, b);
    lines[1] = _mm256_unpackhi_epi64(a, b);
}

// Runs the network along the lines of 4 or 8 values that fill an even `count` of vectors.
DTT_INLINE void run_short_network(const dtt_lifting *lifting, bool inverse, int count,
                                  __m256i *lines) {
    const dtt_stage *stage = lifting->network + (inverse ? lifting->layers : 0);
    for (int left = lifting->layers;; left--, stage += inverse ? -1 : 1) {
        DTT_UNROLLED_FOR (int i = 0; i < count; i++)
            lines[i] = shuffle_lines(inverse ? stage->line_targets : stage->line_sources, lines[i]);
        if (!left)
            return;
        DTT_UNROLLED_FOR (int i = 0; i < count; i += 2)
            rotate_short_lines(stage - inverse, inverse, lines + i);
    }
}

// The block is in the low halves.
DTT_INLINE void turn_4x4(__m256i *lines) {
    const __m256i even = _mm256_unpacklo_epi16(lines[0], lines[1]),
                  odd = _mm256_unpackhi_epi16(lines[0], lines[1]);
    lines[0] = _mm256_unpacklo_epi16(even, odd);
    lines[1] = _mm256_unpackhi_epi16(even, odd);
}

DTT_INLINE void lift_4x4(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                         const int16_t *in, int16_t *out) {
    __m256i lines[2] = {load_line(in, 8), load_line(in + 8, 8)};
    if (!inverse)
        run_short_network(row, false, 2, lines);
    turn_4x4(lines);
    run_short_network(column, inverse, 2, lines);
    turn_4x4(lines);
    if (inverse)
        run_short_network(row, true, 2, lines);
    store_line(out, 8, lines[0]);
    store_line(out + 8, 8, lines[1]);
}

// At 8x8, rows go through the network and columns go by lines, so that nothing is transposed.
DTT_APART void lift_8x8(const dtt_lifting *row, const dtt_lifting *column, const int16_t *in,
                        int16_t *out) {
    alignas(32) int16_t work[8 * DTT_MAX_SIDE];
    const dtt_lines upright = dtt_work_lines(work), ordered = dtt_reordered(upright, column->order);
    __m256i rows[4];
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        rows[i] = load_line(in + 16 * i, 16);
    run_short_network(row, false, 4, rows);
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        store_halves(dtt_line(upright, 2 * i), dtt_line(upright, 2 * i + 1), rows[i]);
    rotate_all(column, false, 8, work);
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        store_line(out + 16 * i, 16,
                   load_halves(dtt_line(ordered, 2 * i), dtt_line(ordered, 2 * i + 1)));
}

DTT_APART void unlift_8x8(const dtt_lifting *row, const dtt_lifting *column, const int16_t *in,
                          int16_t *out) {
    alignas(32) int16_t work[8 * DTT_MAX_SIDE];
    const dtt_lines upright = dtt_work_lines(work);
    __m256i rows[4];
    copy_lines(dtt_block_lines(in, 8), 0, 8, 8, dtt_reordered(upright, column->order));
    rotate_all(column, true, 8, work);
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        rows[i] = load_halves(dtt_line(upright, 2 * i), dtt_line(upright, 2 * i + 1));
    run_short_network(row, true, 4, rows);
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        store_line(out + 16 * i, 16, rows[i]);
}

DTT_INLINE void lift_either_way(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                                int width, int height, const int16_t *in, int16_t *out) {
    const bool networks =
        width == height && row && row->has_network && column && column->has_network;
    if (networks && width == 4)
        lift_4x4(row, column, inverse, in, out);
    else if (networks && width == 8)
        (inverse ? unlift_8x8 : lift_8x8)(row, column, in, out);
    else
        (inverse ? unlift_by_lines : lift_by_lines)(row, column, width, height, in, out);
}

void dtt_lift_avx2(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                   const int16_t *in, int16_t *out) {
    lift_either_way(row, column, false, width, height, in, out);
}

void dtt_unlift_avx2(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                     const int16_t *in, int16_t *out) {
    lift_either_way(row, column, true, width, height, in, out);
}

void dtt_lifting_avx2(dtt_dsp *dsp) {
    dsp->lift = dtt_lift_avx2;
    dsp->unlift = dtt_unlift_avx2;
}
#endif
