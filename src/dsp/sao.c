// SAO's changes to the samples of a CTB (H.266, 8.8.4.2).
#include "dsp/versions.h"

static int compare(int a, int b) {
    return (a > b) - (a < b);
}

// From 0 for a local minimum to 4 for a local maximum. Samples of shape 2 take no offset.
static int shape_at(const int16_t *sample, ptrdiff_t neighbour) {
    return 2 + compare(*sample, sample[-neighbour]) + compare(*sample, sample[neighbour]);
}

static void sao_band(const dtt_plane *plane, int band_position, const int8_t *offsets, int depth) {
    for (int y = 0; y < plane->height; y++) {
        int16_t *row = dtt_sample_at(plane, 0, y);
        for (int x = 0; x < plane->width; x++) {
            const int band = ((row[x] >> (depth - 5)) - band_position) & 31;
            if (band < 4)
                row[x] = (int16_t)dtt_clamp(row[x] + offsets[band], 0, (1 << depth) - 1);
        }
    }
}

static void sao_edge(const int16_t *in, ptrdiff_t in_stride, int eo_class, const int8_t *offsets,
                     int depth, const dtt_plane *out) {
    const int8_t by_shape[5] = {offsets[0], offsets[1], 0, offsets[2], offsets[3]};
    const ptrdiff_t neighbour = dtt_sao_neighbour(eo_class, in_stride);
    for (int y = 0; y < out->height; y++, in += in_stride) {
        int16_t *row = dtt_sample_at(out, 0, y);
        for (int x = 0; x < out->width; x++)
            row[x] = (int16_t)dtt_clamp(in[x] + by_shape[shape_at(in + x, neighbour)], 0,
                                        (1 << depth) - 1);
    }
}

static void sao_tally_edges(const int16_t *source, const dtt_plane *area, int eo_class,
                            dtt_sao_tally *tallies) {
    const ptrdiff_t neighbour = dtt_sao_neighbour(eo_class, area->stride);
    dtt_sao_tally unchanged = {0};
    dtt_sao_tally *const by_shape[5] = {tallies, tallies + 1, &unchanged, tallies + 2, tallies + 3};
    for (int y = 0; y < area->height; y++, source += area->stride) {
        const int16_t *row = dtt_sample_at(area, 0, y);
        for (int x = 0; x < area->width; x++) {
            dtt_sao_tally *tally = by_shape[shape_at(row + x, neighbour)];
            tally->count++;
            tally->error += source[x] - row[x];
        }
    }
}

void dtt_sao_scalar(dtt_dsp *dsp) {
    dsp->filters.sao_band = sao_band;
    dsp->filters.sao_edge = sao_edge;
    dsp->filters.sao_tally_edges = sao_tally_edges;
}
