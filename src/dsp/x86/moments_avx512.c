// add_moments for AVX-512.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/moments_lanes.h"

void dtt_moments_avx512(dtt_dsp *dsp) {
    dsp->add_moments = add_moments;
}
#endif
