#include "extract/sampler.h"

#include <stdlib.h>
#include <string.h>

static bool grow(dtt_sampler *self, dtt_error *error) {
    size_t capacity = self->capacity + self->capacity / 2 + 16;
    capacity = capacity < self->limit ? capacity : self->limit;
    dtt_sample *samples = realloc(self->samples, capacity * sizeof *samples);
    self->samples = samples ? samples : self->samples;
    int16_t *blocks = realloc(self->blocks, capacity * self->area * sizeof *blocks);
    self->blocks = blocks ? blocks : self->blocks;
    if (!samples || !blocks)
        return dtt_fail(error, "not enough memory for the blocks; ask for fewer samples");
    self->capacity = capacity;
    return true;
}

static void push(dtt_sampler *self, dtt_sample sample) {
    size_t place = self->count++;
    for (; place > 0 && self->samples[(place - 1) / 2].key < sample.key; place = (place - 1) / 2)
        self->samples[place] = self->samples[(place - 1) / 2];
    self->samples[place] = sample;
}

static void replace_highest(dtt_sampler *self, dtt_sample sample) {
    size_t place = 0;
    for (size_t child; (child = 2 * place + 1) < self->count; place = child) {
        child += child + 1 < self->count && self->samples[child + 1].key > self->samples[child].key;
        if (self->samples[child].key <= sample.key)
            break;
        self->samples[place] = self->samples[child];
    }
    self->samples[place] = sample;
}

bool dtt_sampler_offer(dtt_sampler *sampler, dtt_sample sample, const int16_t *block,
                       dtt_error *error) {
    sampler->offered++;
    const bool full = sampler->count == sampler->limit;
    if (full && sample.key >= sampler->samples[0].key)
        return true;
    if (!full && sampler->count == sampler->capacity && !grow(sampler, error))
        return false;
    sample.slot = full ? sampler->samples[0].slot : (uint32_t)sampler->count;
    memcpy(sampler->blocks + sample.slot * sampler->area, block, sampler->area * sizeof *block);
    (full ? replace_highest : push)(sampler, sample);
    return true;
}

static int by_key(const void *a, const void *b) {
    const uint64_t first = ((const dtt_sample *)a)->key, second = ((const dtt_sample *)b)->key;
    return (first > second) - (first < second);
}

void dtt_sampler_sort(dtt_sampler *sampler) {
    if (sampler->count > 0)
        qsort(sampler->samples, sampler->count, sizeof *sampler->samples, by_key);
}

void dtt_sampler_free(dtt_sampler *sampler) {
    free(sampler->samples);
    free(sampler->blocks);
    *sampler = (dtt_sampler){0};
}
