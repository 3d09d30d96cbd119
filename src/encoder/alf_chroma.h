// The search for chroma's ALF and CC-ALF filters, and for the CTBs that use each.
#ifndef DTT_ENCODER_ALF_CHROMA_H
#define DTT_ENCODER_ALF_CHROMA_H

#include "encoder/alf_clusters.h"
#include "encoder/alf_search.h"

typedef struct dtt_alf_chroma_plan {
    dtt_alf_clusters alf, cc[2];
    double error_change, cost;
} dtt_alf_chroma_plan;

// `choices` has room for those of each CTU for each part from DTT_ALF_CB on, part after part. The
// plan's point into it.
bool dtt_search_alf_chroma(dtt_alf_picture *picture, const dtt_alf_effort *effort, uint8_t *choices,
                           dtt_alf_chroma_plan *plan, dtt_error *error);

#endif
