// Seeded random numbers (SplitMix64), the same on every platform.
#ifndef DTT_BASE_RANDOM_H
#define DTT_BASE_RANDOM_H

#include <stdint.h>

typedef struct dtt_random {
    uint64_t state;
} dtt_random;

static inline uint64_t dtt_random_next(dtt_random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

// Derives a seed for one item of work, so that results do not depend on the order of items.
static inline uint64_t dtt_mix(uint64_t seed, uint64_t item) {
    dtt_random random = {seed};
    random.state = dtt_random_next(&random) ^ item;
    return dtt_random_next(&random);
}

// Uniform on 0 to bound - 1, with a bias below bound / 2^64.
static inline uint64_t dtt_random_below(dtt_random *random, uint64_t bound) {
    return dtt_random_next(random) % bound;
}

// Uniform on [0, 1).
static inline double dtt_random_unit(dtt_random *random) {
    return (double)(dtt_random_next(random) >> 11) * 0x1p-53;
}

#endif
