// Lloyd's rounds: blocks choose among their mode's list and VVC's transforms, and then each member
// learns from the blocks that chose it or nearly did.
#include "base/memory.h"
#include "pool/trainer.h"

// A smaller chance is not worth the time that its lesson takes.
static const float LEAST_CHANCE = 0.1F;

// A round learns from about this many examples at most, which take turns. A step moves a member
// only part of the way, so it comes to fit them all. The last rounds take every example.
enum { ROUND_EXAMPLES = 120000, WHOLE_ROUNDS = 2 };

// Examples `first`, `first + step` and so on.
typedef struct batch {
    size_t first, step;
} batch;

typedef struct lesson_plan {
    const dtt_pool_trainer *trainer;
    bool by_klt;
    size_t starts[DTT_MAX_POOL + 1];
    dtt_lesson *lessons; // by member
} lesson_plan;

// The odds of a choice that costs `excess` more bits than the best. The encoder's real choice would
// be made with other neighbours and contexts, and so a near miss counts too.
static float odds_of(float excess) {
    enum { SCALE_BITS = 6 };
    const float ratio = 1 / (1 + excess / SCALE_BITS);
    return ratio * ratio * ratio * ratio;
}

static void hold_contest(const dtt_pool_trainer *trainer, dtt_pricer *pricer, size_t index,
                         void *context) {
    const batch *turn = context;
    dtt_example *example = &trainer->examples[index];
    memset(example->contenders, 0, sizeof example->contenders);
    if (index % turn->step != turn->first)
        return;
    const dtt_pool_list *list = &trainer->training->lists[example->mode];
    dtt_ranking best;
    dtt_ranking_start(&best, DTT_TRELLIS_BLOCKS);
    dtt_load_residual(pricer, example->residual);
    for (int i = 0; i < list->count; i++) {
        const dtt_pool_member *member = &trainer->training->members[list->members[i]];
        dtt_rank(&best, dtt_estimate_candidate(pricer, dtt_member_transform(member), i), i);
    }
    float costs[DTT_TRELLIS_BLOCKS];
    dtt_quantize_slots(pricer, &best, costs);
    const float rival = example->rival - dtt_candidate_bits(list->count);
    float least = rival;
    for (int i = 0; i < best.count; i++)
        least = fminf(least, costs[i]);
    float odds = odds_of(rival - least);
    for (int i = 0; i < best.count; i++)
        odds += odds_of(costs[i] - least);
    for (int i = 0; i < best.count; i++) {
        const float chance = odds_of(costs[i] - least) / odds;
        example->contenders[i] =
            (dtt_contender){list->members[best.entries[i].item], chance < LEAST_CHANCE ? 0 : chance,
                            dtt_estimate_slope(best.entries[i].cost)};
    }
}

static bool teach_member(void *context, size_t member, dtt_error *error) {
    const lesson_plan *plan = context;
    const dtt_pool_trainer *trainer = plan->trainer;
    const size_t count = plan->starts[member + 1] - plan->starts[member];
    // A KLT needs many blocks; a damped step can make do with any.
    const bool by_klt = plan->by_klt && count >= DTT_MAX_ORDER;
    if (count == 0)
        return true;
    dtt_pricer *pricer = dtt_copy_pricer(trainer->pricer, error);
    const bool taught = pricer && (by_klt ? dtt_fit_klt : dtt_descend)(
                                      trainer, pricer, (int)member,
                                      plan->lessons + plan->starts[member], count, error);
    free(pricer);
    return taught && dtt_job_continue(trainer->job, error);
}

static bool teach_members(const dtt_pool_trainer *self, bool by_klt, dtt_error *error) {
    lesson_plan plan = {self, by_klt, {0}, NULL};
    const dtt_example *end = self->examples + self->count;
    for (const dtt_example *example = self->examples; example < end; example++)
        for (int i = 0; i < DTT_TRELLIS_BLOCKS; i++)
            plan.starts[example->contenders[i].member] += example->contenders[i].chance > 0;
    for (int member = 0; member < self->training->member_count; member++)
        plan.starts[member + 1] += plan.starts[member];
    const size_t count = plan.starts[self->training->member_count];
    plan.lessons = dtt_allocate(count + 1, sizeof *plan.lessons, error);
    if (!plan.lessons)
        return false;
    // Each member's end becomes its start, as its lessons are filled in backwards.
    for (const dtt_example *example = self->examples; example < end; example++)
        for (const dtt_contender *each = example->contenders;
             each < example->contenders + DTT_TRELLIS_BLOCKS; each++)
            if (each->chance > 0)
                plan.lessons[--plan.starts[each->member]] =
                    (dtt_lesson){example->residual, example->weight * each->chance, each->slope};
    const bool taught = dtt_parallel_for(self->job, (size_t)self->training->member_count,
                                         teach_member, &plan, error);
    free(plan.lessons);
    return taught;
}

static bool run_rounds(dtt_pool_trainer *self, const dtt_job *job, dtt_error *error) {
    const int rounds = self->training->rounds;
    for (int round = 0; round <= rounds; round++) {
        // Lists change quickly at first, and choosing them takes as long as several rounds.
        const bool chooses = round == 0 || round == rounds / 6 || round == rounds / 2 ||
                             round == rounds - WHOLE_ROUNDS;
        // KLTs take long strides at the start, but fit the energy and not the cost.
        const bool by_klt = !self->training->goes_on && 4 * round < rounds;
        batch turn = {0, round < rounds - WHOLE_ROUNDS ? self->count / ROUND_EXAMPLES + 1 : 1};
        turn.first = (size_t)round % turn.step;
        if (!dtt_job_advance(job, (double)round / (rounds + 1), error) ||
            (chooses && !dtt_choose_lists(self, error)) ||
            !dtt_for_each_example(self, self->count, hold_contest, &turn, error) ||
            (round < rounds && !teach_members(self, by_klt, error)))
            return false;
    }
    dtt_sort_lists(self);
    return true;
}

bool dtt_train_pool(const dtt_job *job, dtt_pool_training *training, dtt_error *error) {
    dtt_job silent = *job;
    silent.progress = NULL;
    dtt_pool_trainer *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    self->job = &silent;
    self->training = training;
    self->pricer = dtt_allocate(1, sizeof *self->pricer, error);
    self->bases = dtt_allocate((size_t)training->member_count, sizeof *self->bases, error);
    bool trained = self->pricer && self->bases;
    if (trained) {
        const dtt_picture shape = {DTT_MAX_SIDE, DTT_MAX_SIDE, DTT_PRICER_DEPTH, false, NULL};
        dtt_start_slice(training->settings, &shape, DTT_PRICER_QP, &self->slice);
        dtt_start_pricer(self->pricer, job->dsp, training->settings, &self->slice, training->width,
                         training->height);
        for (int i = 0; training->goes_on && i < training->member_count; i++)
            dtt_basis_of(&training->members[i], &self->bases[i]);
        trained = dtt_gather_examples(self, error) &&
                  (self->count == 0 || ((training->goes_on || dtt_seed_members(self, error)) &&
                                        run_rounds(self, job, error)));
    }
    free(self->examples);
    free(self->residuals);
    free(self->bases);
    free(self->pricer);
    free(self);
    return trained;
}
