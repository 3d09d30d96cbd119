#include "encoder/quantize.h"

#include <string.h>

void dtt_start_lfnst(const dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                     const dtt_lfnst *lfnst, const dtt_transformed *primary, int16_t *secondary,
                     dtt_transformed *block) {
    dtt_forward_lfnst(rdo->dsp, lfnst, primary->coefficients, primary->scan->width, secondary);
    const float kept =
        quantizer->energy_scale * dtt_energy_of(rdo->dsp, secondary, DTT_SUBBLOCK_AREA);
    *block = (dtt_transformed){
        dtt_scan_for(lfnst->width, lfnst->height, DTT_LFNST_EXTENT), secondary,
        .end = (int16_t)dtt_lfnst_level_count(lfnst->width, lfnst->height),
        .energy = primary->energy, .dropped = primary->energy > kept ? primary->energy - kept : 0};
}

static dtt_trellis_block for_trellis(const dtt_transformed *block) {
    return (dtt_trellis_block){block->scan, block->coefficients, block->first_last,
                               block->end,  block->last,         0};
}

static void quantize_by_dead_zone(dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                                  dtt_transformed *block, int which) {
    const dtt_scan *scan = block->scan;
    const dtt_quantized counts =
        rdo->dsp->quantize(&quantizer->dead_zone, block->coefficients, scan->ranks,
                           scan->width * scan->height, rdo->levels[which]);
    block->last = counts.last >= block->first_last && counts.last < block->end ? counts.last : -1;
    block->cost = INFINITY;
    if (block->last < 0)
        return;
    const dtt_levels levels = {scan, rdo->levels[which], counts.last};
    dtt_bins bins = {0};
    if (quantizer->chroma)
        dtt_write_residual(rdo->dsp, &bins, &rdo->entropy.vvc, (dtt_residual_kind){.chroma = true},
                           &levels);
    else
        bins.price =
            dtt_estimate_residual(rdo->dsp, &rdo->entropy.vvc, &rdo->level_prices, &levels);
    rdo->level_bits[which] = (float)bins.price / DTT_BIT;
    const float error = quantizer->energy_scale * (float)(int64_t)counts.error + block->dropped;
    block->cost = quantizer->weight * error + dtt_price_cost(rdo, bins.price);
}

static void place_outputs(dtt_transformed *block, int16_t *room) {
    const dtt_scan *corner = block->scan;
    const dtt_nonseparable *transition = block->outputs_of;
    memset(room, 0, sizeof *room * (size_t)(corner->width * corner->height));
    for (int k = 0; k < transition->outputs; k++)
        room[transition->target_offsets[k]] = block->coefficients[k];
    block->coefficients = room;
    block->outputs_of = NULL;
    // A corner's ranks have gaps where a side is 32, but not among its first two subblocks.
    if (transition->outputs > 2 * DTT_SUBBLOCK_AREA)
        block->end = DTT_MAX_LEVELS;
}

void dtt_quantize_blocks(dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                         dtt_transformed *const *blocks, int count) {
    if (!rdo->uses_trellis) {
        for (int i = 0; i < count; i++)
            quantize_by_dead_zone(rdo, quantizer, blocks[i], i);
        return;
    }
    dtt_trellis_block batch[DTT_TRELLIS_BLOCKS];
    float energies[DTT_TRELLIS_BLOCKS];
    for (int i = 0; i < count; i++) {
        dtt_transformed *block = blocks[i];
        // The residual's own energy would differ by more than the costs do, in a large block.
        energies[i] =
            block->dropped + quantizer->energy_scale * dtt_energy_of(rdo->dsp, block->coefficients,
                                                                     dtt_stored_count(block));
        if (block->outputs_of)
            place_outputs(block, rdo->levels[i]);
        batch[i] = for_trellis(block);
    }
    dtt_run_trellis(rdo->dsp, &quantizer->trellis, &rdo->trellis_prices[quantizer->chroma], batch,
                    count, &rdo->trellis);
    for (int i = 0; i < count; i++) {
        blocks[i]->last = batch[i].last;
        blocks[i]->cost =
            batch[i].last < 0 ? INFINITY : quantizer->weight * (energies[i] + batch[i].cost);
    }
}

float dtt_take_levels(dtt_rdo *rdo, const dtt_transformed *block, int which, dtt_levels *levels) {
    levels->scan = block->scan;
    levels->last = block->last;
    if (rdo->uses_trellis) {
        const dtt_trellis_block run = for_trellis(block);
        return dtt_trellis_levels(&rdo->trellis, &run, which, levels->values);
    }
    memcpy(levels->values, rdo->levels[which], sizeof(int16_t) * (size_t)dtt_level_count(levels));
    return rdo->level_bits[which];
}
