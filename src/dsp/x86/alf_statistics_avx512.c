// Statistics for ALF, for AVX-512. Loads bound the taps' inputs, so AVX2's version serves.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/alf_statistics_lanes.h"

void dtt_alf_statistics_avx512(dtt_dsp *dsp) {
    dsp->alf_statistics.products = products;
    dsp->alf_statistics.squared_error = squared_error;
}
#endif
