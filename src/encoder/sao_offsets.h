// The best SAO offsets for one CTB, from tallies of its errors. Clipping is ignored.
#ifndef DTT_ENCODER_SAO_OFFSETS_H
#define DTT_ENCODER_SAO_OFFSETS_H

#include "vvc/sao.h"

enum { DTT_SAO_EO_CLASSES = 4, DTT_SAO_BANDS = 32 };

typedef struct dtt_sao_tallies {
    dtt_sao_tally edges[DTT_SAO_EO_CLASSES][4], bands[DTT_SAO_BANDS];
} dtt_sao_tallies;

// Adds one CTB to the tallies.
void dtt_tally_sao(const dtt_dsp *dsp, const dtt_frame *source, const dtt_frame *input,
                   dtt_component component, int column, int row, dtt_sao_tallies *tallies);

// How the parameters would change the squared error.
int64_t dtt_sao_error_change(const dtt_sao_tallies *tallies, const dtt_sao_ctb *ctb);

// The offsets of least error / lambda + bits: for the best four bands, or for one edge class.
dtt_sao_ctb dtt_best_band_offsets(const dtt_sao_tallies *tallies, double lambda, int depth);
dtt_sao_ctb dtt_best_edge_offsets(const dtt_sao_tallies *tallies, int eo_class, double lambda,
                                  int depth);

#endif
