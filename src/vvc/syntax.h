// The syntax of slice data (H.266, 7.3.11.2 to 7.3.11.10), in either
// direction: one walk reads, writes and prices.
#ifndef DTT_VVC_SYNTAX_H
#define DTT_VVC_SYNTAX_H

#include "vvc/bit_meter.h"
#include "vvc/picture_state.h"
#include "vvc/qp.h"

typedef struct dtt_syntax {
    dtt_bins bins;
    dtt_contexts *contexts;
    const dtt_dsp *dsp;
    const dtt_slice *slice;
    dtt_picture_state *picture;
    dtt_qp_groups qp_groups;
    // What reading met. It may go on to the end of the CTU, but its units mean nothing.
    bool is_damaged, uses_ibc;
    dtt_bit_meter *meter; // optional, when reading
} dtt_syntax;

// Tells the meter, if there is one, what has just been read.
static inline void dtt_count_bits(const dtt_syntax *syntax, dtt_bit_kind kind, int tu) {
    if (__builtin_expect(syntax->meter != NULL, 0))
        dtt_bit_meter_count(syntax->meter, syntax->bins.reader, kind, tu);
}

// A walk asks its visitor for each split, unless it reads, and hands it each leaf.
typedef struct dtt_tree_visitor {
    dtt_split (*split)(void *context, const dtt_tree_node *node, unsigned allowed);
    void (*leaf)(void *context, const dtt_tree_node *node);
    void *context;
} dtt_tree_visitor;

void dtt_code_tree(dtt_syntax *syntax, const dtt_tree_node *node, const dtt_tree_visitor *visitor);

// coding_tree_unit(): the loop filters' parameters, and then all the trees.
void dtt_code_ctu(dtt_syntax *syntax, int column, int row, const dtt_tree_visitor *visitor);

// coding_unit() up to the transform indices. It sets the unit's place, transform unit layout and
// QPs, and records it in the map. To read, `cu` is zeros but for `tus`, which has room for
// DTT_MAX_TUS, and `levels` has room for DTT_MAX_UNIT_LEVELS.
void dtt_code_unit_prediction(dtt_syntax *syntax, const dtt_tree_node *node, dtt_coding_unit *cu);
void dtt_code_unit_residual(dtt_syntax *syntax, dtt_coding_unit *cu, int16_t *levels);

static inline void dtt_code_coding_unit(dtt_syntax *syntax, const dtt_tree_node *node,
                                        dtt_coding_unit *cu, int16_t *levels) {
    dtt_code_unit_prediction(syntax, node, cu);
    dtt_code_unit_residual(syntax, cu, levels);
}

// The contexts that the encoder prices apart.
static inline dtt_context *dtt_luma_coded_context(dtt_contexts *contexts, dtt_luma_mode luma,
                                                  bool previous_is_coded) {
    return &contexts->tu_y_coded_flag[luma.isp ? 2 + previous_is_coded : luma.bdpcm];
}

static inline bool dtt_allows_transform_skip(const dtt_slice *slice, int width, int height) {
    return slice->tools.transform_skip && dtt_max(width, height) <= slice->tools.max_ts_size;
}

// The price of a transform unit's chroma coded flags and its joint flag, without BDPCM.
uint32_t dtt_price_chroma_flags(dtt_contexts *contexts, const dtt_slice *slice, bool cb, bool cr,
                                bool joint);

#endif
