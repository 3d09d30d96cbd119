// ALF's classes, at either width. The Laplacians are summed over cells of 4x4 samples that lie 2 to
// the left of and above the blocks, so that a block's window is four cells.
#ifndef DTT_DSP_X86_ALF_CLASSIFY_LANES_H
#define DTT_DSP_X86_ALF_CLASSIFY_LANES_H

#include "dsp/alf.h"
#include "dsp/compiler.h"
#include "dsp/x86/lanes.h"

// A cell holds its vertical, horizontal, falling and rising sums. Four cells' sums fit 16 bits.
typedef struct cell {
    uint16_t sums[4];
} cell;

enum { CELLS_AT_ONCE = LANES / 4, ROW_OF_CELLS = DTT_ALF_BLOCKS + CELLS_AT_ONCE };

// 32 bits for each block. A comparison gives -1 where it holds.
typedef int32_t by_block __attribute__((vector_size(sizeof(lanes))));
typedef uint32_t unsigned_by_block __attribute__((vector_size(sizeof(lanes))));

// These differ by width. The first gives the even or odd 32-bit parts of `a` and then of `b`.
DTT_INLINE lanes every_other_32(lanes a, lanes b, bool odd);
DTT_INLINE lanes alternate_32(lanes even, lanes odd);
DTT_INLINE void store_low_bytes(uint8_t *to, lanes values, int count);

DTT_INLINE lanes chessboard(const int16_t *upper, const int16_t *lower, int x) {
    return alternate(load(upper + x), load(lower + x));
}

DTT_INLINE lanes add_laplacian(lanes sums, lanes twice, lanes a, lanes b) {
    return V(add_epi16)(sums, V(abs_epi16)(V(sub_epi16)(twice, V(add_epi16)(a, b))));
}

// Adds the Laplacians of the even samples of rows[1] and the odd samples of rows[2].
DTT_INLINE void add_two_rows(const int16_t *const *rows, int x, lanes sums[4]) {
    lanes near[3][3];
    DTT_UNROLLED_FOR (int i = 0; i < 9; i++)
        near[i / 3][i % 3] = chessboard(rows[i / 3], rows[i / 3 + 1], x + i % 3 - 1);
    const lanes twice = V(add_epi16)(near[1][1], near[1][1]);
    sums[0] = add_laplacian(sums[0], twice, near[0][1], near[2][1]);
    sums[1] = add_laplacian(sums[1], twice, near[1][0], near[1][2]);
    sums[2] = add_laplacian(sums[2], twice, near[0][0], near[2][2]);
    sums[3] = add_laplacian(sums[3], twice, near[0][2], near[2][0]);
}

// Within each 32 bits, the total of `a` and then that of `b`.
DTT_INLINE lanes totals_of_two(lanes a, lanes b) {
    return V(add_epi16)(alternate(a, b), alternate(V(srli_epi32)(a, 16), V(slli_epi32)(b, 16)));
}

// Sums a row of cells over `count` rows from y: 4, or the 2 on one side of the virtual boundary.
DTT_INLINE void sum_cells(const dtt_alf_region *luma, int y, int count, cell *cells) {
    const int16_t *rows[6];
    DTT_UNROLLED_FOR (int i = 0; i < count + 2; i++)
        rows[i] = luma->samples + (y + i - 1) * luma->stride - 2;
    if (count == 2 && y == luma->boundary)
        rows[0] = rows[1];
    else if (count == 2)
        rows[3] = rows[2];
    const int width = luma->width;
    for (int x = 0; x <= width; x += LANES) {
        lanes sums[4] = {0};
        DTT_UNROLLED_FOR (int i = 0; i < count; i += 2)
            add_two_rows(rows + i, x, sums);
        const lanes straight = totals_of_two(sums[0], sums[1]);
        const lanes diagonal = totals_of_two(sums[2], sums[3]);
        store(cells + x / 4,
              V(add_epi16)(alternate_32(straight, diagonal),
                           alternate_32(V(srli_epi64)(straight, 32), V(slli_epi64)(diagonal, 32))));
    }
    // The last vector of blocks may be half empty.
    if (width % (2 * LANES))
        store(cells + width / 4 + CELLS_AT_ONCE, splat(0));
}

DTT_INLINE lanes windows(const cell *upper, const cell *lower) {
    return V(add_epi16)(V(add_epi16)(load(upper), load(upper + 1)),
                        V(add_epi16)(load(lower), load(lower + 1)));
}

typedef struct two_directions {
    by_block high, low, first_is_greater;
} two_directions;

DTT_INLINE two_directions compare_directions(lanes pairs) {
    const lanes first = pairs & V(set1_epi32)(0xffff), second = V(srli_epi32)(pairs, 16);
    return (two_directions){(by_block)V(max_epi32)(first, second),
                            (by_block)V(min_epi32)(first, second),
                            (by_block)first > (by_block)second};
}

DTT_INLINE lanes classes_of(lanes left, lanes right, bool beside_boundary, int depth) {
    const two_directions hv = compare_directions(every_other_32(left, right, false));
    const two_directions d = compare_directions(every_other_32(left, right, true));
    const by_block sum = hv.high + hv.low;
    const by_block activity = (beside_boundary ? 3 * sum : 2 * sum) >> (depth - 1);
    const by_block level = -((activity > 0) + (activity > 1) + (activity > 6) + (activity > 14));
    const by_block diagonal = (unsigned_by_block)d.high * (unsigned_by_block)hv.low >
                              (unsigned_by_block)hv.high * (unsigned_by_block)d.low;
    const by_block high = (diagonal & d.high) | (~diagonal & hv.high);
    const by_block low = (diagonal & d.low) | (~diagonal & hv.low);
    const by_block direction =
        ((high > 2 * low) & (15 - (diagonal & 10))) + ((2 * high > 9 * low) & 5);
    const by_block transpose = 3 + hv.first_is_greater + 2 * d.first_is_greater;
    return (lanes)(DTT_ALF_TRANSPOSES * (direction + level) + transpose);
}

static void classify(const dtt_alf_region *luma, uint8_t *classes) {
    _Alignas(lanes) cell cells[2][ROW_OF_CELLS];
    const int blocks = luma->width / 4, depth = luma->depth;
    for (int y = 0; y < luma->height; y += 4, classes += DTT_ALF_BLOCKS) {
        cell *upper = cells[y / 4 % 2], *lower = cells[1 - y / 4 % 2];
        const bool below = y == luma->boundary, above = y + 4 == luma->boundary;
        if (below)
            sum_cells(luma, y, 2, upper);
        else if (y == 0)
            sum_cells(luma, -2, 4, upper);
        if (above)
            sum_cells(luma, y + 2, 2, lower);
        else
            sum_cells(luma, y + 2, 4, lower);
        for (int x = 0; x < blocks; x += 2 * CELLS_AT_ONCE) {
            const lanes left = windows(upper + x, lower + x);
            const lanes right = windows(upper + x + CELLS_AT_ONCE, lower + x + CELLS_AT_ONCE);
            store_low_bytes(classes + x, classes_of(left, right, below || above, depth),
                            blocks - x);
        }
    }
}

#endif
