// A 1-D integer kernel in any of its forms.
#ifndef DTT_KERNEL_KERNEL_H
#define DTT_KERNEL_KERNEL_H

#include "base/md5.h"
#include "dsp/tables.h"
#include "vvc/bases.h"

typedef enum dtt_form {
    DTT_STANDARD, // VVC's own: the base alone, with the standard's zero-out
    DTT_DENSE,    // a full matrix and no base
    DTT_SPARSE,   // the base, then the paper's (I + F) K_d
    DTT_LIFTING,  // the base, then rotations
    DTT_FORMS
} dtt_form;

// "standard", "dense", "sparse" and "lifting", and then NULL.
extern const char *const dtt_form_names[DTT_FORMS + 1];

// It may be copied, and must sit on a 64-byte boundary.
typedef struct dtt_kernel {
    dtt_form form;
    int size;
    dtt_base base;                 // DTT_DCT2 for a dense kernel
    const dtt_matrix *base_matrix; // static; NULL for a dense kernel
    union {
        dtt_matrix dense; // each row is signed bytes times 1, 2 or 4
        dtt_sparse sparse;
        dtt_lifting lifting;
    };
} dtt_kernel;

static inline bool dtt_check_kernel_size(int size, dtt_error *error) {
    return dtt_is_side(size) ||
           dtt_fail(error, "an integer kernel has size 4, 8, 16 or 32, not %d", size);
}

// Starts a kernel with zeroed tables of the right size. A standard one is then complete; for the
// other forms, fill the tables and call their `prepare` function.
void dtt_kernel_start(dtt_kernel *kernel, dtt_form form, dtt_base base, int size);

// The matrix that meets the samples.
static inline const dtt_matrix *dtt_kernel_first_stage(const dtt_kernel *kernel) {
    return kernel->form == DTT_DENSE ? &kernel->dense : kernel->base_matrix;
}

// Adds all that decides the kernel's output to a hash. Streams depend on this never changing.
void dtt_kernel_hash(const dtt_kernel *kernel, dtt_md5 *md5);

#endif
