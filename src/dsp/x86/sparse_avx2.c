// The sparse transition in AVX2.
#include "dsp/versions.h"

#if defined(__x86_64__)
#include "dsp/x86/lines_avx2.h"

#include "dsp/sparse_lines.h"

void dtt_sparse_avx2(dtt_dsp *dsp) {
    dsp->sparse_forward = sparse_forward_by_lines;
    dsp->sparse_inverse = sparse_inverse_by_lines;
}
#endif
