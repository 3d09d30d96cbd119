#include "vvc/modes.h"

#include <string.h>

// The angular mode a few steps from another, around the circle.
static uint8_t turned(int mode, int steps) {
    return (uint8_t)(2 + (mode + 62 + steps) % 64);
}

void dtt_most_probable_modes(int left, int above, uint8_t mpms[DTT_MPMS]) {
    const int low = dtt_min(left, above), high = dtt_max(left, above), gap = high - low;
    if (high <= DTT_DC) {
        static const uint8_t defaults[DTT_MPMS] = {DTT_DC, DTT_VERTICAL, DTT_HORIZONTAL,
                                                   DTT_VERTICAL - 4, DTT_VERTICAL + 4};
        memcpy(mpms, defaults, DTT_MPMS);
    } else if (low <= DTT_DC || gap == 0) {
        const uint8_t around[DTT_MPMS] = {(uint8_t)high, turned(high, -1), turned(high, 1),
                                          turned(high, -2), turned(high, 2)};
        memcpy(mpms, around, DTT_MPMS);
    } else {
        mpms[0] = (uint8_t)left;
        mpms[1] = (uint8_t)above;
        mpms[2] = turned(low, gap == 2 || gap >= 62 ? 1 : -1);
        mpms[3] = gap == 1    ? turned(high, 1)
                  : gap >= 62 ? turned(high, -1)
                              : turned(low, gap == 2 ? -1 : 1);
        mpms[4] = gap == 1    ? turned(low, -2)
                  : gap >= 62 ? turned(low, 2)
                              : turned(high, gap == 2 ? 1 : -1);
    }
}

int dtt_chroma_mode_at(int index, int luma_mode) {
    static const uint8_t fixed[DTT_CHROMA_MODES - 1] = {DTT_PLANAR, DTT_VERTICAL, DTT_HORIZONTAL,
                                                        DTT_DC};
    if (index == DTT_CHROMA_MODES - 1)
        return luma_mode;
    return fixed[index] == luma_mode ? DTT_MODES - 1 : fixed[index];
}

// The mode with this intra_luma_mpm_remainder: step past the listed modes until no more lie at or
// below the result.
static int mode_of_remainder(const uint8_t mpms[DTT_MPMS], int remainder) {
    int mode = 0;
    for (int next = remainder + 1; next != mode;) {
        mode = next;
        next = remainder + 1;
        for (int i = 0; i < DTT_MPMS; i++)
            next += mpms[i] <= mode;
    }
    return mode;
}

DTT_INLINE int code_regular_mode(dtt_bins *bins, dtt_contexts *contexts,
                                 const uint8_t mpms[DTT_MPMS], dtt_luma_mode luma) {
    int index = -1, remainder = luma.mode - 1;
    for (int i = 0; i < DTT_MPMS && !bins->reader; i++) {
        index = mpms[i] == luma.mode ? i : index;
        remainder -= mpms[i] < luma.mode;
    }
    if (luma.ref_line == 0) {
        if (!dtt_code_bin(bins, contexts->intra_luma_mpm_flag,
                          luma.mode == DTT_PLANAR || index >= 0)) {
            remainder = dtt_code_truncated_binary(bins, remainder, DTT_MODES - DTT_MPMS - 2);
            return bins->reader ? mode_of_remainder(mpms, remainder) : luma.mode;
        }
        if (!dtt_code_bin(bins, &contexts->intra_luma_not_planar_flag[!luma.isp], index >= 0))
            return DTT_PLANAR;
    }
    return mpms[dtt_code_unary(bins, index, DTT_MPMS - 1)];
}

DTT_INLINE int code_bdpcm_mode(dtt_bins *bins, dtt_context *context, int mode) {
    return dtt_code_bin(bins, context, mode == DTT_VERTICAL) ? DTT_VERTICAL : DTT_HORIZONTAL;
}

DTT_INLINE dtt_luma_mode code_luma_mode(dtt_bins *bins, dtt_contexts *contexts,
                                        const dtt_luma_mode_rules *rules, dtt_luma_mode given) {
    if (rules->bdpcm && dtt_code_bin(bins, &contexts->intra_bdpcm_flag[0], given.bdpcm)) {
        const int mode = code_bdpcm_mode(bins, &contexts->intra_bdpcm_dir_flag[0], given.mode);
        return (dtt_luma_mode){.mode = (uint8_t)mode, .bdpcm = true};
    }
    if (rules->mip_modes &&
        dtt_code_bin(bins, &contexts->intra_mip_flag[rules->mip_context], given.mip)) {
        const int transposed = dtt_code_bypass(bins, given.mode & 1, 1);
        const int matrix =
            dtt_code_truncated_binary(bins, given.mode / 2, rules->mip_modes / 2 - 1);
        return (dtt_luma_mode){.mode = (uint8_t)(2 * matrix + transposed), .mip = true};
    }
    dtt_luma_mode luma = {.mode = given.mode};
    while (rules->mrl && luma.ref_line < 2 &&
           dtt_code_bin(bins, &contexts->intra_luma_ref_idx[luma.ref_line],
                        luma.ref_line < given.ref_line))
        luma.ref_line++;
    if (rules->isp && luma.ref_line == 0 &&
        dtt_code_bin(bins, contexts->intra_subpartitions_mode_flag, given.isp != DTT_ISP_NONE))
        luma.isp = (uint8_t)(DTT_ISP_HORIZONTAL +
                             dtt_code_bin(bins, contexts->intra_subpartitions_split_flag,
                                          given.isp == DTT_ISP_VERTICAL));
    luma.mode = (uint8_t)code_regular_mode(bins, contexts, rules->mpms, luma);
    return luma;
}

dtt_luma_mode dtt_code_luma_mode(dtt_bins *bins, dtt_contexts *contexts,
                                 const dtt_luma_mode_rules *rules, dtt_luma_mode luma) {
    return code_luma_mode(bins, contexts, rules, luma);
}

uint32_t dtt_price_luma_mode(dtt_contexts *contexts, const dtt_luma_mode_rules *rules,
                             dtt_luma_mode luma) {
    dtt_bins bins = {0};
    code_luma_mode(&bins, contexts, rules, luma);
    return bins.price;
}

dtt_chroma_mode dtt_code_chroma_mode(dtt_bins *bins, dtt_contexts *contexts,
                                     const dtt_chroma_mode_rules *rules, dtt_chroma_mode chroma) {
    if (rules->bdpcm && dtt_code_bin(bins, &contexts->intra_bdpcm_flag[1], chroma.bdpcm)) {
        const int mode = code_bdpcm_mode(bins, &contexts->intra_bdpcm_dir_flag[1], chroma.mode);
        return (dtt_chroma_mode){(uint8_t)mode, true};
    }
    if (rules->cclm && dtt_code_bin(bins, contexts->cclm_mode_flag, chroma.mode >= DTT_LT_CCLM)) {
        int mode = DTT_LT_CCLM;
        if (dtt_code_bin(bins, contexts->cclm_mode_idx, chroma.mode != DTT_LT_CCLM))
            mode = DTT_L_CCLM + dtt_code_bypass(bins, chroma.mode == DTT_T_CCLM, 1);
        return (dtt_chroma_mode){(uint8_t)mode, false};
    }
    const int derived = DTT_CHROMA_MODES - 1;
    int index = 0;
    while (index < derived && dtt_chroma_mode_at(index, rules->luma_mode) != chroma.mode)
        index++;
    index = dtt_code_bin(bins, contexts->intra_chroma_pred_mode, chroma.mode != rules->luma_mode)
                ? dtt_code_bypass(bins, (uint32_t)index, 2)
                : derived;
    return (dtt_chroma_mode){(uint8_t)dtt_chroma_mode_at(index, rules->luma_mode), false};
}
