#include "codec/transform_set.h"

#include <pthread.h>

const char *const dtt_index_code_names[3] = {"unary", "tree", NULL};

static dtt_kernel standard_kernels[DTT_BASES][DTT_SIDES];
static pthread_once_t kernels_started = PTHREAD_ONCE_INIT;

static void start_kernels(void) {
    for (int base = 0; base < DTT_BASES; base++)
        for (int side = 0; side < DTT_SIDES; side++)
            dtt_kernel_start(&standard_kernels[base][side], DTT_STANDARD, base, 4 << side);
}

dtt_transform dtt_mts_pair(int width, int height, int mts_idx) {
    pthread_once(&kernels_started, start_kernels);
    return (dtt_transform){&standard_kernels[dtt_mts_pairs[mts_idx][0]][dtt_log2(width) - 2],
                           &standard_kernels[dtt_mts_pairs[mts_idx][1]][dtt_log2(height) - 2],
                           NULL};
}

dtt_transform_set dtt_mts_set(int width, int height) {
    dtt_transform_set transform_set = {.count = DTT_MTS_PAIRS};
    for (int i = 0; i < DTT_MTS_PAIRS; i++)
        transform_set.transforms[i] = dtt_mts_pair(width, height, i);
    return transform_set;
}

void dtt_transform_set_hash(const dtt_transform_set *transform_set, dtt_md5 *md5) {
    dtt_md5_add_integer(md5, transform_set->count);
    for (int i = 0; i < transform_set->count; i++) {
        dtt_kernel_hash(transform_set->transforms[i].row, md5);
        dtt_kernel_hash(transform_set->transforms[i].column, md5);
        if (transform_set->transforms[i].nonseparable)
            dtt_nonseparable_hash(transform_set->transforms[i].nonseparable, md5);
    }
}
