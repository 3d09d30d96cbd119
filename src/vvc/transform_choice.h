// Which transform a block has: when lfnst_idx and mts_idx are sent (H.266, 7.3.11.5),
// and what they select (8.7.4.1).
#ifndef DTT_VVC_TRANSFORM_CHOICE_H
#define DTT_VVC_TRANSFORM_CHOICE_H

#include "vvc/coding_unit.h"
#include "vvc/lfnst.h"
#include "vvc/primary.h"

// A MIP block may have LFNST only if both its sides reach this.
enum { DTT_LEAST_MIP_LFNST = 16 };

// Whether the unit's size and prediction allow each index, whatever its levels.
bool dtt_unit_allows_lfnst(const dtt_slice *slice, const dtt_coding_unit *cu);
bool dtt_unit_allows_mts(const dtt_slice *slice, const dtt_coding_unit *cu);

// Whether each index is sent, given the levels too. mts_idx also needs lfnst_idx to be 0.
bool dtt_sends_lfnst_idx(const dtt_slice *slice, const dtt_coding_unit *cu);
bool dtt_sends_mts_idx(const dtt_slice *slice, const dtt_coding_unit *cu);

// trTypeHor and trTypeVer of a luma block of this unit.
void dtt_luma_bases(const dtt_slice *slice, const dtt_coding_unit *cu, int width, int height,
                    dtt_base *horizontal, dtt_base *vertical);

// The LFNST of a block of this unit, whose `idx` is 0 if it has none. `luma_mode` stands in for
// CCLM.
dtt_lfnst dtt_lfnst_of(const dtt_coding_unit *cu, bool chroma, int width, int height,
                       int luma_mode);

#endif
