// The blocks of one size in a residual set: found by mode, sampled, and merged from shards.
#ifndef DTT_BLOCKS_GROUP_H
#define DTT_BLOCKS_GROUP_H

#include "base/job.h"
#include "base/samples.h"

enum { DTT_LABELS = 256 };

// How a block was predicted and coded, beyond its mode. docs/residuals.md lists these for users.
enum {
    DTT_FLAG_MIP = 1,
    DTT_FLAG_MRL = 2,
    DTT_FLAG_ISP = 4,
    DTT_FLAG_BDPCM = 8,
    DTT_FLAG_CODED = 16, // it has levels
    DTT_FLAG_TRANSFORM_SKIP = 32,
};

// Each list has an item for each block. The wider ones are native, but need not be aligned.
typedef struct dtt_group {
    const dtt_blocks *blocks;
    const uint8_t *modes;
    const char *pictures;    // int32_t
    const char *keys;        // uint64_t
    const char *qps, *flags; // a byte each
} dtt_group;

// The blocks of mode m are order[starts[m]] to order[starts[m + 1] - 1], in rising order.
typedef struct dtt_mode_index {
    size_t starts[DTT_LABELS + 1];
    uint32_t *order;
} dtt_mode_index;

// `index->order` has room for `count` items.
void dtt_index_modes(const uint8_t *modes, size_t count, dtt_mode_index *index);

// Puts a random choice of the items, in random order, in the first `chosen` places. Choosing fewer
// gives a prefix of the same.
void dtt_shuffle_front(uint32_t *items, size_t count, size_t chosen, uint64_t seed);

// A block of one of several groups.
typedef struct dtt_group_place {
    uint32_t part, block;
} dtt_group_place;

// How many blocks a merge keeps.
size_t dtt_merged_count(const dtt_group *parts, size_t count, size_t samples);

// Lists the `samples` lowest keys of each mode, in the order of mode, key and picture. Each part
// must be in the order of mode and key.
bool dtt_merge_groups(const dtt_job *job, const dtt_group *parts, size_t count, size_t samples,
                      dtt_group_place *kept, dtt_error *error);

int32_t dtt_group_picture(const dtt_group *group, size_t block);
uint64_t dtt_group_key(const dtt_group *group, size_t block);

#endif
