// slice_header() (H.266, 7.3.7) of an intra slice that is a whole picture.
#ifndef DTT_VVC_SLICE_HEADER_H
#define DTT_VVC_SLICE_HEADER_H

#include "vvc/picture_header.h"

// Fields lack their prefix "sh_".
typedef struct dtt_slice_header_fields {
    bool picture_header_in_slice_header_flag, no_output_of_prior_pics_flag;
    bool lmcs_used_flag;
    int chroma_qp_offsets[3]; // for Cb, Cr and joint CbCr in turn
    bool cu_chroma_qp_offset_enabled_flag;
    bool dep_quant_used_flag, sign_data_hiding_used_flag, ts_residual_coding_disabled_flag;
} dtt_slice_header_fields;

// All the headers of one picture.
typedef struct dtt_picture_headers {
    const dtt_sps *sps;
    const dtt_pps *pps;
    int nal_unit_type;
    dtt_picture_header ph;
    dtt_slice_header_fields sh;
    dtt_slice_controls controls;
} dtt_picture_headers;

// All that follows the first flag and the picture header that it may announce. `sh` starts as zeros
// when reading, but for that flag.
void dtt_code_slice_header(dtt_bits *bits, dtt_picture_headers *headers);

#endif
