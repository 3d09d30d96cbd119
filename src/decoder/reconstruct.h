// Turns a parsed coding unit into samples (H.266, 8.4.5.1 and 8.7.5).
#ifndef DTT_DECODER_RECONSTRUCT_H
#define DTT_DECODER_RECONSTRUCT_H

#include "codec/restore.h"
#include "vvc/picture_state.h"
#include "vvc/prediction.h"

// Hears of each luma transform block in decoding order, with its prediction, once the block is in
// `luma`. Under LMCS, both are in the mapped domain.
typedef struct dtt_block_observer {
    void (*observe)(void *context, const dtt_coding_unit *cu, const dtt_transform_unit *tu,
                    const int16_t *prediction, const dtt_plane *luma);
    void *context;
} dtt_block_observer;

// Set the first fields; the rest is working memory.
typedef struct dtt_reconstructor {
    const dtt_dsp *dsp;
    const dtt_slice *slice;
    const dtt_codec_model *codec_model;
    dtt_picture_state *picture;
    const dtt_block_observer *observer; // optional

    // LMCS's chroma scale, and the corner that it was found for. It is 0 before the first.
    int chroma_scale, scale_x, scale_y;
    dtt_references references;
    dtt_cclm cclm;
    alignas(64) int16_t prediction[DTT_MAX_TB_AREA], residuals[2][DTT_MAX_TB_AREA];
} dtt_reconstructor;

void dtt_reconstruct_unit(dtt_reconstructor *reconstructor, const dtt_coding_unit *cu);

#endif
