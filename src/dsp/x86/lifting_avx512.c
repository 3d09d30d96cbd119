// Lifting transitions in AVX-512, a layer at a time and wholly in registers (see dtt_stage).
#include "dsp/versions.h"

#if defined(__x86_64__)
#include "dsp/compiler.h"
#include "dsp/x86/transforms_avx2.h"
#include "dsp/x86/words_avx512.h"

DTT_INLINE twin move_cells(const int64_t *sources, twin cells) {
    return (twin){
        _mm512_permutex2var_epi64(cells.low, _mm512_loadu_si512(sources), cells.high),
        _mm512_permutex2var_epi64(cells.low, _mm512_loadu_si512(sources + 8), cells.high)};
}

DTT_INLINE __m512i step(__m512i value, bool subtract, const int16_t *factors, __m512i other) {
    const __m512i change = _mm512_mulhrs_epi16(_mm512_load_si512(factors), other);
    return subtract ? _mm512_sub_epi16(value, change) : _mm512_add_epi16(value, change);
}

DTT_INLINE twin rotate(const dtt_stage *stage, bool inverse, twin cells) {
    cells.low = step(cells.low, inverse, stage->tangents, cells.high);
    cells.high = step(cells.high, !inverse, stage->sines, cells.low);
    cells.low = step(cells.low, inverse, stage->tangents, cells.high);
    return cells;
}

// Groups do not depend on each other, so they fill each other's waits.
DTT_INLINE void run_network(const dtt_lifting *lifting, bool inverse, int count, twin *groups) {
    if (!lifting)
        return;
    const dtt_stage *first = lifting->network, *last = first + lifting->layers;
    const dtt_stage *stage = inverse ? last : first, *end = inverse ? first : last;
    for (; stage != end; stage += inverse ? -1 : 1)
        DTT_UNROLLED for (int i = 0; i < count; i++) groups[i] =
            inverse ? rotate(stage - 1, true, move_cells(stage->targets, groups[i]))
                    : rotate(stage, false, move_cells(stage->sources, groups[i]));
    DTT_UNROLLED for (int i = 0; i < count; i++) groups[i] =
        move_cells(inverse ? end->targets : end->sources, groups[i]);
}

// A small block is one group. As it stands it suits the columns' network, and transposed the rows'.
DTT_INLINE twin lift_group(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                           words (*transposed)(words), twin block) {
    if (inverse)
        run_network(column, true, 1, &block);
    block = rearrange(transposed, block);
    run_network(row, inverse, 1, &block);
    block = rearrange(transposed, block);
    if (!inverse)
        run_network(column, false, 1, &block);
    return block;
}

static inline words transposed_4x4(words place) {
    return (place & ~15) | (place & 3) << 2 | (place & 12) >> 2;
}

static inline words transposed_from_16x4(words place) {
    return (place & 3) << 4 | place >> 2;
}

static inline words transposed_from_4x16(words place) {
    return (place & 15) << 2 | place >> 4;
}

// From half of each of two groups of one direction to half of each of two of the other.
static inline words crossed(words place) {
    return transposed_4x4((place & 15) | (place & 16) << 1 | (place & 32) >> 1);
}

// Changes the groups of four rows in a 16x16 block for its groups of four columns, or back.
DTT_INLINE void cross_groups(twin *groups) {
    twin parts[2][2];
    DTT_UNROLLED for (int i = 0; i < 2; i++) {
        parts[i][0] = rearrange(crossed, (twin){groups[2 * i].low, groups[2 * i + 1].low});
        parts[i][1] = rearrange(crossed, (twin){groups[2 * i].high, groups[2 * i + 1].high});
    }
    DTT_UNROLLED for (int i = 0; i < 2; i++) {
        groups[2 * i] = (twin){parts[0][i].low, parts[1][i].low};
        groups[2 * i + 1] = (twin){parts[0][i].high, parts[1][i].high};
    }
}

DTT_INLINE __m512i load_two_rows(const int16_t *from, int stride) {
    if (stride == 16)
        return _mm512_loadu_si512(from);
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_epi16(from)),
                              _mm256_loadu_epi16(from + stride), 1);
}

DTT_INLINE void store_two_rows(int16_t *to, int stride, __m512i rows) {
    if (stride == 16) {
        _mm512_storeu_si512(to, rows);
        return;
    }
    _mm256_storeu_epi16(to, _mm512_castsi512_si256(rows));
    _mm256_storeu_epi16(to + stride, _mm512_extracti64x4_epi64(rows, 1));
}

// A 16x16 square as its four groups of rows.
DTT_INLINE void load_square(const int16_t *in, int stride, twin *groups) {
    DTT_UNROLLED for (int i = 0; i < 4; i++, in += 4 * stride) groups[i] =
        rearrange(transposed_from_16x4,
                  (twin){load_two_rows(in, stride), load_two_rows(in + 2 * stride, stride)});
}

DTT_INLINE void store_square(int16_t *out, int stride, const twin *groups) {
    DTT_UNROLLED for (int i = 0; i < 4; i++, out += 4 * stride) {
        const twin rows = rearrange(transposed_from_4x16, groups[i]);
        store_two_rows(out, stride, rows.low);
        store_two_rows(out + 2 * stride, stride, rows.high);
    }
}

// Networks reach 16 coefficients, so a 32x32 block adds a square below the corner for the rows'
// network and one to its right for the columns'. Each goes through together with the corner.
DTT_INLINE void lift_large(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                           int size, const int16_t *in, int16_t *out) {
    const int count = size / 4, right = 16, below = 16 * size;
    twin groups[8], *corner = groups, *other = groups + 4;
    load_square(in, size, corner);
    DTT_UNROLLED for (int pass = 0; pass < 2; pass++) {
        const bool columns = pass != inverse;
        if (size == 32)
            load_square(in + (columns ? right : below), size, other);
        DTT_UNROLLED for (int i = 0; columns && i < count; i += 4) cross_groups(groups + i);
        run_network(columns ? column : row, inverse, count, groups);
        DTT_UNROLLED for (int i = 0; columns && i < count; i += 4) cross_groups(groups + i);
        if (size == 32)
            store_square(out + (columns ? right : below), size, other);
    }
    store_square(out, size, corner);
    for (int start = below + right; start < size * size; start += size)
        _mm256_storeu_epi16(out + start, _mm256_loadu_epi16(in + start));
}

DTT_INLINE void lift_either_way(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                                int width, int height, const int16_t *in, int16_t *out) {
    if (width != height || (row && !row->has_network) || (column && !column->has_network)) {
        (inverse ? dtt_unlift_avx2 : dtt_lift_avx2)(row, column, width, height, in, out);
    } else if (width == 8) {
        store_twin(out, lift_group(row, column, inverse, transposed_8x8, load_twin(in)));
    } else if (width == 4) {
        const twin block = {_mm512_zextsi256_si512(_mm256_loadu_epi16(in)), _mm512_setzero_si512()};
        _mm256_storeu_epi16(out, _mm512_castsi512_si256(
                                     lift_group(row, column, inverse, transposed_4x4, block).low));
    } else if (width == 16) {
        lift_large(row, column, inverse, 16, in, out);
    } else {
        lift_large(row, column, inverse, 32, in, out);
    }
}

static void lift(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                 const int16_t *in, int16_t *out) {
    lift_either_way(row, column, false, width, height, in, out);
}

static void unlift(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                   const int16_t *in, int16_t *out) {
    lift_either_way(row, column, true, width, height, in, out);
}

void dtt_lifting_avx512(dtt_dsp *dsp) {
    dsp->lift = lift;
    dsp->unlift = unlift;
}
#endif
