// The parameters of the hypothetical reference decoder in an SPS (H.266, 7.3.4 and 7.3.5).
#ifndef DTT_VVC_HRD_H
#define DTT_VVC_HRD_H

#include "vvc/bits.h"

// Those of the highest sublayer, without their prefix "dpb_".
typedef struct dtt_dpb_parameters {
    int max_dec_pic_buffering_minus1, max_num_reorder_pics;
} dtt_dpb_parameters;

// From sps_sublayer_dpb_params_flag on.
void dtt_code_dpb_parameters(dtt_bits *bits, int max_sublayers_minus1, dtt_dpb_parameters *dpb);

// From general_timing_hrd_parameters() on. Decoding needs none of it.
void dtt_skip_timing_hrd_parameters(dtt_bits *bits, int max_sublayers_minus1);

#endif
