// Matrix passes along the columns of a block that is LANES wide or more. The table is the left
// matrix of the product, and the block the right.
#ifndef DTT_DSP_X86_MATRIX_COLUMNS_H
#define DTT_DSP_X86_MATRIX_COLUMNS_H

#include "dsp/x86/matrix_tiles.h"

// Writes two lines as one line of pairs.
DTT_INLINE void interleave(const int16_t *first, const int16_t *second, int width, int16_t *pairs) {
    if (width == LANES) {
        store(pairs, interleave_halves(load_two_lines(first, second - first)));
        return;
    }
    for (ptrdiff_t x = 0; x < width; x += 2 * LANES)
        store_interleaved(pairs + 2 * x, load(first + x), load(second + x));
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
                const vector a = load(near), b = load_two_lines(far, -width);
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

DTT_INLINE void forward_wide_columns(const dtt_matrix *column, int width, int height,
                                     int kept_height, const int16_t *in, int16_t *out) {
    alignas(64) int16_t pairs[MAX_HALF_DONE];
    const ptrdiff_t stride = 2 * (ptrdiff_t)width, table_stride = forward_stride(height);
    const int16_t *table = values_of(column->forward);
    const int shift = dtt_log2(height) + 6;
    if (height >= SMALLEST_FOLD && kept_height >= 2 * TILE_ROWS && column->mirrored &&
        fold_columns(in, width, height, pairs)) {
        for (ptrdiff_t odd = 0; odd < 2; odd++) {
            const int16_t *half = pairs + odd * (height / 4) * stride;
            run_tiles((product){table + 2 * odd, half, 4, table_stride, stride, height / 4, false},
                      kept_height / 2, TILE_ROWS,
                      columns_target(out + odd * width, 2 * width, width, shift, false));
        }
        return;
    }
    for (ptrdiff_t y = 0; y < height; y += 2)
        interleave(in + y * width, in + (y + 1) * width, width, pairs + y / 2 * stride);
    const product of = {table, pairs, 2, table_stride, stride, height / 2, false};
    const target to = columns_target(out, width, width, shift, false);
    if (height <= 4)
        run_tiles(of, height, height, to);
    else if (TILE_ROWS == 4)
        run_tiles(of, kept_height, TILE_ROWS, to);
    else
        run_pass(of, kept_height, to);
}

DTT_INLINE void run_mirrored_columns(product of, int height, target to) {
    const int vectors = vectors_across(to.width);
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

DTT_INLINE void inverse_wide_columns(const dtt_matrix *column, int width, int height,
                                     int kept_height, const int16_t *in, int16_t *out) {
    alignas(64) int16_t pairs[DTT_MAX_AREA];
    const ptrdiff_t line = width, stride = 2 * line;
    for (int p = 0; p < kept_height / 2; p++)
        interleave(in + dtt_inverse_pair(p) * line, in + dtt_inverse_partner(height, p) * line,
                   width, pairs + p * stride);
    const product of = {values_of(column->inverse),
                        pairs,
                        2,
                        inverse_stride(height),
                        stride,
                        kept_height / 2,
                        false};
    const target to = columns_target(out, width, width, 7, true);
    if (height >= SMALLEST_FOLD && column->mirrored)
        run_mirrored_columns(of, height, to);
    else
        run_tiles(of, height, dtt_min(height, TILE_ROWS), to);
}

#endif
