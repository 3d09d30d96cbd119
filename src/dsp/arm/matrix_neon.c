// Transforms by full matrices, in NEON. Every pass is one product of matrices, with no transposes:
// along rows the block is on the left, and along columns the table is.
#include "dsp/versions.h"

#if defined(__aarch64__)
#include "dsp/arm/lines_neon.h"

enum { TILE_ROWS = 4, TERMS = 4 };

// Multiplies `left`, which is `inner` wide, by `right`, which is as high.
DTT_INLINE void multiply_tile(dtt_lines left, dtt_lines right, int inner, int x, int y, int length,
                              int shift, dtt_lines out) {
    wide_sum sums[TILE_ROWS];
    DTT_UNROLLED_FOR (int i = 0; i < TILE_ROWS; i++)
        sums[i] = start_sum(shift);
    for (int first = 0; first < inner; first += TERMS) {
        chunk lines[TERMS];
        DTT_UNROLLED_FOR (int j = 0; j < TERMS; j++)
            lines[j] = load_line(dtt_line(right, first + j) + x, length);
        DTT_UNROLLED_FOR (int i = 0; i < TILE_ROWS; i++) {
            const int16x4_t factors = vld1_s16(dtt_line(left, y + i) + first);
            DTT_UNROLLED_FOR (int j = 0; j < TERMS; j++)
                sums[i] = add_term(sums[i], lines[j], factors[j]);
        }
    }
    DTT_UNROLLED_FOR (int i = 0; i < TILE_ROWS; i++)
        store_line(dtt_line(out, y + i) + x, length, finish_sum(sums[i], shift));
}

DTT_INLINE void multiply(dtt_lines left, dtt_lines right, int inner, int width, int height,
                         int shift, int16_t *out) {
    for (int y = 0; y < height; y += TILE_ROWS)
        if (width < CHUNK)
            multiply_tile(left, right, inner, 0, y, 4, shift, dtt_block_lines(out, 4));
        else
            for (int x = 0; x < width; x += CHUNK)
                multiply_tile(left, right, inner, x, y, CHUNK, shift, dtt_block_lines(out, width));
}

DTT_INLINE dtt_lines table_lines(const int16_t (*table)[DTT_MAX_SIDE]) {
    return dtt_block_lines((const int16_t *)table, DTT_MAX_SIDE);
}

DTT_INLINE dtt_lines entry_lines(const dtt_matrix *matrix) {
    return dtt_block_lines((const int16_t *)matrix->entries, DTT_MAX_MATRIX_SIZE);
}

// A side of 1 or 2 fills no tile, so it goes to the scalar version.
static bool is_thin(int width, int height) {
    return width < TERMS || height < TILE_ROWS;
}

static void forward_rows(const dtt_matrix *row, int kept_width, int height, int depth,
                         const int16_t *residual, int16_t *out) {
    if (is_thin(kept_width, height))
        dtt_dsp_for(DTT_SIMD_NONE)->forward_rows(row, kept_width, height, depth, residual, out);
    else
        multiply(dtt_block_lines(residual, row->size), table_lines(row->transposed), row->size,
                 kept_width, height, dtt_log2(row->size) + depth - 9, out);
}

static void forward_columns(const dtt_matrix *column, int width, int kept_height, const int16_t *in,
                            int16_t *out) {
    if (is_thin(width, kept_height))
        dtt_dsp_for(DTT_SIMD_NONE)->forward_columns(column, width, kept_height, in, out);
    else
        multiply(entry_lines(column), dtt_block_lines(in, width), column->size, width, kept_height,
                 dtt_log2(column->size) + 6, out);
}

static void forward(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *residual, int16_t *out) {
    int16_t across[DTT_MAX_MATRIX_SIZE * DTT_MAX_SIDE];
    forward_rows(row, kept_width, column->size, depth, residual, across);
    forward_columns(column, kept_width, kept_height, across, out);
}

static void inverse(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *in, int16_t *residual) {
    if (is_thin(kept_width, kept_height)) {
        dtt_dsp_for(DTT_SIMD_NONE)
            ->inverse(row, column, kept_width, kept_height, depth, in, residual);
        return;
    }
    int16_t down[DTT_MAX_MATRIX_SIZE * DTT_MAX_SIDE];
    multiply(table_lines(column->transposed), dtt_block_lines(in, kept_width), kept_height,
             kept_width, column->size, 7, down);
    multiply(dtt_block_lines(down, kept_width), entry_lines(row), kept_width, row->size,
             column->size, 20 - depth, residual);
}

void dtt_matrix_neon(dtt_dsp *dsp) {
    dsp->forward = forward;
    dsp->forward_rows = forward_rows;
    dsp->forward_columns = forward_columns;
    dsp->inverse = inverse;
}
#endif
