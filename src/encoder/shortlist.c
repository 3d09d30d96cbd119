// The first step of a luma search: modes by Hadamard cost.
#include "encoder/luma_search.h"

enum { COARSE_STEP = 4, REFINED_DIRECTIONS = 2, MOST_AT_ONCE = 32 };

// An item is a mode, plus this times its reference line, or times MIP_KIND.
enum { KIND = 128, MIP_KIND = 3 };

typedef struct shortlist {
    dtt_luma_search *search;
    dtt_contexts *contexts;
    float price_weight, unlisted_cost;
    bool tried[DTT_MODES];
    int pending;
    uint8_t modes[MOST_AT_ONCE];
    uint32_t distances[MOST_AT_ONCE];
    dtt_ranking best, directions;
} shortlist;

static dtt_luma_mode mode_of(int item) {
    const int kind = item / KIND;
    return (dtt_luma_mode){.mode = (uint8_t)(item % KIND),
                           .ref_line = (uint8_t)(kind % MIP_KIND),
                           .mip = kind == MIP_KIND};
}

static float cost_of_item(const shortlist *self, int item) {
    return self->price_weight *
           (float)dtt_price_luma_mode(self->contexts, &self->search->rules, mode_of(item));
}

static void propose(shortlist *self, int mode) {
    if (mode >= DTT_MODES || self->tried[mode])
        return;
    self->tried[mode] = true;
    self->modes[self->pending++] = (uint8_t)mode;
}

// Ranks the proposed modes, of which the first few are most probable ones.
static void rank_proposed(shortlist *self, int listed) {
    dtt_luma_search *search = self->search;
    if (self->pending > 0)
        dtt_intra_mode_costs(search->rdo->dsp, dtt_references_at(search, 0), &search->cost_source,
                             self->modes, self->pending, self->distances);
    for (int i = 0; i < self->pending; i++) {
        const int mode = self->modes[i];
        const float distance = (float)self->distances[i];
        dtt_rank(&self->best,
                 distance + (i < listed ? cost_of_item(self, mode) : self->unlisted_cost), mode);
        if (mode > DTT_DC)
            dtt_rank(&self->directions, distance, mode);
    }
    self->pending = 0;
}

// Tries a coarse fan of directions, and closes in on the best ones. Returns the least distance
// among the five most probable modes, and sets planar's.
static float rank_regular_modes(shortlist *self, float *planar) {
    propose(self, DTT_PLANAR);
    for (int i = 0; i < DTT_MPMS; i++)
        propose(self, self->search->rules.mpms[i]);
    propose(self, DTT_DC);
    for (int mode = DTT_DC + 1; mode < DTT_MODES; mode += COARSE_STEP)
        propose(self, mode);
    self->unlisted_cost = cost_of_item(self, self->modes[self->pending - 1]);
    rank_proposed(self, 1 + DTT_MPMS);
    uint32_t least = UINT32_MAX;
    for (int i = 1; i <= DTT_MPMS; i++)
        least = self->distances[i] < least ? self->distances[i] : least;
    *planar = (float)self->distances[0];
    for (int step = COARSE_STEP / 2; step > 0; step /= 2) {
        for (int i = 0; i < REFINED_DIRECTIONS; i++) {
            propose(self, self->directions.entries[i].item - step);
            propose(self, self->directions.entries[i].item + step);
        }
        rank_proposed(self, 0);
    }
    return (float)least;
}

static void rank_further_line(shortlist *self, int line) {
    dtt_luma_search *search = self->search;
    const uint8_t *mpms = search->rules.mpms;
    dtt_intra_mode_costs(search->rdo->dsp, dtt_references_at(search, line), &search->cost_source,
                         mpms, DTT_MPMS, self->distances);
    for (int i = 0; i < DTT_MPMS; i++)
        if ((float)self->distances[i] < self->best.bar)
            dtt_rank(&self->best,
                     (float)self->distances[i] + cost_of_item(self, line * KIND + mpms[i]),
                     line * KIND + mpms[i]);
}

static void rank_mip_modes(shortlist *self) {
    dtt_luma_search *search = self->search;
    const int count = search->rules.mip_modes;
    for (int i = 0; i < count; i++)
        self->modes[i] = (uint8_t)i;
    dtt_mip_mode_costs(search->rdo->dsp, dtt_references_at(search, 0), &search->cost_source,
                       self->modes, count, self->distances);
    const float mode_cost = cost_of_item(self, MIP_KIND * KIND + count - 1);
    for (int i = 0; i < count; i++)
        dtt_rank(&self->best, (float)self->distances[i] + mode_cost, MIP_KIND * KIND + i);
}

int dtt_shortlist_modes(dtt_luma_search *search, dtt_luma_mode modes[DTT_MAX_PREDICTIONS]) {
    dtt_rdo *rdo = search->rdo;
    const dtt_block_effort *effort = &rdo->settings->block;
    shortlist self = {.search = search,
                      .contexts = &rdo->entropy.vvc,
                      .price_weight = rdo->hadamard_bit / DTT_BIT};
    dtt_ranking_start(&self.best, effort->modes);
    dtt_ranking_start(&self.directions, REFINED_DIRECTIONS);
    dtt_prepare_cost_source(rdo->dsp, search->source, search->area.width, search->area.height,
                            &search->cost_source);

    float planar;
    const float listed = rank_regular_modes(&self, &planar), leader = self.best.entries[0].cost;
    for (int line = 1; line <= 2 && search->rules.mrl && listed < effort->mrl_near * leader; line++)
        rank_further_line(&self, line);
    if (search->rules.mip_modes && planar < effort->mip_near * leader)
        rank_mip_modes(&self);

    int count = 0;
    for (; count < self.best.count &&
           self.best.entries[count].cost <= effort->mode_near * self.best.entries[0].cost;
         count++)
        modes[count] = mode_of(self.best.entries[count].item);
    for (int i = 0, ranked = count; i < effort->forced_mpms; i++) {
        const int mode = i == 0 ? DTT_PLANAR : search->rules.mpms[i - 1];
        bool is_there = false;
        for (int j = 0; j < ranked; j++)
            is_there |= self.best.entries[j].item == mode;
        if (!is_there)
            modes[count++] = mode_of(mode);
    }
    return count;
}
