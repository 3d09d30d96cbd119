// Random coding units that H.266 can express, far from what an encoder would choose.
#ifndef DTT_SPEC_RANDOM_UNITS_H
#define DTT_SPEC_RANDOM_UNITS_H

#include "base/random.h"
#include "vvc/syntax.h"

// What the units of one picture have in common. A sparse picture stays smooth, which the loop
// filters' decisions need, and a dense one reaches every limit of the residual syntax.
typedef struct unit_style {
    int coded_in_8;   // the odds that a block has levels
    int log2_reach;   // of how far along the scan they may go
    int large_one_in; // the odds that they are large
    int qp_swing;     // how far a unit's QP may lie from the slice's
} unit_style;

// Fills in all that dtt_code_coding_unit takes. `cu` and `levels` are as that needs them to read.
void random_unit(dtt_random *random, const unit_style *style, const dtt_syntax *syntax,
                 const dtt_tree_node *node, dtt_coding_unit *cu, int16_t *levels);

#endif
