// The graphs that the dictionary starts from, and the limits on its kernels.
#include "kernel/design.h"
#include "search/trainer.h"

typedef struct seed {
    double weight, place; // the place is 0 at the first node and 1 at the last
} seed;

// The most useful come first, since a small dictionary takes only some.
static const seed seeds[] = {
    {0.5, 0}, {2, 0},  {0.2, 0}, {0.5, 1}, {4, 0},    {0, 0},    {1, 0},     {2, 1},    {0.2, 1}, {1, 0.5},  {0.35, 0}, {1, 0.25},
    {1, 0.75}, {0.7, 0}, {1.4, 0}, {1, 1},  {4, 0.15}, {0.3, 0.5}, {0.1, 0},  {4, 1},    {4, 0.5}, {0.3, 0.25}, {0.3, 0.75}, {4, 0.85},
    {3, 0},   {4, 0.35}, {4, 0.65}, {1, 0.15}, {1, 0.85}, {0.1, 1}, {10, 0}, {1, 0.4}};

dtt_rotation_limits dtt_limits_for(const dtt_search *search, int size) {
    const int layers[DTT_SIDES] = {2, (int)S(11), (int)S(12), (int)S(13)};
    const int budget = search->multiplies[size != search->width];
    return (dtt_rotation_limits){budget / DTT_ROTATION_MULTIPLIES, layers[dtt_log2(size) - 2], dtt_min(size, DTT_MTS_EXTENT)};
}

static bool add_kernel(dtt_search *search, int size, seed from, dtt_error *error) {
    const dtt_graph graph = {.size = size, .node = (int)(from.place * (size - 1) + 0.5), .alpha = from.weight, .beta = 1};
    return dtt_lifting_from_graph(&graph, DTT_BASES, dtt_limits_for(search, size), &search->dictionary[search->dictionary_size++], error);
}

bool dtt_seed_dictionary(dtt_search *search, dtt_error *error) {
    const int count = dtt_min(dtt_max(search->kernels, (int)S(14)), sizeof seeds / sizeof *seeds);
    for (int i = 0; i < count; i++)
        if (!add_kernel(search, search->width, seeds[i], error) || (search->height != search->width && !add_kernel(search, search->height, seeds[i], error)))
            return false;
    return true;
}
