// VVC's flat scaling (H.266, 8.7.3), and the dead-zone quantiser that goes with it.
#ifndef DTT_VVC_QUANTIZER_H
#define DTT_VVC_QUANTIZER_H

#include "dsp/dsp.h"

enum { DTT_MAX_QP = 63 };

dtt_quantizer dtt_quantizer_for(int width, int height, int depth, int qp);

// The factor from a sum of squared coefficients to the same sum over samples.
double dtt_coefficient_energy_scale(int width, int height, int depth);

#endif
