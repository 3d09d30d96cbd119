#include "encoder/cost_estimate.h"

#include "base/elementary.h"
#include "base/once.h"

static alignas(64) int16_t by_rank[DTT_MAX_LEVELS], by_scan[DTT_ALL_SCANNED_LEVELS];
// For each power of two, that many times the weight of a typical rank among so many.
static alignas(64) int16_t flat[2 * DTT_MAX_LEVELS];
static dtt_once filled = DTT_ONCE_INIT;

static void fill(void) {
    for (int rank = 0; rank < DTT_MAX_LEVELS; rank++)
        by_rank[rank] = (int16_t)(DTT_RANK_WEIGHT_UNIT * (2 + dtt_real_log2(1 + rank)) / 10 + 0.5);
    for (int i = DTT_SUBBLOCK_AREA; i < 2 * DTT_MAX_LEVELS; i++)
        flat[i] = by_rank[(1 << dtt_log2(i)) / 8];
    const int16_t *ranks = dtt_all_ranks();
    for (int i = 0; i < DTT_ALL_SCANNED_LEVELS; i++)
        by_scan[i] = by_rank[ranks[i]];
}

const int16_t *dtt_rank_weights(const dtt_scan *scan) {
    dtt_run_once(&filled, fill);
    return scan ? by_scan + scan->start : by_rank;
}

const int16_t *dtt_sample_weights(int count) {
    dtt_run_once(&filled, fill);
    return flat + count;
}
