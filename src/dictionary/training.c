#include "base/random.h"
#include "dictionary/trainer.h"

// Pairs are chosen this many times, with the steps of tuning shared out between the choices.
enum { SELECTIONS = 3 };

// A choice of pairs takes about as long as this many steps.
enum { STEPS_A_SELECTION = 4 };

// The job's next `steps` out of `total`.
static dtt_job next_part(const dtt_job *job, int *done, int steps, int total) {
    *done += steps;
    return dtt_job_part(job, (double)(*done - steps) / total, (double)*done / total);
}

static bool train(dtt_trainer *self, dtt_error *error) {
    const int rounds = self->training->rounds, selections = dtt_clamp(rounds, 1, SELECTIONS);
    const int total = selections * STEPS_A_SELECTION + rounds + 1;
    int done = 0;
    dtt_job part = next_part(self->job, &done, 0, total);
    if (!dtt_seed_dictionary(&part, self->training, error) ||
        !dtt_prepare_examples(self, &part, error))
        return false;
    for (int selection = 0, step = 0; selection < selections; selection++) {
        part = next_part(self->job, &done, STEPS_A_SELECTION, total);
        if (!dtt_select_pairs(self, &part, dtt_mix(self->training->seed, (uint64_t)selection),
                              error))
            return false;
        for (; step < rounds * (selection + 1) / selections; step++) {
            part = next_part(self->job, &done, 1, total);
            if (!dtt_tune_dictionary(self, &part, true, error))
                return false;
        }
    }
    part = next_part(self->job, &done, 1, total);
    return dtt_tune_dictionary(self, &part, false, error);
}

bool dtt_train_dictionary(const dtt_job *job, dtt_dictionary_training *training, dtt_error *error) {
    dtt_trainer self = {
        .job = job,
        .training = training,
        .rates = dtt_allocate((size_t)training->qps.count, sizeof(dtt_rates), error),
        .examples = dtt_allocate((size_t)training->group_count, sizeof(dtt_examples), error)};
    const bool done = self.rates && self.examples && train(&self, error);
    for (int g = 0; self.examples && g < training->group_count; g++)
        free(self.examples[g].items);
    free(self.examples);
    free(self.rates);
    return done;
}
