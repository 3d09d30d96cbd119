#include "codec/mode_search.h"

// The weight of a bit against Hadamard cost, over the square root of lambda.
static const double BIT_WEIGHT = 3.6;

// A mode stays only if its cost is within this factor of the best one's.
static const float MOST_TO_BEST = 1.8F;

enum { COARSE_STEP = 4, REFINED_DIRECTIONS = 2, UNLISTED_BITS = 6 };

typedef struct mode_search {
    const dtt_dsp *dsp;
    const dtt_edges *edges;
    const int16_t *sources[2]; // as it is, and transposed
    float price_weight;
    bool tried[DTT_MODES];
    dtt_ranking best, directions;
} mode_search;

uint32_t dtt_price_mode(dtt_contexts *contexts, const dtt_probable_modes *probable, int mode) {
    dtt_bins bins = {0};
    dtt_put_mode(&bins, contexts, probable, mode);
    return bins.price;
}

static void try_mode(mode_search *self, int mode, uint32_t price) {
    if (mode >= DTT_MODES || self->tried[mode])
        return;
    self->tried[mode] = true;
    alignas(64) int16_t prediction[DTT_MAX_AREA];
    dtt_predict_upright(self->dsp, self->edges, mode, prediction);
    const float distance = (float)self->dsp->satd(self->sources[dtt_mode_is_horizontal(mode)],
                                                  prediction, self->edges->size);
    dtt_rank(&self->best, distance + self->price_weight * (float)price, mode);
    if (mode > DTT_DC)
        dtt_rank(&self->directions, distance, mode);
}

// Tries a coarse fan of directions, and closes in on the best ones.
static void try_unlisted(mode_search *self, uint32_t price) {
    try_mode(self, DTT_DC, price);
    for (int mode = DTT_DC + 1; mode < DTT_MODES; mode += COARSE_STEP)
        try_mode(self, mode, price);
    for (int step = COARSE_STEP / 2; step > 0; step /= 2) {
        int centres[REFINED_DIRECTIONS];
        for (int i = 0; i < REFINED_DIRECTIONS; i++)
            centres[i] = self->directions.entries[i].item;
        for (int i = 0; i < REFINED_DIRECTIONS; i++) {
            try_mode(self, centres[i] - step, price);
            try_mode(self, centres[i] + step, price);
        }
    }
}

int dtt_shortlist_modes(const dtt_coder *coder, dtt_contexts *contexts, const dtt_edges *edges,
                        const dtt_probable_modes *probable, const int16_t *source,
                        int modes[DTT_SHORTLIST]) {
    alignas(64) int16_t transposed[DTT_MAX_AREA];
    coder->dsp->transpose(source, edges->size, transposed);
    mode_search self = {.dsp = coder->dsp,
                        .edges = edges,
                        .sources = {source, transposed},
                        .price_weight = (float)(BIT_WEIGHT * sqrt(coder->lambda) / DTT_BIT)};
    dtt_ranking_start(&self.best, DTT_SHORTLIST);
    dtt_ranking_start(&self.directions, REFINED_DIRECTIONS);

    try_mode(&self, DTT_PLANAR, dtt_price_mode(contexts, probable, DTT_PLANAR));
    for (int i = 0; i < DTT_PROBABLE_MODES; i++)
        try_mode(&self, probable->modes[i], dtt_price_mode(contexts, probable, probable->modes[i]));
    try_unlisted(&self, dtt_bin_price(contexts->intra_luma_mpm_flag, 0) + UNLISTED_BITS * DTT_BIT);

    int count = 0;
    for (; count < self.best.count &&
           self.best.entries[count].cost <= MOST_TO_BEST * self.best.entries[0].cost;
         count++)
        modes[count] = self.best.entries[count].item;
    return count;
}
