// Each mode's list: the members that together save most on its blocks and its neighbours', taken
// one at a time.
#include "base/memory.h"
#include "pool/trainer.h"

// Every member is priced on this many examples of a mode at most. Planar has the longest list.
enum { MODE_SAMPLE = 1500, PLANAR_SAMPLE = 8000, ENOUGH_EXAMPLES = 3000 };

// A member that nearly wins a block would win it with a prediction chosen to suit it.
enum { NEAR_MISS_BITS = 3 };

typedef struct selection {
    dtt_pool_trainer *trainer;
    size_t count, starts[DTT_MODES + 1]; // of the sample, by mode
    float *savings;                      // [member][sampled example], before the index
} selection;

static size_t held_by(const dtt_pool_trainer *trainer, int mode) {
    return trainer->starts[mode + 1] - trainer->starts[mode];
}

static void price_pool(const dtt_pool_trainer *trainer, dtt_pricer *pricer, size_t index,
                       void *context) {
    selection *self = context;
    int mode = 0;
    while (self->starts[mode + 1] <= index)
        mode++;
    const dtt_example *example =
        &trainer->examples[trainer->starts[mode] + index - self->starts[mode]];
    dtt_load_residual(pricer, example->residual);
    for (int i = 0; i < trainer->training->member_count; i++)
        self->savings[(size_t)i * self->count + index] =
            example->rival_estimate -
            dtt_estimate_candidate(pricer, dtt_member_transform(&trainer->training->members[i]), 0);
}

// What a member would add to the savings so far.
static float gain_of(const selection *self, int member, const float *kinship, const float *saved) {
    const float *savings = self->savings + (size_t)member * self->count;
    float gain = 0;
    for (int mode = 0; mode < DTT_MODES; mode++) {
        float sum = 0;
        for (size_t i = self->starts[mode]; kinship[mode] > 0 && i < self->starts[mode + 1]; i++)
            sum += savings[i] > saved[i] ? savings[i] - saved[i] : 0;
        gain += kinship[mode] * sum;
    }
    return gain;
}

// A gain can only fall as the list grows, so the leader's alone needs to be brought up to date.
static int best_member(const selection *self, const float *kinship, const float *saved,
                       float *gains) {
    for (int refreshed = -1;;) {
        int best = 0;
        for (int i = 1; i < self->trainer->training->member_count; i++)
            best = gains[i] > gains[best] ? i : best;
        if (best == refreshed)
            return best;
        gains[best] = gain_of(self, best, kinship, saved);
        refreshed = best;
    }
}

static bool choose_list(void *context, size_t mode, dtt_error *error) {
    const selection *self = context;
    dtt_pool_training *training = self->trainer->training;
    dtt_pool_list *list = &training->lists[mode];
    float *saved = dtt_allocate(self->count, sizeof *saved, error);
    if (!saved)
        return false;
    const int length =
        dtt_min(mode == DTT_PLANAR ? training->planar_candidates : training->candidates,
                training->member_count);
    float kinship[DTT_MODES], gains[DTT_MAX_POOL];
    dtt_mode_kinship(self->trainer, (int)mode, ENOUGH_EXAMPLES,
                     mode == DTT_PLANAR ? PLANAR_SAMPLE : MODE_SAMPLE, kinship);
    for (size_t i = 0; i < self->count; i++)
        saved[i] = dtt_candidate_bits(length) - NEAR_MISS_BITS;
    for (int i = 0; i < training->member_count; i++)
        gains[i] = INFINITY;
    for (list->count = 0; list->count < length; list->count++) {
        const int member = best_member(self, kinship, saved, gains);
        const float *savings = self->savings + (size_t)member * self->count;
        list->members[list->count] = (uint16_t)member;
        gains[member] = -1;
        for (size_t i = 0; i < self->count; i++)
            saved[i] = savings[i] > saved[i] ? savings[i] : saved[i];
    }
    free(saved);
    return dtt_job_continue(self->trainer->job, error);
}

bool dtt_choose_lists(dtt_pool_trainer *trainer, dtt_error *error) {
    selection self = {.trainer = trainer};
    for (int mode = 0; mode < DTT_MODES; mode++) {
        const size_t limit = mode == DTT_PLANAR ? PLANAR_SAMPLE : MODE_SAMPLE;
        self.count += held_by(trainer, mode) < limit ? held_by(trainer, mode) : limit;
        self.starts[mode + 1] = self.count;
    }
    self.savings =
        dtt_allocate(self.count, sizeof(float) * (size_t)trainer->training->member_count, error);
    const bool chosen = self.savings &&
                        dtt_for_each_example(trainer, self.count, price_pool, &self, error) &&
                        dtt_parallel_for(trainer->job, (size_t)dtt_pool_modes(trainer->training),
                                         choose_list, &self, error);
    free(self.savings);
    return chosen;
}

void dtt_sort_lists(dtt_pool_trainer *trainer) {
    for (int mode = 0; mode < dtt_pool_modes(trainer->training); mode++) {
        float uses[DTT_MAX_POOL] = {0};
        for (size_t i = trainer->starts[mode]; i < trainer->starts[mode + 1]; i++)
            for (int k = 0; k < DTT_TRELLIS_BLOCKS; k++)
                uses[trainer->examples[i].contenders[k].member] +=
                    trainer->examples[i].contenders[k].chance;
        uint16_t *members = trainer->training->lists[mode].members;
        for (int k = 1; k < trainer->training->lists[mode].count; k++)
            for (int at = k; at > 0 && uses[members[at]] > uses[members[at - 1]]; at--) {
                const uint16_t kept = members[at];
                members[at] = members[at - 1];
                members[at - 1] = kept;
            }
    }
}
