// Luma intra modes: the most probable ones (H.266, 8.4.2), and their syntax.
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
    DTT_PROBABLE_MODES = 5, // after planar
};

typedef struct dtt_probable_modes {
    int modes[DTT_PROBABLE_MODES];
} dtt_probable_modes;

// From the modes of the neighbours, which count as planar where there is none.
dtt_probable_modes dtt_probable_modes_from(int left, int above);

void dtt_put_mode(dtt_bins *bins, dtt_contexts *contexts, const dtt_probable_modes *probable,
                  int mode);
int dtt_read_mode(dtt_cabac_reader *reader, dtt_contexts *contexts,
                  const dtt_probable_modes *probable);

#endif
