// From a graph to an integer kernel on one of VVC's bases.
#ifndef DTT_KERNEL_DESIGN_H
#define DTT_KERNEL_DESIGN_H

#include "graph/graph.h"
#include "kernel/lifting.h"

// The graph whose basis is the exact DTT.
static inline dtt_graph dtt_base_graph(dtt_base base, int size) {
    return (dtt_graph){size, base == DTT_DCT8 ? size - 1 : 0, base == DTT_DCT2 ? 0 : 1, 1, false};
}

static inline bool dtt_transition_from(dtt_base base, int size, const double *basis,
                                       double *transition, dtt_error *error) {
    const dtt_graph from = dtt_base_graph(base, size);
    return dtt_graph_transition(basis, &from, transition, error);
}

// The paper's choice: DCT-2 below weight 0.5, and then DST-7, or DCT-8 in the far half.
dtt_base dtt_nearest_base(const dtt_graph *graph);

// For any size x size basis: the base whose transition has the most energy on its diagonal.
bool dtt_base_nearest_to(int size, const double *basis, dtt_base *base, dtt_error *error);

// The graph's basis as a dense kernel.
bool dtt_dense_from_graph(const dtt_graph *graph, dtt_kernel *kernel, dtt_error *error);

// Rotations within the limits that approach the graph's basis, low frequencies first. With
// DTT_BASES for a base, it tries all three and keeps the closest.
bool dtt_lifting_from_graph(const dtt_graph *graph, dtt_base base, dtt_rotation_limits limits,
                            dtt_kernel *kernel, dtt_error *error);

// The same for any graph, from its basis and its rising eigenvalues.
bool dtt_lifting_from_spectrum(int size, const double *basis, const double *eigenvalues,
                               dtt_base base, int rotations, dtt_kernel *kernel, dtt_error *error);

// The same for any size x size orthonormal basis. With a rotation for each pair of coefficients it
// is exact, rounding and the bound on overflow aside; with fewer, earlier rows come closer. It also
// gives the exact transition from the base that it took.
bool dtt_lifting_from_basis(int size, const double *basis, dtt_base base, int rotations,
                            dtt_kernel *kernel, double *transition, dtt_error *error);

#endif
