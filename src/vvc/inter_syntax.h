// The syntax for inter slices that the headers of an intra picture may hold too.
#ifndef DTT_VVC_INTER_SYNTAX_H
#define DTT_VVC_INTER_SYNTAX_H

#include "vvc/pps.h"
#include "vvc/sps.h"

// From sps_weighted_pred_flag to sps_log2_parallel_merge_level_minus2 (H.266, 7.3.2.4).
void dtt_code_sps_inter_fields(dtt_bits *bits, dtt_sps *sps);

// ref_pic_lists() (7.3.9). `lists` starts as zeros when reading.
void dtt_code_ref_pic_lists(dtt_bits *bits, const dtt_sps *sps, const dtt_pps *pps,
                            dtt_ref_pic_list lists[2]);

// From ph_temporal_mvp_enabled_flag to pred_weight_table() (7.3.2.8).
void dtt_skip_ph_inter_fields(dtt_bits *bits, const dtt_sps *sps, const dtt_pps *pps,
                              const dtt_ref_pic_list lists[2]);

#endif
