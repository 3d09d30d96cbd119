#include "dsp/tables.h"

#include "base/integer.h"

static bool is_mirrored(const dtt_matrix *matrix) {
    for (int k = 0; k < matrix->size; k++)
        for (int x = 0; x < matrix->size / 2; x++)
            if (matrix->entries[k][matrix->size - 1 - x] !=
                (k % 2 ? -1 : 1) * matrix->entries[k][x])
                return false;
    return true;
}

void dtt_matrix_prepare(dtt_matrix *matrix) {
    for (int p = 0; p < matrix->size / 2; p++)
        for (int i = 0, k = dtt_inverse_pair(p); i < matrix->size; i++) {
            matrix->forward[p][i] =
                (dtt_pair){matrix->entries[i][2 * p], matrix->entries[i][2 * p + 1]};
            matrix->inverse[p][i] = (dtt_pair){matrix->entries[k][i], matrix->entries[k + 2][i]};
        }
    matrix->mirrored = is_mirrored(matrix);
}

void dtt_sparse_prepare(dtt_sparse *sparse) {
    sparse->span = 0;
    for (int i = 0; i < sparse->size; i++)
        for (int j = 0; j < sparse->size; j++)
            if (sparse->offdiagonal[i][j])
                sparse->span = dtt_max(sparse->span, dtt_max(i, j) + 1);
}

// (f v + 128) >> 8 is (128 f v + 2^14) >> 15, and 128 f fits 16 bits.
static int16_t high_factor(int factor) {
    return (int16_t)(factor * (1 << (15 - DTT_LIFTING_SHIFT)));
}

// Sorts by layer, so that neighbours in the schedule seldom wait for each other.
static void schedule_lines(dtt_lifting *lifting, const int *layer_of) {
    int next[DTT_MAX_ROTATIONS + 1] = {0};
    for (int i = 0; i < lifting->count; i++)
        next[layer_of[i] + 1]++;
    for (int layer = 1; layer < lifting->layers; layer++)
        next[layer] += next[layer - 1];
    for (int i = 0; i < lifting->count; i++) {
        const dtt_rotation *rotation = &lifting->rotations[i];
        const int16_t tangent = high_factor(rotation->tangent), sine = high_factor(rotation->sine);
        lifting->schedule[next[layer_of[i]]++] = (dtt_line_rotation){rotation->a * DTT_MAX_SIDE,
                                                                     rotation->b * DTT_MAX_SIDE,
                                                                     {tangent, tangent},
                                                                     {sine, sine}};
    }
}

void dtt_lifting_prepare(dtt_lifting *lifting) {
    int depth[DTT_MAX_SIDE] = {0}, layer_of[DTT_MAX_ROTATIONS];
    lifting->span = lifting->layers = 0;
    for (int i = 0; i < lifting->count; i++) {
        const int a = lifting->rotations[i].a, b = lifting->rotations[i].b;
        layer_of[i] = dtt_max(depth[a], depth[b]);
        depth[a] = depth[b] = layer_of[i] + 1;
        lifting->layers = dtt_max(lifting->layers, depth[a]);
        lifting->span = dtt_max(lifting->span, dtt_max(a, b) + 1);
    }
    for (int i = 0; i < lifting->size; i++)
        if (lifting->order[i] != i)
            lifting->span = dtt_max(lifting->span, i + 1);
    schedule_lines(lifting, layer_of);
}
