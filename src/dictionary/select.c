// Each group takes the pairs that together save the most: greedily, and then by swaps.
#include <math.h>
#include <string.h>

#include "base/elementary.h"
#include "base/random.h"
#include "dictionary/trainer.h"

enum {
    MOST_ROWS = 4000, // examples of a group that are priced under every pair
    SWAP_PASSES = 2,
    SAVING_UNITS = 64, // in a bit of the heaviest example
};

typedef struct selection {
    dtt_trainer *trainer;
    uint64_t seed;
} selection;

typedef struct table {
    dtt_pairing pairs[DTT_MAX_DICTIONARY * DTT_MAX_DICTIONARY];
    int pair_count;
    size_t rows;
    int16_t *savings; // for each pair, the weighted saving on each example; never negative
    int16_t *best;    // the same for the pairs taken so far
} table;

static void list_pairs(const dtt_trainer *trainer, table *self) {
    const dtt_dictionary_training *training = trainer->training;
    for (int row = 0; row < training->dictionary_size; row++)
        for (int column = 0; column < training->dictionary_size; column++)
            if (training->dictionary[row].size == training->width &&
                training->dictionary[column].size == training->height)
                self->pairs[self->pair_count++] = (dtt_pairing){row, column};
}

static bool fill_savings(const dtt_trainer *trainer, const dtt_examples *examples, uint64_t seed,
                         table *self, dtt_error *error) {
    const dtt_dictionary_training *training = trainer->training;
    const float index_bits = (float)dtt_real_log2(training->candidates);
    float heaviest = 0;
    for (size_t i = 0; i < examples->count; i++)
        heaviest = fmaxf(heaviest, examples->items[i].weight);
    dtt_pricer pricer = {.trainer = trainer};
    dtt_random random = {seed};
    // Takes each example with the chance that leaves exactly `rows` of them.
    for (size_t i = 0, row = 0; row < self->rows; i++) {
        if (dtt_random_below(&random, examples->count - i) >= self->rows - row)
            continue;
        const dtt_example *example = &examples->items[i];
        // A standard transform pays about a bit for the flag too, unless it sends no index.
        const float bound =
            example->standard_cost - index_bits - (example->sends_index ? 0.0F : 1.0F);
        dtt_pricer_load(&pricer, example);
        for (int p = 0; p < self->pair_count; p++) {
            const float cost = dtt_pricer_cost(
                &pricer, dtt_transform_of(training, self->pairs[p], example->flipped), bound);
            const float saving =
                cost < bound ? (bound - cost) * example->weight / heaviest * SAVING_UNITS : 0;
            self->savings[(size_t)p * self->rows + row] =
                (int16_t)(saving < INT16_MAX ? saving : INT16_MAX);
        }
        row++;
        if (!dtt_job_continue(trainer->job, error))
            return false;
    }
    return true;
}

// The pair that adds most to those taken, leaving out the one in `place`.
static int best_addition(table *self, const int *taken, int count, int place) {
    memset(self->best, 0, self->rows * sizeof *self->best);
    for (int i = 0; i < count; i++)
        for (size_t row = 0; i != place && row < self->rows; row++)
            self->best[row] = (int16_t)dtt_max(self->best[row],
                                               self->savings[(size_t)taken[i] * self->rows + row]);
    int winner = 0, most = -1;
    for (int p = 0; p < self->pair_count; p++) {
        const int16_t *savings = self->savings + (size_t)p * self->rows;
        int total = 0;
        for (size_t row = 0; row < self->rows; row++)
            total += savings[row] > self->best[row] ? savings[row] : self->best[row];
        for (int i = 0; i < count; i++)
            total = i != place && taken[i] == p ? -1 : total;
        if (total > most) {
            most = total;
            winner = p;
        }
    }
    return winner;
}

static void take_pairs(table *self, int candidates, dtt_pairing *pairs) {
    int taken[DTT_MAX_PAIRINGS];
    for (int i = 0; i < candidates; i++)
        taken[i] = best_addition(self, taken, i, i);
    for (int i = 0; i < SWAP_PASSES * candidates && candidates > 1; i++)
        taken[i % candidates] = best_addition(self, taken, candidates, i % candidates);
    for (int i = 0; i < candidates; i++)
        pairs[i] = self->pairs[taken[i]];
}

static bool select_for_group(void *context, size_t g, dtt_error *error) {
    const selection *round = context;
    dtt_trainer *trainer = round->trainer;
    const dtt_dictionary_training *training = trainer->training;
    dtt_examples *examples = &trainer->examples[g];
    table self = {.rows = examples->count < MOST_ROWS ? examples->count : MOST_ROWS};
    list_pairs(trainer, &self);
    self.savings = dtt_allocate((size_t)self.pair_count + 1, self.rows * sizeof(int16_t), error);
    const bool filled =
        self.savings && fill_savings(trainer, examples, dtt_mix(round->seed, g), &self, error);
    if (filled) {
        self.best = self.savings + (size_t)self.pair_count * self.rows;
        take_pairs(&self, training->candidates, training->groups[g].pairs);
        for (int i = 0; i <= training->candidates; i++)
            examples->index_bits[i] = 1 + (i > 0 ? (float)dtt_real_log2(training->candidates) : 0);
    }
    free(self.savings);
    return filled;
}

bool dtt_select_pairs(dtt_trainer *trainer, const dtt_job *job, uint64_t seed, dtt_error *error) {
    return dtt_parallel_for(job, (size_t)trainer->training->group_count, select_for_group,
                            &(selection){trainer, seed}, error);
}
