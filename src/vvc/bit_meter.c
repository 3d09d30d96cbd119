#include "vvc/bit_meter.h"

#include <string.h>

void dtt_bit_meter_count(dtt_bit_meter *meter, const dtt_cabac_reader *reader, dtt_bit_kind kind,
                         int tu) {
    const double position = dtt_cabac_position(reader), bits = position - meter->position;
    meter->position = position;
    meter->totals[kind] += bits;
    if (kind == DTT_BITS_LUMA_MODE) { // the first of a unit's syntax
        meter->mode_bits = bits;
        memset(meter->residual_bits, 0, sizeof meter->residual_bits);
    } else if (kind == DTT_BITS_LUMA_INDEX) {
        meter->index_bits = bits;
    } else if (kind == DTT_BITS_LUMA_RESIDUAL) {
        meter->residual_bits[tu] += bits;
    }
}
