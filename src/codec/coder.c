#include "codec/coder.h"

#include <math.h>
#include <string.h>

#include "vvc/quantizer.h"

dtt_coder dtt_coder_for(const dtt_dsp *dsp, int width, int height, int depth, int qp) {
    // 0.57 * 2^((qp - 12) / 3) at 8 bits. A table keeps it the same under every maths library.
    static const double cube_roots[3] = {1, 1.2599210498948732, 1.5874010519681996};
    return (dtt_coder){
        .dsp = dsp,
        .width = width,
        .height = height,
        .depth = depth,
        .quantizer = dtt_quantizer_for(width, height, depth, qp + dtt_qp_bd_offset(depth), false),
        .whole = dtt_scan_for(width, height, DTT_CODED_EXTENT),
        .corner = dtt_scan_for(width, height, DTT_MTS_EXTENT),
        .lambda = ldexp(0.57 * cube_roots[qp % 3], qp / 3 - 4 + 2 * (depth - 8)),
        .energy_scale = dtt_coefficient_energy_scale(width, height, depth)};
}

void dtt_rates_start(dtt_rates *rates, int qp) {
    dtt_entropy_start(&rates->entropy, qp);
    dtt_level_prices_update(&rates->prices, &rates->entropy.vvc);
}

const int16_t *dtt_forward_with_zero_out(const dtt_coder *coder, dtt_passes *passes,
                                         const dtt_transform *transform) {
    const int16_t *coefficients =
        dtt_passes_forward(passes, *transform, coder->width, coder->height);
    if (dtt_kernel_outputs(transform->row) == coder->width &&
        dtt_kernel_outputs(transform->column) == coder->height)
        return coefficients;
    memmove(passes->result, coefficients, sizeof(int16_t) * (size_t)(coder->width * coder->height));
    dtt_transform_zero_out(*transform, passes->result);
    return passes->result;
}

// Pads width x height coefficients with zeros, in place, for a transition that reaches further.
static void widen(int16_t *block, int width, int height, int columns, int rows) {
    for (int y = rows - 1; y >= 0; y--) {
        const int kept = y < height ? width : 0;
        int16_t *row = block + (size_t)y * columns;
        memmove(row, block + (size_t)y * width, sizeof *block * (size_t)kept);
        memset(row + kept, 0, sizeof *block * (size_t)(columns - kept));
    }
}

void dtt_restore_residual(const dtt_coder *coder, dtt_transform transform, const dtt_levels *levels,
                          int16_t *residual) {
    if (levels->last < 0) {
        memset(residual, 0, sizeof *residual * (size_t)(coder->width * coder->height));
        return;
    }
    const int width = levels->scan->width, height = levels->scan->height;
    const int columns = dtt_kernel_reach(transform.row, dtt_max(width, coder->corner->width)),
              rows = dtt_kernel_reach(transform.column, dtt_max(height, coder->corner->height));
    alignas(64) int16_t coefficients[DTT_MAX_AREA];
    coder->dsp->dequantize(&coder->quantizer, levels->values, width * height, coefficients);
    if (columns > width || rows > height)
        widen(coefficients, width, height, columns, rows);
    if (dtt_has_transition(transform))
        dtt_transition_inverse(coder->dsp, transform, columns, rows, coefficients, coefficients);
    coder->dsp->inverse(dtt_kernel_first_stage(transform.row),
                        dtt_kernel_first_stage(transform.column), columns, rows, coder->depth,
                        coefficients, residual);
}

uint32_t dtt_price_index(dtt_rates *rates, const dtt_menu *menu, const dtt_levels *levels,
                         int index) {
    dtt_bins bins = {0};
    dtt_put_index(&bins, &rates->entropy, menu, levels, index);
    return bins.price;
}

void dtt_write_block(const dtt_coder *coder, dtt_entropy *entropy, dtt_cabac_writer *writer,
                     const dtt_menu *menu, const dtt_levels *levels, int index) {
    dtt_bins bins = {.writer = writer};
    if (dtt_code_bin(&bins, entropy->vvc.tu_y_coded_flag, levels->last >= 0))
        dtt_write_residual(coder->dsp, &bins, &entropy->vvc, (dtt_residual_kind){0}, levels);
    dtt_put_index(&bins, entropy, menu, levels, index);
}

bool dtt_read_block(const dtt_coder *coder, dtt_entropy *entropy, dtt_cabac_reader *reader,
                    const dtt_menu *menu, int16_t *residual) {
    alignas(64) int16_t values[DTT_MAX_LEVELS];
    dtt_levels levels = {coder->whole, values, -1};
    if (dtt_cabac_read(reader, entropy->vvc.tu_y_coded_flag) &&
        !dtt_read_residual(reader, &entropy->vvc, (dtt_residual_kind){0}, coder->width,
                           coder->height, &levels))
        return false;
    const int index = dtt_read_index(reader, entropy, menu, &levels);
    dtt_restore_residual(coder, menu->transforms[index], &levels, residual);
    return true;
}

const dtt_trial *dtt_choose(const dtt_coder *coder, dtt_rates *rates, const dtt_menu *menu,
                            bool free_index, const int16_t *residual, dtt_chooser *chooser) {
    dtt_trial *best = &chooser->trials[0], *trial = &chooser->trials[1];
    best->cost = INFINITY;
    best->levels.values = best->values;
    trial->levels.values = trial->values;
    dtt_passes_start(&chooser->passes, coder->dsp, coder->depth, residual);
    for (int index = 0; index < menu->count; index++) {
        dtt_quantize_with(coder, &chooser->passes, &menu->transforms[index], index == 0,
                          &trial->levels);
        if (index > 0 && !dtt_levels_allow_mts(&trial->levels))
            continue;
        trial->index = index;
        trial->index_price = dtt_price_index(rates, menu, &trial->levels, index);
        trial->price = dtt_price_residual(coder, rates, &trial->levels) + trial->index_price;
        dtt_restore_residual(coder, menu->transforms[index], &trial->levels, trial->residual);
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
