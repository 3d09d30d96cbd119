// Intra modes: their derivation (H.266, 8.4.2 and 8.4.3) and their syntax (7.3.11.5).
#ifndef DTT_VVC_MODES_H
#define DTT_VVC_MODES_H

#include "vvc/bins.h"

enum {
    DTT_PLANAR = 0,
    DTT_DC = 1,
    DTT_HORIZONTAL = 18,
    DTT_DIAGONAL = 34,
    DTT_VERTICAL = 50,
    DTT_MODES = 67,
    DTT_LT_CCLM = 81,
    DTT_L_CCLM = 82,
    DTT_T_CCLM = 83,
    DTT_MPMS = 5,         // the most probable modes after planar
    DTT_CHROMA_MODES = 5, // the values of intra_chroma_pred_mode
};

// IntraSubPartitionsSplitType.
typedef enum dtt_isp { DTT_ISP_NONE, DTT_ISP_HORIZONTAL, DTT_ISP_VERTICAL } dtt_isp;

typedef struct dtt_luma_mode {
    uint8_t mode; // IntraPredModeY, or under MIP, 2 intra_mip_mode + intra_mip_transposed_flag
    uint8_t ref_line, isp;
    bool mip, bdpcm;
} dtt_luma_mode;

typedef struct dtt_chroma_mode {
    uint8_t mode; // IntraPredModeC
    bool bdpcm;
} dtt_chroma_mode;

// The mode from 0 to 66 that neighbours, chroma and LFNST see.
static inline int dtt_regular_mode(dtt_luma_mode luma) {
    return luma.mip ? DTT_PLANAR : luma.mode;
}

static inline int dtt_mip_mode_count(int width, int height) {
    if (width == 4 && height == 4)
        return 32;
    return width == 4 || height == 4 || (width == 8 && height == 8) ? 16 : 12;
}

// Which tools a coding unit may use, and what its neighbours say.
typedef struct dtt_luma_mode_rules {
    bool bdpcm, mrl, isp;
    int mip_modes, mip_context; // there are no modes without MIP
    uint8_t mpms[DTT_MPMS];     // candModeList
} dtt_luma_mode_rules;

typedef struct dtt_chroma_mode_rules {
    bool bdpcm, cclm;
    int luma_mode; // lumaIntraPredMode
} dtt_chroma_mode_rules;

// From the modes of the neighbours, which count as planar where there is none.
void dtt_most_probable_modes(int left, int above, uint8_t mpms[DTT_MPMS]);

// IntraPredModeC for a value of intra_chroma_pred_mode.
int dtt_chroma_mode_at(int index, int luma_mode);

// On a further reference line, the mode is one of `mpms`.
dtt_luma_mode dtt_code_luma_mode(dtt_bins *bins, dtt_contexts *contexts,
                                 const dtt_luma_mode_rules *rules, dtt_luma_mode luma);
dtt_chroma_mode dtt_code_chroma_mode(dtt_bins *bins, dtt_contexts *contexts,
                                     const dtt_chroma_mode_rules *rules, dtt_chroma_mode chroma);

// The same walk as dtt_code_luma_mode, compiled for the encoder's many estimates.
uint32_t dtt_price_luma_mode(dtt_contexts *contexts, const dtt_luma_mode_rules *rules,
                             dtt_luma_mode luma);

#endif
