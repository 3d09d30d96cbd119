// A luma block's coded-block flag and residual_coding() (H.266, 7.3.11.11), without dependent
// quantisation or sign hiding.
#ifndef DTT_VVC_RESIDUAL_H
#define DTT_VVC_RESIDUAL_H

#include <string.h>

#include "dsp/dsp.h"
#include "vvc/bins.h"
#include "vvc/scan.h"

typedef struct dtt_levels {
    const dtt_scan *scan;
    int last; // the rank of the last nonzero level, or -1
    alignas(64) int16_t values[DTT_MAX_AREA];
} dtt_levels;

static inline size_t dtt_bytes_of_levels(const dtt_scan *scan, int last) {
    return last < 0 ? 0 : sizeof(int16_t) * (size_t)(scan->width * scan->height);
}

static inline void dtt_copy_levels(const dtt_levels *from, dtt_levels *to) {
    to->scan = from->scan;
    to->last = from->last;
    memcpy(to->values, from->values, dtt_bytes_of_levels(from->scan, from->last));
}

// Looks up the prices of the most frequent bins, once for many estimates.
void dtt_level_prices_update(dtt_level_prices *prices, const dtt_contexts *contexts);

// An estimate with the contexts held still, in units of 1 / DTT_BIT bits.
uint32_t dtt_price_levels(const dtt_dsp *dsp, dtt_contexts *contexts,
                          const dtt_level_prices *prices, const dtt_levels *levels);
void dtt_write_levels(const dtt_dsp *dsp, dtt_contexts *contexts, dtt_cabac_writer *writer,
                      const dtt_levels *levels);

// Reads levels, into the corner scan if they all lie in the corner. Returns false for a level
// outside 16 bits.
bool dtt_read_levels(dtt_contexts *contexts, dtt_cabac_reader *reader, int width, int height,
                     dtt_levels *levels);

// Whether every level lies in the top-left 16x16.
bool dtt_levels_in_corner(const dtt_levels *levels);

// Whether mts_idx follows the levels.
static inline bool dtt_levels_allow_index(const dtt_levels *levels) {
    return levels->last > 0 && dtt_levels_in_corner(levels);
}

#endif
