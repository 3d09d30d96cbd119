#include "decoder/picture_order.h"

#include "vvc/nal.h"

static int64_t poc_msb(const dtt_picture_headers *headers, bool starts_sequence, int prev_poc) {
    const dtt_picture_header *ph = &headers->ph;
    const int64_t max_lsb = 1 << dtt_poc_lsb_bits(headers->sps);
    if (ph->poc_msb_cycle_present_flag)
        return ph->poc_msb_cycle_val * max_lsb;
    if (starts_sequence)
        return 0;
    const int64_t prev_lsb = prev_poc & (max_lsb - 1), step = ph->pic_order_cnt_lsb - prev_lsb;
    return prev_poc - prev_lsb + max_lsb * ((step <= -max_lsb / 2) - (step > max_lsb / 2));
}

bool dtt_order_picture(dtt_picture_order *order, const dtt_picture_headers *headers,
                       int temporal_id, dtt_error *error) {
    const dtt_picture_header *ph = &headers->ph;
    const int type = headers->nal_unit_type;
    const bool starts_sequence =
        dtt_is_idr(type) || (dtt_is_irap_or_gdr(type) && !order->in_sequence);
    const int64_t poc =
        poc_msb(headers, starts_sequence, order->prev_tid0_poc) + ph->pic_order_cnt_lsb;
    if (poc < INT32_MIN || poc > INT32_MAX)
        return dtt_fail(error, "the stream is damaged: a picture order count is out of range");
    order->poc = (int)poc;
    order->sequence += starts_sequence;
    order->in_sequence = true;
    if (temporal_id == 0 && !ph->non_ref_pic_flag && type != DTT_NAL_RASL && type != DTT_NAL_RADL)
        order->prev_tid0_poc = order->poc;

    if (dtt_is_irap_or_gdr(type)) {
        order->no_output_before_recovery = starts_sequence;
        order->recovering = starts_sequence && type == DTT_NAL_GDR;
        order->recovery_poc = poc + ph->recovery_poc_cnt;
    }
    order->recovering &= poc < order->recovery_poc;
    order->output = ph->pic_output_flag && !order->recovering &&
                    !(type == DTT_NAL_RASL && order->no_output_before_recovery);
    return true;
}
