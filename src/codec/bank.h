// A model as the picture codec sees it: a menu for each square size and intra mode.
#ifndef DTT_CODEC_BANK_H
#define DTT_CODEC_BANK_H

#include "codec/coder.h"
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

// What the encoder and the decoder both fix for a picture.
typedef struct dtt_tools {
    const dtt_bank *bank; // NULL for plain VVC
    dtt_menu standard[DTT_SIDES];
    dtt_coder coders[DTT_SIDES];
} dtt_tools;

void dtt_tools_start(dtt_tools *tools, const dtt_dsp *dsp, const dtt_bank *bank, int depth, int qp);

static inline int dtt_side_index(int size) {
    return dtt_log2(size) - 2;
}

static inline const dtt_menu *dtt_menu_for(const dtt_tools *tools, int size, int mode) {
    const int side = dtt_side_index(size);
    return tools->bank ? &tools->bank->menus[side][mode] : &tools->standard[side];
}

#endif
