// Reads residual_coding() (H.266, 7.3.11.11).
#include <string.h>

#include "vvc/residual_rules.h"

// A margin of two above and to the left takes the updates that fall outside the block.
enum { MARGIN = 2, MAX_SUMS = (DTT_CODED_EXTENT + MARGIN) * (DTT_CODED_EXTENT + MARGIN) };

// The sums over a position's neighbours are packed into one word, and each level adds itself to
// the five positions that see it. They are locSumAbsPass1, that less locNumSig, and locSumAbs.
enum { ONE_FIRST_PASS = 1, ONE_EXCESS = 1 << 5, ONE_ABS = 1 << 10 };

typedef struct parser {
    dtt_cabac_reader reader;
    dtt_contexts *contexts;
    dtt_residual_kind kind;
    int transitions, state, budget;
    bool in_range;
    const dtt_scan *scan;
    int16_t *values;
    uint32_t *sums;
    ptrdiff_t stride;
} parser;

// The nonzero levels of a subblock, in coding order.
typedef struct found {
    int count, sizes[DTT_SUBBLOCK_AREA];
    uint8_t steps[DTT_SUBBLOCK_AREA], odd_quantizer[DTT_SUBBLOCK_AREA];
} found;

DTT_INLINE uint32_t *sums_at(const parser *self, dtt_place subblock, int step) {
    const dtt_place place = self->scan->steps[step];
    return self->sums + (subblock.y + place.y) * self->stride + subblock.x + place.x;
}

DTT_INLINE void tell_neighbours(const parser *self, uint32_t *sums, int amount) {
    sums[-1] += (uint32_t)amount;
    sums[-2] += (uint32_t)amount;
    sums[-self->stride] += (uint32_t)amount;
    sums[-self->stride - 1] += (uint32_t)amount;
    sums[-2 * self->stride] += (uint32_t)amount;
}

DTT_INLINE void note_level(const parser *self, found *levels, int step, int size) {
    levels->steps[levels->count] = (uint8_t)step;
    levels->odd_quantizer[levels->count] = (uint8_t)(self->state >> 1);
    levels->sizes[levels->count++] = size;
}

// Returns AbsLevelPass1 of a level known to be nonzero.
DTT_INLINE int read_flags(parser *self, int context) {
    dtt_context *greater = &self->contexts->abs_level_gtx_flag[context];
    self->budget--;
    if (!dtt_cabac_read(&self->reader, greater))
        return 1;
    self->budget -= 2;
    const int parity = dtt_cabac_read(&self->reader, &self->contexts->par_level_flag[context]);
    return 2 + parity + 2 * dtt_cabac_read(&self->reader, greater + DTT_SECOND_GTX_CONTEXTS);
}

// Returns the step before which the budget of context-coded bins ran out, or -1.
DTT_INLINE int read_first_pass(parser *self, dtt_place subblock, int first, bool holds_last,
                               found *levels) {
    const bool chroma = self->kind.chroma;
    // The step whose significance is inferred, if no level comes before it.
    const int inferred = holds_last ? first : (subblock.x | subblock.y) ? 0 : -1;
    int step = first;
    for (; step >= 0 && self->budget >= DTT_FIRST_PASS_BINS; step--) {
        const dtt_place place = self->scan->steps[step];
        const int diagonal = subblock.x + subblock.y + place.x + place.y;
        uint32_t *sums = sums_at(self, subblock, step);
        if (step != inferred || levels->count > 0) {
            const int half_sum = dtt_min((int)(*sums % ONE_EXCESS + 1) / 2, 3);
            const int context = dtt_sig_coeff_context(chroma, self->state, half_sum, diagonal);
            self->budget--;
            if (!dtt_cabac_read(&self->reader, &self->contexts->sig_coeff_flag[context])) {
                self->state = dtt_next_state(self->transitions, self->state, 0);
                continue;
            }
        }
        const int excess = dtt_min((int)(*sums % ONE_ABS / ONE_EXCESS), 4);
        const int size = read_flags(self, holds_last && step == first
                                              ? dtt_last_level_flags_context(chroma)
                                              : dtt_level_flags_context(chroma, excess, diagonal));
        note_level(self, levels, step, size);
        tell_neighbours(self, sums, size * (ONE_FIRST_PASS + ONE_EXCESS + ONE_ABS) - ONE_EXCESS);
        self->state = dtt_next_state(self->transitions, self->state, size);
    }
    return step;
}

DTT_INLINE void read_signs(parser *self, dtt_place subblock, const found *levels) {
    const int count = levels->count;
    const bool hidden =
        self->kind.sign_data_hiding && count > 0 && levels->steps[0] - levels->steps[count - 1] > 3;
    int signs = dtt_cabac_read_bypass(&self->reader, count - hidden) << hidden;
    for (int i = 0; hidden && i < count; i++)
        signs ^= levels->sizes[i] & 1;
    int16_t *values = self->values + subblock.y * self->scan->width + subblock.x;
    for (int i = 0; i < count; i++) {
        const int size = (levels->sizes[i] << self->kind.dep_quant) - levels->odd_quantizer[i];
        const int negative = -(signs >> (count - 1 - i) & 1), value = (size ^ negative) - negative;
        self->in_range &= value == (int16_t)value;
        values[self->scan->offsets[levels->steps[i]]] = (int16_t)value;
    }
}

DTT_INLINE void read_subblock(parser *self, dtt_place subblock, int first, bool holds_last) {
    found levels;
    levels.count = 0;
    int step = read_first_pass(self, subblock, first, holds_last, &levels);
    for (int i = 0; i < levels.count; i++)
        if (levels.sizes[i] > 3) {
            uint32_t *sums = sums_at(self, subblock, levels.steps[i]);
            const int more =
                2 * dtt_read_remainder(&self->reader, dtt_rice_for_sum((int)(*sums / ONE_ABS), 4));
            levels.sizes[i] += more;
            tell_neighbours(self, sums, more * ONE_ABS);
        }
    for (; step >= 0; step--) {
        uint32_t *sums = sums_at(self, subblock, step);
        const int rice = dtt_rice_for_sum((int)(*sums / ONE_ABS), 0);
        const int code = dtt_read_remainder(&self->reader, rice);
        const int zero = dtt_zero_position(self->state, rice);
        const int size = code == zero ? 0 : code + (code < zero);
        if (size > 0) {
            note_level(self, &levels, step, size);
            tell_neighbours(self, sums, size * ONE_ABS);
        }
        self->state = dtt_next_state(self->transitions, self->state, size);
    }
    read_signs(self, subblock, &levels);
}

// Earlier subblocks lie on the last one's diagonal or before it.
static const dtt_scan *smallest_scan(int width, int height, dtt_place last) {
    const int diagonal = last.x / 4 + last.y / 4;
    if (dtt_min(width, height) < 4 || diagonal >= DTT_MTS_EXTENT / 4)
        return dtt_scan_for(width, height, DTT_CODED_EXTENT);
    return dtt_scan_for(width, height, diagonal ? DTT_MTS_EXTENT : DTT_LFNST_EXTENT);
}

DTT_INLINE bool read_residual(dtt_cabac_reader *reader, dtt_contexts *contexts,
                              dtt_residual_kind kind, int width, int height, dtt_levels *levels) {
    parser self = {.reader = *reader, .contexts = contexts, .kind = kind, .in_range = true};
    const dtt_place last = dtt_code_last_position(&(dtt_bins){.reader = &self.reader}, contexts,
                                                  kind.chroma, width, height, (dtt_place){0, 0});
    const dtt_scan *scan = self.scan = levels->scan = smallest_scan(width, height, last);
    levels->last = scan->ranks[last.y * scan->width + last.x];
    const int last_subblock = levels->last / DTT_SUBBLOCK_AREA;

    uint32_t sums[MAX_SUMS];
    self.transitions = dtt_state_transitions(kind);
    self.budget = dtt_context_bin_budget(scan);
    self.values = levels->values;
    self.stride = scan->width + MARGIN;
    self.sums = sums + MARGIN * self.stride + MARGIN;
    memset(levels->values, 0, sizeof(int16_t) * (size_t)dtt_level_count(levels));
    memset(sums, 0,
           sizeof *sums * (size_t)self.stride * (scan->rows_through[last_subblock] + MARGIN));

    uint64_t coded = 0;
    for (int s = last_subblock; s >= 0; s--) {
        const uint64_t bit = dtt_subblock_bit(scan, scan->subblocks[s]);
        if (s < last_subblock && s > 0 &&
            !dtt_cabac_read(
                &self.reader,
                &contexts->sb_coded_flag[dtt_sb_coded_context(coded, bit, kind.chroma)]))
            continue;
        coded |= bit;
        read_subblock(&self, scan->subblocks[s],
                      (s == last_subblock ? levels->last : DTT_SUBBLOCK_AREA - 1) %
                          DTT_SUBBLOCK_AREA,
                      s == last_subblock);
    }
    *reader = self.reader;
    return self.in_range;
}

bool dtt_read_residual(dtt_cabac_reader *reader, dtt_contexts *contexts, dtt_residual_kind kind,
                       int width, int height, dtt_levels *levels) {
    // Two copies, so that neither tests the component at every level.
    if (kind.chroma)
        return read_residual(reader, contexts,
                             (dtt_residual_kind){true, kind.dep_quant, kind.sign_data_hiding},
                             width, height, levels);
    return read_residual(reader, contexts,
                         (dtt_residual_kind){false, kind.dep_quant, kind.sign_data_hiding}, width,
                         height, levels);
}
