#include "vvc/lmcs.h"

#include "base/integer.h"

enum { SCALE_BITS = 11, LAST_BIN = DTT_LMCS_BINS - 1 };

static int magnitude_and_sign(dtt_bits *bits, int count, int value) {
    const int magnitude = dtt_fixed_field(bits, count, abs(value));
    return magnitude && dtt_flag_bit(bits, value < 0) ? -magnitude : magnitude;
}

void dtt_code_lmcs_data(dtt_bits *bits, bool chroma_present, dtt_lmcs_data *data) {
    data->min_bin_idx = dtt_unsigned_field(bits, data->min_bin_idx, LAST_BIN);
    data->delta_max_bin_idx =
        dtt_unsigned_field(bits, data->delta_max_bin_idx, LAST_BIN - data->min_bin_idx);
    data->delta_cw_prec_minus1 = dtt_unsigned_field(bits, data->delta_cw_prec_minus1, 14);
    for (int i = data->min_bin_idx; i <= LAST_BIN - data->delta_max_bin_idx; i++)
        data->delta_cw[i] =
            magnitude_and_sign(bits, data->delta_cw_prec_minus1 + 1, data->delta_cw[i]);
    if (chroma_present)
        data->delta_crs = magnitude_and_sign(bits, 3, data->delta_crs);
}

// LmcsPivot, from a first entry of 0.
static bool derive_pivots(const dtt_lmcs_data *data, int depth, int pivots[DTT_LMCS_BINS + 1]) {
    const int org_cw = (1 << depth) / DTT_LMCS_BINS, grid = 1 << (depth - 5);
    for (int i = 0; i < DTT_LMCS_BINS; i++) {
        pivots[i + 1] = pivots[i];
        if (i < data->min_bin_idx || i > LAST_BIN - data->delta_max_bin_idx)
            continue;
        const int cw = org_cw + data->delta_cw[i], chroma_cw = cw + data->delta_crs;
        pivots[i + 1] += cw;
        if (dtt_min(cw, chroma_cw) < org_cw / 8 || dtt_max(cw, chroma_cw) >= org_cw * 8)
            return false;
        if (pivots[i] % grid != 0 && pivots[i] / grid == pivots[i + 1] / grid)
            return false;
    }
    return pivots[DTT_LMCS_BINS] < 1 << depth;
}

// One straight piece of a mapping, which takes `from` to `to`.
static void fill_piece(int16_t *table, int from, int end, int to, int scale, int depth) {
    for (int i = from; i < end; i++)
        table[i] = (int16_t)dtt_min(to + dtt_round_shift(scale * (i - from), SCALE_BITS),
                                    (1 << depth) - 1);
}

bool dtt_derive_lmcs(const dtt_lmcs_data *data, int depth, dtt_lmcs *lmcs) {
    int pivots[DTT_LMCS_BINS + 1] = {0};
    if (!derive_pivots(data, depth, pivots))
        return false;
    const int org_cw = (1 << depth) / DTT_LMCS_BINS;
    // Values past the last pivot belong to the bin after the last one in use, if there is one.
    const int top_bin = dtt_min(DTT_LMCS_BINS - data->delta_max_bin_idx, LAST_BIN);
    for (int i = 0; i < DTT_LMCS_BINS; i++) {
        const int cw = pivots[i + 1] - pivots[i], input_pivot = i * org_cw;
        fill_piece(lmcs->forward, input_pivot, input_pivot + org_cw, pivots[i],
                   dtt_round_shift(cw << SCALE_BITS, depth - 4), depth);
        const int end = i == top_bin ? 1 << depth : pivots[i + 1];
        fill_piece(lmcs->inverse, pivots[i], end, input_pivot, cw ? (org_cw << SCALE_BITS) / cw : 0,
                   depth);
        const int scale = cw ? (org_cw << SCALE_BITS) / (cw + data->delta_crs) : 1 << SCALE_BITS;
        for (int value = pivots[i]; value < end; value++)
            lmcs->chroma_scale[value] = scale;
    }
    return true;
}

void dtt_map_luma(const int16_t table[DTT_MAX_SAMPLE_VALUES], const dtt_plane *luma) {
    const int width = luma->width;
    for (int y = 0; y < luma->height; y++) {
        int16_t *row = dtt_sample_at(luma, 0, y);
#pragma GCC unroll 8
        for (int x = 0; x < width; x++)
            row[x] = table[row[x]];
    }
}
