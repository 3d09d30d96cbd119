#include "kernel/sparse.h"

#include <math.h>

#include "base/linear_algebra.h"
#include "kernel/design.h"

// A gain must beat rounding noise, or tuning could go round in circles.
static const double LEAST_GAIN = 1e-12;
enum { MAX_SWEEPS = 200 };

typedef struct tuner {
    dtt_sparse *sparse;
    const double *target;
    double q[DTT_MAX_AREA], defect[DTT_MAX_AREA]; // Q, and Q Q^T - I
} tuner;

void dtt_sparse_start(dtt_kernel *kernel, dtt_base base, int size, dtt_precision precision) {
    dtt_kernel_start(kernel, DTT_SPARSE, base, size);
    kernel->sparse.diagonal_bits = precision.diagonal_bits;
    kernel->sparse.diagonal_shift = precision.diagonal_shift;
    kernel->sparse.offdiagonal_bits = precision.offdiagonal_bits;
    kernel->sparse.offdiagonal_shift = precision.offdiagonal_shift;
}

static double entry_of_q(const dtt_sparse *sparse, int i, int j) {
    const double mix =
        i == j ? 1 : (double)sparse->offdiagonal[i][j] / (1 << sparse->offdiagonal_shift);
    return mix * sparse->diagonal[j] / (1 << sparse->diagonal_shift);
}

void dtt_sparse_transition(const dtt_sparse *sparse, double *transition) {
    for (int i = 0; i < sparse->size; i++)
        for (int j = 0; j < sparse->size; j++)
            transition[i * sparse->size + j] = entry_of_q(sparse, i, j);
}

// Position (i, j) stands for an entry of K_d on the diagonal, and for one of F off it.
static int clip(const dtt_sparse *sparse, int i, int j, double value) {
    const int low = i == j ? 0 : -dtt_offdiagonal_limit(sparse);
    const int high = i == j ? dtt_diagonal_limit(sparse) : dtt_offdiagonal_limit(sparse) - 1;
    return (int)fmin(fmax(value, low), high);
}

static void store(dtt_sparse *sparse, int i, int j, int value) {
    if (i == j)
        sparse->diagonal[j] = (int16_t)value;
    else
        sparse->offdiagonal[i][j] = (int8_t)value;
}

// F is K's off-diagonal part over K_d. A column whose K_d rounds to zero has no use for it.
static int rounded(const dtt_sparse *sparse, const double *target, int i, int j) {
    const double diagonal = target[j * sparse->size + j];
    const int scaled = clip(sparse, j, j, round(diagonal * (1 << sparse->diagonal_shift)));
    if (i == j || scaled == 0)
        return scaled;
    const double mix = target[i * sparse->size + j] / diagonal;
    return clip(sparse, i, j, round(mix * (1 << sparse->offdiagonal_shift)));
}

// Adds to a value, and returns how much its square grew.
static double grow(double *value, double change) {
    const double growth = change * (2 * *value + change);
    *value += change;
    return growth;
}

// Brings one entry of Q up to date with the tables, and returns the change in the objective.
static double refresh(tuner *self, int i, int j) {
    const int size = self->sparse->size;
    double *entry = &self->q[i * size + j];
    const double change = entry_of_q(self->sparse, i, j) - *entry;
    if (change == 0)
        return 0;
    double miss = *entry - self->target[i * size + j];
    double loss = grow(&miss, change) + grow(&self->defect[i * size + i], grow(entry, change));
    for (int k = 0; k < size; k++)
        if (k != i) {
            loss += 2 * grow(&self->defect[i * size + k], change * self->q[k * size + j]);
            self->defect[k * size + i] = self->defect[i * size + k];
        }
    return loss;
}

// Stores a value, and returns the change in the objective. K_d scales a whole column of Q.
static double move(tuner *self, int i, int j, int value) {
    store(self->sparse, i, j, value);
    if (i != j)
        return refresh(self, i, j);
    double loss = 0;
    for (int row = 0; row < self->sparse->size; row++)
        loss += refresh(self, row, j);
    return loss;
}

static bool improve(tuner *self, int i, int j) {
    const dtt_sparse *sparse = self->sparse;
    const int start = rounded(sparse, self->target, i, j);
    const int before = i == j ? sparse->diagonal[j] : sparse->offdiagonal[i][j];
    int best = before;
    double loss = 0, least = 0;
    for (int offset = -1; offset <= 1; offset++) {
        const int value = clip(sparse, i, j, start + offset);
        loss += move(self, i, j, value);
        if (loss < least - LEAST_GAIN) {
            least = loss;
            best = value;
        }
    }
    move(self, i, j, best);
    return best != before;
}

static void tune_entries(dtt_sparse *sparse, const double *target) {
    const int size = sparse->size;
    tuner self = {.sparse = sparse, .target = target};
    dtt_sparse_transition(sparse, self.q);
    dtt_multiply_rows(size, self.q, self.q, self.defect);
    for (int i = 0; i < size; i++)
        self.defect[i * size + i] -= 1;
    bool moved = true;
    for (int sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
        moved = false;
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++)
                moved |= improve(&self, i, j);
    }
}

bool dtt_design_sparse(int size, const double *basis, dtt_base base, dtt_precision precision,
                       bool tune, dtt_kernel *kernel, dtt_error *error) {
    double target[DTT_MAX_AREA];
    if (!dtt_check_kernel_size(size, error) ||
        !dtt_transition_from(base, size, basis, target, error))
        return false;
    dtt_sparse_start(kernel, base, size, precision);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            store(&kernel->sparse, i, j, rounded(&kernel->sparse, target, i, j));
    if (tune)
        tune_entries(&kernel->sparse, target);
    dtt_sparse_prepare(&kernel->sparse);
    return true;
}
