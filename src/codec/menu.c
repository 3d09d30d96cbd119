#include "codec/menu.h"

#include <pthread.h>

const char *const dtt_index_code_names[3] = {"unary", "tree", NULL};

// An initValue of 35 starts near a half at every QP.
enum { EVEN_ODDS = 35, UNARY_SHIFT = 9, FLAG_SHIFT = 5, TREE_SHIFT = 13 };

static dtt_kernel standard_kernels[DTT_BASES][DTT_SIDES];
static pthread_once_t kernels_started = PTHREAD_ONCE_INIT;

static void start_kernels(void) {
    for (int base = 0; base < DTT_BASES; base++)
        for (int side = 0; side < DTT_SIDES; side++)
            dtt_kernel_start(&standard_kernels[base][side], DTT_STANDARD, base, 4 << side);
}

dtt_menu dtt_mts_menu(int width, int height) {
    pthread_once(&kernels_started, start_kernels);
    dtt_menu menu = {.count = DTT_MTS_PAIRS};
    for (int i = 0; i < DTT_MTS_PAIRS; i++)
        menu.transforms[i] =
            (dtt_transform){&standard_kernels[dtt_mts_pairs[i][0]][dtt_log2(width) - 2],
                            &standard_kernels[dtt_mts_pairs[i][1]][dtt_log2(height) - 2]};
    return menu;
}

void dtt_menu_hash(const dtt_menu *menu, dtt_md5 *md5) {
    dtt_md5_add_integer(md5, menu->count);
    for (int i = 0; i < menu->count; i++) {
        dtt_kernel_hash(menu->transforms[i].row, md5);
        dtt_kernel_hash(menu->transforms[i].column, md5);
    }
}

void dtt_entropy_start(dtt_entropy *entropy, int qp) {
    dtt_contexts_start(&entropy->vvc, qp);
    for (int i = 0; i < DTT_MAX_TRANSFORMS; i++)
        entropy->unary[i] = dtt_context_start(EVEN_ODDS, UNARY_SHIFT, qp);
    for (int side = 0; side < DTT_SIDES; side++) {
        entropy->is_candidate[side] = dtt_context_start(EVEN_ODDS, FLAG_SHIFT, qp);
        for (int i = 0; i < DTT_MAX_TRANSFORMS; i++)
            entropy->tree[side][i] = dtt_context_start(EVEN_ODDS, TREE_SHIFT, qp);
    }
}

static dtt_context *unary_context(dtt_entropy *entropy, int bin) {
    return bin < DTT_MTS_PAIRS - 1 ? &entropy->vvc.mts_idx[bin] : &entropy->unary[bin];
}

static int size_class(const dtt_levels *levels) {
    return dtt_log2(levels->scan->block_width * levels->scan->block_height) / 2 - 2;
}

static dtt_context *flag_context(dtt_entropy *entropy, const dtt_levels *levels) {
    return &entropy->is_candidate[size_class(levels)];
}

static bool uses_tree(const dtt_menu *menu) {
    return menu->code == DTT_TREE && menu->count > DTT_MTS_PAIRS;
}

// The tree halves a range of indices at each node. Node k has the children 2k and 2k + 1.
static int middle_of(int first, int end) {
    return first + (end - first) / 2;
}

void dtt_put_index(dtt_bins *bins, dtt_entropy *entropy, const dtt_menu *menu,
                   const dtt_levels *levels, int index) {
    if (!dtt_levels_allow_mts(levels))
        return;
    if (uses_tree(menu))
        dtt_code_bin(bins, flag_context(entropy, levels), index >= DTT_MTS_PAIRS);
    if (uses_tree(menu) && index >= DTT_MTS_PAIRS) {
        for (int first = DTT_MTS_PAIRS, end = menu->count, node = 1; end - first > 1;) {
            const int middle = middle_of(first, end), upper = index >= middle;
            dtt_code_bin(bins, &entropy->tree[size_class(levels)][node], upper);
            *(upper ? &first : &end) = middle;
            node = 2 * node + upper;
        }
        return;
    }
    const int largest = (uses_tree(menu) ? DTT_MTS_PAIRS : menu->count) - 1;
    for (int bin = 0; bin <= index && bin < largest; bin++)
        dtt_code_bin(bins, unary_context(entropy, bin), bin < index);
}

int dtt_read_index(dtt_cabac_reader *reader, dtt_entropy *entropy, const dtt_menu *menu,
                   const dtt_levels *levels) {
    if (!dtt_levels_allow_mts(levels))
        return 0;
    if (uses_tree(menu) && dtt_cabac_read(reader, flag_context(entropy, levels))) {
        int first = DTT_MTS_PAIRS;
        for (int end = menu->count, node = 1; end - first > 1;) {
            const int upper = dtt_cabac_read(reader, &entropy->tree[size_class(levels)][node]);
            *(upper ? &first : &end) = middle_of(first, end);
            node = 2 * node + upper;
        }
        return first;
    }
    const int largest = (uses_tree(menu) ? DTT_MTS_PAIRS : menu->count) - 1;
    int index = 0;
    while (index < largest && dtt_cabac_read(reader, unary_context(entropy, index)))
        index++;
    return index;
}
