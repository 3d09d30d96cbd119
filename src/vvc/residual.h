// A transform block's levels, and their syntax: residual_coding() and residual_ts_coding()
// (H.266, 7.3.11.11 and 7.3.11.12).
#ifndef DTT_VVC_RESIDUAL_H
#define DTT_VVC_RESIDUAL_H

#include "dsp/dsp.h"
#include "vvc/bins.h"
#include "vvc/scan.h"

typedef struct dtt_levels {
    const dtt_scan *scan;
    int16_t *values; // TransCoeffLevel, laid out as the scan stores them
    int last;        // the rank of the last nonzero level, or -1 if the block is not coded
} dtt_levels;

// How many values the levels take up.
static inline int dtt_level_count(const dtt_levels *levels) {
    return levels->last < 0 ? 0 : levels->scan->width * levels->scan->height;
}

// What residual_coding() depends on beyond the block's size.
typedef struct dtt_residual_kind {
    bool chroma, dep_quant, sign_data_hiding;
} dtt_residual_kind;

// Writes or prices levels that are not all zero.
void dtt_write_residual(const dtt_dsp *dsp, dtt_bins *bins, dtt_contexts *contexts,
                        dtt_residual_kind kind, const dtt_levels *levels);

// Looks up the prices of the most frequent luma bins, once for many estimates.
void dtt_level_prices_update(dtt_level_prices *prices, const dtt_contexts *contexts);

// A quicker price with the contexts held still, for luma without dependent quantisation or sign
// hiding.
uint32_t dtt_estimate_residual(const dtt_dsp *dsp, dtt_contexts *contexts,
                               const dtt_level_prices *prices, const dtt_levels *levels);

// Reads into `levels->values`, with the smallest scan that the last position allows. Returns false
// for a level outside 16 bits.
bool dtt_read_residual(dtt_cabac_reader *reader, dtt_contexts *contexts, dtt_residual_kind kind,
                       int width, int height, dtt_levels *levels);

// residual_ts_coding(), in either direction. The scan is given, and stores the whole block.
bool dtt_code_residual_ts(dtt_bins *bins, dtt_contexts *contexts, bool bdpcm, dtt_levels *levels);

// Whether every level lies in the top-left 16x16.
bool dtt_levels_in_mts_corner(const dtt_levels *levels);

// Whether luma levels let mts_idx follow: MtsDcOnly is 0 and MtsZeroOutSigCoeffFlag is 1.
static inline bool dtt_levels_allow_mts(const dtt_levels *levels) {
    return levels->last > 0 && dtt_levels_in_mts_corner(levels);
}

#endif
