#include "encoder/deblock_search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Trials filter copies of strips, spread over the picture, that hold about this many luma samples.
enum { STRIP_HEIGHT = 64, TRIAL_SAMPLES = 1 << 18 };

typedef struct search {
    const dtt_dsp *dsp;
    const dtt_frame *source, *input;
    const dtt_edge_map *map;
    const double *lambdas;
    dtt_frame strip;
    int spacing; // from the top of one strip to that of the next
    dtt_deblock_offsets best;
    double costs[DTT_COMPONENTS];
} search;

static uint64_t squared_error(const dtt_dsp *dsp, const dtt_plane *source, int top,
                              const dtt_plane *strip) {
    uint64_t sum = 0;
    for (int x = 0; x < strip->width; x += 128)
        sum += dsp->alf_statistics.squared_error(dtt_sample_at(source, x, top), source->stride,
                                                 dtt_sample_at(strip, x, 0), strip->stride,
                                                 dtt_min(128, strip->width - x), strip->height);
    return sum;
}

// The edges at a strip's ends stay unfiltered, which adds much the same error to every trial.
static void add_strip_errors(const search *self, const dtt_deblock_offsets *offsets, int top,
                             uint64_t errors[DTT_COMPONENTS]) {
    dtt_frame strip = self->strip;
    for (int c = 0; c < dtt_component_count(strip.colour); c++) {
        const dtt_plane *from = &self->input->planes[c];
        dtt_plane *to = &strip.planes[c];
        to->height = dtt_min(to->height, from->height - (top >> (c > 0)));
        for (int y = 0; y < to->height; y++)
            memcpy(dtt_sample_at(to, 0, y), dtt_sample_at(from, 0, (top >> (c > 0)) + y),
                   sizeof(int16_t) * (size_t)to->width);
    }
    dtt_deblock_strip(self->dsp, self->map, offsets, top, &strip);
    for (int c = 0; c < dtt_component_count(strip.colour); c++)
        errors[c] +=
            squared_error(self->dsp, &self->source->planes[c], top >> (c > 0), &strip.planes[c]);
}

static int signed_exp_golomb_bits(int value) {
    return 2 * dtt_log2(2 * abs(value) + 1) + 1;
}

// Components are filtered apart, so one trial serves all three.
static void try_offsets(search *self, const dtt_deblock_offsets *offsets) {
    const int height = self->input->planes[DTT_Y].height;
    uint64_t errors[DTT_COMPONENTS] = {0};
    int rows = 0;
    for (int top = 0; top < height; top += self->spacing) {
        add_strip_errors(self, offsets, top, errors);
        rows += dtt_min(STRIP_HEIGHT, height - top);
    }
    for (int c = 0; c < dtt_component_count(self->input->colour); c++) {
        const int beta = offsets->beta_offset_div2[c], tc = offsets->tc_offset_div2[c];
        const double cost = (double)errors[c] * height / rows / self->lambdas[c] +
                            signed_exp_golomb_bits(beta) + signed_exp_golomb_bits(tc);
        if (cost < self->costs[c]) {
            self->costs[c] = cost;
            self->best.beta_offset_div2[c] = beta;
            self->best.tc_offset_div2[c] = tc;
        }
    }
}

static void try_both_ways(search *self, int beta_step, int tc_step) {
    const dtt_deblock_offsets centre = self->best;
    for (int sign = -1; sign <= 1; sign += 2) {
        dtt_deblock_offsets offsets = centre;
        for (int c = 0; c < dtt_component_count(self->input->colour); c++) {
            offsets.beta_offset_div2[c] += sign * beta_step;
            offsets.tc_offset_div2[c] += sign * tc_step;
        }
        try_offsets(self, &offsets);
    }
}

// Tuned on training pictures. Trying other offsets, each with ALF filters of its own, gains only
// 0.01 % more.
dtt_deblock_offsets dtt_deblock_offsets_before_alf(bool colour) {
    return colour ? (dtt_deblock_offsets){{-1, -1, -1}, {-4, -2, -2}}
                  : (dtt_deblock_offsets){{-1}, {-4}};
}

bool dtt_search_deblocking(const dtt_dsp *dsp, const dtt_frame *source, const dtt_frame *input,
                           const dtt_edge_map *map, const double lambdas[DTT_COMPONENTS],
                           dtt_deblock_offsets *offsets, dtt_error *error) {
    const dtt_plane *luma = &input->planes[DTT_Y];
    search self = {.dsp = dsp,
                   .source = source,
                   .input = input,
                   .map = map,
                   .lambdas = lambdas,
                   .spacing =
                       STRIP_HEIGHT * dtt_clamp(luma->width * luma->height / TRIAL_SAMPLES, 1, 4),
                   .costs = {INFINITY, INFINITY, INFINITY}};
    if (!dtt_frame_allocate(&self.strip, luma->width, STRIP_HEIGHT, input->depth, input->colour,
                            input->ctb_log2_size, error))
        return false;
    try_offsets(&self, &(dtt_deblock_offsets){0});
    try_offsets(&self, &(dtt_deblock_offsets){{3, 0, 0}, {-3, -1, -1}}); // what photographs like
    try_both_ways(&self, 0, 2);
    try_both_ways(&self, 4, 0);
    try_both_ways(&self, 0, 1);
    try_both_ways(&self, 2, 0);
    *offsets = self.best;
    dtt_frame_free(&self.strip);
    return true;
}
