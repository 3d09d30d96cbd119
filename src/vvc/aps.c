#include "vvc/aps.h"

void dtt_code_aps(dtt_bits *bits, dtt_aps *aps) {
    aps->params_type = dtt_fixed_field(bits, 3, aps->params_type);
    aps->adaptation_parameter_set_id = dtt_fixed_field(bits, 5, aps->adaptation_parameter_set_id);
    aps->chroma_present_flag = dtt_flag_bit(bits, aps->chroma_present_flag);
    if (aps->params_type == DTT_ALF_APS) {
        dtt_expect(bits, aps->adaptation_parameter_set_id < DTT_ALF_APS_IDS);
        dtt_code_alf_data(bits, aps->chroma_present_flag, &aps->alf);
    } else if (aps->params_type == DTT_LMCS_APS) {
        dtt_expect(bits, aps->adaptation_parameter_set_id < DTT_LMCS_APS_IDS);
        dtt_code_lmcs_data(bits, aps->chroma_present_flag, &aps->lmcs);
    } else {
        return;
    }
    if (!dtt_flag_bit(bits, false)) // aps_extension_flag, after which all is ignored
        dtt_align(bits, true);
}
