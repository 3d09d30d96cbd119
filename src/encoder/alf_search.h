// Designs a picture's ALF and CC-ALF filters, and chooses among them for each CTU.
#ifndef DTT_ENCODER_ALF_SEARCH_H
#define DTT_ENCODER_ALF_SEARCH_H

#include "base/job.h"
#include "vvc/alf.h"

typedef struct dtt_alf_effort {
    bool cross_component;
    bool chroma_clipping; // luma's always pays for its time
    int sampling;         // luma's filters are designed on about one block in this many
    int fixed_sets;       // 0 to 16: how many of the likeliest are tried on each CTU
    int rounds;           // 1 to 4: how long filters and choices are fitted to each other
} dtt_alf_effort;

// Seeks the least sum over the components of squared error / lambda, plus the bits of the APS
// units, the slice header's fields and the CTUs' syntax. If nothing pays, all is left off.
//
// `input` is the frame after SAO, and `source` has the same shape and depth. Of `input`, only the
// margins are written. The lambdas are positive. `slice` and every one of `ctus` are overwritten.
bool dtt_search_alf(const dtt_job *job, const dtt_frame *source, const dtt_frame *input,
                    const dtt_alf_effort *effort, const double lambdas[DTT_COMPONENTS],
                    int slice_qp, dtt_alf_slice *slice, dtt_alf_ctu *ctus, dtt_error *error);

#endif
