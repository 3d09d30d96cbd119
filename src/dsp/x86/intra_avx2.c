// intra.c and the costs of its modes, for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/intra_versions.h"
#include "dsp/x86/strips.h"

alignas(64) int16_t dtt_column_taps[3][32][2][DTT_TAP_COLUMNS][2];

static void fill_column_taps(void) {
    for (int filter = 0; filter < 3; filter++)
        for (int angle = 0; angle < 32; angle++)
            for (int x = 0; x < DTT_TAP_COLUMNS; x++)
                for (int tap = 0; tap < 4; tap++)
                    dtt_column_taps[filter][angle][tap / 2][x][tap % 2] =
                        (int16_t)(4 * dtt_intra_taps[filter][(x + 1) * angle % 32][tap]);
}

// Up to this angle, 8 samples of the edge hold a pair for each of four columns and two rows.
DTT_INLINE bool is_steep(int angle, int width) {
    (void)width;
    return angle > 51;
}

// Four columns. At a steep angle each reads from its own place, and otherwise all from the first.
typedef struct quartet {
    const int16_t *near[4];
    lanes indices, first_taps, last_taps;
} quartet;

typedef struct strip {
    quartet quartets[2];
    bool steep;
} strip;

DTT_INLINE quartet quartet_at(const dtt_oriented *direction, int x, bool steep) {
    const int angle = direction->mode.angle, position = (x + 1 + direction->ref_line) * angle;
    const int16_t *edge = direction->edge + direction->ref_line;
    quartet made = {.first_taps = repeat_half(dtt_taps_from(direction, 0, x)),
                    .last_taps = repeat_half(dtt_taps_from(direction, 1, x))};
    // A pair's two samples, and the second row in the upper half.
    const lanes within = _mm256_setr_epi16(0, 1, 0, 1, 0, 1, 0, 1, 1, 2, 1, 2, 1, 2, 1, 2);
    if (steep) {
        DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
            made.near[i] = edge + ((position + i * angle) >> 5);
        made.indices = as_indices(_mm256_add_epi16(within, (lane_numbers() & splat(2)) << 1));
        return made;
    }
    const int start = (position + (angle < 0 ? 3 * angle : 0)) >> 5;
    const lanes positions = _mm256_add_epi16(
        _mm256_mullo_epi16(rows_of(2) & splat(3), splat(angle)), splat(position - 32 * start));
    made.near[0] = edge + start;
    made.indices = _mm256_add_epi16(
        _mm256_mullo_epi16(_mm256_srli_epi16(positions, 5), index_step(1)), as_indices(within));
    return made;
}

DTT_INLINE strip strip_at(const dtt_oriented *direction, int x, int span, bool steep) {
    return (strip){{quartet_at(direction, x, steep), quartet_at(direction, x + span - 4, steep)},
                   steep};
}

// The samples under the first two taps, in rows y and y + 1. The last two taps lie two rows on.
DTT_INLINE lanes pairs_at(const quartet *columns, int y, bool steep) {
    if (!steep)
        return pick(columns->near[0] + y, columns->indices);
    lanes twos[2];
    DTT_UNROLLED_FOR (int i = 0; i < 2; i++)
        twos[i] = _mm256_shuffle_epi8(_mm256_blend_epi32(by_column(columns->near[2 * i] + y, 4),
                                                         by_column(columns->near[2 * i + 1] + y, 4),
                                                         0xcc),
                                      columns->indices);
    return _mm256_blend_epi32(twos[0], twos[1], 0xcc);
}

// Twice the prediction of rows y and y + 1, rounded down, in 32 bits.
DTT_INLINE lanes filter_quartet(const quartet *columns, int y, bool steep) {
    const lanes sums = _mm256_madd_epi16(pairs_at(columns, y, steep), columns->first_taps);
    return _mm256_srai_epi32(
        add_products(sums, pairs_at(columns, y + 2, steep), columns->last_taps), 7);
}

DTT_INLINE void filter_rows(const strip *columns, int y, int span, int rows, lanes highest,
                            lanes *vectors) {
    DTT_UNROLLED_FOR (int i = 0; i < span * rows / LANES; i++) {
        const int row = y + i * LANES / span;
        lanes doubled =
            _mm256_packus_epi32(filter_quartet(&columns->quartets[0], row, columns->steep),
                                filter_quartet(&columns->quartets[span / 8],
                                               span == 4 ? row + 2 : row, columns->steep));
        if (span == 4)
            doubled = _mm256_permute4x64_epi64(doubled, _MM_SHUFFLE(3, 1, 2, 0));
        vectors[i] = _mm256_min_epu16(_mm256_avg_epu16(doubled, splat(0)), highest);
    }
}

// Eight samples at a time. An index past them sets the top bit of its bytes, which picks 0.
DTT_INLINE lanes look_up(const int16_t *samples, int count, lanes indices) {
    lanes bytes = as_indices(indices), found = splat(0);
    if (count <= 8)
        return pick(samples, bytes);
    for (int i = 0; i < count; i += 8) {
        found |= pick(samples + i, _mm256_adds_epu8(bytes, _mm256_set1_epi8(0x70)));
        bytes = _mm256_sub_epi8(bytes, index_step(8));
    }
    return found;
}

DTT_INLINE void transpose(const int16_t *in, int width, int height, int16_t *out) {
    dtt_transpose_avx2(in, width, height, out);
}

#include "dsp/x86/intra_costs_lanes.h"

void dtt_predict_steep_avx2(const dtt_oriented *direction, int width, int height, int16_t *out) {
    predict_oriented(direction, width, height, true, out);
}

void dtt_intra_avx2(dtt_dsp *dsp) {
    fill_column_taps();
    fill_intra(&dsp->intra);
    dsp->intra.transpose = dtt_transpose_avx2;
}
#endif
