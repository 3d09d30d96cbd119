// The matrices of matrix-based intra prediction (H.266, 8.4.5.2.4).
#ifndef DTT_VVC_MIP_H
#define DTT_VVC_MIP_H

#include "vvc/prediction.h"

// mWeight for each mipSizeId, by intra_mip_mode, output and input.
extern const uint8_t dtt_mip_matrices_0[16][16 * 4];
extern const uint8_t dtt_mip_matrices_1[8][16 * 8];
extern const uint8_t dtt_mip_matrices_2[6][64 * 7];

// The matrices of all a block's modes, as dtt_intra_dsp takes them.
const int16_t *dtt_mip_weights(int width, int height);

#endif
