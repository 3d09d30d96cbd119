#include "vvc/hrd.h"

enum { MAX_DPB_SIZE = 16, MAX_CPB_COUNT = 32 };

// A flag says whether each sublayer has parameters, or the highest alone.
static int sublayers_described(dtt_bits *bits, int max_sublayers_minus1) {
    return max_sublayers_minus1 > 0 && dtt_flag_bit(bits, false) ? max_sublayers_minus1 + 1 : 1;
}

void dtt_code_dpb_parameters(dtt_bits *bits, int max_sublayers_minus1, dtt_dpb_parameters *dpb) {
    for (int i = sublayers_described(bits, max_sublayers_minus1); i > 0; i--) {
        dpb->max_dec_pic_buffering_minus1 =
            dtt_unsigned_field(bits, dpb->max_dec_pic_buffering_minus1, MAX_DPB_SIZE - 1);
        dpb->max_num_reorder_pics =
            dtt_unsigned_field(bits, dpb->max_num_reorder_pics, dpb->max_dec_pic_buffering_minus1);
        dtt_skip_exp_golomb(bits, 1); // dpb_max_latency_increase_plus1
    }
}

void dtt_skip_timing_hrd_parameters(dtt_bits *bits, int max_sublayers_minus1) {
    dtt_skip_bits(bits, 64); // num_units_in_tick and time_scale
    const bool nal_hrd_params_present = dtt_flag_bit(bits, false);
    const bool vcl_hrd_params_present = dtt_flag_bit(bits, false);
    bool du_hrd_params_present = false;
    int cpb_count = 0;
    if (nal_hrd_params_present || vcl_hrd_params_present) {
        dtt_skip_bits(bits, 1); // general_same_pic_timing_in_all_ols_flag
        du_hrd_params_present = dtt_flag_bit(bits, false);
        dtt_skip_bits(bits, 8); // bit_rate_scale and cpb_size_scale
        if (du_hrd_params_present)
            dtt_skip_bits(bits, 12); // tick_divisor_minus2 and cpb_size_du_scale
        cpb_count = 1 + dtt_unsigned_field(bits, 0, MAX_CPB_COUNT - 1);
    }
    // ols_timing_hrd_parameters()
    for (int i = sublayers_described(bits, max_sublayers_minus1); i > 0; i--) {
        const bool fixed_pic_rate_general = dtt_flag_bit(bits, false);
        if (fixed_pic_rate_general || dtt_flag_bit(bits, false)) // fixed_pic_rate_within_cvs_flag
            dtt_skip_exp_golomb(bits, 1);                        // elemental_duration_in_tc_minus1
        else if (cpb_count == 1)
            dtt_skip_bits(bits, 1); // low_delay_hrd_flag
        // sublayer_hrd_parameters()
        for (int j = cpb_count * (nal_hrd_params_present + vcl_hrd_params_present); j > 0; j--) {
            dtt_skip_exp_golomb(bits, du_hrd_params_present ? 4 : 2); // bit rates and CPB sizes
            dtt_skip_bits(bits, 1);                                   // cbr_flag
        }
    }
}
