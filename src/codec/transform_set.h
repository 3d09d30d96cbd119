// The transforms that a block chooses among.
#ifndef DTT_CODEC_TRANSFORM_SET_H
#define DTT_CODEC_TRANSFORM_SET_H

#include "kernel/transform.h"
#include "vvc/residual.h"

enum { DTT_MAX_TRANSFORMS = 64, DTT_MAX_CANDIDATES = DTT_MAX_TRANSFORMS - DTT_MTS_PAIRS };

// With five transforms or fewer, both codes are VVC's mts_idx.
typedef enum dtt_index_code {
    DTT_UNARY, // mts_idx's truncated unary code, extended
    DTT_TREE,  // a flag for the candidates past the five, and then mts_idx or a binary tree
} dtt_index_code;

// "unary" and "tree", and then NULL.
extern const char *const dtt_index_code_names[3];

// The first transform serves wherever no index is sent.
typedef struct dtt_transform_set {
    int count;
    dtt_index_code code;
    bool replaces; // the candidates take the place of MTS and LFNST, so 1 to 4 are not used
    dtt_transform transforms[DTT_MAX_TRANSFORMS];
} dtt_transform_set;

// `transform_set` may be NULL.
static inline bool dtt_transform_set_replaces(const dtt_transform_set *transform_set) {
    return transform_set && transform_set->replaces;
}

// VVC's five pairs: one of them, or all. Their kernels are static.
dtt_transform dtt_mts_pair(int width, int height, int mts_idx);
dtt_transform_set dtt_mts_set(int width, int height);

void dtt_transform_set_hash(const dtt_transform_set *transform_set, dtt_md5 *md5);

#endif
