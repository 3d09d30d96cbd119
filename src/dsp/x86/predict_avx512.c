// Angular prediction for AVX-512. Up to size 16 the edges and the filters stay in registers.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/angular_lanes.h"

// 64 samples, which an index picks from modulo 64.
typedef struct ring {
    lanes low, high;
} ring;

DTT_INLINE ring ring_from(const int16_t *samples) {
    return (ring){load(samples), load(samples + LANES)};
}

DTT_INLINE lanes pick(ring samples, lanes indices) {
    return _mm512_permutex2var_epi16(samples.low, indices, samples.high);
}

// The 32 samples that a negative angle finds before the corner.
DTT_INLINE lanes projected_side(const int16_t *side, const dtt_direction *direction, int size) {
    const lanes reaches = projected(_mm512_sub_epi16(splat(LANES), lane_numbers()), direction);
    const lanes indices = _mm512_sub_epi16(_mm512_min_epi16(reaches, splat(size)), splat(1));
    return _mm512_permutexvar_epi16(indices, load(side + 1));
}

// The filters of eight rows from y on, each in 64 bits.
DTT_INLINE lanes filters_of_rows(const dtt_direction *direction, int y) {
    const int16_t(*filters)[4] = dtt_intra_filters[direction->smooth];
    const lanes distances =
        _mm512_setr_epi64(y + 1, y + 2, y + 3, y + 4, y + 5, y + 6, y + 7, y + 8);
    const lanes phases = _mm512_mullo_epi16(distances, splat(direction->angle));
    const lanes early = _mm512_permutex2var_epi64(load(filters[0]), phases, load(filters[8]));
    const lanes late = _mm512_permutex2var_epi64(load(filters[16]), phases, load(filters[24]));
    return _mm512_mask_blend_epi64(_mm512_test_epi64_mask(phases, splat(16)), early, late);
}

DTT_INLINE lanes filter_ring(ring edge, lanes filters, lanes angle, lanes rows, int size,
                             lanes highest) {
    const lanes positions = _mm512_mullo_epi16(_mm512_add_epi16(rows, splat(1)), angle);
    const lanes nearest = _mm512_add_epi16(_mm512_srai_epi16(positions, 5), lane_columns(size));
    lanes under[4];
#pragma GCC unroll 32
    for (int tap = 0; tap < 4; tap++)
        under[tap] = pick(edge, _mm512_add_epi16(nearest, splat(tap)));
    const lanes first_pairs = _mm512_slli_epi16(rows, 1);
    return filter(under, _mm512_permutexvar_epi32(first_pairs, filters),
                  _mm512_permutexvar_epi32(first_pairs | splat(1), filters), highest);
}

// The vector that starts at row y. A block of 4 fills half of it.
DTT_INLINE void store_rows(int16_t *block, int y, int size, lanes values) {
    if (size == 4)
        _mm256_storeu_epi16(block, _mm512_castsi512_si256(values));
    else
        store(&block[y * size], values);
}

// Predicts from `near` up to size 16, and at size 32 from `edge`.
DTT_INLINE void predict_rows(ring near, const int16_t *edge, const int16_t *side,
                             const dtt_direction *direction, bool blended, int size, int depth,
                             int16_t *out) {
    const lanes highest = splat((1 << depth) - 1), angle = splat(direction->angle);
    const side_blend blend = blended ? side_blend_of(side, direction, size) : (side_blend){0};
    const ring sides = ring_from(side + 1);
    lanes rows = lane_rows(size);
    for (int top = 0; top < size; top += 8) {
        const lanes filters = filters_of_rows(direction, top);
#pragma GCC unroll 32
        for (int y = top; y < top + dtt_min(size, 8); y += LANES / size) {
            lanes values = size == 32 ? filter_row(edge, direction, y, highest)
                                      : filter_ring(near, filters, angle, rows, size, highest);
            if (blended) {
                const lanes pulls = pick(sides, _mm512_add_epi16(rows, blend.reaches));
                values = blend_side(&blend, values, pulls, highest);
            }
            store_rows(out, y, size, values);
            rows = _mm512_add_epi16(rows, splat(LANES / size));
        }
    }
}

DTT_INLINE void predict_angular_of_size(const int16_t *main, const int16_t *side,
                                        dtt_direction direction, int size, int depth,
                                        int16_t *out) {
    alignas(64) int16_t extended[3 * LANES];
    const int16_t *edge = main;
    ring near = ring_from(main);
    if (direction.angle < 0 && size == 32) {
        store(extended, projected_side(side, &direction, size));
        store(extended + LANES, near.low);
        store(extended + 2 * LANES, near.high);
        edge = extended + LANES;
    } else if (direction.angle < 0) {
        near.high = projected_side(side, &direction, size);
    }
    if (direction.blending_scale >= 0)
        predict_rows(near, edge, side, &direction, true, size, depth, out);
    else
        predict_rows(near, edge, side, &direction, false, size, depth, out);
}

void dtt_predict_avx512(dtt_dsp *dsp) {
    dsp->predict_angular = predict_angular;
}
#endif
