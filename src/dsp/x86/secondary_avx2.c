// Non-separable transforms, in AVX2.
#include "dsp/versions.h"

#if defined(__x86_64__)
#define LANES 16
#include "dsp/x86/secondary_lanes.h"

void dtt_secondary_avx2(dtt_dsp *dsp) {
    dsp->secondary_forward = secondary_forward;
    dsp->secondary_inverse = secondary_inverse;
}
#endif
