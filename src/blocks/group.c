#include "blocks/group.h"

#include <string.h>

#include "base/memory.h"
#include "base/random.h"

int32_t dtt_group_picture(const dtt_group *group, size_t block) {
    int32_t picture = 0;
    memcpy(&picture, group->pictures + block * sizeof picture, sizeof picture);
    return picture;
}

uint64_t dtt_group_key(const dtt_group *group, size_t block) {
    uint64_t key = 0;
    memcpy(&key, group->keys + block * sizeof key, sizeof key);
    return key;
}

void dtt_index_modes(const uint8_t *modes, size_t count, dtt_mode_index *index) {
    size_t next[DTT_LABELS] = {0};
    for (size_t i = 0; i < count; i++)
        next[modes[i]]++;
    index->starts[0] = 0;
    for (int mode = 0; mode < DTT_LABELS; mode++) {
        index->starts[mode + 1] = index->starts[mode] + next[mode];
        next[mode] = index->starts[mode];
    }
    for (size_t i = 0; i < count; i++)
        index->order[next[modes[i]]++] = (uint32_t)i;
}

void dtt_shuffle_front(uint32_t *items, size_t count, size_t chosen, uint64_t seed) {
    dtt_random random = {seed};
    for (size_t i = 0; i < chosen && i < count; i++) {
        const size_t other = i + (size_t)dtt_random_below(&random, count - i);
        const uint32_t item = items[other];
        items[other] = items[i];
        items[i] = item;
    }
}

size_t dtt_merged_count(const dtt_group *parts, size_t count, size_t samples) {
    size_t held[DTT_LABELS] = {0}, total = 0;
    for (size_t part = 0; part < count; part++)
        for (size_t i = 0; i < parts[part].blocks->count; i++)
            held[parts[part].modes[i]]++;
    for (int mode = 0; mode < DTT_LABELS; mode++)
        total += held[mode] < samples ? held[mode] : samples;
    return total;
}

static bool is_ordered(const dtt_group *group) {
    for (size_t i = 1; i < group->blocks->count; i++) {
        const int step = group->modes[i] - group->modes[i - 1];
        if (step < 0 || (step == 0 && dtt_group_key(group, i) < dtt_group_key(group, i - 1)))
            return false;
    }
    return true;
}

static bool precedes(const dtt_group *a, size_t i, const dtt_group *b, size_t j) {
    const uint64_t key_a = dtt_group_key(a, i), key_b = dtt_group_key(b, j);
    return key_a != key_b ? key_a < key_b : dtt_group_picture(a, i) < dtt_group_picture(b, j);
}

// Returns the part whose next block is the lowest of the mode, or `count` if none has one left.
static size_t lowest_part(const dtt_group *parts, size_t count, uint32_t *next, int mode) {
    size_t lowest = count;
    for (size_t part = 0; part < count; part++) {
        const dtt_group *group = &parts[part];
        while (next[part] < group->blocks->count && group->modes[next[part]] < mode)
            next[part]++;
        if (next[part] < group->blocks->count && group->modes[next[part]] == mode &&
            (lowest == count || precedes(group, next[part], &parts[lowest], next[lowest])))
            lowest = part;
    }
    return lowest;
}

bool dtt_merge_groups(const dtt_job *job, const dtt_group *parts, size_t count, size_t samples,
                      dtt_group_place *kept, dtt_error *error) {
    for (size_t part = 0; part < count; part++)
        if (!is_ordered(&parts[part]))
            return dtt_fail(error, "a shard is damaged: it is not in the order of mode and key");
    uint32_t *next = dtt_allocate(count, sizeof *next, error);
    bool going = next != NULL;
    for (int mode = 0; going && mode < DTT_LABELS; mode++)
        for (size_t taken = 0; going && taken < samples; taken++) {
            const size_t part = lowest_part(parts, count, next, mode);
            if (part == count)
                break;
            *kept++ = (dtt_group_place){(uint32_t)part, next[part]++};
            going = dtt_job_continue(job, error);
        }
    free(next);
    return going;
}
