// A subblock's coefficients, as the trellis's steps read them.
//
// Unless a comment says otherwise, lane 4 b + n of a vector belongs to state or candidate n of
// block b.
#ifndef DTT_DSP_X86_TRELLIS_SUBBLOCK_H
#define DTT_DSP_X86_TRELLIS_SUBBLOCK_H

#include "dsp/compiler.h"
#include "dsp/trellis.h"
#include "dsp/x86/lanes.h"

enum { BLOCKS = DTT_TRELLIS_BLOCKS, STEPS = DTT_TRELLIS_STEPS, DEAD = DTT_TRELLIS_DEAD };

// The steps of one shape of subblock.
typedef struct shape {
    alignas(32) int16_t steps[STEPS][BLOCKS]; // in the order that transpose_blocks leaves
    uint8_t x[STEPS], y[STEPS];
    uint8_t slots[STEPS];     // where a step's coefficient lies in a `subblock`
    uint32_t reach[STEPS][4]; // which of the next eight steps have this step as a neighbour
} shape;

typedef struct subblock {
    // By slot and block. A size has its low 16 bits below, and its whole part above.
    alignas(32) uint32_t sizes[STEPS][BLOCKS], zero_costs[STEPS][BLOCKS];
    uint16_t last_costs[STEPS]; // by step
    uint8_t diagonals[STEPS];   // by step
    lanes unsearched;           // the blocks that skip it, which are given zeros
    lanes zeros;                // the cost of the error if all levels are 0
    lanes energy;               // in 64 bits
} subblock;

DTT_INLINE int slot_of(int place) {
    return 2 * (place % 8) + place / 8;
}

// The same four values for each block.
DTT_INLINE lanes by_state(int a, int b, int c, int d) {
    return V(set1_epi64x)((int64_t)((uint64_t)(uint16_t)a | (uint64_t)(uint16_t)b << 16 |
                                    (uint64_t)(uint16_t)c << 32 | (uint64_t)(uint16_t)d << 48));
}

// A shuffle that gives each block's states these words of their 128 bits, and `apart` words further
// for each block before.
DTT_INLINE lanes words(int a, int b, int c, int d, int apart) {
    const int64_t first =
        0x0100010001000100 + 0x0202 * (a | (int64_t)b << 16 | (int64_t)c << 32 | (int64_t)d << 48);
    const int64_t next = 0x0202020202020202 * apart;
    return V(setr_epi64x)(first, first + next, (first + 2 * next) & 0x0f0f0f0f0f0f0f0f,
                          (first + 3 * next) & 0x0f0f0f0f0f0f0f0f);
}

// A shuffle by which each state takes the value of the one that is named in its place.
DTT_INLINE lanes from_states(int a, int b, int c, int d) {
    return words(a, b, c, d, DTT_TRELLIS_STATES);
}

DTT_INLINE lanes pick(lanes values, lanes shuffle) {
    return V(shuffle_epi8)(values, shuffle);
}

// The low or the high half of each block's 32 bits, for all of its states.
DTT_INLINE lanes spread(lanes repeated, int half) {
    return pick(repeated, words(half, half, half, half, 2));
}

// From places in row order for each block, to blocks side by side for each place.
DTT_INLINE void transpose_blocks(lanes *values) {
    zip(&values[0], &values[1]);
    zip(&values[2], &values[3]);
    const lanes first = values[0], second = values[1];
    values[0] = V(unpacklo_epi32)(first, values[2]);
    values[1] = V(unpackhi_epi32)(first, values[2]);
    values[2] = V(unpacklo_epi32)(second, values[3]);
    values[3] = V(unpackhi_epi32)(second, values[3]);
}

// The greatest of each block's values, side by side as transpose_blocks left them.
DTT_INLINE lanes greatest_by_block(const lanes *values) {
    lanes most =
        V(max_epi16)(V(max_epi16)(values[0], values[1]), V(max_epi16)(values[2], values[3]));
    most = V(max_epi16)(most, V(permute2x128_si256)(most, most, 1));
    return V(max_epi16)(most, V(shuffle_epi32)(most, 0x4e));
}

// The coefficients in row order, or zeros if they are not stored.
DTT_INLINE lanes load_coefficients(const dtt_trellis_search *block, int log2_width, int x, int y) {
    const ptrdiff_t width = block->width;
    if (x >= width || y >= block->height)
        return splat(0);
    const int16_t *first = block->coefficients + y * width + x;
    if (log2_width == 2)
        return V(setr_m128i)(
            _mm_unpacklo_epi64(load_64(first), load_64(first + width)),
            _mm_unpacklo_epi64(load_64(first + 2 * width), load_64(first + 3 * width)));
    // Narrower subblocks and single rows lie in one piece.
    return load_both_128(first, first + (log2_width == 3 ? width : STEPS / 2));
}

// Takes two slots' magnitudes in 32 bits, and returns their zero costs.
DTT_INLINE lanes measure(subblock *self, float to_size, float to_cost, int slot, lanes magnitudes) {
    const __m256 values = V(cvtepi32_ps)(magnitudes);
    const lanes sizes = V(cvttps_epi32)(values * to_size);
    const lanes zero_costs =
        V(cvttps_epi32)(V(min_ps)(values * values * to_cost + 0.5F, V(set1_ps)(DEAD)));
    store(self->sizes[slot], alternate(sizes, V(slli_epi32)(sizes, 16 - DTT_TRELLIS_FRACTION)));
    store(self->zero_costs[slot], zero_costs);
    return zero_costs;
}

// `magnitudes` are as transpose_blocks left them.
DTT_INLINE void measure_subblock(subblock *self, const dtt_trellis_quantizer *quantizer,
                                 const lanes *magnitudes) {
    const float to_size = quantizer->to_size, to_cost = quantizer->to_cost;
    lanes zeros = splat(0), energy = splat(0);
    DTT_UNROLLED_FOR (int i = 0; i < 4; i += 2) {
        lanes squares = splat(0); // four of them fit
        DTT_UNROLLED_FOR (int j = i; j < i + 2; j++) {
            const lanes low = V(unpacklo_epi16)(magnitudes[j], splat(0));
            const lanes high = V(unpackhi_epi16)(magnitudes[j], splat(0));
            zeros = V(add_epi32)(zeros, measure(self, to_size, to_cost, 4 * j, low));
            zeros = V(add_epi32)(zeros, measure(self, to_size, to_cost, 4 * j + 2, high));
            squares = add_products(add_products(squares, low, low), high, high);
        }
        energy += V(cvtepu32_epi64)(HALF(squares, 0)) + V(cvtepu32_epi64)(HALF(squares, 1));
    }
    zeros = V(add_epi32)(zeros, V(permute2x128_si256)(zeros, zeros, 1));
    self->zeros = spread(V(min_epi32)(zeros, V(set1_epi32)(DEAD)), 0);
    self->energy = energy;
}

DTT_INLINE void place_subblock(subblock *self, const dtt_trellis_batch *batch, const shape *scan,
                               int x, int y) {
    const __m128i columns = load_128(scan->x), rows = load_128(scan->y);
    const lanes prices =
        V(add_epi16)(V(cvtepu8_epi16)(_mm_shuffle_epi8(load_128(batch->last_x + x), columns)),
                     V(cvtepu8_epi16)(_mm_shuffle_epi8(load_128(batch->last_y + y), rows)));
    store(self->last_costs, V(mullo_epi16)(prices, splat(DTT_TRELLIS_LAST_UNIT)));
    const __m128i diagonals =
        _mm_add_epi8(_mm_add_epi8(columns, rows), _mm_set1_epi8((char)(x + y)));
    store_128(self->diagonals, _mm_min_epu8(diagonals, _mm_set1_epi8(DTT_TRELLIS_DIAGONALS - 1)));
}

// Reads each block up to its rank in `tops`, which has the blocks side by side. Returns false if
// all of them skip the subblock.
DTT_APART bool load_subblock(subblock *restrict self, const dtt_trellis_batch *batch,
                             const shape *scan, const lanes *tops, ptrdiff_t index) {
    const int x = batch->subblocks[2 * index], y = batch->subblocks[2 * index + 1];
    lanes magnitudes[BLOCKS];
    DTT_UNROLLED_FOR (int b = 0; b < BLOCKS; b++)
        magnitudes[b] = b < batch->count
                            ? load_coefficients(&batch->searches[b], batch->log2_sb_width, x, y)
                            : splat(0);
    transpose_blocks(magnitudes);
    const lanes top = V(sub_epi16)(*tops, splat(STEPS * (int)index));
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        magnitudes[i] = V_WHOLE(andnot)(
            V(cmpgt_epi16)(load(scan->steps[4 * i]), top),
            V(min_epu16)(V(abs_epi16)(magnitudes[i]), splat(batch->quantizer->largest)));
    if (index > 0) {
        const lanes searched =
            V(cmpgt_epi16)(greatest_by_block(magnitudes), splat(batch->quantizer->negligible));
        if (is_zero(searched))
            return false;
        self->unsearched = ~pick(searched, words(0, 0, 0, 0, 1));
        DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
            magnitudes[i] &= searched;
    }
    measure_subblock(self, batch->quantizer, magnitudes);
    place_subblock(self, batch, scan, x, y);
    return true;
}

#endif
