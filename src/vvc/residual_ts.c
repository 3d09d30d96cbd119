// residual_ts_coding() (H.266, 7.3.11.12), in either direction.
#include "vvc/residual_ts.h"

#include <string.h>

#include "vvc/residual_rules.h"

enum { RICE = 1 };

// A row and a column of zeros precede the block.
enum { STRIDE = DTT_CODED_EXTENT + 1 };

typedef struct walk {
    dtt_bins bins;
    dtt_contexts *contexts;
    bool bdpcm, in_range;
    int budget; // RemCcbs
} walk;

typedef struct subblock {
    int16_t *levels[DTT_SUBBLOCK_AREA]; // in the padded block
    int given[DTT_SUBBLOCK_AREA];       // what the writer has to send, as coded
    int sizes[DTT_SUBBLOCK_AREA];       // AbsLevel so far
    bool negative[DTT_SUBBLOCK_AREA];
} subblock;

DTT_INLINE int code_flag(walk *self, dtt_context *context, int bin) {
    self->budget--;
    return dtt_code_bin(&self->bins, context, bin);
}

DTT_INLINE int sign_of(int value) {
    return (value > 0) - (value < 0);
}

DTT_INLINE int predicted_size(const walk *self, const int16_t *level) {
    return self->bdpcm ? 0 : dtt_max(abs(level[-1]), abs(level[-STRIDE]));
}

// Returns how many positions it covered.
DTT_INLINE int code_first_pass(walk *self, subblock *block) {
    dtt_contexts *contexts = self->contexts;
    bool any = false;
    int n = 0;
    for (; n < DTT_SUBBLOCK_AREA && self->budget >= DTT_FIRST_PASS_BINS; n++) {
        int16_t *level = block->levels[n];
        const int neighbours = (level[-1] != 0) + (level[-STRIDE] != 0);
        if ((n < DTT_SUBBLOCK_AREA - 1 || any) &&
            !code_flag(self, &contexts->sig_coeff_flag[DTT_TS_SIG_COEFF + neighbours], *level != 0))
            continue;
        any = true;
        const int size = abs(*level), predicted = predicted_size(self, level);
        const int given = block->given[n] = dtt_ts_coded_size(size, predicted);
        const int signs = sign_of(level[-1]) + sign_of(level[-STRIDE]);
        block->negative[n] = code_flag(
            self, &contexts->coeff_sign_flag[3 * self->bdpcm + (signs != 0) + (signs < 0)],
            *level < 0);
        block->sizes[n] = 1;
        if (code_flag(
                self,
                &contexts->abs_level_gtx_flag[DTT_TS_FIRST_GTX + (self->bdpcm ? 3 : neighbours)],
                given > 1))
            block->sizes[n] =
                2 + code_flag(self, &contexts->par_level_flag[DTT_TS_PARITY], given & 1);
        if (self->bins.reader)
            *level = block->negative[n] ? -1 : 1;
    }
    return n;
}

DTT_INLINE int code_second_pass(walk *self, subblock *block) {
    int n = 0;
    for (; n < DTT_SUBBLOCK_AREA && self->budget >= DTT_FIRST_PASS_BINS; n++)
        for (int j = 1; j < 5 && block->sizes[n] >= 2 * j; j++)
            block->sizes[n] +=
                2 * code_flag(self, &self->contexts->abs_level_gtx_flag[DTT_TS_LATER_GTX + j],
                              block->given[n] >= 2 * j + 2);
    return n;
}

DTT_INLINE int code_remainder(walk *self, int value) {
    if (self->bins.reader)
        return dtt_read_remainder(self->bins.reader, RICE);
    dtt_write_remainder(&self->bins, value, RICE);
    return value;
}

DTT_INLINE void code_subblock(walk *self, subblock *block) {
    const int first_end = code_first_pass(self, block), second_end = code_second_pass(self, block);
    for (int n = 0; n < DTT_SUBBLOCK_AREA; n++) {
        int16_t *level = block->levels[n];
        int size = block->sizes[n];
        if (n >= first_end) {
            size = code_remainder(self, abs(*level));
            block->negative[n] = size > 0 && dtt_code_bypass(&self->bins, *level < 0, 1);
        } else if (size > 0) {
            if (size >= (n < second_end ? 10 : 2))
                size += 2 * code_remainder(self, (block->given[n] - size) >> 1);
            const int predicted = predicted_size(self, level);
            size = size == 1 && predicted > 0 ? predicted : size - (size <= predicted);
        }
        const int value = block->negative[n] ? -size : size;
        self->in_range &= value == (int16_t)value;
        *level = (int16_t)value;
    }
}

DTT_INLINE void code_block(walk *self, dtt_levels *levels) {
    const dtt_scan *scan = levels->scan;
    int16_t padded[STRIDE * STRIDE], *origin = padded + STRIDE + 1;
    memset(padded, 0, sizeof(int16_t) * STRIDE * (size_t)(scan->height + 1));
    for (int y = 0; !self->bins.reader && y < scan->height; y++)
        memcpy(origin + y * STRIDE, levels->values + y * scan->width,
               sizeof(int16_t) * (size_t)scan->width);

    uint64_t coded = 0;
    for (int s = 0; s < scan->subblock_count; s++) {
        const dtt_place first = scan->subblocks[s];
        subblock block = {0};
        bool any = false;
        for (int n = 0; n < DTT_SUBBLOCK_AREA; n++) {
            block.levels[n] =
                origin + (first.y + scan->steps[n].y) * STRIDE + first.x + scan->steps[n].x;
            any |= *block.levels[n] != 0;
        }
        const uint64_t bit = dtt_subblock_bit(scan, first);
        const int neighbours = (first.x > 0 && (coded & bit >> 1)) + ((coded & bit >> 8) != 0);
        if ((coded || s < scan->subblock_count - 1) &&
            !dtt_code_bin(&self->bins, &self->contexts->sb_coded_flag[DTT_TS_SB_CODED + neighbours],
                          any))
            continue;
        coded |= bit;
        code_subblock(self, &block);
    }
    for (int y = 0; self->bins.reader && y < scan->height; y++)
        memcpy(levels->values + y * scan->width, origin + y * STRIDE,
               sizeof(int16_t) * (size_t)scan->width);
}

bool dtt_code_residual_ts(dtt_bins *bins, dtt_contexts *contexts, bool bdpcm, dtt_levels *levels) {
    walk self = {*bins, contexts, bdpcm, true, dtt_context_bin_budget(levels->scan)};
    code_block(&self, levels);
    // Transform skip sends no last position.
    levels->last = levels->scan->width * levels->scan->height - 1;
    *bins = self.bins;
    return self.in_range;
}
