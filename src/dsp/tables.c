#include "dsp/tables.h"

#include "base/integer.h"

void dtt_matrix_prepare(dtt_matrix *matrix) {
    (void)matrix;
}

void dtt_sparse_prepare(dtt_sparse *sparse) {
    sparse->span = 0;
    for (int i = 0; i < sparse->size; i++)
        for (int j = 0; j < sparse->size; j++)
            if (sparse->offdiagonal[i][j])
                sparse->span = dtt_max(sparse->span, dtt_max(i, j) + 1);
}

void dtt_lifting_prepare(dtt_lifting *lifting) {
    int depth[DTT_MAX_SIDE] = {0};
    lifting->span = lifting->layers = 0;
    for (int i = 0; i < lifting->count; i++) {
        const int a = lifting->rotations[i].a, b = lifting->rotations[i].b;
        depth[a] = depth[b] = dtt_max(depth[a], depth[b]) + 1;
        lifting->layers = dtt_max(lifting->layers, depth[a]);
        lifting->span = dtt_max(lifting->span, dtt_max(a, b) + 1);
    }
    for (int i = 0; i < lifting->size; i++)
        if (lifting->order[i] != i)
            lifting->span = dtt_max(lifting->span, i + 1);
}
