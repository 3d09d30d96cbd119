// A model as the picture codec sees it: a menu for each shape and signalled intra mode.
#ifndef DTT_CODEC_BANK_H
#define DTT_CODEC_BANK_H

#include "codec/menu.h"
#include "vvc/model_header.h"
#include "vvc/modes.h"

// It owns no menu, and modes may share one. Fill all above the fingerprints, and then seal it.
typedef struct dtt_bank {
    dtt_index_code code; // every menu has the same,
    bool replaces;       // and the same of this
    // By log2(width) - 2, log2(height) - 2 and mode. Each has VVC's five and then one candidate or
    // more, or is NULL.
    const dtt_menu *menus[DTT_SIDES][DTT_SIDES][DTT_MODES];

    uint8_t fingerprint[DTT_FINGERPRINT_SIZE];
    // Streams of version 1 have squares alone, and separable candidates beside MTS. Their
    // fingerprint ignores rectangles.
    bool suits_version_1;
    uint8_t version_1_fingerprint[DTT_FINGERPRINT_SIZE];
} dtt_bank;

// Computes the fingerprints, from all that decoding depends on and nothing else.
void dtt_bank_seal(dtt_bank *bank);

// What a stream of this version names the bank by, or NULL if it cannot use the bank.
static inline const uint8_t *dtt_bank_fingerprint(const dtt_bank *bank, int version) {
    if (version > 1)
        return bank->fingerprint;
    return bank->suits_version_1 ? bank->version_1_fingerprint : NULL;
}

// The menu of a coding unit, or NULL if its size and prediction give it no candidates. MIP counts
// as planar, and the shape implies any wide angle. `bank` may be NULL.
static inline const dtt_menu *dtt_menu_for(const dtt_bank *bank, int width, int height,
                                           dtt_luma_mode luma) {
    if (!bank || width > DTT_MAX_SIDE || height > DTT_MAX_SIDE || luma.isp)
        return NULL;
    return bank->menus[dtt_log2(width) - 2][dtt_log2(height) - 2][dtt_regular_mode(luma)];
}

#endif
