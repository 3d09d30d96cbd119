// The graphs that the dictionary starts from, and the limits on its kernels.
#include <math.h>

#include "dictionary/trainer.h"
#include "kernel/cost.h"
#include "kernel/design.h"

typedef struct seed {
    double weight, place; // the place is 0 at the first node and 1 at the last
} seed;

// The most useful come first, since a small dictionary takes only some.
static const seed seeds[DTT_MAX_DICTIONARY / 2] = {
    {0.5, 0},  {2, 0},     {0.2, 0},  {0.5, 1},  {4, 0},    {0, 0},      {1, 0},      {2, 1},
    {0.2, 1},  {1, 0.5},   {0.35, 0}, {1, 0.25}, {1, 0.75}, {0.7, 0},    {1.4, 0},    {1, 1},
    {4, 0.15}, {0.3, 0.5}, {0.1, 0},  {4, 1},    {4, 0.5},  {0.3, 0.25}, {0.3, 0.75}, {4, 0.85},
    {3, 0},    {4, 0.35},  {4, 0.65}, {1, 0.15}, {1, 0.85}, {0.1, 1},    {10, 0},     {1, 0.4}};

// Time follows the layers more than the multiplies, and more layers than these gained nothing.
// The exception is a lone candidate of 32 points, which gains from being exact. Rotations stay
// among the 16 coefficients that VVC keeps.
dtt_rotation_limits dtt_limits_for(const dtt_dictionary_training *training, int size) {
    const int layers[DTT_SIDES] = {2, 2, 3, training->candidates > 2 ? 5 : 12};
    const int budget = (int)(training->multiplies * dtt_cost_of_base(DTT_DCT2, size).multiplies);
    return (dtt_rotation_limits){budget / DTT_ROTATION_MULTIPLIES, layers[dtt_log2(size) - 2],
                                 dtt_min(size, DTT_MTS_EXTENT)};
}

// Kernels for rows come first. Those for columns follow if their size differs.
static bool seed_kernel(void *context, size_t index, dtt_error *error) {
    dtt_dictionary_training *training = context;
    const int size = index < (size_t)training->kernels ? training->width : training->height;
    const seed from = seeds[index % (size_t)training->kernels];
    const dtt_graph graph = {.size = size,
                             .node = (int)lround(from.place * (size - 1)),
                             .alpha = from.weight,
                             .beta = 1};
    return dtt_lifting_from_graph(&graph, DTT_BASES, dtt_limits_for(training, size),
                                  &training->dictionary[index], error);
}

bool dtt_seed_dictionary(const dtt_job *job, dtt_dictionary_training *training, dtt_error *error) {
    training->dictionary_size = training->kernels * (training->width == training->height ? 1 : 2);
    return dtt_parallel_for(job, (size_t)training->dictionary_size, seed_kernel, training, error);
}
