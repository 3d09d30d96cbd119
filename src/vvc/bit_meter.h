// Counts the bits that each part of the slice data takes, as it is read.
#ifndef DTT_VVC_BIT_METER_H
#define DTT_VVC_BIT_METER_H

#include "vvc/coding_unit.h"

typedef enum dtt_bit_kind {
    DTT_BITS_FILTERS,         // a CTU's SAO and ALF syntax
    DTT_BITS_PARTITION,       // the split flags, of luma and of chroma
    DTT_BITS_QP,              // cu_qp_delta and cu_chroma_qp_offset
    DTT_BITS_LUMA_MODE,       // with the flags of MIP, MRL, ISP and BDPCM
    DTT_BITS_LUMA_INDEX,      // lfnst_idx, mts_idx and a model's candidate
    DTT_BITS_LUMA_RESIDUAL,   // tu_y_coded_flag, transform_skip_flag and the levels
    DTT_BITS_CHROMA_MODE,     // with the flags of CCLM and BDPCM
    DTT_BITS_CHROMA_RESIDUAL, // as luma's, with the joint flag and a chroma tree's lfnst_idx
    DTT_BIT_KINDS
} dtt_bit_kind;

// All zeros is a meter at the start of a slice.
typedef struct dtt_bit_meter {
    double position; // of the last count
    double totals[DTT_BIT_KINDS];
    // Of the latest coding unit that has luma.
    double mode_bits, index_bits, residual_bits[DTT_MAX_TUS];
} dtt_bit_meter;

// Counts what has been read since the last count. `tu` is the transform unit of a luma residual.
void dtt_bit_meter_count(dtt_bit_meter *meter, const dtt_cabac_reader *reader, dtt_bit_kind kind,
                         int tu);

#endif
