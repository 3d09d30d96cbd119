// One walk over the syntax, compiled twice: to estimate and to write.
#include <string.h>

#include "vvc/bases.h"
#include "vvc/residual_rules.h"

typedef struct walk {
    dtt_bins bins;
    dtt_contexts *contexts;
    const dtt_level_prices *prices;
    const dtt_scan *scan;
    int budget;
} walk;

static uint8_t in_units(uint32_t price, int units) {
    return (uint8_t)dtt_min(((int)price * units + DTT_BIT / 2) / DTT_BIT, UINT8_MAX);
}

void dtt_level_prices_update(dtt_level_prices *prices, const dtt_contexts *contexts) {
    for (int c = 0; c < 12; c++)
        for (int bin = 0; bin < 2; bin++)
            prices->significant[bin][c] =
                in_units(dtt_bin_price(&contexts->sig_coeff_flag[c], bin), DTT_LEVEL_BIT);
    for (int c = 0; c < 21; c++) {
        prices->flags[0][c] =
            in_units(dtt_bin_price(&contexts->abs_level_gtx_flag[c], 0), DTT_LEVEL_BIT / 2);
        for (int size = 2; size < 6; size++)
            prices->flags[size - 1][c] =
                in_units(dtt_bin_price(&contexts->abs_level_gtx_flag[c], 1) +
                             dtt_bin_price(&contexts->par_level_flag[c], size & 1) +
                             dtt_bin_price(&contexts->abs_level_gtx_flag[32 + c], size > 3),
                         DTT_LEVEL_BIT / 2);
    }
}

DTT_INLINE int last_prefix(int position) {
    return position < 4 ? position
                        : 2 * dtt_log2(position) + (position >> (dtt_log2(position) - 1) & 1);
}

DTT_INLINE void put_last_prefix(walk *self, dtt_context *contexts, int side, int position) {
    const int prefix = last_prefix(position);
    for (int bin = 0; bin < prefix; bin++)
        dtt_code_bin(&self->bins, &contexts[dtt_last_context(side, bin)], 1);
    if (prefix < last_prefix(side - 1))
        dtt_code_bin(&self->bins, &contexts[dtt_last_context(side, prefix)], 0);
}

DTT_INLINE void put_last(walk *self, int last) {
    const dtt_scan *scan = self->scan;
    const dtt_place group = scan->subblocks[last / DTT_SUBBLOCK_AREA],
                    step = scan->steps[last % DTT_SUBBLOCK_AREA];
    const int positions[2] = {group.x + step.x, group.y + step.y};
    put_last_prefix(self, self->contexts->last_sig_coeff_x_prefix, scan->block_width, positions[0]);
    put_last_prefix(self, self->contexts->last_sig_coeff_y_prefix, scan->block_height,
                    positions[1]);
    for (int i = 0; i < 2; i++) {
        const int bits = dtt_log2(positions[i] | 2) - 1;
        dtt_code_bypass(&self->bins, (uint32_t)positions[i] & ((1U << bits) - 1), bits);
    }
}

// A Rice code that escapes to a limited Exp-Golomb code.
DTT_INLINE void put_remainder(walk *self, int value, int rice) {
    const int prefix = value >> rice;
    if (prefix < DTT_RICE_PREFIX) {
        const uint32_t low_bits = (uint32_t)value & ((1U << rice) - 1);
        dtt_code_bypass(&self->bins, ((2U << prefix) - 2) << rice | low_bits, prefix + 1 + rice);
        return;
    }
    const int excess = value - (DTT_RICE_PREFIX << rice), order = rice + 1;
    const int extension = dtt_min(dtt_log2((excess >> order) + 1), DTT_ESCAPE_PREFIX);
    const int ones = DTT_RICE_PREFIX + extension;
    dtt_code_bypass(&self->bins, (1U << ones) - 1, ones);
    dtt_code_bypass(&self->bins, (uint32_t)(excess - (((1 << extension) - 1) << order)),
                    extension < DTT_ESCAPE_PREFIX ? 1 + extension + order : DTT_ESCAPE_BITS);
}

DTT_INLINE void put_significance(walk *self, int context, int size) {
    dtt_code_bin(&self->bins, &self->contexts->sig_coeff_flag[context], size != 0);
    self->budget--;
}

DTT_INLINE void put_flags(walk *self, int context, int size) {
    if (size > 0)
        dtt_code_bin(&self->bins, &self->contexts->abs_level_gtx_flag[context], size > 1);
    if (size > 1) {
        dtt_code_bin(&self->bins, &self->contexts->par_level_flag[context], size & 1);
        dtt_code_bin(&self->bins, &self->contexts->abs_level_gtx_flag[32 + context], size > 3);
    }
    self->budget -= (size > 0) + 2 * (size > 1);
}

// Puts a group's levels from step `first` down. `values` and `near` start at its first level.
DTT_INLINE void put_group(walk *self, dtt_place group, const int16_t *values,
                          const dtt_neighbourhood *near, int first, bool holds_last) {
    const uint8_t *offsets = self->scan->offsets;
    const dtt_place *steps = self->scan->steps;
    const bool flagged = !holds_last && (group.x || group.y);
    uint32_t signs = 0, large = 0;
    int nonzero = 0, step = first;

    for (; step >= 0 && self->budget >= DTT_FIRST_PASS_BINS; step--) {
        const int value = values[offsets[step]], size = abs(value);
        const int diagonal = group.x + group.y + steps[step].x + steps[step].y;
        const bool is_last = holds_last && step == first;
        if (!is_last && !(flagged && step == 0 && nonzero == 0))
            put_significance(self, dtt_significant_context(near[offsets[step]], diagonal), size);
        put_flags(self, is_last ? 0 : dtt_flags_context(near[offsets[step]], diagonal), size);
        large |= (uint32_t)(size > 3) << step;
        signs = signs << (size > 0) | (value < 0);
        nonzero += size > 0;
    }
    for (; large; large ^= 1U << dtt_log2((int)large)) {
        const int offset = offsets[dtt_log2((int)large)];
        put_remainder(self, (abs(values[offset]) - 4) >> 1, dtt_rice_parameter(near[offset], 4));
    }
    for (; step >= 0; step--) {
        const int value = values[offsets[step]], size = abs(value);
        const int rice = dtt_rice_parameter(near[offsets[step]], 0), zero_code = 1 << rice;
        put_remainder(self, size == 0 ? zero_code : size - (size <= zero_code), rice);
        signs = signs << (size > 0) | (value < 0);
        nonzero += size > 0;
    }
    dtt_code_bypass(&self->bins, signs, nonzero);
}

// A row of a group, as one word.
DTT_INLINE uint64_t four_at(const void *block, int stride, dtt_place group, int row) {
    uint64_t four;
    memcpy(&four, (const uint16_t *)block + (size_t)((group.y + row) * stride + group.x),
           sizeof four);
    return four;
}

DTT_INLINE bool group_has_levels(const dtt_levels *levels, dtt_place group) {
    const dtt_scan *scan = levels->scan;
    uint64_t any = 0;
    for (int row = 0; row < 4 && group.x < scan->width && group.y < scan->height; row++)
        any |= four_at(levels->values, scan->width, group, row);
    return any != 0;
}

// The sum must be below 2^16.
DTT_INLINE int group_sum(const uint16_t *block, int stride, dtt_place group) {
    uint64_t sums = 0;
    for (int row = 0; row < 4; row++)
        sums += four_at(block, stride, group, row);
    return (int)(sums * 0x0001000100010001U >> 48);
}

// What is known of each position before the walk. Only an estimate fills `prices` and `bins`.
typedef struct survey {
    alignas(64) dtt_neighbourhood near[DTT_MAX_AREA];
    uint16_t prices[DTT_MAX_AREA], bins[DTT_MAX_AREA];
} survey;

// An estimate takes a group's prices ready-made, unless the budget ends in it or its one level
// is the first, whose significance is then inferred.
DTT_INLINE bool add_ready_prices(walk *self, const survey *known, dtt_place group,
                                 int first_level) {
    const int bins = group_sum(known->bins, self->scan->width, group);
    const bool may_infer =
        first_level != 0 && bins == DTT_SUBBLOCK_AREA + (abs(first_level) > 1 ? 3 : 1);
    if (self->budget - bins < DTT_FIRST_PASS_BINS || (may_infer && (group.x || group.y)))
        return false;
    self->budget -= bins;
    self->bins.price +=
        (uint32_t)group_sum(known->prices, self->scan->width, group) * (DTT_BIT / DTT_LEVEL_BIT);
    return true;
}

DTT_INLINE uint32_t put_levels(const dtt_dsp *dsp, walk self, const dtt_levels *levels) {
    dtt_code_bin(&self.bins, self.contexts->tu_y_coded_flag, levels->last >= 0);
    if (levels->last < 0)
        return self.bins.price;

    const dtt_scan *scan = self.scan = levels->scan;
    const int last_group = levels->last / DTT_SUBBLOCK_AREA, rows = scan->rows_through[last_group];
    survey known;
    dsp->neighbourhoods(levels->values, scan->width, rows, known.near);
    if (!self.bins.writer) {
        const dtt_level_map map = {levels->values, scan->ranks,  scan->diagonals,
                                   known.near,     levels->last, scan->width * rows};
        dsp->price_levels(self.prices, &map, known.prices, known.bins);
    }
    self.budget = dtt_context_bin_budget(scan);
    put_last(&self, levels->last);

    uint64_t coded = 0;
    for (int g = last_group; g >= 0; g--) {
        const dtt_place group = scan->subblocks[g];
        if (g < last_group && g > 0) {
            const bool has_levels = group_has_levels(levels, group);
            dtt_code_bin(&self.bins, &self.contexts->sb_coded_flag[dtt_group_context(coded, group)],
                         has_levels);
            if (!has_levels)
                continue;
        }
        coded |= dtt_group_bit(group);
        const int start = group.y * scan->width + group.x;
        if (self.bins.writer || !add_ready_prices(&self, &known, group, levels->values[start]))
            put_group(&self, group, levels->values + start, known.near + start,
                      (g == last_group ? levels->last : DTT_SUBBLOCK_AREA - 1) % DTT_SUBBLOCK_AREA,
                      g == last_group);
    }
    return self.bins.price;
}

uint32_t dtt_price_levels(const dtt_dsp *dsp, dtt_contexts *contexts,
                          const dtt_level_prices *prices, const dtt_levels *levels) {
    return put_levels(dsp, (walk){.contexts = contexts, .prices = prices}, levels);
}

__attribute__((nonnull)) void dtt_write_levels(const dtt_dsp *dsp, dtt_contexts *contexts,
                                               dtt_cabac_writer *writer, const dtt_levels *levels) {
    put_levels(dsp, (walk){.bins = {.writer = writer}, .contexts = contexts}, levels);
}

bool dtt_levels_in_corner(const dtt_levels *levels) {
    const dtt_scan *scan = levels->scan;
    if (dtt_max(scan->width, scan->height) <= DTT_MTS_EXTENT)
        return true;
    for (int g = levels->last / DTT_SUBBLOCK_AREA; g > 0; g--) {
        const dtt_place group = scan->subblocks[g];
        if (dtt_max(group.x, group.y) >= DTT_MTS_EXTENT && group_has_levels(levels, group))
            return false;
    }
    return true;
}
