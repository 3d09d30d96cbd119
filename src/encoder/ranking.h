// The few cheapest items so far, in order.
#ifndef DTT_ENCODER_RANKING_H
#define DTT_ENCODER_RANKING_H

#include <math.h>

#include "base/integer.h"

enum { DTT_MAX_RANKED = 32 };

typedef struct dtt_ranking {
    int count, capacity;
    float bar; // what an item must cost less than
    struct dtt_ranked {
        float cost;
        int item;
    } entries[DTT_MAX_RANKED + 1];
} dtt_ranking;

static inline void dtt_ranking_start(dtt_ranking *ranking, int capacity) {
    ranking->count = 0;
    ranking->capacity = capacity;
    ranking->bar = INFINITY;
}

static inline void dtt_rank(dtt_ranking *ranking, float cost, int item) {
    if (cost >= ranking->bar)
        return;
    int place = ranking->count;
    for (; place > 0 && cost < ranking->entries[place - 1].cost; place--)
        ranking->entries[place] = ranking->entries[place - 1];
    ranking->entries[place] = (struct dtt_ranked){cost, item};
    ranking->count = dtt_min(ranking->count + 1, ranking->capacity);
    if (ranking->count == ranking->capacity)
        ranking->bar = ranking->entries[ranking->count - 1].cost;
}

#endif
