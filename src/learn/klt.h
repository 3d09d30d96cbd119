// The separable Karhunen-Loeve transform, as 8-bit dense kernels.
#ifndef DTT_LEARN_KLT_H
#define DTT_LEARN_KLT_H

#include "kernel/kernel.h"
#include "learn/moments.h"

// Basis vectors come by falling variance, and start positive.
bool dtt_klt(const dtt_moments *moments, dtt_kernel *row, dtt_kernel *column, dtt_error *error);

// The KLT of the DCT-2 coefficients at the corner's first `inputs` ranks, which it must have. Fills
// inputs x inputs `rows` by falling variance, and those variances.
bool dtt_nonseparable_klt(const dtt_job *job, const dtt_blocks *blocks, int inputs, double *rows,
                          double *variances, dtt_error *error);

#endif
