// The AVX2 transforms, to which the AVX-512 ones leave the shapes that wider vectors do not help.
#ifndef DTT_DSP_X86_TRANSFORMS_AVX2_H
#define DTT_DSP_X86_TRANSFORMS_AVX2_H

#include "dsp/tables.h"

void dtt_lift_avx2(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                   const int16_t *in, int16_t *out);
void dtt_unlift_avx2(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                     const int16_t *in, int16_t *out);

#endif
