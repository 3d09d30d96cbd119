// It works on the weights themselves: in their square roots, 0 is a false stationary point.
#include "learn/newton.h"

#include <math.h>

#include "base/elementary.h"
#include "base/linear_algebra.h"

enum { N = DTT_WEIGHTS, MAX_STEPS = 500, MAX_HALVINGS = 60 };

// A step that promises less than this ends the search.
static const double CONVERGED = 1e-13;

typedef struct step {
    double change[N];
    double slope, curvature; // of the cost along the change
} step;

// The Newton step that takes the weights in the bit set `pinned` to zero, and leaves the others
// free. Fails if it takes any below zero.
static bool pinned_step(const dtt_likelihood *point, unsigned pinned, step *out) {
    double system[N * N];
    for (int p = 0; p < N; p++) {
        out->change[p] = pinned >> p & 1 ? -point->weights[p] : -point->gradient[p];
        for (int q = 0; q < N; q++) {
            system[p * N + q] = (pinned >> p | pinned >> q) & 1 ? p == q : point->hessian[p][q];
            if (~pinned >> p & pinned >> q & 1)
                out->change[p] += point->hessian[p][q] * point->weights[q];
        }
    }
    if (!dtt_solve_definite(N, system, out->change))
        return false;
    out->slope = out->curvature = 0;
    for (int p = 0; p < N; p++) {
        if (!(point->weights[p] + out->change[p] >= 0))
            return false;
        out->slope += point->gradient[p] * out->change[p];
        for (int q = 0; q < N; q++)
            out->curvature += out->change[p] * point->hessian[p][q] * out->change[q];
    }
    return true;
}

// The exact minimum of the quadratic model within the bounds: there are only 16 cases.
static step best_step(const dtt_likelihood *point) {
    step best = {0}, tried;
    for (unsigned pinned = 0; pinned < 1 << N; pinned++) {
        if (!pinned_step(point, pinned, &tried))
            continue;
        if (pinned == 0)
            return tried;
        if (tried.slope + tried.curvature / 2 < best.slope + best.curvature / 2)
            best = tried;
    }
    return best;
}

// The cost is self-concordant, so the Newton decrement d bounds what is left to gain by
// -d - log(1 - d). The bounds' multipliers add slope + curvature, which is 0 away from them.
static double least_possible(const dtt_likelihood *point, const step *next) {
    const double decrement = sqrt(next->curvature);
    if (!(decrement < 1))
        return -INFINITY;
    return point->cost + next->slope + next->curvature + decrement + dtt_log1p(-decrement);
}

// Halves the step until it pays, and fails if rounding hides any gain. A step never goes most of
// the way to a singular graph, where the Hessian would be of no use.
static bool advance(const dtt_side *row, const dtt_side *column, const step *next,
                    dtt_likelihood *point) {
    // This near the optimum, a whole step is sure to gain, even if too little to see.
    const bool near = next->slope > -1e-6;
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
        const double share = ldexp(1, -halvings);
        dtt_likelihood tried;
        for (int p = 0; p < N; p++)
            tried.weights[p] = point->weights[p] + share * next->change[p];
        if (dtt_evaluate_likelihood(row, column, &tried) &&
            tried.least_eigenvalue > point->least_eigenvalue / 16 &&
            (near || tried.cost < point->cost + share * next->slope / 16)) {
            *point = tried;
            return true;
        }
    }
    return false;
}

bool dtt_minimize_likelihood(const dtt_side *row, const dtt_side *column, double to_beat,
                             dtt_likelihood *point, dtt_error *error) {
    if (!dtt_evaluate_likelihood(row, column, point))
        return dtt_fail(error, "the fit began at a singular graph");
    for (int steps = 0; steps < MAX_STEPS; steps++) {
        const step next = best_step(point);
        if (least_possible(point, &next) > to_beat || !advance(row, column, &next, point) ||
            next.slope > -CONVERGED)
            return true;
    }
    return dtt_fail(error, "the fit did not converge in %d steps", MAX_STEPS);
}
