// The pricing of levels in levels.c, for AVX2. Every table has at most 32 bytes, so byte shuffles
// look them up.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/lanes.h"

DTT_INLINE lanes words_at(const void *words) {
    return _mm256_loadu_si256(words);
}

DTT_INLINE lanes above(lanes values, int bound) {
    return _mm256_cmpgt_epi16(values, splat((int16_t)bound));
}

// An index with its top bit set gives zero, as the high byte of each word must.
DTT_INLINE lanes look_up(const uint8_t table[16], lanes indices) {
    const lanes bytes = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table));
    return _mm256_shuffle_epi8(bytes, _mm256_or_si256(indices, splat(INT16_MIN)));
}

DTT_INLINE lanes flags_price(const dtt_level_prices *table, lanes first_pass, lanes contexts) {
    const lanes low = _mm256_or_si256(contexts, above(contexts, 15)),
                high = _mm256_sub_epi16(contexts, splat(16));
    lanes price = splat(0);
    for (int size = 1; size <= 5; size++) {
        const lanes both = _mm256_or_si256(look_up(table->flags[size - 1], low),
                                           look_up(table->flags[size - 1] + 16, high));
        price = _mm256_or_si256(
            price, _mm256_and_si256(both, _mm256_cmpeq_epi16(first_pass, splat((int16_t)size))));
    }
    return _mm256_add_epi16(price, price);
}

DTT_INLINE lanes remainder_bits(lanes sizes, lanes near) {
    static const uint8_t of_prefix[16] = {1, 2, 3, 4, 5, 6, 8, 8, 10, 10, 10, 10, 12, 12, 12, 12};
    static const uint8_t of_sixteens[16] = {0,  14, 16, 16, 18, 18, 18, 18,
                                            20, 20, 20, 20, 20, 20, 20, 20};
    const lanes sums = _mm256_srli_epi16(near, 8);
    lanes prefix = _mm256_srli_epi16(_mm256_subs_epu16(sizes, splat(4)), 1), rice = splat(0);
    for (int threshold = 7; threshold <= 28; threshold *= 2) {
        const lanes reached = above(sums, 19 + threshold);
        prefix = _mm256_blendv_epi8(prefix, _mm256_srli_epi16(prefix, 1), reached);
        rice = _mm256_sub_epi16(rice, reached);
    }
    const lanes sixteens = _mm256_srli_epi16(_mm256_subs_epu16(prefix, splat(4)), 4);
    return _mm256_add_epi16(
        rice, _mm256_max_epi16(look_up(of_prefix, _mm256_min_epi16(prefix, splat(15))),
                               look_up(of_sixteens, _mm256_min_epi16(sixteens, splat(15)))));
}

static void price_levels(const dtt_level_prices *table, const dtt_level_map *given,
                         uint16_t *prices, uint16_t *bins) {
    static const uint8_t significant_base[16] = {8, 8, 4, 4, 4};
    static const uint8_t flags_base[16] = {16, 11, 11, 6, 6, 6, 6, 6, 6, 6, 1, 1, 1, 1, 1, 1};
    const dtt_level_map map = *given;
    for (int i = 0; i < map.count; i += LANES) {
        const lanes ranks = words_at(map.ranks + i), near = words_at(map.near + i);
        const lanes before_last = _mm256_cmpgt_epi16(splat((int16_t)map.last), ranks),
                    past = above(ranks, map.last);
        const lanes diagonals = _mm256_min_epi16(words_at(map.diagonals + i), splat(15));
        const lanes sizes = _mm256_abs_epi16(words_at(map.levels + i));
        const lanes first_pass =
            _mm256_min_epu16(sizes, _mm256_or_si256(_mm256_and_si256(sizes, splat(1)), splat(4)));
        const lanes nonzero = above(first_pass, 0), large = above(first_pass, 3);

        lanes contexts = _mm256_add_epi16(_mm256_and_si256(near, splat(3)),
                                          look_up(significant_base, diagonals));
        lanes price = _mm256_and_si256(
            before_last, _mm256_blendv_epi8(look_up(table->significant[0], contexts),
                                            look_up(table->significant[1], contexts), nonzero));
        if (!_mm256_testz_si256(nonzero, nonzero)) {
            contexts = _mm256_add_epi16(_mm256_and_si256(_mm256_srli_epi16(near, 2), splat(7)),
                                        look_up(flags_base, diagonals));
            const lanes whole_bits =
                _mm256_sub_epi16(_mm256_and_si256(large, remainder_bits(sizes, near)), nonzero);
            price = _mm256_add_epi16(
                price, flags_price(table, first_pass, _mm256_and_si256(contexts, before_last)));
            price = _mm256_add_epi16(price, _mm256_slli_epi16(whole_bits, dtt_log2(DTT_LEVEL_BIT)));
        }
        const lanes count = _mm256_sub_epi16(_mm256_and_si256(above(first_pass, 1), splat(2)),
                                             _mm256_add_epi16(before_last, nonzero));
        _mm256_storeu_si256((lanes *)(prices + i), _mm256_andnot_si256(past, price));
        _mm256_storeu_si256((lanes *)(bins + i), _mm256_andnot_si256(past, count));
    }
}

void dtt_prices_avx2(dtt_dsp *dsp) {
    dsp->price_levels = price_levels;
}
#endif
