// Menus with a candidate of every form, for the fuzzers of the decoders.
#ifndef DTT_FUZZ_MENUS_H
#define DTT_FUZZ_MENUS_H

#include "codec/menu.h"
#include "kernel/design.h"

enum { FUZZ_KERNELS = 3 };

static inline const dtt_kernel *fuzz_kernels(int side) {
    static dtt_kernel kernels[DTT_SIDES][FUZZ_KERNELS];
    dtt_kernel *own = kernels[side];
    const dtt_graph graph = {.size = 4 << side, .alpha = 0.5, .beta = 1};
    dtt_error error;
    if (own->size)
        return own;
    if (!dtt_dense_from_graph(&graph, &own[0], &error) ||
        !dtt_lifting_from_graph(&graph, DTT_DST7, dtt_loose_limits(graph.size, graph.size), &own[1],
                                &error))
        abort();
    dtt_kernel_start(&own[2], DTT_SPARSE, DTT_DCT8, graph.size);
    dtt_sparse *sparse = &own[2].sparse;
    sparse->diagonal_bits = 8;
    sparse->diagonal_shift = 7;
    sparse->offdiagonal_bits = 3;
    sparse->offdiagonal_shift = 2;
    for (int i = 0; i < graph.size; i++) {
        sparse->diagonal[i] = UINT8_MAX;
        sparse->offdiagonal[i][(i + 1) % graph.size] = -4;
    }
    dtt_sparse_prepare(sparse);
    return own;
}

static inline dtt_menu fuzz_menu(int across, int down, dtt_index_code code) {
    dtt_menu menu = dtt_mts_menu(4 << across, 4 << down);
    menu.code = code;
    for (int i = 0; i < FUZZ_KERNELS * FUZZ_KERNELS; i++)
        menu.transforms[menu.count++] = (dtt_transform){fuzz_kernels(across) + i / FUZZ_KERNELS,
                                                        fuzz_kernels(down) + i % FUZZ_KERNELS};
    return menu;
}

#endif
