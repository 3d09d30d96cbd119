// Chooses a slice's deblocking offsets.
#ifndef DTT_ENCODER_DEBLOCK_SEARCH_H
#define DTT_ENCODER_DEBLOCK_SEARCH_H

#include "vvc/deblock.h"

// ALF smooths edges too, and does best after a weaker filter than the search below would choose.
dtt_deblock_offsets dtt_deblock_offsets_before_alf(bool colour);

// Seeks, for each component, the least squared error / lambda plus the offsets' bits.
//
// `input` is not yet deblocked, and `source` has the same shape and depth. The lambdas are
// positive. It fails only for lack of memory.
bool dtt_search_deblocking(const dtt_dsp *dsp, const dtt_frame *source, const dtt_frame *input,
                           const dtt_edge_map *map, const double lambdas[DTT_COMPONENTS],
                           dtt_deblock_offsets *offsets, dtt_error *error);

#endif
