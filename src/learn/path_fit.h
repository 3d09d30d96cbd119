// The most likely pair of path graphs for some blocks, with a weight for every edge and self-loop.
#ifndef DTT_LEARN_PATH_FIT_H
#define DTT_LEARN_PATH_FIT_H

#include "learn/fit.h"

typedef struct dtt_path {
    int size;
    double edges[DTT_MAX_SIDE - 1], loops[DTT_MAX_SIDE];
} dtt_path;

typedef struct dtt_path_fit {
    dtt_path row, column;
    double cost; // as in dtt_fit
} dtt_path_fit;

// Finds the least cost over weights that are not negative. `nodes` says which have a self-loop.
// Unless `joint`, it fits each direction on its own, and scales both by the best common factor.
bool dtt_fit_paths(const dtt_moments *moments, dtt_nodes nodes, bool joint, dtt_path_fit *fit,
                   dtt_error *error);

#endif
