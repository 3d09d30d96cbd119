#include "codec/bank.h"

#include <string.h>

enum { MENUS = DTT_SIDES * DTT_SIDES * DTT_MODES, REMEMBERED = 509 };

static const dtt_menu *menu_at(const dtt_bank *bank, int at) {
    return bank->menus[at / DTT_MODES / DTT_SIDES][at / DTT_MODES % DTT_SIDES][at % DTT_MODES];
}

static void finish(dtt_md5 *md5, uint8_t *fingerprint) {
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5_finish(md5, digest);
    memcpy(fingerprint, digest, DTT_FINGERPRINT_SIZE);
}

static void hash_version_1(dtt_bank *bank) {
    dtt_md5 md5 = dtt_md5_start();
    dtt_md5_add_integer(&md5, (int)bank->code);
    for (int side = 0; side < DTT_SIDES; side++) {
        const dtt_menu standard = dtt_mts_menu(4 << side, 4 << side);
        for (int mode = 0; mode < DTT_MODES; mode++) {
            const dtt_menu *menu = bank->menus[side][side][mode];
            dtt_menu_hash(menu ? menu : &standard, &md5);
        }
    }
    finish(&md5, bank->version_1_fingerprint);
}

// A kernel serves many candidates, and is slow to hash.
typedef struct known_kernel {
    const dtt_kernel *kernel;
    uint8_t digest[DTT_MD5_SIZE];
} known_kernel;

static void add_kernel(known_kernel *known, const dtt_kernel *kernel, dtt_md5 *md5) {
    known += (uintptr_t)kernel / alignof(dtt_kernel) % REMEMBERED;
    if (known->kernel != kernel) {
        dtt_md5 own = dtt_md5_start();
        dtt_kernel_hash(kernel, &own);
        dtt_md5_finish(&own, known->digest);
        known->kernel = kernel;
    }
    dtt_md5_add(md5, known->digest, sizeof known->digest);
}

static void hash_version_2(dtt_bank *bank) {
    known_kernel known[REMEMBERED] = {0};
    dtt_md5 md5 = dtt_md5_start();
    dtt_md5_add_integer(&md5, 2 << 16 | bank->replaces << 8 | (int)bank->code);
    for (int at = 0; at < MENUS; at++) {
        const dtt_menu *menu = menu_at(bank, at);
        dtt_md5_add_integer(&md5, menu ? menu->count : 0);
        for (int i = DTT_MTS_PAIRS; menu && i < menu->count; i++) {
            const dtt_transform *each = &menu->transforms[i];
            add_kernel(known, each->row, &md5);
            add_kernel(known, each->column, &md5);
            dtt_md5_add_integer(&md5, each->nonseparable != NULL);
            if (each->nonseparable)
                dtt_nonseparable_hash(each->nonseparable, &md5);
        }
    }
    finish(&md5, bank->fingerprint);
}

void dtt_bank_seal(dtt_bank *bank) {
    bool has_rectangles = false;
    bank->suits_version_1 = !bank->replaces;
    for (int at = 0; at < MENUS; at++) {
        const dtt_menu *menu = menu_at(bank, at);
        for (int i = DTT_MTS_PAIRS; menu && i < menu->count; i++) {
            has_rectangles |= menu->transforms[i].row->size != menu->transforms[i].column->size;
            bank->suits_version_1 &= !menu->transforms[i].nonseparable;
        }
    }
    if (bank->suits_version_1)
        hash_version_1(bank);
    if (bank->suits_version_1 && !has_rectangles)
        memcpy(bank->fingerprint, bank->version_1_fingerprint, DTT_FINGERPRINT_SIZE);
    else
        hash_version_2(bank);
}
