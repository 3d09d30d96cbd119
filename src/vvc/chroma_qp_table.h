// The tables that map a luma QP to a chroma QP (H.266, 7.4.3.4).
#ifndef DTT_VVC_CHROMA_QP_TABLE_H
#define DTT_VVC_CHROMA_QP_TABLE_H

#include "vvc/slice.h"

enum { DTT_QP_TABLE_SIZE = DTT_MAX_QP_BD_OFFSET + 64 };

// The corners of a table: qpInVal and qpOutVal. There are at least two, and the first has
// in == out. `in` rises, `out` does not fall, and both are from -QpBdOffset to 63.
typedef struct dtt_qp_pivots {
    int count;
    int8_t in[DTT_QP_TABLE_SIZE], out[DTT_QP_TABLE_SIZE];
} dtt_qp_pivots;

// One table's syntax in the SPS.
void dtt_code_qp_pivots(dtt_bits *bits, int depth, dtt_qp_pivots *pivots);

// Fills one of a slice's `chroma_qp_tables`. Entries below -QpBdOffset hold -QpBdOffset.
void dtt_fill_chroma_qp_table(const dtt_qp_pivots *pivots, int depth,
                              int8_t table[DTT_QP_TABLE_SIZE]);

// Finds the pivots that give the table in the fewest bits. Returns false if none give it.
bool dtt_find_qp_pivots(const int8_t table[DTT_QP_TABLE_SIZE], int depth, dtt_qp_pivots *pivots);

#endif
