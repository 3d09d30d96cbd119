// Writes and prices residual_coding() (H.266, 7.3.11.11): one walk, compiled for each use.
#include <string.h>

#include "vvc/residual_rules.h"

typedef struct walk {
    dtt_bins bins;
    dtt_contexts *contexts;
    dtt_residual_kind kind;
    const dtt_level_prices *prices; // for the quick estimate alone
    const dtt_scan *scan;
    int state, budget;
} walk;

// What is known of each position before the walk, in rows of `stride`.
typedef struct survey {
    const int16_t *levels; // AbsLevel, with its sign
    int stride;
    const uint8_t *offsets;
    uint8_t padded_offsets[DTT_SUBBLOCK_AREA];
    alignas(64) int16_t copy[DTT_MAX_LEVELS];
    dtt_neighbourhood near[DTT_MAX_LEVELS];
    uint16_t prices[DTT_MAX_LEVELS], bins[DTT_MAX_LEVELS];
} survey;

static uint8_t in_units(uint32_t price, int units) {
    return (uint8_t)dtt_min(((int)price * units + DTT_BIT / 2) / DTT_BIT, UINT8_MAX);
}

void dtt_level_prices_update(dtt_level_prices *prices, const dtt_contexts *contexts) {
    for (int c = 0; c < 12; c++)
        for (int bin = 0; bin < 2; bin++)
            prices->significant[bin][c] =
                in_units(dtt_bin_price(&contexts->sig_coeff_flag[c], bin), DTT_LEVEL_BIT);
    for (int c = 0; c < 21; c++) {
        const dtt_context *greater = &contexts->abs_level_gtx_flag[c];
        prices->flags[0][c] = in_units(dtt_bin_price(greater, 0), DTT_LEVEL_BIT / 2);
        for (int size = 2; size < 6; size++)
            prices->flags[size - 1][c] = in_units(
                dtt_bin_price(greater, 1) + dtt_bin_price(&contexts->par_level_flag[c], size & 1) +
                    dtt_bin_price(greater + DTT_SECOND_GTX_CONTEXTS, size > 3),
                DTT_LEVEL_BIT / 2);
    }
}

DTT_INLINE void put_flags(walk *self, int context, int size) {
    dtt_context *greater = &self->contexts->abs_level_gtx_flag[context];
    if (size > 0)
        dtt_code_bin(&self->bins, greater, size > 1);
    if (size > 1) {
        dtt_code_bin(&self->bins, &self->contexts->par_level_flag[context], size & 1);
        dtt_code_bin(&self->bins, greater + DTT_SECOND_GTX_CONTEXTS, size > 3);
    }
    self->budget -= (size > 0) + 2 * (size > 1);
}

// Puts a subblock's levels from step `first` down.
DTT_INLINE void put_subblock(walk *self, const survey *known, dtt_place subblock, int first,
                             bool holds_last) {
    const int16_t *levels = known->levels + subblock.y * known->stride + subblock.x;
    const dtt_neighbourhood *near = known->near + subblock.y * known->stride + subblock.x;
    const uint8_t *offsets = known->offsets;
    const bool chroma = self->kind.chroma;
    const int transitions = dtt_state_transitions(self->kind);
    const int inferred = holds_last ? first : (subblock.x | subblock.y) ? 0 : -1;
    uint32_t signs = 0, large = 0, nonzero = 0;
    int step = first, count = 0;

    for (; step >= 0 && self->budget >= DTT_FIRST_PASS_BINS; step--) {
        const int level = levels[offsets[step]], size = abs(level);
        const dtt_place place = self->scan->steps[step];
        const int diagonal = subblock.x + subblock.y + place.x + place.y;
        if (step != inferred || nonzero) {
            const int context = dtt_sig_coeff_context(chroma, self->state,
                                                      dtt_half_sum(near[offsets[step]]), diagonal);
            dtt_code_bin(&self->bins, &self->contexts->sig_coeff_flag[context], size > 0);
            self->budget--;
        }
        put_flags(self,
                  holds_last && step == first
                      ? dtt_last_level_flags_context(chroma)
                      : dtt_level_flags_context(chroma, dtt_excess(near[offsets[step]]), diagonal),
                  size);
        large |= (uint32_t)(size > 3) << step;
        nonzero |= (uint32_t)(size > 0) << step;
        count += size > 0;
        signs = signs << (size > 0) | (level < 0);
        self->state = dtt_next_state(transitions, self->state, size);
    }
    for (; large; large ^= 1U << dtt_log2((int)large)) {
        const int offset = offsets[dtt_log2((int)large)];
        dtt_write_remainder(&self->bins, (abs(levels[offset]) - 4) >> 1,
                            dtt_rice_parameter(near[offset], 4));
    }
    for (; step >= 0; step--) {
        const int level = levels[offsets[step]], size = abs(level);
        const int rice = dtt_rice_parameter(near[offsets[step]], 0);
        const int zero = dtt_zero_position(self->state, rice);
        dtt_write_remainder(&self->bins, size == 0 ? zero : size - (size <= zero), rice);
        nonzero |= (uint32_t)(size > 0) << step;
        count += size > 0;
        signs = signs << (size > 0) | (level < 0);
        self->state = dtt_next_state(transitions, self->state, size);
    }
    const bool hidden = self->kind.sign_data_hiding && nonzero &&
                        dtt_log2((int)nonzero) - __builtin_ctz(nonzero) > 3;
    dtt_code_bypass(&self->bins, signs >> hidden, count - hidden);
}

// A row of a 4x4 subblock, as one word.
DTT_INLINE uint64_t four_at(const void *block, int stride, dtt_place subblock, int row) {
    uint64_t four;
    memcpy(&four, (const uint16_t *)block + (size_t)((subblock.y + row) * stride + subblock.x),
           sizeof four);
    return four;
}

DTT_INLINE bool subblock_has_levels(const dtt_levels *levels, dtt_place subblock) {
    const dtt_scan *scan = levels->scan;
    if (subblock.x >= scan->width || subblock.y >= scan->height)
        return false;
    uint64_t any = 0;
    if (scan->log2_sb_width == 2)
        for (int row = 0; row < 4; row++)
            any |= four_at(levels->values, scan->width, subblock, row);
    else
        for (int i = 0; i < DTT_SUBBLOCK_AREA; i++)
            any |=
                (uint16_t)levels->values[subblock.y * scan->width + subblock.x + scan->offsets[i]];
    return any != 0;
}

// The sum must be below 2^16.
DTT_INLINE int subblock_sum(const uint16_t *block, int stride, dtt_place subblock) {
    uint64_t sums = 0;
    for (int row = 0; row < 4; row++)
        sums += four_at(block, stride, subblock, row);
    return (int)(sums * 0x0001000100010001U >> 48);
}

// An estimate takes a subblock's prices ready-made, unless the budget ends in it or its one level
// is the first, whose significance is then inferred.
DTT_INLINE bool add_ready_prices(walk *self, const survey *known, dtt_place subblock) {
    const int bins = subblock_sum(known->bins, known->stride, subblock);
    const int first = known->levels[subblock.y * known->stride + subblock.x];
    const bool may_infer = first != 0 && bins == DTT_SUBBLOCK_AREA + (abs(first) > 1 ? 3 : 1);
    if (self->budget - bins < DTT_FIRST_PASS_BINS || (may_infer && (subblock.x | subblock.y)))
        return false;
    self->budget -= bins;
    self->bins.price +=
        (uint32_t)subblock_sum(known->prices, known->stride, subblock) * (DTT_BIT / DTT_LEVEL_BIT);
    return true;
}

// The vector loops take whole 4x4 squares of AbsLevel, so other blocks go through a padded copy.
static int copy_levels(survey *known, const dtt_levels *levels, int rows, bool dep_quant) {
    const dtt_scan *scan = levels->scan;
    const int stride = known->stride = dtt_max(scan->width, 4), padded_rows = dtt_max(rows, 4);
    if (scan->log2_sb_width == 2) {
        memcpy(known->copy, levels->values, sizeof(int16_t) * (size_t)(stride * rows));
    } else {
        memset(known->copy, 0, sizeof(int16_t) * (size_t)(stride * padded_rows));
        for (int y = 0; y < rows; y++)
            for (int x = 0; x < scan->width; x++)
                known->copy[y * stride + x] = levels->values[y * scan->width + x];
        for (int i = 0; i < DTT_SUBBLOCK_AREA; i++)
            known->padded_offsets[i] = (uint8_t)(scan->steps[i].y * stride + scan->steps[i].x);
        known->offsets = known->padded_offsets;
    }
    for (int i = 0; dep_quant && i < stride * rows; i++)
        known->copy[i] = (int16_t)((known->copy[i] + (known->copy[i] > 0)) >> 1);
    known->levels = known->copy;
    return padded_rows;
}

DTT_INLINE uint32_t put_levels(const dtt_dsp *dsp, walk self, const dtt_levels *levels,
                               bool quick) {
    const dtt_scan *scan = self.scan = levels->scan;
    const int last_subblock = levels->last / DTT_SUBBLOCK_AREA;
    const int last_step = levels->last % DTT_SUBBLOCK_AREA;
    int rows = scan->rows_through[last_subblock];
    survey known;
    known.levels = levels->values;
    known.stride = scan->width;
    known.offsets = scan->offsets;
    if (!quick && (self.kind.dep_quant || scan->log2_sb_width != 2))
        rows = copy_levels(&known, levels, rows, self.kind.dep_quant);
    dsp->neighbourhoods(known.levels, known.stride, rows, known.near);
    if (quick) {
        const dtt_level_map map = {levels->values, scan->ranks,  scan->diagonals,
                                   known.near,     levels->last, scan->width * rows};
        dsp->price_levels(self.prices, &map, known.prices, known.bins);
    }
    self.budget = dtt_context_bin_budget(scan);
    const dtt_place last = {scan->subblocks[last_subblock].x + scan->steps[last_step].x,
                            scan->subblocks[last_subblock].y + scan->steps[last_step].y};
    dtt_code_last_position(&self.bins, self.contexts, self.kind.chroma, scan->block_width,
                           scan->block_height, last);

    uint64_t coded = 0;
    for (int s = last_subblock; s >= 0; s--) {
        const dtt_place subblock = scan->subblocks[s];
        const uint64_t bit = dtt_subblock_bit(scan, subblock);
        if (s < last_subblock && s > 0 &&
            !dtt_code_bin(
                &self.bins,
                &self.contexts->sb_coded_flag[dtt_sb_coded_context(coded, bit, self.kind.chroma)],
                subblock_has_levels(levels, subblock)))
            continue;
        coded |= bit;
        if (!quick || !add_ready_prices(&self, &known, subblock))
            put_subblock(&self, &known, subblock,
                         s == last_subblock ? last_step : DTT_SUBBLOCK_AREA - 1,
                         s == last_subblock);
    }
    return self.bins.price;
}

void dtt_write_residual(const dtt_dsp *dsp, dtt_bins *bins, dtt_contexts *contexts,
                        dtt_residual_kind kind, const dtt_levels *levels) {
    const dtt_bins own = {.writer = bins->writer, .adapts = bins->adapts};
    bins->price +=
        put_levels(dsp, (walk){.bins = own, .contexts = contexts, .kind = kind}, levels, false);
}

uint32_t dtt_estimate_residual(const dtt_dsp *dsp, dtt_contexts *contexts,
                               const dtt_level_prices *prices, const dtt_levels *levels) {
    if (levels->scan->log2_sb_width == 2)
        return put_levels(dsp, (walk){.contexts = contexts, .prices = prices}, levels, true);
    dtt_bins bins = {0};
    dtt_write_residual(dsp, &bins, contexts, (dtt_residual_kind){0}, levels);
    return bins.price;
}

bool dtt_levels_in_mts_corner(const dtt_levels *levels) {
    const dtt_scan *scan = levels->scan;
    if (dtt_max(scan->width, scan->height) <= DTT_MTS_EXTENT)
        return true;
    for (int s = levels->last / DTT_SUBBLOCK_AREA; s > 0; s--) {
        const dtt_place subblock = scan->subblocks[s];
        if (dtt_max(subblock.x, subblock.y) >= DTT_MTS_EXTENT &&
            subblock_has_levels(levels, subblock))
            return false;
    }
    return true;
}
