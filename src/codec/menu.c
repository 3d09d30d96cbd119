#include "codec/menu.h"

#include <pthread.h>

const char *const dtt_index_code_names[3] = {"unary", "tree", NULL};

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
                            &standard_kernels[dtt_mts_pairs[i][1]][dtt_log2(height) - 2], NULL};
    return menu;
}

void dtt_menu_hash(const dtt_menu *menu, dtt_md5 *md5) {
    dtt_md5_add_integer(md5, menu->count);
    for (int i = 0; i < menu->count; i++) {
        dtt_kernel_hash(menu->transforms[i].row, md5);
        dtt_kernel_hash(menu->transforms[i].column, md5);
        if (menu->transforms[i].nonseparable)
            dtt_nonseparable_hash(menu->transforms[i].nonseparable, md5);
    }
}
