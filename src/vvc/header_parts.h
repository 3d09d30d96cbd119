// Runs of syntax that stand alike in several of the parameter sets and headers.
#ifndef DTT_VVC_HEADER_PARTS_H
#define DTT_VVC_HEADER_PARTS_H

#include "vvc/slice.h"

// A picture's size and its conformance window, whose offsets are in chroma samples.
typedef struct dtt_picture_size {
    int width, height;
    bool conformance_window_flag;
    int left_offset, right_offset, top_offset, bottom_offset;
} dtt_picture_size;

typedef struct dtt_deblocking_params {
    bool disabled_flag;
    dtt_deblock_offsets offsets;
} dtt_deblocking_params;

void dtt_code_picture_size(dtt_bits *bits, dtt_picture_size *size);

// A power of two from `least` to `most`, sent as the difference of its logarithm from least's.
int dtt_code_log2_diff(dtt_bits *bits, int size, int least, int most);

// The log2_diff_min_qt_min_cb, max_mtt_hierarchy_depth, log2_diff_max_bt_min_qt and
// log2_diff_max_tt_min_qt of one tree of intra slices.
void dtt_code_split_limits(dtt_bits *bits, const dtt_sps_tools *tools, bool chroma_tree,
                           dtt_split_limits *limits);

// The same four fields for inter slices.
void dtt_skip_inter_split_limits(dtt_bits *bits);

// Returns whether there are any.
bool dtt_skip_virtual_boundaries(dtt_bits *bits);

// From alf_enabled_flag to alf_cc_cr_aps_id. It leaves `alf->aps` alone.
void dtt_code_alf_info(dtt_bits *bits, bool colour, bool ccalf_enabled, dtt_alf_slice *alf);

void dtt_code_sao_info(dtt_bits *bits, bool colour, dtt_sao_slice *sao);

// Chroma takes luma's offsets unless it has its own.
void dtt_code_deblock_offsets(dtt_bits *bits, bool chroma_present, dtt_deblock_offsets *offsets);

// The length and the bytes of a picture header's or a slice header's extension.
void dtt_skip_header_extension(dtt_bits *bits);

#endif
