// The context and Rice parameter rules that the residual writer and reader share
// (H.266, 9.3.3.2 and 9.3.4.2).
#ifndef DTT_VVC_RESIDUAL_RULES_H
#define DTT_VVC_RESIDUAL_RULES_H

#include "vvc/residual.h"

enum {
    DTT_FIRST_PASS_BINS = 4, // the most that one level takes
    DTT_RICE_PREFIX = 6,
    DTT_ESCAPE_PREFIX = 11,
    DTT_ESCAPE_BITS = 15,
};

static inline int dtt_context_bin_budget(const dtt_scan *scan) {
    return scan->block_width * scan->block_height * 7 >> 2;
}

static inline int dtt_last_context(int side, int bin) {
    const int log_side = dtt_log2(side);
    return 3 * (log_side - 2) + ((log_side - 1) >> 2) + (bin >> ((log_side + 1) >> 2));
}

// Coded groups are bits of one word, eight to a row.
static inline uint64_t dtt_group_bit(dtt_place group) {
    return (uint64_t)1 << (group.y * 2 + group.x / 4);
}

static inline int dtt_group_context(uint64_t coded, dtt_place group) {
    const uint64_t bit = dtt_group_bit(group);
    return (coded & (bit << 8 | (group.x < DTT_MAX_SIDE - 4 ? bit << 1 : 0))) != 0;
}

#endif
