// The contexts and binarisations that the residual writer and readers share (H.266, 9.3.3.11 and
// 9.3.4.2).
#ifndef DTT_VVC_RESIDUAL_RULES_H
#define DTT_VVC_RESIDUAL_RULES_H

#include <stdlib.h>

#include "vvc/residual.h"

enum {
    DTT_FIRST_PASS_BINS = 4, // the most that one level takes
    DTT_RICE_PREFIX = 6,
    DTT_ESCAPE_PREFIX = 11,
    DTT_ESCAPE_BITS = 15,
    DTT_SECOND_GTX_CONTEXTS = 32, // where those of abs_level_gtx_flag[n][1] start
};

// remBinsPass1 at the start of a block.
static inline int dtt_context_bin_budget(const dtt_scan *scan) {
    return scan->subblock_count * DTT_SUBBLOCK_AREA * 7 >> 2;
}

// QStateTransTable as two bits for each state and parity, or zeros to stay in state 0.
static inline int dtt_state_transitions(dtt_residual_kind kind) {
    return kind.dep_quant ? 0x7d28 : 0;
}

static inline int dtt_next_state(int transitions, int state, int level) {
    return transitions >> (4 * state + 2 * (level & 1)) & 3;
}

// ZeroPos: the value of dec_abs_level that stands for 0.
static inline int dtt_zero_position(int state, int rice) {
    return (1 + (state >> 1)) << rice;
}

static inline int dtt_last_prefix(int position) {
    return position < 4 ? position
                        : 2 * dtt_log2(position) + (position >> (dtt_log2(position) - 1) & 1);
}

static inline int dtt_last_prefix_context(bool chroma, int side, int bin) {
    static const uint8_t luma_offsets[7] = {0, 0, 0, 3, 6, 10, 15};
    const int shift = chroma ? dtt_min(side >> 3, 2) : (dtt_log2(side) + 1) >> 2;
    return (chroma ? 20 : luma_offsets[dtt_log2(side)]) + (bin >> shift);
}

// last_sig_coeff_x_prefix or last_sig_coeff_y_prefix.
DTT_INLINE int dtt_code_last_prefix(dtt_bins *bins, dtt_context *contexts, bool chroma, int side,
                                    int value) {
    const int largest = dtt_last_prefix(dtt_min(side, DTT_CODED_EXTENT) - 1);
    int prefix = 0;
    while (prefix < largest &&
           dtt_code_bin(bins, &contexts[dtt_last_prefix_context(chroma, side, prefix)],
                        prefix < value))
        prefix++;
    return prefix;
}

DTT_INLINE int dtt_code_last_suffix(dtt_bins *bins, int prefix, int position) {
    if (prefix < 4)
        return prefix;
    const int count = prefix / 2 - 1;
    return ((2 + prefix % 2) << count) +
           dtt_code_bypass(bins, (uint32_t)position & ((1U << count) - 1), count);
}

DTT_INLINE dtt_place dtt_code_last_position(dtt_bins *bins, dtt_contexts *contexts, bool chroma,
                                            int width, int height, dtt_place last) {
    const int prefix_x = dtt_code_last_prefix(bins, contexts->last_sig_coeff_x_prefix, chroma,
                                              width, dtt_last_prefix(last.x));
    const int prefix_y = dtt_code_last_prefix(bins, contexts->last_sig_coeff_y_prefix, chroma,
                                              height, dtt_last_prefix(last.y));
    const int x = dtt_code_last_suffix(bins, prefix_x, last.x);
    return (dtt_place){(uint8_t)x, (uint8_t)dtt_code_last_suffix(bins, prefix_y, last.y)};
}

// Coded subblocks are bits of one word, eight to a row.
static inline uint64_t dtt_subblock_bit(const dtt_scan *scan, dtt_place subblock) {
    return (uint64_t)1 << (8 * (subblock.y >> scan->log2_sb_height) +
                           (subblock.x >> scan->log2_sb_width));
}

static inline int dtt_sb_coded_context(uint64_t coded, uint64_t bit, bool chroma) {
    const uint64_t first_column = 0x0101010101010101U;
    return 2 * chroma + ((coded & (bit << 8 | (bit << 1 & ~first_column))) != 0);
}

// `half_sum` is min((locSumAbsPass1 + 1) / 2, 3).
static inline int dtt_sig_coeff_context(bool chroma, int state, int half_sum, int diagonal) {
    const int set = state - (state > 0);
    return half_sum +
           (chroma ? 36 + 8 * set + 4 * (diagonal < 2) : 12 * set + dtt_luma_sig_offset(diagonal));
}

// For par_level_flag and abs_level_gtx_flag. `excess` is min(locSumAbsPass1 - locNumSig, 4).
static inline int dtt_level_flags_context(bool chroma, int excess, int diagonal) {
    return excess + (chroma ? 22 + 5 * (diagonal < 1) : dtt_luma_flags_offset(diagonal));
}

static inline int dtt_last_level_flags_context(bool chroma) {
    return chroma ? 21 : 0;
}

// abs_remainder and dec_abs_level are a Rice code that escapes to a limited Exp-Golomb code.
DTT_INLINE void dtt_write_remainder(dtt_bins *bins, int value, int rice) {
    const int prefix = value >> rice;
    if (prefix < DTT_RICE_PREFIX) {
        const uint32_t low_bits = (uint32_t)value & ((1U << rice) - 1);
        dtt_code_bypass(bins, ((2U << prefix) - 2) << rice | low_bits, prefix + 1 + rice);
        return;
    }
    const int excess = value - (DTT_RICE_PREFIX << rice), order = rice + 1;
    const int extension = dtt_min(dtt_log2((excess >> order) + 1), DTT_ESCAPE_PREFIX);
    const int ones = DTT_RICE_PREFIX + extension;
    dtt_code_bypass(bins, (1U << ones) - 1, ones);
    dtt_code_bypass(bins, (uint32_t)(excess - (((1 << extension) - 1) << order)),
                    extension < DTT_ESCAPE_PREFIX ? 1 + extension + order : DTT_ESCAPE_BITS);
}

DTT_INLINE int dtt_read_remainder(dtt_cabac_reader *reader, int rice) {
    int ones = 0;
    while (ones < DTT_RICE_PREFIX + DTT_ESCAPE_PREFIX && dtt_cabac_read_bypass(reader, 1))
        ones++;
    if (ones < DTT_RICE_PREFIX)
        return (ones << rice) + dtt_cabac_read_bypass(reader, rice);
    const int extension = ones - DTT_RICE_PREFIX, order = rice + 1;
    const int count = extension < DTT_ESCAPE_PREFIX ? extension + order : DTT_ESCAPE_BITS;
    return (DTT_RICE_PREFIX << rice) + (((1 << extension) - 1) << order) +
           dtt_cabac_read_bypass(reader, count);
}

#endif
