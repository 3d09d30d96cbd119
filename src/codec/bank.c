#include "codec/bank.h"

#include <string.h>

void dtt_bank_start(dtt_bank *bank, dtt_index_code code) {
    for (int side = 0; side < DTT_SIDES; side++)
        for (int mode = 0; mode < DTT_MODES; mode++) {
            bank->menus[side][mode] = dtt_mts_menu(4 << side, 4 << side);
            bank->menus[side][mode].code = code;
        }
}

void dtt_bank_seal(dtt_bank *bank) {
    dtt_md5 md5 = dtt_md5_start();
    dtt_md5_add_integer(&md5, (int)bank->menus[0][0].code);
    for (int side = 0; side < DTT_SIDES; side++)
        for (int mode = 0; mode < DTT_MODES; mode++)
            dtt_menu_hash(&bank->menus[side][mode], &md5);
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5_finish(&md5, digest);
    memcpy(bank->fingerprint, digest, DTT_FINGERPRINT_SIZE);
}
