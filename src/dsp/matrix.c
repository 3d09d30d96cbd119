// Transforms by full matrices, with VVC's shifts.
#include "base/integer.h"
#include "dsp/versions.h"

static void forward_rows(const dtt_matrix *row, int kept_width, int height, int depth,
                         const int16_t *residual, int16_t *out) {
    const int width = row->size, shift = dtt_log2(width) + depth - 9;
    for (int y = 0; y < height; y++)
        for (int k = 0; k < kept_width; k++) {
            int sum = 0;
            for (int x = 0; x < width; x++)
                sum += row->entries[k][x] * residual[y * width + x];
            out[y * kept_width + k] = dtt_clip16(dtt_round_shift(sum, shift));
        }
}

static void forward_columns(const dtt_matrix *column, int width, int kept_height, const int16_t *in,
                            int16_t *out) {
    const int height = column->size, shift = dtt_log2(height) + 6;
    for (int k = 0; k < kept_height; k++)
        for (int x = 0; x < width; x++) {
            int sum = 0;
            for (int y = 0; y < height; y++)
                sum += column->entries[k][y] * in[y * width + x];
            out[k * width + x] = dtt_clip16(dtt_round_shift(sum, shift));
        }
}

static void forward(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *residual, int16_t *out) {
    int16_t half_done[DTT_MAX_MATRIX_SIZE * DTT_MAX_SIDE];
    forward_rows(row, kept_width, column->size, depth, residual, half_done);
    forward_columns(column, kept_width, kept_height, half_done, out);
}

static void inverse_line(const dtt_matrix *row, int kept_width, int shift, const int16_t *in,
                         int16_t *residual) {
    for (int x = 0; x < row->size; x++) {
        int sum = 0;
        for (int k = 0; k < kept_width; k++)
            sum += row->entries[k][x] * in[k];
        residual[x] = dtt_clip16(dtt_round_shift(sum, shift));
    }
}

static void inverse(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *in, int16_t *residual) {
    if (!column) {
        inverse_line(row, kept_width, 21 - depth, in, residual);
        return;
    }
    for (int y = 0; y < column->size; y++) {
        int16_t line[DTT_MAX_SIDE];
        for (int x = 0; x < kept_width; x++) {
            int sum = 0;
            for (int k = 0; k < kept_height; k++)
                sum += column->entries[k][y] * in[k * kept_width + x];
            line[x] = dtt_clip16(dtt_round_shift(sum, 7));
        }
        inverse_line(row, kept_width, 20 - depth, line, residual + y * row->size);
    }
}

void dtt_matrix_scalar(dtt_dsp *dsp) {
    dsp->forward = forward;
    dsp->forward_rows = forward_rows;
    dsp->forward_columns = forward_columns;
    dsp->inverse = inverse;
}
