// mip.c for AVX-512.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/mip_lanes.h"

void dtt_mip_avx512(dtt_dsp *dsp) {
    dsp->intra.mip = mip;
    dsp->intra.mip_costs = mip_costs;
}
#endif
