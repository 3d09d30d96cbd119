// Rounds a matrix to bytes with care for its orthogonality.
#ifndef DTT_KERNEL_ROUNDING_H
#define DTT_KERNEL_ROUNDING_H

#include <stdint.h>

// `exact` has up to 64 orthogonal rows of one length, and up to 64 columns. `entries` starts as its
// rounding, where row k is signed bytes times steps[k], or times 1 if `steps` is NULL. Entries then
// move a step at a time, while that brings the products of their rows nearer to those of `exact`.
void dtt_orthogonalize_bytes(int rows, int columns, const double *exact, const int *steps,
                             int16_t *entries);

#endif
