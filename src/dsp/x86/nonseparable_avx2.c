// A model's non-separable transforms, in AVX2.
#include "dsp/versions.h"

#if defined(__x86_64__)
#define LANES 16
#include "dsp/compiler.h"
#include "dsp/x86/lanes.h"

enum { MOST_VECTORS = DTT_MAX_SLOTS / LANES, ROWS_AT_ONCE = 8, MOST_SHUFFLED = 128 };

// Each eight values of the block are shuffled by an offset's low bits, and its higher bits choose
// among them.
DTT_INLINE void gather_by_shuffles(int area, const uint8_t *offsets, int count,
                                   const int16_t *block, int16_t *out) {
    for (int i = 0; i < count; i += LANES) {
        const __m256i bytes = _mm256_mullo_epi16(_mm256_cvtepu8_epi16(load_128(offsets + i)),
                                                 _mm256_set1_epi16(0x0202));
        const __m256i low = _mm256_or_si256(_mm256_and_si256(bytes, _mm256_set1_epi8(15)),
                                            _mm256_set1_epi16(0x0100));
        __m256i taken[MOST_SHUFFLED / 8];
        DTT_UNROLLED_FOR (int part = 0; part < area / 8; part++)
            taken[part] =
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(load_128(block + 8 * part)), low);
        DTT_UNROLLED_FOR (int level = 0; level < dtt_log2(area / 8); level++)
            DTT_UNROLLED_FOR (int part = 0; part < area / 16 >> level; part++)
                taken[part] = _mm256_blendv_epi8(taken[2 * part], taken[2 * part + 1],
                                                 _mm256_slli_epi16(bytes, 3 - level));
        _mm256_storeu_si256((__m256i *)(out + i), taken[0]);
    }
}

// Inserts are quicker than vpgatherdd, which would also read past the block.
static void gather(const uint8_t *offsets, int count, int area, const int16_t *block,
                   int16_t *out) {
    if (area == 16)
        gather_by_shuffles(16, offsets, count, block, out);
    else if (area == 32)
        gather_by_shuffles(32, offsets, count, block, out);
    else if (area == 64)
        gather_by_shuffles(64, offsets, count, block, out);
    else if (area == MOST_SHUFFLED)
        gather_by_shuffles(MOST_SHUFFLED, offsets, count, block, out);
    else
        for (const uint8_t *at = offsets; at < offsets + dtt_vector_room(count); at += 8, out += 8)
            store_128(out, _mm_setr_epi16(block[at[0]], block[at[1]], block[at[2]], block[at[3]],
                                          block[at[4]], block[at[5]], block[at[6]], block[at[7]]));
}

static __m256i load_vector(const int16_t *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

static void multiply_wide(const dtt_wide_matrix *matrix, const int16_t *in, int16_t *out) {
    const int stride = dtt_vector_room(matrix->columns);
    for (int first = 0; first < matrix->rows; first += ROWS_AT_ONCE) {
        const int16_t *entries = matrix->entries + first * stride;
        __m256i sums[ROWS_AT_ONCE] = {0};
        for (int i = 0; i < stride; i += LANES)
            DTT_UNROLLED_FOR (int k = 0; k < ROWS_AT_ONCE; k++)
                sums[k] = add_products(sums[k], load_vector(in + i),
                                       load_vector(entries + k * stride + i));
        DTT_UNROLLED_FOR (int count = ROWS_AT_ONCE / 2; count > 1; count /= 2)
            DTT_UNROLLED_FOR (int k = 0; k < count; k++)
                sums[k] = _mm256_hadd_epi32(sums[2 * k], sums[2 * k + 1]);
        __m128i totals[2];
        DTT_UNROLLED_FOR (int k = 0; k < 2; k++)
            totals[k] =
                _mm_sra_epi32(_mm_add_epi32(_mm_add_epi32(HALF(sums[k], 0), HALF(sums[k], 1)),
                                            _mm_set1_epi32(1 << matrix->shift >> 1)),
                              _mm_cvtsi32_si128(matrix->shift));
        store_128(out + first, _mm_packs_epi32(totals[0], totals[1]));
    }
}

// Loads `count` values, and zeros after them. Returns whether the network can take them in 16 bits:
// it can if their length is below 2^14.5. Its 32 layers lengthen that by under 10 %, a rotation's
// first step by under 12 %, and all roundings by under 600, which leaves every value below 2^15.
DTT_INLINE bool load_short(int vectors, const int16_t *in, int count, __m256i *values) {
    const __m256i places = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m256i energy = _mm256_setzero_si256();
    DTT_UNROLLED_FOR (int v = 0; v < vectors; v++) {
        const __m256i kept =
            _mm256_cmpgt_epi16(_mm256_set1_epi16((int16_t)(count - v * LANES)), places);
        values[v] = _mm256_and_si256(load_vector(in + (v * LANES < count ? v * LANES : 0)), kept);
        energy =
            _mm256_add_epi32(energy, _mm256_srli_epi32(_mm256_madd_epi16(values[v], values[v]), 6));
    }
    __m128i sum = _mm_add_epi32(HALF(energy, 0), HALF(energy, 1));
    sum = _mm_add_epi32(sum, _mm_shuffle_epi32(sum, 0x4e));
    return _mm_cvtsi128_si32(_mm_add_epi32(sum, _mm_shuffle_epi32(sum, 0xb1))) < 1 << (29 - 6);
}

// Every half vector is shuffled by a move's low four bits, and its higher bits choose among them.
DTT_INLINE void move(int vectors, const int16_t *moves, __m256i *values) {
    __m256i swapped[MOST_VECTORS], moved[MOST_VECTORS];
    DTT_UNROLLED_FOR (int v = 0; v < vectors; v++)
        swapped[v] = _mm256_permute2x128_si256(values[v], values[v], 1);
    const __m256i upper_half = _mm256_setr_epi64x(0, 0, -1, -1);
    DTT_UNROLLED_FOR (int to = 0; to < vectors; to++) {
        const __m256i bytes = load_vector(moves + to * LANES);
        const __m256i crosses = _mm256_xor_si256(_mm256_slli_epi16(bytes, 3), upper_half);
        __m256i taken[MOST_VECTORS];
        DTT_UNROLLED_FOR (int v = 0; v < vectors; v++)
            taken[v] = _mm256_blendv_epi8(_mm256_shuffle_epi8(values[v], bytes),
                                          _mm256_shuffle_epi8(swapped[v], bytes), crosses);
        DTT_UNROLLED_FOR (int v = 0; v < vectors; v += 2)
            taken[v] = _mm256_blendv_epi8(taken[v], taken[v + 1], _mm256_slli_epi16(bytes, 2));
        moved[to] = vectors == 2
                        ? taken[0]
                        : _mm256_blendv_epi8(taken[0], taken[2], _mm256_slli_epi16(bytes, 1));
    }
    DTT_UNROLLED_FOR (int v = 0; v < vectors; v++)
        values[v] = moved[v];
}

DTT_INLINE __m256i step(bool subtracts, __m256i to, __m256i factor, __m256i from) {
    const __m256i product = _mm256_mulhrs_epi16(factor, from);
    return subtracts ? _mm256_sub_epi16(to, product) : _mm256_add_epi16(to, product);
}

DTT_INLINE void turn(int vectors, bool inverse, const int16_t *factors, __m256i *values) {
    DTT_UNROLLED_FOR (int v = 0; v < vectors / 2; v++) {
        __m256i *a = &values[v], *b = &values[vectors / 2 + v];
        const __m256i tangent = load_vector(factors + v * LANES);
        *a = step(inverse, *a, tangent, *b);
        *b = step(!inverse, *b, load_vector(factors + (vectors / 2 + v) * LANES), *a);
        *a = step(inverse, *a, tangent, *b);
    }
}

DTT_INLINE bool run_network(int vectors, bool inverse, const dtt_rotations *rotations,
                            const int16_t *in, int16_t *out) {
    const int slots = vectors * LANES, stage_size = 3 * slots;
    __m256i values[MOST_VECTORS];
    if (!load_short(vectors, in, inverse ? rotations->outputs : rotations->inputs, values))
        return false;
    const int16_t *stage = rotations->network + (inverse ? rotations->layers * stage_size : 0);
    for (int left = rotations->layers; left > 0; left--) {
        move(vectors, stage + (inverse ? slots : 0), values);
        stage -= inverse ? stage_size : 0;
        turn(vectors, inverse, stage + 2 * slots, values);
        stage += inverse ? 0 : stage_size;
    }
    move(vectors, stage + (inverse ? slots : 0), values);
    DTT_UNROLLED_FOR (int v = 0; v < vectors; v++)
        if (v * LANES < (inverse ? rotations->inputs : rotations->outputs))
            _mm256_storeu_si256((__m256i *)out + v, values[v]);
    return true;
}

DTT_INLINE bool try_network(bool inverse, const dtt_rotations *rotations, const int16_t *in,
                            int16_t *out) {
    if (rotations->slots == DTT_MAX_SLOTS)
        return run_network(MOST_VECTORS, inverse, rotations, in, out);
    return rotations->slots && run_network(MOST_VECTORS / 2, inverse, rotations, in, out);
}

static void rotate(const dtt_rotations *rotations, const int16_t *in, int16_t *out) {
    if (!try_network(false, rotations, in, out))
        dtt_rotate_scalar(rotations, in, out);
}

static void unrotate(const dtt_rotations *rotations, const int16_t *in, int16_t *out) {
    if (!try_network(true, rotations, in, out))
        dtt_unrotate_scalar(rotations, in, out);
}

void dtt_nonseparable_avx2(dtt_dsp *dsp) {
    dsp->nonseparable = (dtt_nonseparable_dsp){gather, multiply_wide, rotate, unrotate};
}
#endif
