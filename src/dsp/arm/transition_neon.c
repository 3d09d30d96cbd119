// Lifting and sparse transitions in NEON.
#include "dsp/versions.h"

#if defined(__aarch64__)
#include "dsp/arm/lines_neon.h"
#include "dsp/lifting_lines.h"
#include "dsp/sparse_lines.h"

void dtt_transition_neon(dtt_dsp *dsp) {
    dsp->lift = lift_by_lines;
    dsp->unlift = unlift_by_lines;
    dsp->sparse_forward = sparse_forward_by_lines;
    dsp->sparse_inverse = sparse_inverse_by_lines;
}
#endif
