// A Lloyd step for the dictionary. The true cost is a staircase, so kernels descend a smooth
// stand-in: the sum of k log(1 + c^2 / k) over coefficients c, in quantiser steps. Its tangent in
// c^2 lies above it, and is the quadratic penalty that the rotation fit lowers.
#include <math.h>

#include "base/elementary.h"
#include "dictionary/trainer.h"

enum { SPAN = DTT_MTS_EXTENT, SWAPS = 1, POLL_INTERVAL = 64 };

// In squared quantiser steps. The knee k rises with frequency, where a level costs more bits.
static const float KNEE = 0.7F, KNEE_SLOPE = 0.06F, NEGLIGIBLE_ENERGY = 0.1F;

// Pulls the candidates' prices towards equal ones, so that a rare one is not starved at once.
static const double PRIOR_SHARE = 0.1;

typedef struct evidence {
    // For each output, the lines' second moments, weighted by how cheaply that output grows.
    float moments[SPAN][SPAN * SPAN];
} evidence;

typedef struct tuner {
    dtt_trainer *trainer;
    bool refit;
    evidence *evidence; // for each group and kernel
} tuner;

DTT_INLINE void add_line(evidence *to, int span, const float *line, int across, float weight) {
    for (int k = 0; k < span; k++) {
        const float energy = line[k] * line[k];
        if (energy < NEGLIGIBLE_ENERGY)
            continue;
        const float share = weight * energy / (KNEE + KNEE_SLOPE * (float)(k + across) + energy);
        for (int i = 0; i < span; i++)
            for (int j = 0; j < span; j++)
                to->moments[k][i * span + j] += share * line[i] * line[j];
    }
}

static void add_lines(evidence *to, const int16_t *block, int lines, int gap, int span, int step,
                      float scale, float weight) {
    for (int l = 0; l < lines; l++) {
        float line[SPAN] = {0};
        for (int k = 0; k < span; k++)
            line[k] = scale * (float)block[l * gap + k * step];
        if (span == 4)
            add_line(to, 4, line, l, weight);
        else if (span == 8)
            add_line(to, 8, line, l, weight);
        else
            add_line(to, SPAN, line, l, weight);
    }
}

static void add_block(dtt_pricer *pricer, dtt_transform transform, evidence *of_kernels) {
    const dtt_coder *coder = &pricer->trainer->coders[pricer->example->qp_index];
    const dtt_kernel *dictionary = pricer->trainer->training->dictionary;
    const int width = coder->corner->width, height = coder->corner->height;
    alignas(64) int16_t room[DTT_MAX_AREA];
    const int16_t *block = dtt_passes_forward(&pricer->passes, transform, width, height, room);
    const float scale = ldexpf(1.0F / (float)coder->quantizer.step, coder->quantizer.step_shift);
    add_lines(&of_kernels[transform.row - dictionary], block, height, width, width, 1, scale,
              pricer->example->weight);
    add_lines(&of_kernels[transform.column - dictionary], block, width, 1, height, width, scale,
              pricer->example->weight);
}

// Sorts the candidates by use, and prices each by its share.
static void reprice(dtt_mode_group *group, dtt_examples *examples, int candidates, double *uses) {
    double total = 0;
    for (int i = 0; i <= candidates; i++)
        total += uses[i];
    for (int i = 1; i < candidates; i++)
        for (int j = i; j > 0 && uses[j + 1] > uses[j]; j--) {
            const dtt_pairing pair = group->pairs[j];
            const double use = uses[j + 1];
            group->pairs[j] = group->pairs[j - 1];
            uses[j + 1] = uses[j];
            group->pairs[j - 1] = pair;
            uses[j] = use;
        }
    const double prior = PRIOR_SHARE * total / (candidates + 1) + 1;
    for (int i = 0; i <= candidates; i++)
        examples->index_bits[i] =
            (float)dtt_real_log2((total + prior * (candidates + 1)) / (uses[i] + prior));
}

// Returns the candidate that wins, from 1, or 0 for VVC's five.
static int best_candidate(dtt_pricer *pricer, const dtt_mode_group *group,
                          const float *index_bits) {
    const dtt_example *example = pricer->example;
    const dtt_dictionary_training *training = pricer->trainer->training;
    float least = example->standard_cost + (example->sends_index ? index_bits[0] : 0);
    int choice = 0;
    for (int c = 1; c <= training->candidates; c++) {
        const dtt_transform transform =
            dtt_transform_of(training, group->pairs[c - 1], example->flipped);
        const float cost =
            index_bits[c] + dtt_pricer_cost(pricer, transform, least - index_bits[c]);
        choice = cost < least ? c : choice;
        least = cost < least ? cost : least;
    }
    return choice;
}

static bool gather(void *context, size_t g, dtt_error *error) {
    tuner *self = context;
    const dtt_trainer *trainer = self->trainer;
    const dtt_dictionary_training *training = trainer->training;
    dtt_mode_group *group = &training->groups[g];
    dtt_examples *examples = &trainer->examples[g];
    double uses[1 + DTT_MAX_PAIRINGS] = {0};
    dtt_pricer pricer = {.trainer = trainer};
    for (size_t i = 0; i < examples->count; i++) {
        const dtt_example *example = &examples->items[i];
        dtt_pricer_load(&pricer, example);
        const int choice = best_candidate(&pricer, group, examples->index_bits);
        uses[choice] += choice > 0 || example->sends_index;
        if (choice > 0 && self->refit)
            add_block(&pricer,
                      dtt_transform_of(training, group->pairs[choice - 1], example->flipped),
                      self->evidence + g * (size_t)training->dictionary_size);
        if (i % POLL_INTERVAL == 0 && !dtt_job_continue(trainer->job, error))
            return false;
    }
    reprice(group, examples, training->candidates, uses);
    return true;
}

// Turns one output's moment, in the kernel's outputs, into its penalty in the base's.
static void to_penalty(const double *moment, const double *transition, int size, int span, int k,
                       double *penalties) {
    double half[SPAN][SPAN] = {{0}};
    for (int i = 0; i < span; i++)
        for (int j = 0; j < span; j++)
            for (int b = 0; b < span; b++)
                half[i][b] += moment[i * span + j] * transition[j * size + b];
    for (int a = 0; a < span; a++)
        for (int b = 0; b < span; b++) {
            double sum = 0;
            for (int i = 0; i < span; i++)
                sum += transition[i * size + a] * half[i][b];
            penalties[(a * span + b) * span + k] = -sum;
        }
}

static bool refit_kernel(void *context, size_t index, dtt_error *error) {
    const tuner *self = context;
    const dtt_dictionary_training *training = self->trainer->training;
    dtt_kernel *kernel = &training->dictionary[index];
    const dtt_rotation_limits limits = dtt_limits_for(training, kernel->size);
    const int span = limits.span;
    double transition[DTT_MAX_AREA], penalties[SPAN * SPAN * SPAN];
    dtt_lifting_transition(&kernel->lifting, transition);
    double trace = 0;
    for (int k = 0; k < span; k++) {
        double moment[SPAN * SPAN] = {0};
        for (size_t g = 0; g < (size_t)training->group_count; g++)
            for (int i = 0; i < span * span; i++)
                moment[i] +=
                    self->evidence[g * (size_t)training->dictionary_size + index].moments[k][i];
        trace += moment[k * span + k];
        to_penalty(moment, transition, kernel->size, span, k, penalties);
    }
    return trace == 0 || dtt_refine_lifting(kernel, penalties, limits, SWAPS, error);
}

bool dtt_tune_dictionary(dtt_trainer *trainer, const dtt_job *job, bool refit, dtt_error *error) {
    const dtt_dictionary_training *training = trainer->training;
    const size_t groups = (size_t)training->group_count,
                 kernels = (size_t)training->dictionary_size;
    const dtt_job gathering = dtt_job_part(job, 0, 0.9), refitting = dtt_job_part(job, 0.9, 1);
    tuner self = {trainer, refit, dtt_allocate(groups * kernels, sizeof(evidence), error)};
    const bool tuned =
        self.evidence && dtt_parallel_for(&gathering, groups, gather, &self, error) &&
        (!refit || dtt_parallel_for(&refitting, kernels, refit_kernel, &self, error));
    free(self.evidence);
    return tuned;
}
