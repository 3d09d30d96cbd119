#include "pool/pricer.h"

#include <stddef.h>

#include "base/memory.h"
#include "vvc/angular.h"

enum { FIRST_LFNST = DTT_MTS_PAIRS, RIVALS = FIRST_LFNST + 2 };

// What the indices of VVC's transforms typically take, beyond the flag that tells a candidate.
static const float RIVAL_BITS[RIVALS] = {1.2F, 2.5F, 3.5F, 3.5F, 4, 2.5F, 2.5F};

static const dtt_block_quantizer *quantizer_of(const dtt_pricer *self) {
    return dtt_block_quantizer_for(&self->rdo, DTT_LUMA_RESIDUAL, self->width, self->height);
}

void dtt_start_pricer(dtt_pricer *pricer, const dtt_dsp *dsp, const dtt_settings *settings,
                      const dtt_slice *slice, int width, int height) {
    pricer->rdo.dsp = dsp;
    pricer->rdo.settings = settings;
    pricer->rdo.slice = slice;
    dtt_start_rdo(&pricer->rdo);
    pricer->width = width;
    pricer->height = height;
    pricer->whole = dtt_scan_for(width, height, DTT_CODED_EXTENT);
    pricer->corner = dtt_scan_for(width, height, DTT_MTS_EXTENT);
}

dtt_pricer *dtt_copy_pricer(const dtt_pricer *pricer, dtt_error *error) {
    dtt_pricer *copy = dtt_allocate(1, sizeof *copy, error);
    if (copy)
        memcpy(copy, pricer, offsetof(dtt_pricer, energy));
    return copy;
}

void dtt_load_residual(dtt_pricer *pricer, const int16_t *residual) {
    dtt_passes_start(&pricer->passes, pricer->rdo.dsp, DTT_PRICER_DEPTH, residual);
    pricer->energy = dtt_energy_of(pricer->rdo.dsp, residual, pricer->width * pricer->height);
}

static float estimate_slot(dtt_pricer *self, int slot) {
    dtt_estimate_cost(&self->rdo, quantizer_of(self), &self->blocks[slot]);
    return self->blocks[slot].cost / self->rdo.lambda;
}

float dtt_estimate_candidate(dtt_pricer *pricer, dtt_transform transform, int slot) {
    dtt_start_corner(&pricer->rdo, quantizer_of(pricer), pricer->corner, &pricer->passes, transform,
                     pricer->energy, pricer->values[slot], &pricer->blocks[slot]);
    return estimate_slot(pricer, slot);
}

void dtt_quantize_slots(dtt_pricer *pricer, const dtt_ranking *slots, float *costs) {
    dtt_transformed *blocks[DTT_TRELLIS_BLOCKS];
    for (int i = 0; i < slots->count; i++)
        blocks[i] = &pricer->blocks[slots->entries[i].item];
    if (slots->count > 0)
        dtt_quantize_blocks(&pricer->rdo, quantizer_of(pricer), blocks, slots->count);
    for (int i = 0; i < slots->count; i++)
        costs[i] = blocks[i]->cost / pricer->rdo.lambda;
}

static float estimate_dct2(dtt_pricer *self, dtt_transform dct2) {
    dtt_start_transformed(&self->rdo, quantizer_of(self), self->whole,
                          dtt_passes_forward(&self->passes, dct2, self->width, self->height, NULL),
                          self->energy, &self->blocks[0]);
    return estimate_slot(self, 0);
}

static float estimate_lfnst(dtt_pricer *self, int mode, int slot) {
    const dtt_lfnst lfnst = {self->width, self->height,
                             dtt_wide_angle_mode(mode, self->width, self->height),
                             slot - FIRST_LFNST + 1};
    dtt_start_lfnst(&self->rdo, quantizer_of(self), &lfnst, &self->blocks[0], self->values[slot],
                    &self->blocks[slot]);
    self->blocks[slot].first_last = 1;
    return estimate_slot(self, slot);
}

void dtt_price_rivals(dtt_pricer *pricer, int mode, float *cost, float *estimate) {
    const bool *tools = pricer->rdo.settings->tools;
    const bool has_index = tools[DTT_TOOL_MTS] || tools[DTT_TOOL_LFNST];
    dtt_ranking best;
    dtt_ranking_start(&best, DTT_TRELLIS_BLOCKS);
    dtt_rank(&best,
             estimate_dct2(pricer, dtt_mts_pair(pricer->width, pricer->height, 0)) +
                 (has_index ? RIVAL_BITS[0] : 0),
             0);
    for (int slot = 1; slot < FIRST_LFNST && tools[DTT_TOOL_MTS]; slot++)
        dtt_rank(&best,
                 RIVAL_BITS[slot] +
                     dtt_estimate_candidate(
                         pricer, dtt_mts_pair(pricer->width, pricer->height, slot), slot),
                 slot);
    for (int slot = FIRST_LFNST; slot < RIVALS && tools[DTT_TOOL_LFNST]; slot++)
        dtt_rank(&best, RIVAL_BITS[slot] + estimate_lfnst(pricer, mode, slot), slot);

    float costs[DTT_TRELLIS_BLOCKS];
    dtt_quantize_slots(pricer, &best, costs);
    *cost = pricer->energy / pricer->rdo.lambda;
    *estimate = *cost;
    for (int i = 0; i < best.count; i++) {
        *estimate = fminf(*estimate, best.entries[i].cost);
        const int slot = best.entries[i].item;
        const bool sends_index = has_index && pricer->blocks[slot].last > 0;
        *cost = fminf(*cost, costs[i] + (sends_index ? RIVAL_BITS[slot] : 0));
    }
}

void dtt_adapt_pricer(dtt_pricer *pricer) {
    dtt_rdo *rdo = &pricer->rdo;
    dtt_transformed *block = &pricer->blocks[0];
    estimate_dct2(pricer, dtt_mts_pair(pricer->width, pricer->height, 0));
    dtt_quantize_blocks(rdo, quantizer_of(pricer), &block, 1);
    if (block->last < 0)
        return;
    dtt_levels levels = {.values = pricer->values[0]};
    dtt_take_levels(rdo, block, 0, &levels);
    dtt_write_residual(rdo->dsp, &(dtt_bins){.adapts = true}, &rdo->entropy.vvc,
                       (dtt_residual_kind){.dep_quant = rdo->slice->dep_quant}, &levels);
    dtt_refresh_prices(rdo);
}
