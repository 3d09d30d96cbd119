// Matrix passes for any vector width, with no transposes. Every pass is one product of matrices of
// 16-bit pairs, and mirrored matrices take half the multiplies. Each pass is compiled once for each
// shape, and found in a table.
//
// The including file defines `vector`, `vector32` of LANES sums, TILE_ROWS, and the operations on
// them.
#ifndef DTT_DSP_X86_MATRIX_PASSES_H
#define DTT_DSP_X86_MATRIX_PASSES_H

#include "dsp/dsp.h"
#include "dsp/x86/matrix_columns.h"
#include "dsp/x86/matrix_narrow.h"
#include "dsp/x86/matrix_rows.h"

// Changes no kept side, but tells the compiler which values it can have.
DTT_INLINE int within_side(int kept, int side) {
    if (side <= 4)
        return side;
    if (kept < 4 || kept > side)
        __builtin_unreachable();
    return kept;
}

DTT_INLINE void forward_columns_of(const dtt_matrix *column, int width, int height, int kept_height,
                                   const int16_t *in, int16_t *restrict out) {
    kept_height = within_side(kept_height, height);
    if (width < LANES)
        forward_narrow_columns(column, width, height, kept_height, in, out);
    else
        forward_wide_columns(column, width, height, kept_height, in, out);
}

// Leaves each row in the order of dtt_inverse_pair.
DTT_INLINE void inverse_columns_of(const dtt_matrix *column, int width, int height, int kept_height,
                                   const int16_t *in, int16_t *restrict out) {
    kept_height = within_side(kept_height, height);
    if (width < LANES)
        inverse_narrow_columns(column, width, height, kept_height, in, out);
    else
        inverse_wide_columns(column, width, height, kept_height, in, out);
}

// The passes for one size of matrix and one kept width.
typedef struct passes {
    void (*forward_rows)(const dtt_matrix *row, int height, int depth, const int16_t *residual,
                         int16_t *out);
    void (*inverse_rows)(const dtt_matrix *row, int height, int shift, const int16_t *in,
                         int16_t *residual);
    void (*forward_columns)(const dtt_matrix *column, int kept_height, const int16_t *in,
                            int16_t *out);
    void (*inverse_columns)(const dtt_matrix *column, int kept_height, const int16_t *in,
                            int16_t *out);
} passes;

// clang-format off
#define EACH_ROW_SHAPE(X)                                                                          \
    X(2, 2) X(4, 4) X(8, 4) X(8, 8) X(16, 4) X(16, 8) X(16, 16)                                    \
    X(32, 4) X(32, 8) X(32, 16) X(32, 32) X(64, 4) X(64, 8) X(64, 16) X(64, 32)
#define EACH_WIDTH(X, size) X(size, 4) X(size, 8) X(size, 16) X(size, 32)
#define EACH_COLUMN_SHAPE(X)                                                                       \
    EACH_WIDTH(X, 2) EACH_WIDTH(X, 4) EACH_WIDTH(X, 8) EACH_WIDTH(X, 16) EACH_WIDTH(X, 32)         \
    EACH_WIDTH(X, 64) X(8, 2) X(16, 2) X(32, 2) X(64, 2)
// clang-format on

#define DEFINE_ROWS(size, kept)                                                                    \
    DTT_APART void forward_rows_##size##_##kept(const dtt_matrix *row, int height, int depth,      \
                                                const int16_t *residual, int16_t *out) {           \
        forward_rows_of(row, size, kept, height, depth, residual, out);                            \
    }                                                                                              \
    DTT_APART void inverse_rows_##size##_##kept(const dtt_matrix *row, int height, int shift,      \
                                                const int16_t *in, int16_t *residual) {            \
        inverse_rows_of(row, size, kept, height, shift, in, residual);                             \
    }
#define DEFINE_COLUMNS(size, width)                                                                \
    DTT_APART void forward_columns_##size##_##width(const dtt_matrix *column, int kept_height,     \
                                                    const int16_t *in, int16_t *out) {             \
        forward_columns_of(column, width, size, kept_height, in, out);                             \
    }                                                                                              \
    DTT_APART void inverse_columns_##size##_##width(const dtt_matrix *column, int kept_height,     \
                                                    const int16_t *in, int16_t *out) {             \
        inverse_columns_of(column, width, size, kept_height, in, out);                             \
    }
EACH_ROW_SHAPE(DEFINE_ROWS)
EACH_COLUMN_SHAPE(DEFINE_COLUMNS)

#define SHAPE(size, width) (8 * __builtin_ctz(size) + __builtin_ctz(width))
#define LIST(pass, size, width) [SHAPE(size, width)].pass = pass##_##size##_##width,
#define LIST_ROWS(size, kept) LIST(forward_rows, size, kept) LIST(inverse_rows, size, kept)
#define LIST_COLUMNS(size, width)                                                                  \
    LIST(forward_columns, size, width) LIST(inverse_columns, size, width)
static const passes shapes[] = {EACH_ROW_SHAPE(LIST_ROWS) EACH_COLUMN_SHAPE(LIST_COLUMNS)};

DTT_INLINE const passes *passes_for(const dtt_matrix *matrix, int width) {
    return &shapes[SHAPE((unsigned)matrix->size, (unsigned)width)];
}

DTT_APART void any_forward(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                           int kept_height, int depth, const int16_t *residual, int16_t *out) {
    alignas(64) int16_t half_done[MAX_HALF_DONE];
    passes_for(row, kept_width)->forward_rows(row, column->size, depth, residual, half_done);
    passes_for(column, kept_width)->forward_columns(column, kept_height, half_done, out);
}

DTT_APART void any_inverse(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                           int kept_height, int depth, const int16_t *in, int16_t *residual) {
    alignas(64) int16_t half_done[MAX_HALF_DONE];
    if (column) {
        passes_for(column, kept_width)->inverse_columns(column, kept_height, in, half_done);
        passes_for(row, kept_width)
            ->inverse_rows(row, column->size, 20 - depth, half_done, residual);
        return;
    }
    for (int x = 0; x < kept_width; x += 2 * LANES)
        store(half_done + x, order_by_parity(load_some(in + x, kept_width)));
    passes_for(row, kept_width)->inverse_rows(row, 1, 21 - depth, half_done, residual);
}

// At 4x4 and 8x8, a call costs about as much as a pass, so both passes are inlined.
DTT_INLINE void forward_square(const dtt_matrix *row, const dtt_matrix *column, int side, int depth,
                               const int16_t *residual, int16_t *out) {
    alignas(32) int16_t half_done[8 * 8];
    forward_rows_of(row, side, side, side, depth, residual, half_done);
    forward_columns_of(column, side, side, side, half_done, out);
}

DTT_INLINE void inverse_square(const dtt_matrix *row, const dtt_matrix *column, int side, int depth,
                               const int16_t *in, int16_t *residual) {
    alignas(32) int16_t half_done[8 * 8];
    inverse_columns_of(column, side, side, side, in, half_done);
    inverse_rows_of(row, side, side, side, 20 - depth, half_done, residual);
}

DTT_APART void forward_8x8(const dtt_matrix *row, const dtt_matrix *column, int depth,
                           const int16_t *residual, int16_t *out) {
    if (LANES > 8) {
        forward_square(row, column, 8, depth, residual, out);
        return;
    }
    // Two packed rows are one shuffle away from the line of pairs that the columns' pass reads.
    const product across = {residual, values_of(row->forward), 8, 2, forward_stride(8), 4, false};
    vector pairs[4];
    vector32 sums[TILE_ROWS][2];
    const tile two_rows = {2, 1, sums};
    DTT_UNROLLED_FOR (int p = 0; p < 4; p++) {
        start_tile(two_rows, rounding(depth - 6));
        multiply(across, 2 * p, 0, two_rows, two_rows);
        pairs[p] = interleave_quarters(shift_and_pack(sums[0][0], sums[1][0], depth - 6));
    }
    const product down = {
        values_of(column->forward), (const int16_t *)pairs, 2, forward_stride(8), 16, 4, false};
    DTT_UNROLLED_FOR (int k = 0; k < 8; k += 2) {
        start_tile(two_rows, rounding(9));
        multiply(down, k, 0, two_rows, two_rows);
        store_tile(columns_target(out, 8, 8, 9, false), k, 0, two_rows);
    }
}

DTT_APART void inverse_8x8(const dtt_matrix *row, const dtt_matrix *column, int depth,
                           const int16_t *in, int16_t *residual) {
    inverse_square(row, column, 8, depth, in, residual);
}

static void forward_rows(const dtt_matrix *row, int kept_width, int height, int depth,
                         const int16_t *residual, int16_t *out) {
    if (height == 4 && row->size == 4)
        forward_rows_of(row, 4, 4, 4, depth, residual, out);
    else if (height == 8 && kept_width == 8 && row->size == 8)
        forward_rows_of(row, 8, 8, 8, depth, residual, out);
    else
        passes_for(row, kept_width)->forward_rows(row, height, depth, residual, out);
}

static void forward_columns(const dtt_matrix *column, int width, int kept_height, const int16_t *in,
                            int16_t *out) {
    if (width == 4 && column->size == 4)
        forward_columns_of(column, 4, 4, 4, in, out);
    else if (width == 8 && kept_height == 8 && column->size == 8)
        forward_columns_of(column, 8, 8, 8, in, out);
    else
        passes_for(column, width)->forward_columns(column, kept_height, in, out);
}

static void forward(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *residual, int16_t *out) {
    if (row->size == 4 && column->size == 4)
        forward_square(row, column, 4, depth, residual, out);
    else if (kept_width == 8 && kept_height == 8 && row->size == 8 && column->size == 8)
        forward_8x8(row, column, depth, residual, out);
    else
        any_forward(row, column, kept_width, kept_height, depth, residual, out);
}

static void inverse(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *in, int16_t *residual) {
    if (row->size == 4 && column->size == 4)
        inverse_square(row, column, 4, depth, in, residual);
    else if (kept_width == 8 && kept_height == 8 && row->size == 8 && column->size == 8)
        inverse_8x8(row, column, depth, in, residual);
    else
        any_inverse(row, column, kept_width, kept_height, depth, in, residual);
}

static void fill_matrix_passes(dtt_dsp *dsp) {
    dsp->forward = forward;
    dsp->forward_rows = forward_rows;
    dsp->forward_columns = forward_columns;
    dsp->inverse = inverse;
}

#endif
