// LFNST's matrices, by lfnstTrSetIdx and lfnst_idx - 1, a basis vector a row.
#ifndef DTT_VVC_LFNST_TABLES_H
#define DTT_VVC_LFNST_TABLES_H

#include <stdint.h>

enum { DTT_LFNST_SETS = 4 };

extern const int8_t dtt_lfnst_4x4[DTT_LFNST_SETS][2][16][16];
extern const int8_t dtt_lfnst_8x8[DTT_LFNST_SETS][2][16][48];

#endif
