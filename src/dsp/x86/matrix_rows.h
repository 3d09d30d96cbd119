// Matrix passes along rows. The block is the left matrix of the product, and the table the right.
#ifndef DTT_DSP_X86_MATRIX_ROWS_H
#define DTT_DSP_X86_MATRIX_ROWS_H

#include "dsp/x86/matrix_tiles.h"

// A row of up to 8 values stays within 128 bits, so one vector takes several rows at once.
enum { SHORT_ROW = 8 };

// Makes four outputs from `count` pairs of each 128 bits, starting at pair `first`.
DTT_INLINE vector32 four_outputs(vector rows, int first, int count, const dtt_pair *table, int size,
                                 int shift) {
    const vector pairs[4] = {shuffle_pairs(rows, 0x00), shuffle_pairs(rows, 0x55),
                             shuffle_pairs(rows, 0xaa), shuffle_pairs(rows, 0xff)};
    vector32 sum = rounding(shift);
    DTT_UNROLLED_FOR (int p = 0; p < count; p++)
        sum = multiply_add(sum, pairs[first + p], load_repeated(values_of(table + p * size), 8));
    return sum;
}

// Takes `inputs` values from each row of `size`, and leaves rows of `size` in their place.
DTT_INLINE vector short_rows(const dtt_pair *table, int size, int inputs, int shift, vector rows) {
    if (size == 2)
        return interleave_quarters(shift_and_pack(
            multiply_add(rounding(shift), rows, load_repeated(values_of(table), 2)),
            multiply_add(rounding(shift), rows, load_repeated(values_of(table + 1), 2)), shift));
    const vector32 first = four_outputs(rows, 0, inputs / 2, table, size, shift);
    if (size == 4)
        return shift_and_pack(first, four_outputs(rows, 2, 2, table, size, shift), shift);
    return shift_and_pack(first, four_outputs(rows, 0, inputs / 2, table + 4, size, shift), shift);
}

// `count` is the number of samples: one vector, or less if that is the whole block.
DTT_INLINE void short_rows_step(const dtt_pair *table, int inputs, int outputs, int shift,
                                int count, const int16_t *in, int16_t *out) {
    const int size = dtt_max(inputs, outputs);
    const vector rows = load_some(in, count * inputs / size);
    const vector made =
        short_rows(table, size, inputs, shift, inputs < size ? double_fours(rows) : rows);
    store_some(out, count * outputs / size, outputs < size ? order_packed(made) : made);
}

DTT_INLINE void run_short_rows(const dtt_pair *table, int inputs, int outputs, int height,
                               int shift, const int16_t *in, int16_t *out) {
    const int rows = 2 * LANES / dtt_max(inputs, outputs);
    if (LANES == 16 && height < rows) {
        short_rows_step(table, inputs, outputs, shift, LANES, in, out);
        return;
    }
    for (ptrdiff_t y = 0; y < height; y += rows)
        short_rows_step(table, inputs, outputs, shift, 2 * LANES, in + y * inputs,
                        out + y * outputs);
}

DTT_INLINE void forward_rows_of(const dtt_matrix *row, int width, int kept_width, int height,
                                int depth, const int16_t *residual, int16_t *restrict out) {
    const target to = rows_target(out, kept_width, dtt_log2(width) + depth - 9);
    const int16_t *table = values_of(row->forward);
    const product whole = {residual, table, width, 2, forward_stride(width), width / 2, false};
    if (width <= SHORT_ROW) {
        run_short_rows(row->forward, width, kept_width, height, to.shift, residual, out);
    } else if (height == 1) {
        run_tiles(whole, 1, 1, to);
    } else if (!row->mirrored) {
        run_pass(whole, height, to);
    } else {
        // Residuals have 11 bits at most, so their sums and differences fit.
        alignas(64) int16_t folded[DTT_MAX_MATRIX_SIZE * DTT_MAX_MATRIX_SIZE];
        const int step = dtt_max(width, 2 * LANES);
        for (ptrdiff_t start = 0; start < width * height; start += step)
            DTT_UNROLLED_FOR (int x = 0; x < width; x += 2 * LANES)
                store(folded + start + x, fold_rows(residual + start, x, width));
        dtt_keep_in_memory(folded);
        run_pass((product){folded, table, width, 4, whole.right_pair, width / 4, true}, height, to);
    }
}

enum { MIRRORED_ROWS = 4 };

DTT_INLINE void run_mirrored_rows(product of, int height, target to) {
    vector32 sums[2][TILE_ROWS][2];
    const int vectors = vectors_across(to.width / 2),
              rows = dtt_min(TILE_ROWS / vectors, MIRRORED_ROWS);
    const tile near = {rows, vectors, sums[0]}, far = {rows, vectors, sums[1]};
    for (int y = 0; y < height; y += rows)
        for (int x = 0; x < to.width / 2; x += vectors * LANES) {
            multiply_mirrored(of, y, x, to.shift, near, far);
            DTT_UNROLLED_FOR (int i = 0; i < rows * vectors; i++) {
                const int line = i / vectors, v = i % vectors, left = x + v * LANES;
                const vector both = shift_and_pack(near.sums[line][v], far.sums[line][v], to.shift);
                store_two_lines(to.out + (y + line) * to.stride + left, to.width - LANES - 2 * left,
                                LANES, order_mirrored(both));
            }
        }
}

// Each row of the input has its coefficients in the order of dtt_inverse_pair.
DTT_INLINE void inverse_rows_of(const dtt_matrix *row, int width, int kept_width, int height,
                                int shift, const int16_t *in, int16_t *restrict residual) {
    const int16_t *table = values_of(row->inverse);
    const product of = {in, table, kept_width, 2, inverse_stride(width), kept_width / 2, false};
    const target to = rows_target(residual, width, shift);
    if (width <= SHORT_ROW)
        run_short_rows(row->inverse, kept_width, width, height, shift, in, residual);
    else if (height == 1)
        run_tiles(of, 1, 1, to);
    else if (width >= 2 * LANES && kept_width > 4 && height >= MIRRORED_ROWS && row->mirrored)
        run_mirrored_rows(of, height, to);
    else
        run_pass(of, height, to);
}

#endif
