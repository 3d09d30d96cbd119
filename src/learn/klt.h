// The separable Karhunen-Loeve transform, as 8-bit dense kernels.
#ifndef DTT_LEARN_KLT_H
#define DTT_LEARN_KLT_H

#include "kernel/kernel.h"
#include "learn/moments.h"

// Basis vectors come by falling variance, and start positive.
bool dtt_klt(const dtt_moments *moments, dtt_kernel *row, dtt_kernel *column, dtt_error *error);

#endif
