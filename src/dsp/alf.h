// The sample loops of the adaptive loop filter (H.266, 8.8.5).
#ifndef DTT_DSP_ALF_H
#define DTT_DSP_ALF_H

#include <stdbool.h>
#include <stddef.h>

#include "base/integer.h"

enum {
    DTT_ALF_CLASSES = 25,
    DTT_ALF_TRANSPOSES = 4,
    DTT_ALF_LUMA_TAPS = 12,
    DTT_ALF_CHROMA_TAPS = 6,
    DTT_CC_ALF_TAPS = 7,
    DTT_ALF_CLIPS = 4,
    DTT_ALF_SHIFT = 7,   // coefficients are in 128ths
    DTT_ALF_REACH = 3,   // how far from a sample its filter and its class look
    DTT_ALF_BLOCKS = 32, // the 4x4 blocks along the side of the largest CTB
};

typedef struct dtt_alf_offset {
    int8_t x, y;
} dtt_alf_offset;

// An ALF tap takes the sample at its offset and the one opposite. A CC-ALF tap takes one.
static const dtt_alf_offset dtt_alf_luma_offsets[DTT_ALF_LUMA_TAPS] = {
    {0, 3}, {1, 2},  {0, 2},  {-1, 2}, {2, 1}, {1, 1},
    {0, 1}, {-1, 1}, {-2, 1}, {3, 0},  {2, 0}, {1, 0}};
static const dtt_alf_offset dtt_alf_chroma_offsets[DTT_ALF_CHROMA_TAPS] = {{0, 2},  {1, 1}, {0, 1},
                                                                           {-1, 1}, {2, 0}, {1, 0}};
static const dtt_alf_offset dtt_cc_alf_offsets[DTT_CC_ALF_TAPS] = {
    {0, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}, {0, 2}};

// The coefficient that each luma tap takes, by transposeIdx.
static const uint8_t dtt_alf_transposed[DTT_ALF_TRANSPOSES][DTT_ALF_LUMA_TAPS] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
    {9, 4, 10, 8, 1, 5, 11, 7, 3, 0, 2, 6},
    {0, 3, 2, 1, 8, 7, 6, 5, 4, 9, 10, 11},
    {9, 8, 10, 4, 3, 7, 11, 5, 1, 0, 2, 6}};

// AlfClip. No difference of samples reaches the value of index 0.
static inline int dtt_alf_clip_value(int clip_idx, int depth) {
    return 1 << (depth - (clip_idx ? 2 * clip_idx + 1 : 0));
}

// Unfiltered samples of 8 or 10 bits, within one CTB. Those within DTT_ALF_REACH of the region are
// samples too, and 32 more to the right may be read.
typedef struct dtt_alf_region {
    const int16_t *samples;
    ptrdiff_t stride;
    int width, height; // multiples of 32 and 4 for luma, and of 16 and 2 for chroma
    int boundary;      // the first row below the virtual boundary, a multiple as `height` is
    int depth;
} dtt_alf_region;

// How many rows up or down a row's taps may go, since none crosses the virtual boundary.
static inline int dtt_alf_rows_in_reach(const dtt_alf_region *region, int y) {
    return dtt_min(y < region->boundary ? region->boundary - 1 - y : y - region->boundary,
                   DTT_ALF_REACH);
}

// The rows beside the virtual boundary are filtered more weakly.
static inline int dtt_alf_shift(int rows_in_reach) {
    return DTT_ALF_SHIFT + (rows_in_reach ? 0 : 3);
}

// A filter's coefficients, -128 to 127, and clipping values. Four taps make one 128-bit load.
typedef struct dtt_alf_filter {
    struct dtt_alf_taps {
        int16_t coeff[4], clip[4];
    } fours[DTT_ALF_LUMA_TAPS / 4];
} dtt_alf_filter;

typedef struct dtt_alf_filter_set {
    dtt_alf_filter filters[DTT_ALF_CLASSES * DTT_ALF_TRANSPOSES];
    bool clips; // whether any tap has a clipping index other than 0
} dtt_alf_filter_set;

typedef struct dtt_alf_dsp {
    // Gives DTT_ALF_TRANSPOSES * filtIdx + transposeIdx for each 4x4 block, in rows of
    // DTT_ALF_BLOCKS.
    void (*classify)(const dtt_alf_region *luma, uint8_t *classes);
    void (*filter_luma)(const dtt_alf_region *luma, const uint8_t *classes,
                        const dtt_alf_filter_set *set, int16_t *out, ptrdiff_t stride);
    void (*filter_chroma)(const dtt_alf_region *chroma, const dtt_alf_filter *filter, int16_t *out,
                          ptrdiff_t stride);
    // Adds CC-ALF's correction to the 4:2:0 chroma of the region. Coefficients are within +-64.
    void (*add_cross_component)(const dtt_alf_region *luma, const int16_t *coeff, int16_t *chroma,
                                ptrdiff_t stride);
} dtt_alf_dsp;

#endif
