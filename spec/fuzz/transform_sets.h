// Transform sets with a candidate of every form, for the fuzzers of the decoders.
#ifndef DTT_FUZZ_TRANSFORM_SETS_H
#define DTT_FUZZ_TRANSFORM_SETS_H

#include "codec/codec_model.h"
#include "kernel/design.h"
#include "kernel/nonseparable_design.h"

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

// Bytes that zero the rest, words, and rotations.
static inline const dtt_nonseparable *fuzz_transitions(int across, int down) {
    static const dtt_table_shape shapes[FUZZ_KERNELS] = {
        {.form = DTT_DENSE, .inputs = 16, .outputs = 5},
        {.form = DTT_DENSE, .inputs = 11, .outputs = 11, .wide = true},
        {.form = DTT_LIFTING, .inputs = 16, .outputs = 16, .rotations = 24, .layers = 3}};
    static dtt_nonseparable transitions[DTT_SIDES][DTT_SIDES][FUZZ_KERNELS];
    dtt_nonseparable *own = transitions[across][down];
    for (int i = 0; i < FUZZ_KERNELS && !own[i].table; i++) {
        const dtt_graph graph = {.size = shapes[i].inputs, .alpha = 0.5, .beta = 1};
        double rows[16 * 16];
        dtt_error error;
        dtt_nonseparable_table *table = dtt_allocate(1, dtt_table_size(shapes[i]), &error);
        if (!table || !dtt_graph_basis(&graph, NULL, rows, &error) ||
            !dtt_design_nonseparable(&(dtt_table_goal){.shape = shapes[i], .rows = rows}, table,
                                     &error) ||
            !dtt_nonseparable_start(&own[i], table, 4 << across, 4 << down, NULL, &error))
            abort();
    }
    return own;
}

static inline dtt_transform_set fuzz_transform_set(int across, int down, dtt_index_code code) {
    dtt_transform_set transform_set = dtt_mts_set(4 << across, 4 << down);
    transform_set.code = code;
    for (int i = 0; i < FUZZ_KERNELS * FUZZ_KERNELS; i++)
        transform_set.transforms[transform_set.count++] = (dtt_transform){
            fuzz_kernels(across) + i / FUZZ_KERNELS, fuzz_kernels(down) + i % FUZZ_KERNELS, NULL};
    return transform_set;
}

// Its modes differ in their code and in whether they replace, which no real model's do.
static inline void fuzz_codec_model(dtt_codec_model *codec_model) {
    static dtt_transform_set transform_sets[DTT_SIDES * DTT_SIDES][4];
    for (int shape = 0; shape < DTT_SIDES * DTT_SIDES; shape++) {
        const int across = shape / DTT_SIDES, down = shape % DTT_SIDES;
        for (int kind = 0; kind < 4; kind++) {
            dtt_transform_set *transform_set = &transform_sets[shape][kind];
            *transform_set = fuzz_transform_set(across, down, kind % 2);
            transform_set->replaces = kind / 2;
            for (int i = 0; i < FUZZ_KERNELS; i++)
                transform_set->transforms[DTT_MTS_PAIRS + 2 * i].nonseparable =
                    fuzz_transitions(across, down) + i;
        }
        for (int mode = 0; mode < DTT_MODES; mode++)
            codec_model->transform_sets[across][down][mode] = &transform_sets[shape][mode % 4];
    }
    codec_model->suits_version_1 = true;
}

#endif
