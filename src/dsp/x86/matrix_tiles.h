// Products of matrices of 16-bit pairs, a tile of sums at a time. The left matrix is broadcast a
// pair at a time, and the right one is read as vectors.
#ifndef DTT_DSP_X86_MATRIX_TILES_H
#define DTT_DSP_X86_MATRIX_TILES_H

#include "dsp/compiler.h"
#include "dsp/tables.h"

// Below this size, folding a mirrored matrix costs as much as it saves.
enum { SMALLEST_FOLD = 16, MAX_HALF_DONE = DTT_MAX_MATRIX_SIZE * DTT_MAX_SIDE };

// Strides count 16-bit values.
typedef struct product {
    const int16_t *left, *right;
    ptrdiff_t left_row, left_pair, right_pair;
    int pairs;
    bool folded; // the left holds two pairs at each place: for even lanes and for odd ones
} product;

// The sums that stay in registers: `rows` of one or two `vectors`.
typedef struct tile {
    int rows, vectors;
    vector32 (*sums)[2];
} tile;

DTT_INLINE const int16_t *values_of(const dtt_pair *table) {
    return (const int16_t *)table;
}

// The values from one line of a matrix's table to the next.
DTT_INLINE ptrdiff_t forward_stride(int size) {
    return 2 * (ptrdiff_t)dtt_min(size, DTT_MAX_SIDE);
}

DTT_INLINE ptrdiff_t inverse_stride(int size) {
    return 2 * (ptrdiff_t)size;
}

DTT_INLINE vector32 rounding(int shift) {
    return (vector32)splat(1 << shift >> 1);
}

DTT_INLINE void start_tile(tile part, vector32 start) {
    DTT_UNROLLED_FOR (int i = 0; i < part.rows; i++)
        part.sums[i][0] = part.sums[i][1] = start;
}

DTT_INLINE void add_pair(product of, const int16_t *left, const int16_t *right, tile part) {
    DTT_UNROLLED_FOR (int i = 0; i < part.rows; i++) {
        const vector factor = load_repeated(left + i * of.left_row, of.folded ? 4 : 2);
        DTT_UNROLLED_FOR (int v = 0; v < part.vectors; v++)
            part.sums[i][v] = multiply_add(part.sums[i][v], factor, load(right + 2 * v * LANES));
    }
}

// Adds the part of the product whose corner is at row y and column x: the even pairs to one tile
// and the odd ones to another, which may be the same.
DTT_INLINE void multiply(product of, ptrdiff_t y, ptrdiff_t x, tile even, tile odd) {
    const int16_t *left = of.left + y * of.left_row, *right = of.right + 2 * x;
    // The compiler would carry the right matrix from tile to tile even where it has to spill it.
    if (of.pairs * even.vectors > TILE_ROWS)
        dtt_keep_in_memory(right);
    // The first two stand apart, because they often are all, and a sum from zero needs no addition.
    add_pair(of, left, right, even);
    if (of.pairs > 1)
        add_pair(of, left + of.left_pair, right + of.right_pair, odd);
    for (int p = 2; p < of.pairs; p += 2) {
        left += 2 * of.left_pair;
        right += 2 * of.right_pair;
        add_pair(of, left, right, even);
        add_pair(of, left + of.left_pair, right + of.right_pair, odd);
    }
}

// Where a pass puts its sums.
typedef struct target {
    int16_t *out;
    ptrdiff_t stride;
    int width, shift;
    bool interleaved; // the right matrix came from `interleave`, whose order packing undoes
    bool by_parity;   // swap the middle two of each four values, for an inverse pass along rows
} target;

DTT_INLINE target rows_target(int16_t *out, int width, int shift) {
    return (target){out, width, width, shift, false, false};
}

DTT_INLINE target columns_target(int16_t *out, ptrdiff_t stride, int width, int shift,
                                 bool by_parity) {
    return (target){out, stride, width, shift, true, by_parity};
}

DTT_INLINE int vectors_across(int width) {
    return width > LANES ? 2 : 1;
}

DTT_INLINE vector finish(target to, vector32 first, vector32 second) {
    vector packed = shift_and_pack(first, second, to.shift);
    if (!to.interleaved || to.width <= LANES)
        packed = order_packed(packed);
    return to.by_parity ? order_by_parity(packed) : packed;
}

DTT_INLINE void store_tile(target to, ptrdiff_t y, ptrdiff_t x, tile part) {
    int16_t *out = to.out + y * to.stride + x;
    DTT_UNROLLED_FOR (int i = 0; i < part.rows; i += 2 / part.vectors) {
        int16_t *line = out + i * to.stride;
        if (part.vectors == 2)
            store(line, finish(to, part.sums[i][0], part.sums[i][1]));
        else if (part.rows == 1)
            store_some(line, to.width, finish(to, part.sums[i][0], part.sums[i][0]));
        else
            store_two_lines(line, to.stride, to.width,
                            finish(to, part.sums[i][0], part.sums[i + 1][0]));
    }
}

DTT_INLINE void run_tiles(product of, int height, int tile_rows, target to) {
    vector32 sums[TILE_ROWS][2];
    const tile part = {tile_rows, vectors_across(to.width), sums};
    for (int y = 0; y < height; y += part.rows)
        for (int x = 0; x < to.width; x += part.vectors * LANES) {
            start_tile(part, rounding(to.shift));
            multiply(of, y, x, part, part);
            store_tile(to, y, x, part);
        }
}

// The height is even.
DTT_INLINE void run_pass(product of, int height, target to) {
    if (height >= TILE_ROWS)
        run_tiles(of, height, TILE_ROWS, to);
    else
        run_tiles(of, height, 2, to);
}

// Makes a tile from the even and the odd coefficients apart. Their sum is the tile, and their
// difference its mirror image. This adds in 32 bits, so it holds for any input.
DTT_INLINE void multiply_mirrored(product of, int y, int x, int shift, tile near, tile far) {
    start_tile(near, rounding(shift));
    start_tile(far, (vector32){0});
    multiply(of, y, x, near, far);
    DTT_UNROLLED_FOR (int i = 0; i < near.rows; i++)
        DTT_UNROLLED_FOR (int v = 0; v < near.vectors; v++) {
            const vector32 sum = near.sums[i][v] + far.sums[i][v];
            far.sums[i][v] = near.sums[i][v] - far.sums[i][v];
            near.sums[i][v] = sum;
        }
}

#endif
