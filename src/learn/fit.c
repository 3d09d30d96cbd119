#include "learn/fit.h"

#include <math.h>

#include "base/elementary.h"
#include "learn/newton.h"

const char *const dtt_nodes_names[3] = {"all", "first", NULL};

// A pair of nodes must gain more than rounding to replace one that is nearer the ends.
static const double TIE = 1e-9;

// The nodes worth trying in one direction, from the ends inwards.
typedef struct contenders {
    int count;
    dtt_side sides[DTT_MAX_SIDE / 2];
} contenders;

// All in units of the mean variance, so that weights are near 1.
typedef struct problem {
    double unit;
    contenders row, column;
} problem;

static int calmer_of_mirrors(int size, const double *moment, int near) {
    const int far = size - 1 - near;
    return moment[far * size + far] < moment[near * size + near] ? far : near;
}

// At any weights, a self-loop nearer an end gives a determinant at least as large, and mirrored
// nodes give the same. The trace term grows with the node's variance. So a node can only win if
// its variance is below that of every node as near an end.
static void find_contenders(int size, const double *moment, double unit, dtt_nodes nodes,
                            contenders *out) {
    const bool anywhere = nodes == DTT_ALL_NODES;
    out->count = 1;
    out->sides[0] =
        dtt_side_of(size, anywhere ? calmer_of_mirrors(size, moment, 0) : 0, moment, unit);
    for (int near = 1; anywhere && near < size / 2; near++) {
        const int node = calmer_of_mirrors(size, moment, near),
                  last = out->sides[out->count - 1].node;
        if (moment[node * size + node] < moment[last * size + last])
            out->sides[out->count++] = dtt_side_of(size, node, moment, unit);
    }
}

static const dtt_side *least_varied(const contenders *self) {
    return &self->sides[self->count - 1];
}

// A weight that costs nothing would grow for ever.
static bool check_bounded(const dtt_side *side, const char *along, const char *across,
                          dtt_error *error) {
    if (side->edge_energy <= 0)
        return dtt_fail(error,
                        "no finite graph fits: apart from the mean block, every %s of "
                        "every block is flat",
                        along);
    if (side->loop_energy <= 0)
        return dtt_fail(error, "no finite graph fits: %s %d is the same in every block", across,
                        side->node + 1);
    return true;
}

static bool pose(const dtt_moments *moments, dtt_nodes nodes, problem *self, dtt_error *error) {
    if (!dtt_check_variation(moments, error))
        return false;
    self->unit = dtt_moments_variance(moments);
    find_contenders(moments->width, moments->row, self->unit, nodes, &self->row);
    find_contenders(moments->height, moments->column, self->unit, nodes, &self->column);
    return check_bounded(least_varied(&self->row), "row", "column", error) &&
           check_bounded(least_varied(&self->column), "column", "row", error);
}

// One direction alone has the determinant alpha beta^(size - 1), at any node, so its fit has a
// closed form. Each direction then adds the block's area to the trace; the best scale halves that.
static dtt_likelihood apart(const dtt_side *row, const dtt_side *column) {
    const double rows = column->size / 2.0, columns = row->size / 2.0;
    return (dtt_likelihood){.weights = {
                                rows / row->loop_energy,
                                rows * (row->size - 1) / row->edge_energy,
                                columns / column->loop_energy,
                                columns * (column->size - 1) / column->edge_energy,
                            }};
}

static dtt_graph graph_of(const dtt_side *side, const double *weights, double unit) {
    const double alpha = weights[0] / unit;
    const double least_beta = (alpha > 0 ? alpha : 1 / unit) / (DTT_MAX_WEIGHT / 2);
    const double beta = fmax(weights[1] / unit, least_beta);
    return (dtt_graph){side->size, alpha > 0 ? side->node : 0, alpha, beta, false};
}

static dtt_fit fit_of(const dtt_side *row, const dtt_side *column, const dtt_likelihood *point,
                      double unit) {
    return (dtt_fit){graph_of(row, &point->weights[DTT_ROW_ALPHA], unit),
                     graph_of(column, &point->weights[DTT_COLUMN_ALPHA], unit),
                     point->cost + row->size * column->size * dtt_log(unit)};
}

bool dtt_fit_jointly(const dtt_moments *moments, dtt_nodes nodes, dtt_fit *fit, dtt_error *error) {
    problem self;
    if (!pose(moments, nodes, &self, error))
        return false;
    dtt_likelihood point = apart(&self.row.sides[0], &self.column.sides[0]);
    double to_beat = INFINITY;
    for (int i = 0; i < self.row.count; i++)
        for (int j = 0; j < self.column.count; j++) {
            // To and fro, so that each pair starts from its neighbour's weights.
            const dtt_side *row = &self.row.sides[i];
            const dtt_side *column = &self.column.sides[i % 2 ? self.column.count - 1 - j : j];
            if (!dtt_minimize_likelihood(row, column, to_beat, &point, error))
                return false;
            if (point.cost < to_beat) {
                to_beat = point.cost - TIE;
                *fit = fit_of(row, column, &point, self.unit);
            }
        }
    return true;
}

bool dtt_fit_apart(const dtt_moments *moments, dtt_nodes nodes, dtt_fit *fit, dtt_error *error) {
    problem self;
    if (!pose(moments, nodes, &self, error))
        return false;
    const dtt_side *row = least_varied(&self.row), *column = least_varied(&self.column);
    dtt_likelihood point = apart(row, column);
    if (!dtt_evaluate_likelihood(row, column, &point))
        return dtt_fail(error, "the fitted graph is singular");
    *fit = fit_of(row, column, &point, self.unit);
    return true;
}
