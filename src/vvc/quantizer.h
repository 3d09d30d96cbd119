// VVC's flat scaling (H.266, 8.7.3), and the dead-zone quantiser that goes with it.
#ifndef DTT_VVC_QUANTIZER_H
#define DTT_VVC_QUANTIZER_H

#include "dsp/dsp.h"

enum { DTT_MAX_QP = 63 };

static inline int dtt_qp_bd_offset(int depth) {
    return 6 * (depth - 8);
}

// `qp_prime` is Qp'Y or its like, which includes QpBdOffset. With `dep_quant`, a step of
// TransCoeffLevel is half that of either quantiser, and only scaling is of use.
dtt_quantizer dtt_quantizer_for(int width, int height, int depth, int qp_prime, bool dep_quant);

// For transform skip. Only scaling is of use.
dtt_quantizer dtt_ts_quantizer_for(int qp_prime);

// The usual squared error for a bit in an intra picture: 0.57 * 2^((qp - 12) / 3) at 8 bits.
double dtt_lambda_for(int qp, int depth);

// The factor from a sum of squared coefficients to the same sum over samples.
double dtt_coefficient_energy_scale(int width, int height, int depth);

#endif
