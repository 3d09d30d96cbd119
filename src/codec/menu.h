// The transforms that a block chooses among.
#ifndef DTT_CODEC_MENU_H
#define DTT_CODEC_MENU_H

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
typedef struct dtt_menu {
    int count;
    dtt_index_code code;
    bool replaces; // the candidates take the place of MTS and LFNST, so 1 to 4 are not used
    dtt_transform transforms[DTT_MAX_TRANSFORMS];
} dtt_menu;

// `menu` may be NULL.
static inline bool dtt_menu_replaces(const dtt_menu *menu) {
    return menu && menu->replaces;
}

// VVC's five pairs. Their kernels are static.
dtt_menu dtt_mts_menu(int width, int height);

void dtt_menu_hash(const dtt_menu *menu, dtt_md5 *md5);

#endif
