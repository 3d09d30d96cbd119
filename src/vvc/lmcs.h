// Luma mapping with chroma scaling (H.266, 7.4.3.19, 8.7.5.3 and 8.8.2).
#ifndef DTT_VVC_LMCS_H
#define DTT_VVC_LMCS_H

#include "vvc/bits.h"
#include "vvc/frame.h"

enum { DTT_LMCS_BINS = 16, DTT_MAX_SAMPLE_VALUES = 1 << 10 };

// lmcs_data() (7.3.2.19). The deltas carry their signs.
typedef struct dtt_lmcs_data {
    int min_bin_idx, delta_max_bin_idx, delta_cw_prec_minus1;
    int delta_cw[DTT_LMCS_BINS], delta_crs;
} dtt_lmcs_data;

// What lmcs_data() gives at the picture's depth.
typedef struct dtt_lmcs {
    int16_t forward[DTT_MAX_SAMPLE_VALUES], inverse[DTT_MAX_SAMPLE_VALUES]; // by luma value
    int32_t chroma_scale[DTT_MAX_SAMPLE_VALUES]; // varScale, by invAvgLuma
} dtt_lmcs;

// `data` starts as zeros when reading.
void dtt_code_lmcs_data(dtt_bits *bits, bool chroma_present, dtt_lmcs_data *data);

// Returns false if the codewords break H.266's constraints at this depth.
bool dtt_derive_lmcs(const dtt_lmcs_data *data, int depth, dtt_lmcs *lmcs);

// Sends every sample through `forward` or `inverse`.
void dtt_map_luma(const int16_t table[DTT_MAX_SAMPLE_VALUES], const dtt_plane *luma);

#endif
