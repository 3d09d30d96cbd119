// The inverse is the transpose, so T T^T - I is an error in every reconstruction, while T - exact
// only makes it a slightly different transform. The cost is |T T^T - exact exact^T|^2, plus a small
// share of |T - exact|^2.
#include "kernel/rounding.h"

#include <math.h>
#include <stdbool.h>

#include "base/linear_algebra.h"

enum { MOST = 64, MAX_SWEEPS = 40 };

static const double CLOSENESS = 0.02;

typedef struct rounder {
    int rows, columns;
    double closeness;
    double values[MOST][MOST];
    double excess[MOST][MOST]; // T T^T - exact exact^T
    double gram[MOST][MOST];   // T^T T
} rounder;

// Adds `change` to entry (k, i).
static void move(rounder *self, int k, int i, double change) {
    for (int l = 0; l < self->rows; l++) {
        self->excess[k][l] += change * self->values[l][i];
        self->excess[l][k] += change * self->values[l][i];
    }
    for (int j = 0; j < self->columns; j++) {
        self->gram[i][j] += change * self->values[k][j];
        self->gram[j][i] += change * self->values[k][j];
    }
    self->excess[k][k] += change * change;
    self->gram[i][i] += change * change;
    self->values[k][i] += change;
}

// Makes the best move of one or two entries of row k, and returns whether there was any. Two
// together matter where the row has large entries, which alone would change its length too much.
static bool improve_row(rounder *self, int k, const double *exact, int step) {
    const double *row = self->values[k];
    double pull[MOST] = {0}, changes[MOST], costs[MOST], lengthenings[MOST];
    for (int l = 0; l < self->rows; l++)
        if (l != k)
            dtt_add_multiple((size_t)self->columns, self->excess[k][l], self->values[l], pull);
    const double length = self->excess[k][k];
    double best = length * length - 1e-6;
    int first = -1, second = -1;
    for (int i = 0; i < self->columns; i++) {
        const double slope = 4 * pull[i] + 2 * self->closeness * (row[i] - exact[i]);
        const double change = changes[i] = slope + 4 * length * row[i] > 0 ? -step : step;
        const bool fits = row[i] + change >= INT8_MIN * step && row[i] + change <= INT8_MAX * step;
        const double curvature = 2 * (self->gram[i][i] - row[i] * row[i]) + self->closeness;
        costs[i] = fits ? change * (slope + change * curvature) : INFINITY;
        lengthenings[i] = change * (2 * row[i] + change);
        for (int j = 0; j <= i; j++) {
            const double after = length + lengthenings[i] + (j < i ? lengthenings[j] : 0);
            const double other =
                j < i ? costs[j] + 4 * change * changes[j] * (self->gram[i][j] - row[i] * row[j])
                      : 0;
            if (costs[i] + other + after * after < best) {
                best = costs[i] + other + after * after;
                first = i;
                second = j;
            }
        }
    }
    if (first >= 0)
        move(self, k, first, changes[first]);
    if (second < first)
        move(self, k, second, changes[second]);
    return first >= 0;
}

void dtt_orthogonalize_bytes(int rows, int columns, const double *exact, const int *steps,
                             int16_t *entries) {
    rounder self = {.rows = rows,
                    .columns = columns,
                    .closeness = CLOSENESS * dtt_dot((size_t)columns, exact, exact)};
    for (int k = 0; k < rows; k++)
        for (int l = 0; l < rows; l++)
            self.excess[k][l] = -dtt_dot((size_t)columns, exact + k * columns, exact + l * columns);
    for (int i = 0; i < rows * columns; i++)
        move(&self, i / columns, i % columns, entries[i]);
    bool moved = true;
    for (int sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
        moved = false;
        for (int k = 0; k < rows; k++)
            moved |= improve_row(&self, k, exact + k * columns, steps ? steps[k] : 1);
    }
    for (int i = 0; i < rows * columns; i++)
        entries[i] = (int16_t)self.values[i / columns][i % columns];
}
