// A path's Laplacian is a sum of terms w b b^T, where b is the difference across an edge or the
// value at a node. Each b is scaled to unit variance here, so the cost is sum(w) - log det G, which
// is convex. A primal-dual interior-point method keeps the weights above 0.
#include "learn/path_fit.h"

#include <math.h>
#include <string.h>

#include "base/eigen.h"
#include "base/elementary.h"
#include "base/linear_algebra.h"
#include "base/memory.h"

enum { ROW, COLUMN, MAX_TERMS = 2 * DTT_MAX_SIDE - 1, MAX_WEIGHTS = 2 * MAX_TERMS };
enum { BARRIERS = 12, MAX_STEPS = 60, MAX_HALVINGS = 40 };

static const double NO_VARIANCE = 1e-13; // as a share of the mean variance
static const double NO_WEIGHT = 1e-6;    // the last barrier holds a weight of 0 below this
static const double RIDGE = 1e-12;

// One direction. Its first size - 1 terms are the edges, and self-loops follow from node 0.
typedef struct side {
    int size, terms;
    double variances[MAX_TERMS];
    double eigenvalues[DTT_MAX_SIDE];
    double b[MAX_TERMS][DTT_MAX_SIDE]; // in the basis of the weights last evaluated
} side;

typedef struct problem {
    side sides[2];
    double weights[MAX_WEIGHTS]; // the row's terms, and then the column's
    double duals[MAX_WEIGHTS], gradient[MAX_WEIGHTS], hessian[MAX_WEIGHTS * MAX_WEIGHTS];
} problem;

static int weight_count(const problem *self) {
    return self->sides[ROW].terms + self->sides[COLUMN].terms;
}

static bool pose_side(const dtt_moments *moments, int direction, dtt_nodes nodes, side *out,
                      dtt_error *error) {
    const int size = direction == ROW ? moments->width : moments->height;
    const double *moment = direction == ROW ? moments->row : moments->column;
    const char *across = direction == ROW ? "column" : "row";
    *out = (side){.size = size, .terms = size - 1 + (nodes == DTT_ALL_NODES ? size : 1)};
    for (int p = 0; p < out->terms; p++) {
        const bool is_edge = p < size - 1;
        const int node = is_edge ? p : p - (size - 1);
        const double *corner = &moment[node * size + node];
        out->variances[p] = is_edge ? corner[0] + corner[size + 1] - 2 * corner[1] : corner[0];
        if (out->variances[p] > NO_VARIANCE * dtt_moments_variance(moments))
            continue;
        return is_edge ? dtt_fail(error,
                                  "no finite graph fits: the step from %s %d to %d is the same in "
                                  "every block",
                                  across, node + 1, node + 2)
                       : dtt_fail(error, "no finite graph fits: %s %d is the same in every block",
                                  across, node + 1);
    }
    return true;
}

static bool find_basis(side *self, const double *weights) {
    const int n = self->size;
    double matrix[DTT_MAX_AREA] = {0};
    for (int p = 0; p < self->terms; p++) {
        const double weight = weights[p] / self->variances[p];
        double *corner = &matrix[(p < n - 1 ? p : p - (n - 1)) * (n + 1)];
        corner[0] += weight;
        if (p < n - 1) {
            corner[n + 1] += weight;
            corner[1] = corner[n] = -weight;
        }
    }
    dtt_error ignored;
    if (!dtt_symmetric_eigen(n, matrix, self->eigenvalues, &ignored))
        return false;
    for (int p = 0; p < self->terms; p++)
        for (int k = 0; k < n; k++) {
            const double *vector = matrix + k * n;
            self->b[p][k] = (p < n - 1 ? vector[p] - vector[p + 1] : vector[p - (n - 1)]) /
                            sqrt(self->variances[p]);
        }
    return true;
}

// G's eigenvalues are the sums of the two sides'. The cost is infinite where G is singular.
static double evaluate(problem *self, const double *weights, double barrier) {
    side *row = &self->sides[ROW], *column = &self->sides[COLUMN];
    if (!find_basis(row, weights) || !find_basis(column, weights + row->terms) ||
        !(row->eigenvalues[0] + column->eigenvalues[0] > 0))
        return INFINITY;
    double cost = 0;
    for (int p = 0; p < weight_count(self); p++)
        cost += weights[p] - (barrier > 0 ? barrier * dtt_log(weights[p]) : 0);
    for (int i = 0; i < row->size; i++)
        for (int j = 0; j < column->size; j++)
            cost -= dtt_log(row->eigenvalues[i] + column->eigenvalues[j]);
    return cost;
}

// For each eigenvalue m of the other side, G has a block L + m I, whose inverse gives the products
// b_p^T (L + m I)^-1 b_q. The gradient has those with p = q, and the Hessian their squares.
static void add_own_derivatives(problem *self, int direction) {
    const side *own = &self->sides[direction], *other = &self->sides[!direction];
    const int count = weight_count(self), first = direction == ROW ? 0 : other->terms;
    for (int j = 0; j < other->size; j++)
        for (int p = 0; p < own->terms; p++) {
            double solved[DTT_MAX_SIDE];
            for (int k = 0; k < own->size; k++)
                solved[k] = own->b[p][k] / (own->eigenvalues[k] + other->eigenvalues[j]);
            for (int q = 0; q <= p; q++) {
                const double product = dtt_dot((size_t)own->size, solved, own->b[q]);
                self->hessian[(first + p) * count + first + q] += product * product;
                self->gradient[first + p] -= p == q ? product : 0;
            }
        }
}

static void add_cross_derivatives(problem *self) {
    const side *row = &self->sides[ROW], *column = &self->sides[COLUMN];
    for (int p = 0; p < row->terms; p++)
        for (int j = 0; j < column->size; j++) {
            double sum = 0;
            for (int i = 0; i < row->size; i++) {
                const double share = row->b[p][i] / (row->eigenvalues[i] + column->eigenvalues[j]);
                sum += share * share;
            }
            for (int q = 0; q < column->terms; q++)
                self->hessian[(row->terms + q) * weight_count(self) + p] +=
                    sum * column->b[q][j] * column->b[q][j];
        }
}

// Newton's step at the weights last evaluated. Only the Hessian's lower triangle is filled.
static bool find_step(problem *self, double barrier, double *step) {
    const int count = weight_count(self);
    memset(self->hessian, 0, sizeof *self->hessian * (size_t)(count * count));
    for (int p = 0; p < count; p++)
        self->gradient[p] = 1 - barrier / self->weights[p];
    add_own_derivatives(self, ROW);
    add_own_derivatives(self, COLUMN);
    add_cross_derivatives(self);
    for (int p = 0; p < count; p++) {
        double *diagonal = &self->hessian[p * count + p];
        *diagonal += RIDGE * *diagonal + self->duals[p] / self->weights[p];
        step[p] = -self->gradient[p];
    }
    return dtt_solve_definite(count, self->hessian, step);
}

// Goes as far along the step as pays, and never all the way to 0. Fails if rounding hides any gain.
static bool advance(problem *self, const double *step, double slope, double barrier, double *cost) {
    const int count = weight_count(self);
    double most = 1, tried[MAX_WEIGHTS] = {0};
    for (int p = 0; p < count; p++)
        most = step[p] < 0 ? fmin(most, -0.99 * self->weights[p] / step[p]) : most;
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
        const double share = ldexp(most, -halvings);
        for (int p = 0; p < count; p++)
            tried[p] = self->weights[p] + share * step[p];
        const double reached = evaluate(self, tried, barrier);
        // Near the optimum a step is sure to gain, even if too little to see.
        if (!(slope > -1e-6 ? isfinite(reached) : reached < *cost + share * slope / 16))
            continue;
        for (int p = 0; p < count; p++) {
            const double dual = (barrier - self->duals[p] * step[p]) / self->weights[p];
            self->duals[p] = fmax(dual, self->duals[p] / 100);
            self->weights[p] = tried[p];
        }
        *cost = reached;
        return true;
    }
    return false;
}

// Returns the gain that the last step promised.
static double centre(problem *self, double barrier) {
    double cost = evaluate(self, self->weights, barrier), promise = INFINITY,
           step[MAX_WEIGHTS] = {0};
    for (int steps = 0; steps < MAX_STEPS && promise > barrier; steps++) {
        if (!isfinite(cost) || !find_step(self, barrier, step))
            break;
        promise = -dtt_dot((size_t)weight_count(self), self->gradient, step);
        if (!advance(self, step, -promise, barrier, &cost))
            break;
    }
    return promise;
}

static bool minimize(problem *self, dtt_error *error) {
    const int count = weight_count(self);
    // At the optimum, the weights add up to the number of samples.
    for (int p = 0; p < count; p++) {
        self->weights[p] = (double)(self->sides[ROW].size * self->sides[COLUMN].size) / count;
        self->duals[p] = 1 / self->weights[p];
    }
    double barrier = 1, promise = 0;
    for (int stage = 0; stage < BARRIERS; stage++) {
        promise = centre(self, barrier);
        barrier /= 10;
    }
    return promise < 1e-3 || dtt_fail(error, "the fit did not converge: the blocks' variances are "
                                             "too far apart; fit more blocks");
}

// A direction alone is a block of one line. Each then adds the block's area to the trace, and the
// best common scale halves that.
static bool minimize_apart(problem *self, dtt_error *error) {
    const side sides[2] = {self->sides[ROW], self->sides[COLUMN]};
    double weights[MAX_WEIGHTS], *next = weights;
    for (int direction = ROW; direction <= COLUMN; direction++) {
        self->sides[ROW] = sides[direction];
        self->sides[COLUMN] = (side){.size = 1};
        if (!minimize(self, error))
            return false;
        for (int p = 0; p < sides[direction].terms; p++)
            *next++ = self->weights[p] * sides[!direction].size / 2;
    }
    memcpy(self->sides, sides, sizeof sides);
    memcpy(self->weights, weights, sizeof *weights * (size_t)(next - weights));
    return true;
}

// A weight on every self-loop of one side gives the same G on the other side. This leaves the two
// sides with the same lightest self-loop.
static void balance_loops(problem *self) {
    double lightest[2] = {INFINITY, INFINITY};
    double *weights[2] = {self->weights, self->weights + self->sides[ROW].terms};
    for (int s = ROW; s <= COLUMN; s++)
        for (int p = self->sides[s].size - 1; p < self->sides[s].terms; p++)
            lightest[s] = fmin(lightest[s], weights[s][p] / self->sides[s].variances[p]);
    for (int s = ROW; s <= COLUMN; s++)
        for (int p = self->sides[s].size - 1; p < self->sides[s].terms; p++)
            weights[s][p] += (lightest[!s] - lightest[s]) / 2 * self->sides[s].variances[p];
}

static dtt_path path_of(const side *self, const double *weights) {
    dtt_path path = {.size = self->size};
    for (int p = 0; p < self->terms; p++)
        *(p < self->size - 1 ? &path.edges[p] : &path.loops[p - (self->size - 1)]) =
            weights[p] / self->variances[p];
    return path;
}

// A side with no weight at all would have no one basis. Faint edges give it the DCT-2.
static void drop_faint_weights(const side *self, double *weights) {
    bool any = false;
    for (int p = 0; p < self->terms; p++) {
        weights[p] = weights[p] < NO_WEIGHT ? 0 : weights[p];
        any |= weights[p] > 0;
    }
    for (int p = 0; !any && p < self->size - 1; p++)
        weights[p] = NO_WEIGHT * NO_WEIGHT * self->variances[p] / self->variances[0];
}

bool dtt_fit_paths(const dtt_moments *moments, dtt_nodes nodes, bool joint, dtt_path_fit *fit,
                   dtt_error *error) {
    if (!dtt_check_variation(moments, error))
        return false;
    problem *self = dtt_allocate(1, sizeof *self, error);
    const bool done = self && pose_side(moments, ROW, nodes, &self->sides[ROW], error) &&
                      pose_side(moments, COLUMN, nodes, &self->sides[COLUMN], error) &&
                      (joint ? minimize : minimize_apart)(self, error);
    if (done) {
        const side *row = &self->sides[ROW], *column = &self->sides[COLUMN];
        if (joint && nodes == DTT_ALL_NODES)
            balance_loops(self);
        drop_faint_weights(row, self->weights);
        drop_faint_weights(column, self->weights + row->terms);
        *fit =
            (dtt_path_fit){path_of(row, self->weights), path_of(column, self->weights + row->terms),
                           evaluate(self, self->weights, 0)};
    }
    free(self);
    return done;
}
