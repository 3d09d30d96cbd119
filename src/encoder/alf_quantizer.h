// Chooses a filter's integer coefficients for the least error plus bits.
#ifndef DTT_ENCODER_ALF_QUANTIZER_H
#define DTT_ENCODER_ALF_QUANTIZER_H

#include "encoder/alf_wiener.h"

// The bits of a filter's coefficients and clipping indices.
int dtt_alf_filter_bits(dtt_alf_shape shape, const dtt_alf_design *filter);

// Sets the coefficients for the filter's clipping indices, and returns its cost, bits included.
double dtt_alf_quantize(dtt_alf_shape shape, const double *moments, dtt_alf_design *filter);

// Improves a quantised filter by trying each other clipping index with coefficients of its own, and
// returns its cost. It takes as long as quantising a hundred filters.
double dtt_alf_quantize_with_clips(dtt_alf_shape shape, const double *moments,
                                   dtt_alf_design *filter);

#endif
