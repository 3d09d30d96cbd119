// From a block's levels to its residual (H.266, 8.7.2): the one path of the decoder, the encoder
// and the block coder.
#ifndef DTT_CODEC_RESTORE_H
#define DTT_CODEC_RESTORE_H

#include "codec/codec_model.h"
#include "vvc/transform_choice.h"

// All zeros is the DCT-2.
typedef struct dtt_block_transform {
    dtt_base horizontal, vertical;
    dtt_lfnst lfnst;
    const dtt_transform *kernels; // a model's, in place of the above
    bool skip;
    uint8_t bdpcm_mode; // DTT_HORIZONTAL or DTT_VERTICAL, or else 0
} dtt_block_transform;

// For a luma block of the unit that does not skip its transform.
dtt_block_transform dtt_luma_transform(const dtt_slice *slice, const dtt_codec_model *codec_model,
                                       const dtt_coding_unit *cu, int width, int height);

// The levels are not all zero.
void dtt_restore_block(const dtt_dsp *dsp, const dtt_block_transform *transform,
                       const dtt_quantizer *quantizer, int depth, const dtt_levels *levels,
                       int16_t *residual);

// Makes the other chroma residual from the joint one.
void dtt_derive_joint_residual(const dtt_slice *slice, int joint_mode, const int16_t *joint,
                               int count, int16_t *other);

#endif
