// Lifting transitions in AVX-512, a layer at a time and wholly in registers (see dtt_stage).
#include "dsp/versions.h"

#if defined(__x86_64__)
#include "dsp/compiler.h"
#include "dsp/x86/transforms_avx2.h"
#include "dsp/x86/words_avx512.h"

enum { GROUPS = 8 }; // half of the registers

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
        DTT_UNROLLED_FOR (int i = 0; i < count; i++)
            groups[i] = inverse ? rotate(stage - 1, true, move_cells(stage->targets, groups[i]))
                                : rotate(stage, false, move_cells(stage->sources, groups[i]));
    DTT_UNROLLED_FOR (int i = 0; i < count; i++)
        groups[i] = move_cells(inverse ? end->targets : end->sources, groups[i]);
}

DTT_INLINE twin move_values(const int16_t *sources, twin values) {
    return (twin){
        _mm512_permutex2var_epi16(values.low, _mm512_load_si512(sources), values.high),
        _mm512_permutex2var_epi16(values.low, _mm512_load_si512(sources + 32), values.high)};
}

// The same along the rows of small blocks (see dtt_turns).
DTT_INLINE void run_turned_network(const dtt_lifting *lifting, bool inverse, int count,
                                   twin *blocks) {
    if (!lifting)
        return;
    const dtt_stage *stage = lifting->network + (inverse ? lifting->layers : 0);
    DTT_UNROLLED_FOR (int i = 0; i < count; i++)
        blocks[i] = move_values(lifting->turns[inverse].entry, blocks[i]);
    for (int left = lifting->layers; left > 0;) {
        DTT_UNROLLED_FOR (int i = 0; i < count; i++)
            blocks[i] = rotate(stage - inverse, inverse, blocks[i]);
        if (--left == 0)
            break;
        stage += inverse ? -1 : 1;
        DTT_UNROLLED_FOR (int i = 0; i < count; i++)
            blocks[i] = move_cells(inverse ? stage->targets : stage->sources, blocks[i]);
    }
    DTT_UNROLLED_FOR (int i = 0; i < count; i++)
        blocks[i] = move_values(lifting->turns[inverse].exit, blocks[i]);
}

// Up to GROUPS blocks of size 4 or 8, each of which is one group.
DTT_INLINE void lift_small(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                           int size, int count, const int16_t *in, int16_t *out) {
    twin blocks[GROUPS];
    DTT_UNROLLED_FOR (int i = 0; i < count; i++, in += size * size)
        blocks[i] = size == 8 ? load_twin(in)
                              : (twin){_mm512_zextsi256_si512(_mm256_loadu_epi16(in)),
                                       _mm512_setzero_si512()};
    if (inverse)
        run_network(column, true, count, blocks);
    run_turned_network(row, inverse, count, blocks);
    if (!inverse)
        run_network(column, false, count, blocks);
    DTT_UNROLLED_FOR (int i = 0; i < count; i++, out += size * size)
        if (size == 8)
            store_twin(out, blocks[i]);
        else
            _mm256_storeu_epi16(out, _mm512_castsi512_si256(blocks[i].low));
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
    DTT_UNROLLED_FOR (int i = 0; i < 2; i++) {
        parts[i][0] = rearrange(crossed, (twin){groups[2 * i].low, groups[2 * i + 1].low});
        parts[i][1] = rearrange(crossed, (twin){groups[2 * i].high, groups[2 * i + 1].high});
    }
    DTT_UNROLLED_FOR (int i = 0; i < 2; i++) {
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
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++, in += 4 * stride)
        groups[i] = rearrange(transposed_from_16x4, (twin){load_two_rows(in, stride),
                                                           load_two_rows(in + 2 * stride, stride)});
}

DTT_INLINE void store_square(int16_t *out, int stride, const twin *groups) {
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++, out += 4 * stride) {
        const twin rows = rearrange(transposed_from_4x16, groups[i]);
        store_two_rows(out, stride, rows.low);
        store_two_rows(out + 2 * stride, stride, rows.high);
    }
}

DTT_INLINE void run_on_squares(const dtt_lifting *lifting, bool columns, bool inverse, int squares,
                               twin *groups) {
    DTT_UNROLLED_FOR (int i = 0; columns && i < squares; i++)
        cross_groups(groups + 4 * i);
    run_network(lifting, inverse, 4 * squares, groups);
    DTT_UNROLLED_FOR (int i = 0; columns && i < squares; i++)
        cross_groups(groups + 4 * i);
}

// One block or two.
DTT_INLINE void lift_16x16(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                           int count, const int16_t *in, int16_t *out) {
    twin groups[GROUPS];
    DTT_UNROLLED_FOR (int i = 0; i < count; i++)
        load_square(in + i * 16 * 16, 16, groups + 4 * i);
    run_on_squares(inverse ? column : row, inverse, inverse, count, groups);
    run_on_squares(inverse ? row : column, !inverse, inverse, count, groups);
    DTT_UNROLLED_FOR (int i = 0; i < count; i++)
        store_square(out + i * 16 * 16, 16, groups + 4 * i);
}

// Networks reach 16 coefficients, so the rows' one also takes the square below the corner, and the
// columns' one the square to its right. Each goes through together with the corner.
DTT_INLINE void lift_32x32(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                           const int16_t *in, int16_t *out) {
    const int right = 16, below = 16 * 32;
    twin groups[GROUPS], *corner = groups, *other = groups + 4;
    load_square(in, 32, corner);
    DTT_UNROLLED_FOR (int pass = 0; pass < 2; pass++) {
        const bool columns = pass != inverse;
        load_square(in + (columns ? right : below), 32, other);
        run_on_squares(columns ? column : row, columns, inverse, 2, groups);
        store_square(out + (columns ? right : below), 32, other);
    }
    store_square(out, 32, corner);
    for (int start = below + right; start < 32 * 32; start += 32)
        _mm256_storeu_epi16(out + start, _mm256_loadu_epi16(in + start));
}

static inline bool suits_networks(const dtt_lifting *row, const dtt_lifting *column, int width,
                                  int height) {
    return width == height && (!row || row->has_network) && (!column || column->has_network);
}

DTT_INLINE void lift_either_way(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                                int width, int height, const int16_t *in, int16_t *out) {
    if (!suits_networks(row, column, width, height))
        (inverse ? dtt_unlift_avx2 : dtt_lift_avx2)(row, column, width, height, in, out);
    else if (width == 8)
        lift_small(row, column, inverse, 8, 1, in, out);
    else if (width == 4)
        lift_small(row, column, inverse, 4, 1, in, out);
    else if (width == 16)
        lift_16x16(row, column, inverse, 1, in, out);
    else
        lift_32x32(row, column, inverse, in, out);
}

static void lift(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                 const int16_t *in, int16_t *out) {
    lift_either_way(row, column, false, width, height, in, out);
}

static void unlift(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                   const int16_t *in, int16_t *out) {
    lift_either_way(row, column, true, width, height, in, out);
}

// One block of 8x8 or 16x16 leaves the multipliers idle most of the time.
DTT_INLINE int lift_together(const dtt_lifting *row, const dtt_lifting *column, bool inverse,
                             int size, int count, const int16_t *in, int16_t *out) {
    int done = 0;
    for (; size == 8 && done + GROUPS <= count; done += GROUPS)
        lift_small(row, column, inverse, 8, GROUPS, in + done * 8 * 8, out + done * 8 * 8);
    for (; size == 16 && done + 2 <= count; done += 2)
        lift_16x16(row, column, inverse, 2, in + done * 16 * 16, out + done * 16 * 16);
    return done;
}

static int lift_batch(const dtt_lifting *row, const dtt_lifting *column, bool inverse, int width,
                      int height, int count, const int16_t *in, int16_t *out) {
    if (!suits_networks(row, column, width, height))
        return 0;
    return inverse ? lift_together(row, column, true, width, count, in, out)
                   : lift_together(row, column, false, width, count, in, out);
}

void dtt_lifting_avx512(dtt_dsp *dsp) {
    dsp->lift = lift;
    dsp->unlift = unlift;
    dsp->lift_batch = lift_batch;
}
#endif
