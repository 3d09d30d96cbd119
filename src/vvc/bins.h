// Bins in either direction, so that one description of a syntax element serves the decoder, the
// writer and the encoder's estimates. Each call takes the value to code, and returns the value.
#ifndef DTT_VVC_BINS_H
#define DTT_VVC_BINS_H

#include "vvc/cabac.h"

// With a reader, the given value is ignored. With neither a reader nor a writer, `price` grows by
// an estimate, and the contexts change only if `adapts`.
typedef struct dtt_bins {
    dtt_cabac_reader *reader;
    dtt_cabac_writer *writer;
    bool adapts;
    uint32_t price; // in 1 / DTT_BIT bits
} dtt_bins;

DTT_INLINE int dtt_code_bin(dtt_bins *bins, dtt_context *context, int bin) {
    if (bins->reader)
        return dtt_cabac_read(bins->reader, context);
    if (bins->writer) {
        dtt_cabac_write(bins->writer, context, bin);
        return bin;
    }
    bins->price += dtt_bin_price(context, bin);
    if (bins->adapts)
        dtt_context_update(context, bin);
    return bin;
}

// Up to 16 bypass bins when reading, and else up to 32.
DTT_INLINE int dtt_code_bypass(dtt_bins *bins, uint32_t bits, int count) {
    if (bins->reader)
        return dtt_cabac_read_bypass(bins->reader, count);
    if (bins->writer)
        dtt_cabac_write_bypass(bins->writer, bits, count);
    else
        bins->price += (uint32_t)count * DTT_BIT;
    return (int)bits;
}

// Truncated unary in bypass bins (9.3.3.3, with cRiceParam 0).
DTT_INLINE int dtt_code_unary(dtt_bins *bins, int value, int largest) {
    int result = 0;
    while (result < largest && dtt_code_bypass(bins, result < value, 1))
        result++;
    return result;
}

// Truncated binary in bypass bins (9.3.3.4).
DTT_INLINE int dtt_code_truncated_binary(dtt_bins *bins, int value, int largest) {
    const int length = dtt_log2(largest + 1), short_codes = (2 << length) - (largest + 1);
    const int long_code = value + short_codes;
    const int start =
        dtt_code_bypass(bins, (uint32_t)(value < short_codes ? value : long_code >> 1), length);
    return start < short_codes
               ? start
               : 2 * start + dtt_code_bypass(bins, (uint32_t)long_code & 1, 1) - short_codes;
}

#endif
