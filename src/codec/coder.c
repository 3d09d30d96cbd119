#include "codec/coder.h"

#include <math.h>
#include <string.h>

#include "codec/restore.h"
#include "vvc/quantizer.h"

dtt_coder dtt_coder_for(const dtt_dsp *dsp, int width, int height, int depth, int qp) {
    return (dtt_coder){
        .dsp = dsp,
        .width = width,
        .height = height,
        .depth = depth,
        .quantizer = dtt_quantizer_for(width, height, depth, qp + dtt_qp_bd_offset(depth), false),
        .whole = dtt_scan_for(width, height, DTT_CODED_EXTENT),
        .corner = dtt_scan_for(width, height, DTT_MTS_EXTENT),
        .lambda = dtt_lambda_for(qp, depth),
        .energy_scale = dtt_coefficient_energy_scale(width, height, depth)};
}

void dtt_rates_start(dtt_rates *rates, int qp) {
    dtt_entropy_start(&rates->entropy, qp);
    dtt_level_prices_update(&rates->prices, &rates->entropy.vvc);
}

const int16_t *dtt_forward_with_zero_out(const dtt_coder *coder, dtt_passes *passes,
                                         const dtt_transform *transform, int16_t *out) {
    const int16_t *coefficients =
        dtt_passes_forward(passes, *transform, coder->width, coder->height, out);
    if (dtt_kernel_outputs(transform->row) == coder->width &&
        dtt_kernel_outputs(transform->column) == coder->height)
        return coefficients;
    memmove(out, coefficients, sizeof(int16_t) * (size_t)(coder->width * coder->height));
    dtt_transform_zero_out(*transform, out);
    return out;
}

void dtt_restore_residual(const dtt_coder *coder, dtt_transform transform, const dtt_levels *levels,
                          int16_t *residual) {
    if (levels->last < 0)
        memset(residual, 0, sizeof *residual * (size_t)(coder->width * coder->height));
    else
        dtt_restore_block(coder->dsp, &(dtt_block_transform){.kernels = &transform},
                          &coder->quantizer, coder->depth, levels, residual);
}

// A transform set's transforms are in the order of mts_idx and then of the candidates.
static int code_index(dtt_bins *bins, dtt_entropy *entropy, const dtt_transform_set *transform_set,
                      const dtt_levels *levels, int index) {
    if (!dtt_levels_allow_mts(levels))
        return 0;
    dtt_index_rules rules = {.sends_mts = true};
    dtt_offer_candidates(&rules, transform_set, levels->scan->block_width,
                         levels->scan->block_height);
    const int candidate = dtt_max(index - (DTT_MTS_PAIRS - 1), 0);
    const dtt_transform_indices indices =
        dtt_code_indices(bins, entropy, &rules,
                         (dtt_transform_indices){.mts_idx = (uint8_t)(candidate ? 0 : index),
                                                 .candidate = (uint8_t)candidate});
    return indices.candidate ? DTT_MTS_PAIRS - 1 + indices.candidate : indices.mts_idx;
}

uint32_t dtt_price_index(dtt_rates *rates, const dtt_transform_set *transform_set,
                         const dtt_levels *levels, int index) {
    dtt_bins bins = {0};
    code_index(&bins, &rates->entropy, transform_set, levels, index);
    return bins.price;
}

void dtt_write_block(const dtt_coder *coder, dtt_entropy *entropy, dtt_cabac_writer *writer,
                     const dtt_transform_set *transform_set, const dtt_levels *levels, int index) {
    dtt_bins bins = {.writer = writer};
    if (dtt_code_bin(&bins, entropy->vvc.tu_y_coded_flag, levels->last >= 0))
        dtt_write_residual(coder->dsp, &bins, &entropy->vvc, (dtt_residual_kind){0}, levels);
    code_index(&bins, entropy, transform_set, levels, index);
}

bool dtt_read_block(const dtt_coder *coder, dtt_entropy *entropy, dtt_cabac_reader *reader,
                    const dtt_transform_set *transform_set, int16_t *residual) {
    alignas(64) int16_t values[DTT_MAX_LEVELS];
    dtt_levels levels = {coder->whole, values, -1};
    if (dtt_cabac_read(reader, entropy->vvc.tu_y_coded_flag) &&
        !dtt_read_residual(reader, &entropy->vvc, (dtt_residual_kind){0}, coder->width,
                           coder->height, &levels))
        return false;
    const int index = code_index(&(dtt_bins){.reader = reader}, entropy, transform_set, &levels, 0);
    dtt_restore_residual(coder, transform_set->transforms[index], &levels, residual);
    return true;
}

const dtt_trial *dtt_choose(const dtt_coder *coder, dtt_rates *rates,
                            const dtt_transform_set *transform_set, bool free_index,
                            const int16_t *residual, dtt_chooser *chooser) {
    dtt_trial *best = &chooser->trials[0], *trial = &chooser->trials[1];
    best->cost = INFINITY;
    best->levels.values = best->values;
    trial->levels.values = trial->values;
    dtt_passes_start(&chooser->passes, coder->dsp, coder->depth, residual);
    for (int index = 0; index < transform_set->count; index++) {
        if (transform_set->replaces && index > 0 && index < DTT_MTS_PAIRS)
            continue;
        dtt_quantize_with(coder, &chooser->passes, &transform_set->transforms[index], index == 0,
                          &trial->levels);
        if (index > 0 && !dtt_levels_allow_mts(&trial->levels))
            continue;
        trial->index = index;
        trial->index_price = dtt_price_index(rates, transform_set, &trial->levels, index);
        trial->price = dtt_price_residual(coder, rates, &trial->levels) + trial->index_price;
        dtt_restore_residual(coder, transform_set->transforms[index], &trial->levels,
                             trial->residual);
        trial->error =
            coder->dsp->squared_error(residual, trial->residual, coder->width * coder->height);
        trial->cost = dtt_rd_cost(coder, (double)trial->error,
                                  trial->price - (free_index ? trial->index_price : 0));
        if (trial->cost < best->cost) {
            dtt_trial *beaten = best;
            best = trial;
            trial = beaten;
        }
    }
    return best;
}
