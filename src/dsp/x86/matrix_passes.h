// Matrix passes for any vector width, with no transposes. Every pass is one product of matrices of
// 16-bit pairs: the left one is broadcast a pair at a time, and the right one is read as vectors.
// Along rows the block is on the left; along columns the table is. Mirrored matrices take half the
// multiplies.
//
// The including file defines `vector`, `vector32` of LANES sums, TILE_ROWS, and the operations on
// them.
#ifndef DTT_DSP_X86_MATRIX_PASSES_H
#define DTT_DSP_X86_MATRIX_PASSES_H

#include <string.h>

#include "dsp/compiler.h"

// Below this size, folding costs as much as it saves.
enum { SMALLEST_FOLD = 16, TABLE_STRIDE = 2 * DTT_MAX_SIDE };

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

DTT_INLINE const int16_t *values_of(const dtt_pair (*table)[DTT_MAX_SIDE]) {
    return (const int16_t *)table;
}

DTT_INLINE vector broadcast_pair(const int16_t *from) {
    int32_t pair;
    memcpy(&pair, from, sizeof pair);
    return splat(pair);
}

DTT_INLINE vector broadcast_two_pairs(const int16_t *from) {
    int64_t pairs;
    memcpy(&pairs, from, sizeof pairs);
    return splat64(pairs);
}

// Sets the sums to `start` plus the part of the product whose corner is at row y and column x.
DTT_INLINE void multiply(product of, ptrdiff_t y, ptrdiff_t x, int start, tile part) {
    const int16_t *left = of.left + y * of.left_row, *right = of.right + 2 * x;
    // The compiler would carry the right matrix from tile to tile even where it has to spill it.
    if (of.pairs * part.vectors > TILE_ROWS)
        dtt_keep_in_memory(right);
    DTT_UNROLLED_FOR (int i = 0; i < part.rows; i++)
        part.sums[i][0] = part.sums[i][1] = (vector32)splat(start);
    DTT_PARTLY_UNROLLED_FOR (int p = 0; p < of.pairs; p++) {
        DTT_UNROLLED_FOR (int i = 0; i < part.rows; i++) {
            const int16_t *place = left + i * of.left_row;
            const vector factor = of.folded ? broadcast_two_pairs(place) : broadcast_pair(place);
            DTT_UNROLLED_FOR (int v = 0; v < part.vectors; v++)
                part.sums[i][v] =
                    multiply_add(part.sums[i][v], factor, load(right + 2 * v * LANES));
        }
        left += of.left_pair;
        right += of.right_pair;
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
        else
            store_two_lines(line, to.stride, to.width,
                            finish(to, part.sums[i][0], part.sums[i + 1][0]));
    }
}

DTT_INLINE void run_tiles(product of, int height, int vectors, target to) {
    vector32 sums[TILE_ROWS][2];
    const tile part = {TILE_ROWS, vectors, sums};
    for (int y = 0; y < height; y += part.rows)
        for (int x = 0; x < to.width; x += vectors * LANES) {
            multiply(of, y, x, 1 << to.shift >> 1, part);
            store_tile(to, y, x, part);
        }
}

DTT_INLINE void run_pass(product of, int height, target to) {
    if (vectors_across(to.width) == 2)
        run_tiles(of, height, 2, to);
    else
        run_tiles(of, height, 1, to);
}

// Writes two lines as one line of pairs.
DTT_INLINE void interleave(const int16_t *first, const int16_t *second, int width, int16_t *pairs) {
    if (width <= LANES) {
        store(pairs, interleave_halves(load_two_lines(first, second - first, width)));
        return;
    }
    for (ptrdiff_t x = 0; x < width; x += 2 * LANES)
        store_interleaved(pairs + 2 * x, load(first + x), load(second + x));
}

DTT_INLINE ptrdiff_t pairs_stride(int width) {
    return 2 * (ptrdiff_t)dtt_max(width, LANES);
}

DTT_INLINE void forward_rows_of(const dtt_matrix *row, int width, int kept_width, int height,
                                int depth, const int16_t *residual, int16_t *out) {
    const target to = rows_target(out, kept_width, dtt_log2(width) + depth - 9);
    const int16_t *table = values_of(row->forward);
    if (width < SMALLEST_FOLD || !row->mirrored) {
        run_pass((product){residual, table, width, 2, TABLE_STRIDE, width / 2, false}, height, to);
        return;
    }
    // Residuals have 11 bits at most, so their sums and differences fit.
    alignas(64) int16_t folded[DTT_MAX_AREA];
    for (int i = 0; i < width * height; i += 2 * LANES)
        store(folded + i, fold_rows(residual, i, width));
    dtt_keep_in_memory(folded);
    run_pass((product){folded, table, width, 4, TABLE_STRIDE, width / 4, true}, height, to);
}

// Writes the sums of mirrored lines as lines of pairs, and after them the differences. These are
// sure to fit 16 bits only if every input fits 15, so it returns whether that was so. It nearly
// always is: a residual needs about half its full swing to pass that.
DTT_INLINE bool fold_columns(const int16_t *in, ptrdiff_t width, int height, int16_t *pairs) {
    vector excess = splat(0);
    for (ptrdiff_t y = 0; y < height / 2; y += 2)
        for (ptrdiff_t x = 0; x < width; x += 2 * LANES) {
            const int16_t *near = in + y * width + x, *far = in + (height - 1 - y) * width + x;
            int16_t *sums = pairs + y * width + 2 * x, *differences = sums + height / 2 * width;
            if (width == LANES) {
                const vector a = load(near), b = load_two_lines(far, -width, LANES);
                excess = note_excess(excess, a, b);
                store(sums, interleave_halves(add16(a, b)));
                store(differences, interleave_halves(subtract16(a, b)));
                continue;
            }
            const vector a = load(near), b = load(far), c = load(near + width),
                         d = load(far - width);
            excess = note_excess(note_excess(excess, a, b), c, d);
            store_interleaved(sums, add16(a, b), add16(c, d));
            store_interleaved(differences, subtract16(a, b), subtract16(c, d));
        }
    return !has_excess(excess);
}

DTT_INLINE void forward_columns_of(const dtt_matrix *column, int width, int height, int kept_height,
                                   const int16_t *in, int16_t *out) {
    alignas(64) int16_t pairs[DTT_MAX_AREA];
    const ptrdiff_t stride = pairs_stride(width);
    const int16_t *table = values_of(column->forward);
    const int shift = dtt_log2(height) + 6;
    if (height >= SMALLEST_FOLD && width >= LANES && column->mirrored &&
        fold_columns(in, width, height, pairs)) {
        for (ptrdiff_t odd = 0; odd < 2; odd++) {
            const int16_t *half = pairs + odd * (height / 4) * stride;
            run_pass((product){table + 2 * odd, half, 4, TABLE_STRIDE, stride, height / 4, false},
                     kept_height / 2,
                     columns_target(out + odd * width, 2 * width, width, shift, false));
        }
        return;
    }
    for (ptrdiff_t y = 0; y < height; y += 2)
        interleave(in + y * width, in + (y + 1) * width, width, pairs + y / 2 * stride);
    run_pass((product){table, pairs, 2, TABLE_STRIDE, stride, height / 2, false}, kept_height,
             columns_target(out, width, width, shift, false));
}

// Makes a tile from the even and the odd coefficients apart. Their sum is the tile, and their
// difference its mirror image. This adds in 32 bits, so it holds for any input.
DTT_INLINE void multiply_mirrored(product of, int y, int x, int shift, tile near, tile far) {
    product even = of;
    even.left_pair *= 2;
    even.right_pair *= 2;
    even.pairs /= 2;
    product odd = even;
    odd.left += of.left_pair;
    odd.right += of.right_pair;
    multiply(even, y, x, 1 << shift >> 1, near);
    multiply(odd, y, x, 0, far);
    DTT_UNROLLED_FOR (int i = 0; i < near.rows; i++)
        DTT_UNROLLED_FOR (int v = 0; v < near.vectors; v++) {
            const vector32 sum = near.sums[i][v] + far.sums[i][v];
            far.sums[i][v] = near.sums[i][v] - far.sums[i][v];
            near.sums[i][v] = sum;
        }
}

DTT_INLINE void run_mirrored_columns(product of, int height, int vectors, target to) {
    vector32 sums[2][TILE_ROWS][2];
    const tile near = {TILE_ROWS / vectors, vectors, sums[0]}, far = {near.rows, vectors, sums[1]};
    target upward = to;
    upward.out += (height - 1) * to.stride;
    upward.stride = -to.stride;
    for (int y = 0; y < height / 2; y += near.rows)
        for (int x = 0; x < to.width; x += vectors * LANES) {
            multiply_mirrored(of, y, x, to.shift, near, far);
            store_tile(to, y, x, near);
            store_tile(upward, y, x, far);
        }
}

DTT_INLINE void inverse_columns_of(const dtt_matrix *column, int width, int height, int kept_height,
                                   const int16_t *in, int16_t *out) {
    alignas(64) int16_t pairs[DTT_MAX_AREA];
    const ptrdiff_t stride = pairs_stride(width), line = width;
    for (int p = 0; p < kept_height / 2; p++) {
        const int16_t *first = in + dtt_inverse_pair(p) * line;
        interleave(first, first + 2 * line, width, pairs + p * stride);
    }
    const product of = {
        values_of(column->inverse), pairs, 2, TABLE_STRIDE, stride, kept_height / 2, false};
    const target to = columns_target(out, width, width, 7, true);
    if (height < SMALLEST_FOLD || !column->mirrored)
        run_pass(of, height, to);
    else if (vectors_across(width) == 2)
        run_mirrored_columns(of, height, 2, to);
    else
        run_mirrored_columns(of, height, 1, to);
}

DTT_INLINE void run_mirrored_rows(product of, int height, int vectors, target to) {
    vector32 sums[2][TILE_ROWS][2];
    const tile near = {TILE_ROWS / vectors, vectors, sums[0]}, far = {near.rows, vectors, sums[1]};
    for (int y = 0; y < height; y += near.rows) {
        multiply_mirrored(of, y, 0, to.shift, near, far);
        DTT_UNROLLED_FOR (int i = 0; i < near.rows; i++)
            DTT_UNROLLED_FOR (int v = 0; v < vectors; v++) {
                const vector both = shift_and_pack(near.sums[i][v], far.sums[i][v], to.shift);
                store_two_lines(to.out + (y + i) * to.stride + v * LANES,
                                to.width - (2 * v + 1) * LANES, LANES, order_mirrored(both));
            }
    }
}

DTT_INLINE void inverse_rows_of(const dtt_matrix *row, int width, int kept_width, int height,
                                int depth, const int16_t *in, int16_t *residual) {
    const int16_t *table = values_of(row->inverse);
    const product of = {in, table, kept_width, 2, TABLE_STRIDE, kept_width / 2, false};
    const target to = rows_target(residual, width, 20 - depth);
    if (width < 2 * LANES || !row->mirrored)
        run_pass(of, height, to);
    else if (vectors_across(width / 2) == 2)
        run_mirrored_rows(of, height, 2, to);
    else
        run_mirrored_rows(of, height, 1, to);
}

// Calls `pass` with constant sides where they are what a codec uses most: a square of `size`, of
// which `kept` are kept each way. `side` is 0 for any other shape.
#define WITH_CONSTANT_SIDES(side, kept, pass, otherwise)                                           \
    do {                                                                                           \
        if (LANES <= 8 && (side) == 8)                                                             \
            pass(8, 8);                                                                            \
        else if ((side) == 16)                                                                     \
            pass(16, 16);                                                                          \
        else if ((side) == 32 && (kept) == 16)                                                     \
            pass(32, 16);                                                                          \
        else if ((side) == 32)                                                                     \
            pass(32, 32);                                                                          \
        else                                                                                       \
            (otherwise);                                                                           \
    } while (0)

DTT_APART void tiled_forward_rows(const dtt_matrix *row, int kept_width, int height, int depth,
                                  const int16_t *residual, int16_t *out) {
#define PASS(side, kept) forward_rows_of(row, side, kept, side, depth, residual, out)
    WITH_CONSTANT_SIDES(row->size == height ? height : 0, kept_width, PASS,
                        forward_rows_of(row, row->size, kept_width, height, depth, residual, out));
#undef PASS
}

DTT_APART void tiled_forward_columns(const dtt_matrix *column, int width, int kept_height,
                                     const int16_t *in, int16_t *out) {
#define PASS(side, kept) forward_columns_of(column, kept, side, kept, in, out)
    WITH_CONSTANT_SIDES(width == kept_height ? column->size : 0, width, PASS,
                        forward_columns_of(column, width, column->size, kept_height, in, out));
#undef PASS
}

DTT_INLINE void inverse_of(const dtt_matrix *row, const dtt_matrix *column, int width, int height,
                           int kept_width, int kept_height, int depth, const int16_t *in,
                           int16_t *residual) {
    alignas(64) int16_t half_done[DTT_MAX_AREA];
    inverse_columns_of(column, kept_width, height, kept_height, in, half_done);
    dtt_keep_in_memory(half_done);
    inverse_rows_of(row, width, kept_width, height, depth, half_done, residual);
}

DTT_APART void tiled_inverse(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                             int kept_height, int depth, const int16_t *in, int16_t *residual) {
    const bool square = row->size == column->size && kept_width == kept_height;
#define PASS(side, kept) inverse_of(row, column, side, side, kept, kept, depth, in, residual)
    WITH_CONSTANT_SIDES(square && kept_width >= 16 ? row->size : 0, kept_width, PASS,
                        inverse_of(row, column, row->size, column->size, kept_width, kept_height,
                                   depth, in, residual));
#undef PASS
}

DTT_APART void tiled_forward(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                             int kept_height, int depth, const int16_t *residual, int16_t *out) {
    alignas(64) int16_t half_done[DTT_MAX_AREA];
    tiled_forward_rows(row, kept_width, column->size, depth, residual, half_done);
    tiled_forward_columns(column, kept_width, kept_height, half_done, out);
}

#endif
