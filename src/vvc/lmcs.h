// Luma mapping with chroma scaling (H.266, 7.4.3.19, 8.7.5.3 and 8.8.2).
#ifndef DTT_VVC_LMCS_H
#define DTT_VVC_LMCS_H

#include "vvc/frame.h"

enum { DTT_LMCS_BINS = 16, DTT_MAX_SAMPLE_VALUES = 1 << 10 };

// What lmcs_data() gives at the picture's depth.
typedef struct dtt_lmcs {
    int16_t forward[DTT_MAX_SAMPLE_VALUES], inverse[DTT_MAX_SAMPLE_VALUES]; // by luma value
    int32_t chroma_scale[DTT_MAX_SAMPLE_VALUES]; // varScale, by invAvgLuma
} dtt_lmcs;

// Sends every sample through `forward` or `inverse`.
void dtt_map_luma(const int16_t table[DTT_MAX_SAMPLE_VALUES], const dtt_plane *luma);

#endif
