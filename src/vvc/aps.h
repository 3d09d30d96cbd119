// The adaptation parameter set (H.266, 7.3.2.6).
#ifndef DTT_VVC_APS_H
#define DTT_VVC_APS_H

#include "vvc/alf.h"
#include "vvc/lmcs.h"

enum { DTT_ALF_APS, DTT_LMCS_APS }; // aps_params_type
enum { DTT_LMCS_APS_IDS = 4 };

// Fields lack their prefix "aps_".
typedef struct dtt_aps {
    int params_type, adaptation_parameter_set_id;
    bool chroma_present_flag;
    dtt_alf_data alf;
    dtt_lmcs_data lmcs;
} dtt_aps;

// `aps` starts as zeros when reading. The data of any other type is left unread.
void dtt_code_aps(dtt_bits *bits, dtt_aps *aps);

#endif
