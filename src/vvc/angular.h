// What an angular mode means for a block (H.266, 8.4.5.2.7, 8.4.5.2.13 and 8.4.5.2.15).
#ifndef DTT_VVC_ANGULAR_H
#define DTT_VVC_ANGULAR_H

#include "vvc/prediction.h"

dtt_angular dtt_angular_for(const dtt_intra_block *block, int mode);

// Whether planar and the modes with a whole slope predict from filtered references.
static inline bool dtt_filters_references(const dtt_intra_block *block) {
    return block->component == DTT_Y && !block->ref_line && !block->cb_width &&
           block->location.area.width * block->location.area.height > 32;
}

static inline bool dtt_has_whole_slope(dtt_angular mode) {
    return mode.angle && mode.angle % 32 == 0;
}

#endif
