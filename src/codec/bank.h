// A model as the picture codec sees it: a menu for each square size and intra mode.
#ifndef DTT_CODEC_BANK_H
#define DTT_CODEC_BANK_H

#include "codec/menu.h"
#include "vvc/model_header.h"
#include "vvc/modes.h"

typedef struct dtt_bank {
    dtt_menu menus[DTT_SIDES][DTT_MODES];
    uint8_t fingerprint[DTT_FINGERPRINT_SIZE];
} dtt_bank;

// Starts every menu with VVC's five transforms. Add the candidates, and then seal the bank.
void dtt_bank_start(dtt_bank *bank, dtt_index_code code);

// Computes the fingerprint, from all that decoding depends on and nothing else.
void dtt_bank_seal(dtt_bank *bank);

// The menu of a coding unit, or NULL if its size and prediction give it no candidates. `bank` may
// be NULL.
static inline const dtt_menu *dtt_menu_for(const dtt_bank *bank, int width, int height,
                                           dtt_luma_mode luma) {
    if (!bank || width != height || width > DTT_MAX_SIDE || luma.isp)
        return NULL;
    const dtt_menu *menu = &bank->menus[dtt_log2(width) - 2][dtt_regular_mode(luma)];
    return menu->count > DTT_MTS_PAIRS ? menu : NULL;
}

#endif
