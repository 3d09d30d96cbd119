#include "kernel/kernel.h"

#include <string.h>

const char *const dtt_form_names[DTT_FORMS + 1] = {"standard", "dense", "sparse", "lifting", NULL};

void dtt_kernel_start(dtt_kernel *kernel, dtt_form form, dtt_base base, int size) {
    memset(kernel, 0, sizeof *kernel);
    kernel->form = form;
    kernel->size = size;
    if (form == DTT_DENSE) {
        kernel->dense.size = size;
        return;
    }
    kernel->base = base;
    kernel->base_matrix = dtt_base_matrix(base, size);
    if (form == DTT_SPARSE)
        kernel->sparse.size = size;
    else if (form == DTT_LIFTING)
        kernel->lifting.size = size;
}

static void hash_dense(const dtt_matrix *dense, dtt_md5 *md5) {
    for (int i = 0; i < dense->size; i++)
        for (int j = 0; j < dense->size; j++)
            dtt_md5_add_integer(md5, dense->entries[i][j]);
}

static void hash_sparse(const dtt_sparse *sparse, dtt_md5 *md5) {
    dtt_md5_add_integer(md5, sparse->diagonal_shift);
    dtt_md5_add_integer(md5, sparse->offdiagonal_shift);
    for (int i = 0; i < sparse->size; i++) {
        dtt_md5_add_integer(md5, sparse->diagonal[i]);
        dtt_md5_add(md5, sparse->offdiagonal[i], (size_t)sparse->size);
    }
}

static void hash_lifting(const dtt_lifting *lifting, dtt_md5 *md5) {
    dtt_md5_add_integer(md5, lifting->count);
    for (int i = 0; i < lifting->count; i++) {
        const dtt_rotation *rotation = &lifting->rotations[i];
        dtt_md5_add_integer(md5, rotation->a << 8 | rotation->b);
        dtt_md5_add_integer(md5, rotation->tangent);
        dtt_md5_add_integer(md5, rotation->sine);
    }
    dtt_md5_add(md5, lifting->order, (size_t)lifting->size);
}

void dtt_kernel_hash(const dtt_kernel *kernel, dtt_md5 *md5) {
    dtt_md5_add_integer(md5, (int)kernel->form << 16 | (int)kernel->base << 8 | kernel->size);
    if (kernel->form == DTT_DENSE)
        hash_dense(&kernel->dense, md5);
    else if (kernel->form == DTT_SPARSE)
        hash_sparse(&kernel->sparse, md5);
    else if (kernel->form == DTT_LIFTING)
        hash_lifting(&kernel->lifting, md5);
}
