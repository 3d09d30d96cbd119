// Angular prediction for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/angular_lanes.h"
#include "dsp/x86/predict_avx2.h"

// Looks up `size` samples, eight at a time.
typedef struct lookup {
    lanes shuffles[DTT_MAX_SIDE / 8];
} lookup;

DTT_INLINE lookup lookup_of(lanes indices, int size) {
    lookup made;
#pragma GCC unroll 32
    for (int i = 0; i < size; i += 8)
        made.shuffles[i / 8] = picking(_mm256_sub_epi16(indices, splat(i)));
    return made;
}

DTT_INLINE lanes look_up(const lookup *wanted, const int16_t *samples, int size) {
    lanes found = splat(0);
#pragma GCC unroll 32
    for (int i = 0; i < size; i += 8)
        found |= pick(samples + i, wanted->shuffles[i / 8]);
    return found;
}

// The side edge, projected onto the main one at these distances before the corner.
DTT_INLINE lanes projected_side(const int16_t *side, const dtt_direction *direction,
                                lanes distances, int size) {
    const lanes reaches = _mm256_min_epi16(projected(distances, direction), splat(size));
    const lookup wanted = lookup_of(_mm256_sub_epi16(reaches, splat(1)), size);
    return look_up(&wanted, side + 1, size);
}

DTT_INLINE void extend_edge(const int16_t *main, const int16_t *side,
                            const dtt_direction *direction, int size, int16_t *corner) {
    for (int before = LANES; before < size + LANES; before += LANES) {
        const lanes distances = _mm256_sub_epi16(splat(before), lane_numbers());
        store(corner - before, projected_side(side, direction, distances, size));
    }
    for (int i = 0; i < size + 2; i += LANES)
        store(corner + i, load(main + i));
}

// The byte shuffle that gives each of four samples its pair of neighbours on the edge.
DTT_INLINE lanes overlapping_pairs(void) {
    return repeat_128(_mm_setr_epi8(0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7, 8, 9));
}

// Four samples from each of two rows at these positions, in 32 bits and not yet clamped.
DTT_INLINE lanes filter_pairs(lanes first_pairs, lanes last_pairs, bool smooth, int upper,
                              int lower) {
    const int16_t(*filters)[4] = dtt_intra_filters[smooth];
    const lanes taps = _mm256_blend_epi32(by_column(filters[upper & 31], 4),
                                          by_column(filters[lower & 31], 4), 0xf0);
    lanes sums = _mm256_set1_epi32(32);
    sums = add_products(sums, first_pairs, _mm256_shuffle_epi32(taps, 0));
    sums = add_products(sums, last_pairs, _mm256_shuffle_epi32(taps, 0x55));
    return _mm256_srai_epi32(sums, 6);
}

DTT_INLINE lanes pack_samples(lanes first, lanes second, lanes highest) {
    return _mm256_min_epu16(_mm256_packus_epi32(first, second), highest);
}

// The first four samples of rows y and y + gap.
DTT_INLINE lanes filter_fours(const int16_t *edge, const dtt_direction *direction, int y, int gap) {
    const int upper = (y + 1) * direction->angle, lower = upper + gap * direction->angle;
    const lanes near = load_both_128(edge + (upper >> 5), edge + (lower >> 5));
    const lanes last_pairs = _mm256_add_epi8(overlapping_pairs(), _mm256_set1_epi8(4));
    return filter_pairs(_mm256_shuffle_epi8(near, overlapping_pairs()),
                        _mm256_shuffle_epi8(near, last_pairs), direction->smooth, upper, lower);
}

// The vector that starts at row y, and at the column below `edge`.
DTT_INLINE lanes filter_vector(const int16_t *edge, const dtt_direction *direction, int y, int size,
                               lanes highest) {
    if (size == 4)
        return pack_samples(filter_fours(edge, direction, 0, 2),
                            filter_fours(edge, direction, 1, 2), highest);
    if (size == 8)
        return pack_samples(filter_fours(edge, direction, y, 1),
                            filter_fours(edge + 4, direction, y, 1), highest);
    return filter_row(edge, direction, y, highest);
}

// A 4x4 block at a negative angle. Its edge stays in registers, since waiting for it to pass
// through memory would take longer than the prediction.
DTT_INLINE lanes filter_around_corner(const int16_t *main, const int16_t *side,
                                      const dtt_direction *direction, lanes highest) {
    const lanes before =
        projected_side(side, direction, _mm256_sub_epi16(splat(8), lane_columns(8)), 4);
    const lanes from_minus_4 = _mm256_alignr_epi8(by_column(main, 8), before, 8);
    const lanes from_minus_2 = _mm256_alignr_epi8(by_column(main, 8), before, 12);
    lanes fours[2];
    for (int y = 0; y < 2; y++) {
        const int upper = (y + 1) * direction->angle, lower = upper + 2 * direction->angle;
        const lanes starts =
            _mm256_blend_epi32(_mm256_set1_epi8((char)(2 * (upper >> 5) + 8)),
                               _mm256_set1_epi8((char)(2 * (lower >> 5) + 8)), 0xf0);
        const lanes pairs = _mm256_add_epi8(overlapping_pairs(), starts);
        fours[y] =
            filter_pairs(_mm256_shuffle_epi8(from_minus_4, pairs),
                         _mm256_shuffle_epi8(from_minus_2, pairs), direction->smooth, upper, lower);
    }
    return pack_samples(fours[0], fours[1], highest);
}

DTT_INLINE void filter_block(const int16_t *edge, const dtt_direction *direction, int size,
                             lanes highest, int16_t *out) {
    for (int y = 0; y < size; y += rows_in_vector(size))
        for (int x = 0; x < size; x += LANES)
            store(&out[y * size + x], filter_vector(edge + x, direction, y, size, highest));
}

// PDPC leaves all but the first 12 columns alone, so one vector of each row is enough.
DTT_INLINE void blend_block(const int16_t *side, const dtt_direction *direction, int size,
                            lanes highest, int16_t *block) {
    const side_blend blend = side_blend_of(side, direction, size);
    // A slanted direction reaches 1 to `size` rows down, and the other none.
    const lanes indices = _mm256_add_epi16(blend.reaches, blend.slanted);
    const int16_t *nearest = side + 1 + (direction->angle != 0);
    const lookup wanted =
        lookup_of(size == 4 ? _mm256_add_epi16(indices, lane_rows(4)) : indices, size);
    for (int y = 0; y < size; y += rows_in_vector(size)) {
        const lanes sides = size == 8
                                ? _mm256_shuffle_epi8(load_both_128(nearest + y, nearest + y + 1),
                                                      wanted.shuffles[0])
                                : look_up(&wanted, nearest + y, size);
        store(&block[y * size], blend_side(&blend, load(&block[y * size]), sides, highest));
    }
}

DTT_INLINE void predict_angular_of_size(const int16_t *main, const int16_t *side,
                                        dtt_direction direction, int size, int depth,
                                        int16_t *out) {
    const lanes highest = splat((1 << depth) - 1);
    if (direction.angle >= 0) {
        filter_block(main, &direction, size, highest, out);
    } else if (size == 4) {
        store(out, filter_around_corner(main, side, &direction, highest));
    } else {
        alignas(32) int16_t extended[2 * DTT_MAX_SIDE + LANES];
        extend_edge(main, side, &direction, size, extended + DTT_MAX_SIDE);
        filter_block(extended + DTT_MAX_SIDE, &direction, size, highest, out);
    }
    if (direction.blending_scale >= 0)
        blend_block(side, &direction, size, highest, out);
}

void dtt_predict_avx2(dtt_dsp *dsp) {
    dsp->predict_angular = predict_angular;
}
#endif
