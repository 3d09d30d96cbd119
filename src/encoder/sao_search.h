// Chooses SAO's parameters for each CTU.
#ifndef DTT_ENCODER_SAO_SEARCH_H
#define DTT_ENCODER_SAO_SEARCH_H

#include "vvc/sao.h"

// Seeks the least sum over the components of squared error / lambda, plus the bits of the CTUs'
// syntax. If nothing pays, all is left off.
//
// `input` is the deblocked frame, and `source` has the same shape and depth. The lambdas are
// positive. `slice` and every one of `ctus` are overwritten. It fails only for lack of memory.
bool dtt_search_sao(const dtt_dsp *dsp, const dtt_frame *source, const dtt_frame *input,
                    const double lambdas[DTT_COMPONENTS], int slice_qp, dtt_sao_slice *slice,
                    dtt_sao_ctu *ctus, dtt_error *error);

#endif
