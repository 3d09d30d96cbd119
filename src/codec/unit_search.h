// Chooses one coding unit's intra mode and transform. The steps and their limits are the same
// with and without a model; a model only lengthens the menus.
#ifndef DTT_CODEC_UNIT_SEARCH_H
#define DTT_CODEC_UNIT_SEARCH_H

#include "codec/bank.h"
#include "vvc/canvas.h"

enum { DTT_SHORTLIST = 12 };

typedef struct dtt_unit {
    int mode, index;
    double cost;
    dtt_levels levels;
    alignas(64) int16_t samples[DTT_MAX_AREA];
} dtt_unit;

// A mode on the shortlist.
typedef struct dtt_prediction {
    int mode;
    uint32_t price;
    uint64_t energy; // of the residual
    double outside;  // the part of it that a transform loses outside the MTS corner
    alignas(64) int16_t samples[DTT_MAX_AREA];
    int16_t residual[DTT_MAX_AREA];
    dtt_passes passes;
} dtt_prediction;

typedef struct dtt_unit_search {
    const dtt_tools *tools;
    dtt_rates *rates;
    dtt_edges edges;
    alignas(64) int16_t source[2][DTT_MAX_AREA]; // as it is, and transposed
    dtt_prediction predictions[DTT_SHORTLIST];
    dtt_levels levels[16];
} dtt_unit_search;

// `source[0]` holds the unit's samples. The canvas is not changed.
void dtt_search_unit(dtt_unit_search *search, const dtt_canvas *canvas, dtt_square square,
                     dtt_unit *best);

#endif
