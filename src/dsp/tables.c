#include "dsp/tables.h"

#include "base/integer.h"

static bool is_mirrored(const dtt_matrix *matrix) {
    for (int k = 0; k < dtt_matrix_vectors(matrix); k++)
        for (int x = 0; x < matrix->size / 2; x++)
            if (matrix->entries[k][matrix->size - 1 - x] !=
                (k % 2 ? -1 : 1) * matrix->entries[k][x])
                return false;
    return true;
}

void dtt_matrix_prepare(dtt_matrix *matrix) {
    const int size = matrix->size, vectors = dtt_matrix_vectors(matrix);
    for (int p = 0; p < size / 2; p++)
        for (int k = 0; k < vectors; k++)
            matrix->forward[p * vectors + k] =
                (dtt_pair){matrix->entries[k][2 * p], matrix->entries[k][2 * p + 1]};
    for (int p = 0; p < vectors / 2; p++)
        for (int x = 0; x < size; x++)
            matrix->inverse[p * size + x] =
                (dtt_pair){matrix->entries[dtt_inverse_pair(p)][x],
                           matrix->entries[dtt_inverse_partner(size, p)][x]};
    for (int k = 0; k < vectors; k++)
        for (int x = 0; x < size; x++)
            matrix->transposed[x][k] = matrix->entries[k][x];
    matrix->mirrored = is_mirrored(matrix);
}

// Returns how many pairs of terms the row has. An odd one out is paired with a zero factor.
static int list_terms(const dtt_sparse *sparse, bool transposed, int row, dtt_terms *terms) {
    int count = 0;
    bool mixes = false;
    for (int j = 0; j < sparse->size; j++) {
        const int entry = transposed ? sparse->offdiagonal[j][row] : sparse->offdiagonal[row][j];
        const int16_t factor = (int16_t)(entry + ((j == row) << sparse->offdiagonal_shift));
        const uint16_t line = (uint16_t)(j * DTT_MAX_SIDE);
        mixes |= entry != 0;
        if (factor == 0 && j != row)
            continue;
        dtt_terms *pair = &terms[count / 2];
        *pair = count++ % 2 ? (dtt_terms){pair->first, line, {pair->factors.first, factor}}
                            : (dtt_terms){line, line, {factor, 0}};
    }
    return mixes ? (count + 1) / 2 : 0;
}

static void list_mixing(const dtt_sparse *sparse, bool transposed, dtt_mixing *mixing) {
    for (int row = 0, used = 0; row < sparse->size; used += mixing->counts[row++])
        mixing->counts[row] = (uint8_t)list_terms(sparse, transposed, row, mixing->terms + used);
}

static void find_excess(dtt_sparse *sparse) {
    const int one = 1 << sparse->diagonal_shift;
    sparse->near_one = true;
    for (int i = 0; i < sparse->size; i++) {
        const int16_t excess = (int16_t)((sparse->diagonal[i] - one) * ((1 << 15) / one));
        sparse->excess[i] = (dtt_pair){excess, excess};
        sparse->near_one &= sparse->diagonal[i] > 0 && sparse->diagonal[i] < 2 * one;
    }
}

void dtt_sparse_prepare(dtt_sparse *sparse) {
    sparse->span = 0;
    for (int i = 0; i < sparse->size; i++)
        for (int j = 0; j < sparse->size; j++)
            if (sparse->offdiagonal[i][j])
                sparse->span = dtt_max(sparse->span, dtt_max(i, j) + 1);
    list_mixing(sparse, false, &sparse->forward);
    list_mixing(sparse, true, &sparse->inverse);
    find_excess(sparse);
}
