// VVC's integer DCT-2, DST-7 and DCT-8.
#ifndef DTT_VVC_BASES_H
#define DTT_VVC_BASES_H

#include "base/integer.h"
#include "base/once.h"
#include "dsp/tables.h"
#include "vvc/sizes.h"

typedef enum dtt_base { DTT_DCT2, DTT_DST7, DTT_DCT8, DTT_BASES } dtt_base;

enum {
    DTT_MTS_PAIRS = 5,
    DTT_BASE_SIZES = 6, // 2 to 64
};

// "dct2", "dst7" and "dct8", and then NULL.
extern const char *const dtt_base_names[DTT_BASES + 1];

// The row and the column transform of each mts_idx.
extern const dtt_base dtt_mts_pairs[DTT_MTS_PAIRS][2];

// For dtt_base_matrix alone, which is inline because a call costs half as much as a 4x4 transform.
extern dtt_matrix dtt_bases[DTT_BASES][DTT_BASE_SIZES];
extern dtt_once dtt_bases_filled;
void dtt_fill_bases(void);

// Sizes are 4 to 32, and for DCT-2 also 2 and 64. The caller leaves out what MTS zeroes.
static inline const dtt_matrix *dtt_base_matrix(dtt_base base, int size) {
    dtt_run_once(&dtt_bases_filled, dtt_fill_bases);
    return &dtt_bases[base][dtt_log2(size) - 1];
}

#endif
