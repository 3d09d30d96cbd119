// The adaptive loop filter and its cross-component part: their syntax (H.266, 7.3.2.18 and
// 7.3.11.2) and the filters (8.8.5).
#ifndef DTT_VVC_ALF_H
#define DTT_VVC_ALF_H

#include "dsp/dsp.h"
#include "vvc/bins.h"
#include "vvc/bits.h"
#include "vvc/frame.h"

enum {
    DTT_ALF_APS_IDS = 8,
    DTT_ALF_FIXED_SETS = 16,
    DTT_ALF_CHROMA_FILTERS = 8,
    DTT_CC_ALF_FILTERS = 4,
};

// alf_data(). A count is 0 where its signal flag is. Coefficients carry their signs.
typedef struct dtt_alf_data {
    int luma_filter_count, chroma_filter_count, cc_filter_count[2];
    bool luma_clip_flag, chroma_clip_flag;
    uint8_t luma_coeff_delta_idx[DTT_ALF_CLASSES];
    int16_t luma_coeff[DTT_ALF_CLASSES][DTT_ALF_LUMA_TAPS];
    uint8_t luma_clip_idx[DTT_ALF_CLASSES][DTT_ALF_LUMA_TAPS];
    int16_t chroma_coeff[DTT_ALF_CHROMA_FILTERS][DTT_ALF_CHROMA_TAPS];
    uint8_t chroma_clip_idx[DTT_ALF_CHROMA_FILTERS][DTT_ALF_CHROMA_TAPS];
    int16_t cc_coeff[2][DTT_CC_ALF_FILTERS][DTT_CC_ALF_TAPS];
} dtt_alf_data;

// The fields in force for the slice, and by id the parameter sets that they name. Each named set
// has at least one filter of the kind that it is named for.
typedef struct dtt_alf_slice {
    bool enabled_flag[DTT_COMPONENTS], cc_enabled_flag[2];
    int num_aps_ids_luma, aps_id_luma[DTT_ALF_APS_IDS], aps_id_chroma, cc_aps_id[2];
    dtt_alf_data aps[DTT_ALF_APS_IDS];
} dtt_alf_slice;

typedef struct dtt_alf_ctu {
    bool ctb_flag[DTT_COMPONENTS];
    uint8_t filter_set; // AlfCtbFiltSetIdxY
    uint8_t filter_alt_idx[2], cc_idc[2];
} dtt_alf_ctu;

// What a CTU chooses a filter for. A choice is 0 for none, or else 1 + the index of the filter set,
// the alternative filter or the cross-component filter.
typedef enum dtt_alf_part {
    DTT_ALF_Y,
    DTT_ALF_CB,
    DTT_ALF_CR,
    DTT_CC_ALF_CB,
    DTT_CC_ALF_CR,
    DTT_ALF_PARTS
} dtt_alf_part;

void dtt_set_alf_choice(dtt_alf_ctu *ctu, dtt_alf_part part, int choice);

// One choice among `count` filters or filter sets. `neighbours` is how many of the CTUs to the left
// and above chose one.
int dtt_code_alf_choice(dtt_bins *bins, dtt_contexts *contexts, dtt_alf_part part, int neighbours,
                        int count, int choice);

// `data` starts as zeros when reading.
void dtt_code_alf_data(dtt_bits *bits, bool chroma_present, dtt_alf_data *data);

// One CTU's ALF and CC-ALF syntax, or nothing if the slice uses neither. `ctus` has the picture's,
// in row order, and starts as zeros when reading.
void dtt_code_alf_ctu(dtt_bins *bins, dtt_contexts *contexts, const dtt_alf_slice *slice,
                      const dtt_frame *frame, dtt_alf_ctu *ctus, int column, int row);

// Filters the frame in place. It fails only for lack of memory.
bool dtt_apply_alf(const dtt_dsp *dsp, const dtt_alf_slice *slice, const dtt_alf_ctu *ctus,
                   dtt_frame *frame, dtt_error *error);

#endif
