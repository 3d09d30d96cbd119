// The search for luma's filter sets, and for the CTUs that use each.
#ifndef DTT_ENCODER_ALF_LUMA_H
#define DTT_ENCODER_ALF_LUMA_H

#include "encoder/alf_merging.h"
#include "encoder/alf_picture.h"
#include "encoder/alf_search.h"

typedef struct dtt_alf_luma_plan {
    int aps_count;
    dtt_alf_luma_filters aps[DTT_ALF_MAX_APS_LUMA];
    uint8_t *choices; // the caller's, for each CTU
    double error_change, cost;
} dtt_alf_luma_plan;

// Gives the best plan with the fixed filter sets alone, and the best found with sets of its own.
bool dtt_search_alf_luma(dtt_alf_picture *picture, const dtt_alf_effort *effort,
                         dtt_alf_luma_plan *fixed, dtt_alf_luma_plan *signalled, dtt_error *error);

void dtt_alf_write_luma_filters(const dtt_alf_luma_filters *filters, dtt_alf_data *data);

#endif
