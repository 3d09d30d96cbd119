// Intra sample prediction (H.266, 8.4.5.2). A predicted block is in row order with no padding.
#ifndef DTT_VVC_PREDICTION_H
#define DTT_VVC_PREDICTION_H

#include "dsp/dsp.h"
#include "vvc/frame.h"
#include "vvc/modes.h"

// A block to predict, in its component's samples. Sides are 4 to 64, but a chroma height may be 2,
// and an ISP height 1 or 2. Narrower ISP blocks are predicted four columns at a time.
typedef struct dtt_intra_block {
    dtt_location location;
    dtt_component component;
    int ref_line;            // IntraLumaRefLineIdx: 0, 1 or 2
    int cb_width, cb_height; // of the coding block under ISP, and else 0
} dtt_intra_block;

// A block's reference samples, gathered once for any number of modes.
typedef struct dtt_references {
    dtt_boundary boundaries[2]; // as reconstructed, and filtered
    dtt_intra_block block;
    bool has_filtered;
} dtt_references;

void dtt_gather_references(const dtt_dsp *dsp, const dtt_frame *frame, const dtt_intra_block *block,
                           dtt_references *references);

// Makes the filtered references, unless they are there. Predictions do this when they need them.
static inline void dtt_filter_references(const dtt_dsp *dsp, dtt_references *references) {
    if (!references->has_filtered)
        dsp->intra.filter_boundary(&references->boundaries[0], &references->boundaries[1]);
    references->has_filtered = true;
}

// The mode after the wide-angle mapping (8.4.5.2.7): -14 to 80.
int dtt_wide_angle_mode(int mode, int width, int height);

// Planar, DC or a direction as signalled, with every filter that goes with it.
void dtt_predict_intra(const dtt_dsp *dsp, dtt_references *references, int mode, int16_t *out);
void dtt_predict_bdpcm(const dtt_references *references, bool vertical, int16_t *out);

// A MIP mode here is 2 intra_mip_mode + intra_mip_transposed_flag.
void dtt_predict_mip(const dtt_dsp *dsp, dtt_references *references, int mip_mode, int16_t *out);

// CCLM (8.4.5.2.14). The luma is downsampled once for the three modes and both components.
typedef struct dtt_cclm {
    alignas(64) int16_t downsampled[DTT_MAX_TB_AREA / 4];
    dtt_location location;
    dtt_collocated_luma luma;
} dtt_cclm;

void dtt_prepare_cclm(const dtt_dsp *dsp, const dtt_frame *frame, dtt_location chroma,
                      bool vertical_collocated, dtt_cclm *cclm);
void dtt_predict_cclm(const dtt_dsp *dsp, const dtt_frame *frame, const dtt_cclm *cclm, int mode,
                      dtt_component component, int16_t *out);

#endif
