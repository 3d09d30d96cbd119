// What each mode means for a block (H.266, 8.4.5.2.7, 8.4.5.2.13 and 8.4.5.2.15).
#ifndef DTT_VVC_ANGULAR_H
#define DTT_VVC_ANGULAR_H

#include "vvc/prediction.h"

// For planar and DC, only `filtered` is set.
dtt_angular dtt_angular_for(const dtt_intra_block *block, int mode);

// The same for all DTT_MODES modes, from a table. The block must not use ISP.
const dtt_angular *dtt_angulars_for(const dtt_intra_block *block);

#endif
