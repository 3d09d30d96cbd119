#include "learn/likelihood.h"

#include <math.h>

#include "base/eigen.h"
#include "base/elementary.h"
#include "graph/update.h"

// Below this ratio, one of a side's two weights is lost in the other's rounding.
static const double NEGLIGIBLE = 1e-15;

// A side's eigenvalues, and their derivatives by alpha and by beta.
typedef struct spectrum {
    double values[DTT_MAX_SIDE], slopes[2][DTT_MAX_SIDE];
} spectrum;

dtt_side dtt_side_of(int size, int node, const double *moment, double unit) {
    dtt_side side = {.size = size, .node = node, .loop_energy = moment[node * size + node] / unit};
    for (int i = 0; i + 1 < size; i++) {
        const double *corner = &moment[i * size + i];
        side.edge_energy += (corner[0] + corner[size + 1] - 2 * corner[1]) / unit;
    }
    const dtt_graph path = {.size = size};
    for (int k = 0; k < size; k++) {
        side.poles[k] = dtt_base_eigenvalue(&path, k);
        side.z[k] = dtt_base_entry(&path, k, node);
    }
    return side;
}

// In the path's eigenbasis the self-loop is a rank-one update, whose eigenvectors are z / gaps.
// No entry of z is zero, since block sides are powers of two.
static bool find_spectrum(const dtt_side *side, const double *weights, spectrum *out) {
    const double alpha = weights[0], beta = fmax(weights[1], NEGLIGIBLE * alpha);
    for (int k = 0; k < side->size; k++) {
        if (alpha <= NEGLIGIBLE * beta) {
            out->slopes[0][k] = side->z[k] * side->z[k];
            out->slopes[1][k] = side->poles[k];
            out->values[k] = alpha * out->slopes[0][k] + beta * out->slopes[1][k];
            continue;
        }
        const double weight = alpha / beta;
        double root = 0, gaps[DTT_MAX_SIDE], length = 0, smoothness = 0;
        if (!dtt_secular_root(side->size, k, side->poles, side->z, weight, &root, gaps))
            return false;
        for (int j = 0; j < side->size; j++) {
            const double entry = weight * side->z[j] / gaps[j];
            length += entry * entry;
            smoothness += entry * entry * side->poles[j];
        }
        out->slopes[0][k] = 1 / length;
        out->slopes[1][k] = smoothness / length;
        out->values[k] = beta * root;
    }
    return true;
}

// Adds the Hessian of -log det(beta L + alpha e e^T + shift I) in one side's own weights. By the
// determinant lemma, that determinant is r times the product of d_k = beta pole_k + shift, where
// r = shift (1 + alpha g) + alpha z_0^2 and g is the sum of z_k^2 / d_k, all over k > 0.
static void add_own_curvature(const dtt_side *side, int first, double shift,
                              dtt_likelihood *point) {
    const double alpha = point->weights[first];
    const double beta = fmax(point->weights[first + 1], NEGLIGIBLE * alpha);
    double g = 0, g_beta = 0, g_beta_beta = 0, product_curvature = 0;
    for (int k = 1; k < side->size; k++) {
        const double inverse = 1 / (beta * side->poles[k] + shift);
        const double term = side->z[k] * side->z[k] * inverse, rate = side->poles[k] * inverse;
        g += term;
        g_beta -= term * rate;
        g_beta_beta += 2 * term * rate * rate;
        product_curvature += rate * rate;
    }
    const double r_alpha = shift * g + side->z[0] * side->z[0], r = shift + alpha * r_alpha;
    const double by_alpha = r_alpha / r, by_beta = shift * alpha * g_beta / r;
    point->hessian[first][first] += by_alpha * by_alpha;
    point->hessian[first][first + 1] -= shift * g_beta / r * shift / r;
    point->hessian[first + 1][first + 1] +=
        product_curvature + by_beta * by_beta - shift * alpha * g_beta_beta / r;
}

// Adds the terms of one eigenvalue of the row graph with every one of the column graph.
static void add_pairs(const spectrum *row, int i, const spectrum *column, int height,
                      dtt_likelihood *point) {
    double inverse_sum = 0, first[2] = {0}, second[2] = {0};
    for (int j = 0; j < height; j++) {
        const double eigenvalue = row->values[i] + column->values[j], inverse = 1 / eigenvalue;
        point->cost -= dtt_log(eigenvalue);
        inverse_sum += inverse;
        for (int q = 0; q < 2; q++) {
            first[q] += column->slopes[q][j] * inverse;
            second[q] += column->slopes[q][j] * inverse * inverse;
        }
    }
    for (int p = 0; p < 2; p++) {
        point->gradient[DTT_ROW_ALPHA + p] -= row->slopes[p][i] * inverse_sum;
        point->gradient[DTT_COLUMN_ALPHA + p] -= first[p];
        for (int q = 0; q < 2; q++)
            point->hessian[p][DTT_COLUMN_ALPHA + q] += row->slopes[p][i] * second[q];
    }
}

bool dtt_evaluate_likelihood(const dtt_side *row, const dtt_side *column, dtt_likelihood *point) {
    spectrum along = {0}, down = {0};
    if (!find_spectrum(row, &point->weights[DTT_ROW_ALPHA], &along) ||
        !find_spectrum(column, &point->weights[DTT_COLUMN_ALPHA], &down))
        return false;
    point->least_eigenvalue = along.values[0] + down.values[0];
    if (!(point->least_eigenvalue > 0))
        return false;

    const double energies[DTT_WEIGHTS] = {row->loop_energy, row->edge_energy, column->loop_energy,
                                          column->edge_energy};
    point->cost = 0;
    for (int p = 0; p < DTT_WEIGHTS; p++) {
        point->cost += energies[p] * point->weights[p];
        point->gradient[p] = energies[p];
        for (int q = 0; q < DTT_WEIGHTS; q++)
            point->hessian[p][q] = 0;
    }
    for (int i = 0; i < row->size; i++) {
        add_pairs(&along, i, &down, column->size, point);
        add_own_curvature(column, DTT_COLUMN_ALPHA, along.values[i], point);
    }
    for (int j = 0; j < column->size; j++)
        add_own_curvature(row, DTT_ROW_ALPHA, down.values[j], point);
    for (int p = 0; p < DTT_WEIGHTS; p++)
        for (int q = 0; q < p; q++)
            point->hessian[p][q] = point->hessian[q][p];
    return isfinite(point->cost);
}
