// predict.c for AVX2. A vector holds four rows of 4, two of 8, one of 16 or half of one of 32.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/predict_lanes.h"

DTT_INLINE int rows_in_vector(int size) {
    return dtt_max(LANES / size, 1);
}

// The byte shuffle that picks the 16-bit value at each index. An index outside 0 to 7 gives 0.
DTT_INLINE lanes picking(lanes indices) {
    const lanes doubled = _mm256_slli_epi16(_mm256_min_epu16(indices, splat(8)), 1);
    return _mm256_add_epi16(doubled | _mm256_slli_epi16(doubled, 8), splat(0x7170));
}

DTT_INLINE lanes pick(const int16_t *eight, lanes shuffle) {
    return _mm256_shuffle_epi8(repeat_128(load_128(eight)), shuffle);
}

// Gives each lane the sample of its column, or of its row.
DTT_INLINE lanes by_column(const int16_t *samples, int size) {
    if (size == 4)
        return _mm256_broadcastq_epi64(load_64(samples));
    return size == 8 ? repeat_128(load_128(samples)) : load(samples);
}

DTT_INLINE lanes by_row(const int16_t *samples, int size) {
    return size < LANES ? pick(samples, picking(lane_rows(size))) : splat(*samples);
}

DTT_INLINE lanes add_product(lanes sums, lanes a, lanes b) {
    return _mm256_add_epi16(sums, _mm256_mullo_epi16(a, b));
}

// Samples at the same places as a vector of the block, and what PDPC pulls them towards.
typedef struct places {
    lanes columns, rows, top, left;
} places;

// Both weighted sums fit 16 unsigned bits, so it does not matter that their terms wrap around.
DTT_INLINE lanes planar(const places *at, int top_right, int bottom_left, int size) {
    const lanes down = _mm256_sub_epi16(splat(bottom_left), at->top);
    const lanes across = _mm256_sub_epi16(splat(top_right), at->left);
    lanes sums = _mm256_add_epi16(_mm256_add_epi16(at->top, at->left), splat(1));
    sums = _mm256_slli_epi16(sums, dtt_log2(size));
    sums = add_product(sums, _mm256_add_epi16(at->rows, splat(1)), down);
    sums = add_product(sums, _mm256_add_epi16(at->columns, splat(1)), across);
    return _mm256_srli_epi16(sums, dtt_log2(size) + 1);
}

DTT_INLINE lanes blend_both_edges(const places *at, lanes values, int size) {
    const int scale = (2 * dtt_log2(size) - 2) >> 2;
    lanes sums = _mm256_slli_epi16(values, 6) | splat(32);
    sums = add_product(sums, edge_weights(at->columns, scale), _mm256_sub_epi16(at->left, values));
    sums = add_product(sums, edge_weights(at->rows, scale), _mm256_sub_epi16(at->top, values));
    return _mm256_srli_epi16(sums, 6);
}

DTT_INLINE int mean_of_edges(const int16_t *top, const int16_t *left, int size) {
    __m128i sums =
        size == 4 ? _mm_unpacklo_epi64(load_64(top + 1), load_64(left + 1)) : _mm_setzero_si128();
    for (int i = 1; i + 7 <= size; i += 8)
        sums = _mm_add_epi16(sums, _mm_add_epi16(load_128(top + i), load_128(left + i)));
    const int total = (int)total_of_four(_mm_madd_epi16(sums, _mm_set1_epi16(1)));
    return dtt_round_shift(total, dtt_log2(size) + 1);
}

DTT_INLINE void predict_undirected_of_size(const int16_t *top, const int16_t *left, bool flat,
                                           int size, int16_t *restrict out) {
    const lanes mean = splat(flat ? mean_of_edges(top, left, size) : 0);
    const int top_right = top[1 + size], bottom_left = left[1 + size];
    for (int x = 0; x < size; x += LANES) {
        places at = {.columns = _mm256_add_epi16(lane_columns(size), splat(x)),
                     .rows = lane_rows(size),
                     .top = by_column(top + 1 + x, size)};
        for (int y = 0; y < size; y += rows_in_vector(size)) {
            at.left = by_row(left + 1 + y, size);
            const lanes values = flat ? mean : planar(&at, top_right, bottom_left, size);
            store(&out[y * size + x], blend_both_edges(&at, values, size));
            at.rows = _mm256_add_epi16(at.rows, splat(rows_in_vector(size)));
        }
    }
}

DTT_INLINE void predict_undirected(const int16_t *top, const int16_t *left, bool flat, int size,
                                   int16_t *out) {
    if (size == 4)
        predict_undirected_of_size(top, left, flat, 4, out);
    else if (size == 8)
        predict_undirected_of_size(top, left, flat, 8, out);
    else if (size == 16)
        predict_undirected_of_size(top, left, flat, 16, out);
    else
        predict_undirected_of_size(top, left, flat, 32, out);
}

static void predict_planar(const int16_t *top, const int16_t *left, int size, int16_t *out) {
    predict_undirected(top, left, false, size, out);
}

static void predict_dc(const int16_t *top, const int16_t *left, int size, int16_t *out) {
    predict_undirected(top, left, true, size, out);
}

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

// Puts the projection of the side edge before the corner, and the main edge from there on.
DTT_INLINE void extend_edge(const int16_t *main, const int16_t *side,
                            const dtt_direction *direction, int size, int16_t *corner) {
    for (int before = LANES; before < size + LANES; before += LANES) {
        const lanes reaches = projected(_mm256_sub_epi16(splat(before), lane_numbers()), direction);
        const lookup wanted =
            lookup_of(_mm256_sub_epi16(_mm256_min_epi16(reaches, splat(size)), splat(1)), size);
        store(corner - before, look_up(&wanted, side + 1, size));
    }
    for (int i = 0; i < size + 2; i += LANES)
        store(corner + i, load(main + i));
}

// The first four samples of rows y and y + gap, in 32 bits and not yet clamped.
DTT_INLINE lanes filter_fours(const int16_t *edge, const dtt_direction *direction, int y, int gap) {
    const int upper = (y + 1) * direction->angle, lower = upper + gap * direction->angle;
    const int16_t(*filters)[4] = dtt_intra_filters[direction->smooth];
    const lanes taps = _mm256_blend_epi32(by_column(filters[upper & 31], 4),
                                          by_column(filters[lower & 31], 4), 0xf0);
    const lanes near = load_both_128(edge + (upper >> 5), edge + (lower >> 5));
    const lanes pairs = repeat_128(_mm_setr_epi8(0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7, 8, 9));
    const lanes later_pairs = _mm256_add_epi8(pairs, _mm256_set1_epi8(4));
    lanes sums = _mm256_set1_epi32(32);
    sums = add_products(sums, _mm256_shuffle_epi8(near, pairs), _mm256_shuffle_epi32(taps, 0));
    sums = add_products(sums, _mm256_shuffle_epi8(near, later_pairs),
                        _mm256_shuffle_epi32(taps, 0x55));
    return _mm256_srai_epi32(sums, 6);
}

// The vector that starts at row y, and at the column below `edge`.
DTT_INLINE lanes filter_vector(const int16_t *edge, const dtt_direction *direction, int y, int size,
                               lanes highest) {
    if (size >= LANES)
        return filter_row(edge, direction, y, highest);
    const lanes first = filter_fours(edge, direction, y, size == 4 ? 2 : 1);
    const lanes second = size == 4 ? filter_fours(edge, direction, y + 1, 2)
                                   : filter_fours(edge + 4, direction, y, 1);
    return _mm256_min_epu16(_mm256_packus_epi32(first, second), highest);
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
    alignas(32) int16_t extended[2 * DTT_MAX_SIDE + LANES];
    const int16_t *edge = main;
    if (direction.angle < 0) {
        extend_edge(main, side, &direction, size, extended + DTT_MAX_SIDE);
        edge = extended + DTT_MAX_SIDE;
    }
    for (int y = 0; y < size; y += rows_in_vector(size))
        for (int x = 0; x < size; x += LANES)
            store(&out[y * size + x], filter_vector(edge + x, &direction, y, size, highest));
    if (direction.blending_scale >= 0)
        blend_block(side, &direction, size, highest, out);
}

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

void dtt_predict_avx2(dtt_dsp *dsp) {
    dsp->predict_planar = predict_planar;
    dsp->predict_dc = predict_dc;
    dsp->predict_angular = predict_angular;
}
#endif
