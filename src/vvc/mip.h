// What matrix-based intra prediction (H.266, 8.4.5.2.2) takes from a block's size and references.
#ifndef DTT_VVC_MIP_H
#define DTT_VVC_MIP_H

#include "vvc/prediction.h"

// By mipSizeId and intra_mip_mode: mWeight less 32, in the order that dtt_intra_dsp takes. The
// largest size has 7 inputs, so zeros stand for a first one.
extern const int16_t dtt_mip_weights_0[16][4 * 16];
extern const int16_t dtt_mip_weights_1[8][8 * 16];
extern const int16_t dtt_mip_weights_2[6][8 * 64];

// The weights of all the modes of a size.
const int16_t *dtt_mip_weights(int width, int height);

#endif
