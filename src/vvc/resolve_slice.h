// From a picture's headers to the values in force for its slice (H.266, 7.4.3 and 7.4.8).
#ifndef DTT_VVC_RESOLVE_SLICE_H
#define DTT_VVC_RESOLVE_SLICE_H

#include "vvc/aps.h"
#include "vvc/slice_header.h"

// The adaptation parameter sets by id, or NULL for those that have not come.
typedef struct dtt_aps_table {
    const dtt_alf_data *alf[DTT_ALF_APS_IDS];
    const dtt_lmcs_data *lmcs[DTT_LMCS_APS_IDS];
} dtt_aps_table;

// Also checks what no header can check alone.
bool dtt_resolve_slice(const dtt_picture_headers *headers, const dtt_aps_table *aps,
                       dtt_slice *slice, dtt_error *error);

// Whether the slice takes any filter from the ALF APS with this id.
bool dtt_uses_alf_aps(const dtt_alf_slice *alf, int id);

#endif
