// Chooses one coding unit's intra mode and transform. The steps and their limits are the same
// with and without a model; a model only lengthens the menus.
#ifndef DTT_CODEC_UNIT_SEARCH_H
#define DTT_CODEC_UNIT_SEARCH_H

#include "codec/bank.h"
#include "codec/mode_search.h"
#include "vvc/canvas.h"

typedef struct dtt_unit {
    int mode, index;
    double cost;
    dtt_levels levels;
    alignas(64) int16_t values[DTT_MAX_LEVELS];
    alignas(64) int16_t samples[DTT_MAX_AREA];
} dtt_unit;

// A mode on the shortlist.
typedef struct dtt_prediction {
    int mode;
    uint32_t price;
    float outside;  // the residual's energy outside the MTS corner
    float estimate; // the least rough cost of its transforms so far
    alignas(64) int16_t samples[DTT_MAX_AREA];
    int16_t residual[DTT_MAX_AREA];
    dtt_passes passes;
} dtt_prediction;

typedef struct dtt_unit_search {
    const dtt_tools *tools;
    dtt_rates *rates;
    alignas(64) int16_t source[DTT_MAX_AREA]; // the caller fills it

    const dtt_coder *coder;
    dtt_edges edges;
    dtt_prediction predictions[DTT_SHORTLIST];
    dtt_ranking finalists; // an item is a prediction times DTT_MAX_TRANSFORMS, plus an index
    dtt_levels levels;
    alignas(64) int16_t values[DTT_MAX_LEVELS];

    // The rough cost of each index, for menus of `count` transforms under the present contexts.
    struct dtt_index_costs {
        int count;
        float costs[DTT_MAX_TRANSFORMS];
    } index_costs[DTT_SIDES];
} dtt_unit_search;

// Must follow any change to the contexts.
void dtt_refresh_prices(dtt_unit_search *search);

// The canvas is not changed.
void dtt_search_unit(dtt_unit_search *search, const dtt_canvas *canvas, dtt_square square,
                     dtt_unit *best);

#endif
