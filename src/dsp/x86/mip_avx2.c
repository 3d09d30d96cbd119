// mip.c for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/mip_lanes.h"

void dtt_mip_avx2(dtt_dsp *dsp) {
    dsp->intra.mip = mip;
    dsp->intra.mip_costs = mip_costs;
}
#endif
