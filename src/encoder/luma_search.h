// Chooses a coding unit's luma prediction, transform and levels. The steps and their limits are the
// same with and without a model, which only adds transforms.
#ifndef DTT_ENCODER_LUMA_SEARCH_H
#define DTT_ENCODER_LUMA_SEARCH_H

#include "codec/passes.h"
#include "encoder/mode_costs.h"
#include "encoder/quantize.h"
#include "encoder/ranking.h"

// A block's transforms in one numbering: mts_idx, the two LFNSTs, skip, and then the candidates.
enum {
    DTT_FIRST_LFNST = DTT_MTS_PAIRS,
    DTT_SKIPPED = DTT_FIRST_LFNST + 2,
    DTT_FIRST_CANDIDATE,
    DTT_MAX_CHOICES = DTT_FIRST_CANDIDATE + DTT_MAX_CANDIDATES,
};

enum { DTT_MAX_PREDICTIONS = 16, DTT_MAX_HINTS = 8 };

// The best choices of a block's first search. Another path through the tree may reach the same
// block, with slightly different neighbours, and then tries these alone.
typedef struct dtt_luma_hints {
    uint8_t count;
    struct dtt_luma_hint {
        dtt_luma_mode luma;
        uint8_t transform;
    } choices[DTT_MAX_HINTS], isp; // `isp` is all zeros unless ISP won
} dtt_luma_hints;

// A mode on the shortlist.
typedef struct dtt_prediction {
    dtt_luma_mode luma;
    float mode_cost, energy;
    float estimate; // the least estimated cost of its transforms so far
    bool allows_lfnst;
    const dtt_transform_set *transform_set;
    const float *index_costs[2]; // by whether lfnst_idx is sent; NULL until needed
    int16_t *samples, *residual;
    dtt_transformed transformed[DTT_MAX_CHOICES];
    dtt_passes passes;
} dtt_prediction;

// The cost of each transform's indices under the present contexts.
typedef struct dtt_index_costs {
    unsigned epoch;
    dtt_index_rules rules;
    float costs[DTT_MAX_CHOICES];
} dtt_index_costs;

enum {
    DTT_LUMA_ARENA = DTT_MAX_PREDICTIONS *
                     (4 * DTT_MAX_AREA + DTT_MAX_CHOICES * DTT_MAX_AREA / 4 + DTT_MAX_AREA * 6),
};

// Working memory. Set `rdo`, and leave the rest as zeros.
typedef struct dtt_luma_search {
    dtt_rdo *rdo;
    dtt_decision *decision;
    float best_cost;
    dtt_area area;
    const dtt_block_quantizer *quantizer;
    const dtt_scan *whole, *corner;
    const dtt_transform_set *standard; // NULL if the block may not have MTS
    int lfnst_levels;
    float flag_costs[2]; // of a coded block, by transform_skip_flag
    dtt_luma_mode_rules rules;
    dtt_references references[3];
    unsigned gathered; // a bit for each reference line
    dtt_cost_source cost_source;

    int prediction_count;
    dtt_ranking finalists,
        judged; // an item is a prediction times DTT_MAX_CHOICES, plus a transform
    // By area where there are candidates; by whether the mode is planar, whose list may be longer;
    // and by whether lfnst_idx and mts_idx are sent.
    dtt_index_costs index_costs[2 * DTT_SIDES][2][2][2];
    dtt_transform_set mts_sets[DTT_SIDES][DTT_SIDES];
    int16_t *free_values;
    alignas(64) int16_t source[DTT_MAX_TB_AREA], residual[DTT_MAX_TB_AREA],
        samples[DTT_MAX_TB_AREA];
    int16_t levels[DTT_MAX_LEVELS], arena[DTT_LUMA_ARENA];
    dtt_prediction predictions[DTT_MAX_PREDICTIONS];
} dtt_luma_search;

void dtt_start_luma_search(dtt_luma_search *search, dtt_rdo *rdo);

// Fills in the luma of the decision, whose unit has its place, and returns the cost. Effort may be
// spared where that is sure to exceed `bound`. Empty hints are filled. The frame is not changed,
// except within the block.
float dtt_search_luma(dtt_luma_search *search, float bound, dtt_luma_hints *hints,
                      dtt_decision *decision);

// The steps.

static inline dtt_references *dtt_references_at(dtt_luma_search *self, int line) {
    if (!(self->gathered >> line & 1)) {
        const dtt_intra_block block = {.location = self->decision->cu.location, .ref_line = line};
        dtt_gather_references(self->rdo->dsp, &self->rdo->picture->frame, &block,
                              &self->references[line]);
    }
    self->gathered |= 1U << line;
    return &self->references[line];
}

// Ranks modes by Hadamard cost. Fills `modes`, best first, and returns how many there are.
int dtt_shortlist_modes(dtt_luma_search *search, dtt_luma_mode modes[DTT_MAX_PREDICTIONS]);

// Transforms a prediction's residual by transforms `first` to `end` - 1, those that it may have,
// and offers each to the finalists at its estimated cost. The DCT-2 comes before LFNST.
void dtt_screen_transforms(dtt_luma_search *search, dtt_prediction *prediction, int first, int end);

// What the flags and indices of a transformed block cost, with its mode.
float dtt_side_cost(dtt_luma_search *search, dtt_prediction *prediction, int transform,
                    bool in_corner);

static inline dtt_transform_indices dtt_indices_of(int transform) {
    return (dtt_transform_indices){
        .mts_idx = (uint8_t)(transform < DTT_FIRST_LFNST ? transform : 0),
        .lfnst_idx = (uint8_t)(transform >= DTT_FIRST_LFNST && transform < DTT_SKIPPED
                                   ? transform - DTT_FIRST_LFNST + 1
                                   : 0),
        .candidate =
            (uint8_t)(transform >= DTT_FIRST_CANDIDATE ? transform - DTT_FIRST_CANDIDATE + 1 : 0)};
}

// Tries ISP with these choices, all of one direction, and takes the best if it wins. There are at
// most DTT_TRELLIS_BLOCKS.
void dtt_try_isp(dtt_luma_search *search, const struct dtt_luma_hint *choices, int count,
                 float bound);

#endif
