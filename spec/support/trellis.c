// Runs the trellis on random blocks, and prints how it compares with the exact one and with the
// residual writer. Usage: trellis usual|extreme dependent|plain luma|chroma BATCHES
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "exact_trellis.h"
#include "vvc/quantizer.h"
#include "vvc/residual_rules.h"

enum { BLOCKS = DTT_TRELLIS_BLOCKS };

typedef struct trial {
    dtt_random random;
    bool extreme;
    quantizing how;
    dtt_trellis_block blocks[BLOCKS];
    int16_t coefficients[BLOCKS][DTT_MAX_LEVELS];
    dtt_trellis trellis;

    // Sums over the blocks, in bits, and then of shares of each block's own cost.
    double bits, compared_bits, loss, bits_error, cost_error;
    double relative_loss, relative_error;
    int coded;
} trial;

static int between(trial *self, int low, int high) {
    return low + (int)dtt_random_below(&self->random, (uint64_t)high - low + 1);
}

static void require(bool condition, const char *what) {
    if (!condition) {
        printf("%s\n", what);
        exit(EXIT_FAILURE);
    }
}

// Laplacian values that fall off with frequency, as those of a photograph do.
static void draw_usual(trial *self, const dtt_scan *scan, double step, int16_t *coefficients) {
    const double first = step * exp2(5 * dtt_random_unit(&self->random) - 1.5);
    const double across = exp2(3 * dtt_random_unit(&self->random) - 2.5),
                 down = exp2(3 * dtt_random_unit(&self->random) - 2.5);
    for (int y = 0; y < scan->height; y++)
        for (int x = 0; x < scan->width; x++) {
            const double mean = first * pow(1 + across * x + down * y, -2);
            const double size = fmin(-mean * log(1 - dtt_random_unit(&self->random)), INT16_MAX);
            *coefficients++ = (int16_t)(between(self, 0, 1) ? size : -size);
        }
}

static void draw_extreme(trial *self, const dtt_scan *scan, int16_t *coefficients) {
    const int reach = 1 << between(self, 0, 17), rarity = (1 << between(self, 0, 5)) / 2;
    for (int i = 0; i < scan->width * scan->height; i++)
        coefficients[i] = dtt_clip16(between(self, 0, rarity) ? 0 : between(self, -reach, reach));
}

static void draw_block(trial *self, int width, int height, int which) {
    static const int extents[4] = {DTT_CODED_EXTENT, DTT_CODED_EXTENT, DTT_MTS_EXTENT,
                                   DTT_LFNST_EXTENT};
    const int extent = extents[between(self, 0, dtt_min(width, height) < 4 ? 2 : 3)];
    const dtt_scan *scan = dtt_scan_for(width, height, extent);
    dtt_trellis_block *block = &self->blocks[which];
    *block = (dtt_trellis_block){.scan = scan,
                                 .coefficients = self->coefficients[which],
                                 .first_last = between(self, 0, 1),
                                 .end = extent == DTT_LFNST_EXTENT ? 8 * between(self, 1, 2)
                                                                   : DTT_MAX_LEVELS};
    if (self->extreme && !between(self, 0, 3)) {
        block->first_last = between(self, 0, 40);
        block->end = between(self, 0, 100);
    }
    const dtt_quantizer scaling =
        dtt_quantizer_for(width, height, self->how.depth, self->how.qp, false);
    if (self->extreme)
        draw_extreme(self, scan, self->coefficients[which]);
    else
        draw_usual(self, scan, ldexp(scaling.step, -scaling.step_shift), self->coefficients[which]);
}

// Follows QState from the last level to the first, as a decoder does.
static void check_levels(const trial *self, const dtt_trellis_block *block, const int16_t *levels) {
    const dtt_scan *scan = block->scan;
    int by_rank[DTT_MAX_LEVELS] = {0}, last = -1;
    for (int i = 0; i < scan->width * scan->height; i++) {
        require(levels[i] * block->coefficients[i] >= 0, "a level has the wrong sign");
        by_rank[scan->ranks[i]] = abs(levels[i]);
        last = levels[i] ? dtt_max(last, scan->ranks[i]) : last;
    }
    require(last == block->last, "the last level is not where it is said to be");
    require(last >= block->first_last && last < block->end, "the last level is out of bounds");
    for (int rank = last, state = 0; rank >= 0 && self->how.kind.dep_quant; rank--) {
        require(!by_rank[rank] || by_rank[rank] % 2 == state / 2,
                "a level is of the wrong quantiser");
        state =
            dtt_next_state(dtt_state_transitions(self->how.kind), state, (by_rank[rank] + 1) / 2);
    }
}

static void judge_block(trial *self, int which) {
    const dtt_trellis_block *block = &self->blocks[which];
    const quantizing *how = &self->how;
    int16_t levels[DTT_MAX_LEVELS], exact_levels[DTT_MAX_LEVELS];
    true_cost found = {0, 0};
    if (block->last >= 0) {
        const double bits = dtt_trellis_levels(&self->trellis, block, which, levels);
        check_levels(self, block, levels);
        found = true_cost_of(how, block, levels, block->last);
        self->bits_error += fabs(bits - found.bits);
        self->coded++;
    }
    const int last = exact_trellis(how, block, exact_levels);
    const true_cost exact = true_cost_of(how, block, exact_levels, last);
    const double error = fabs(block->cost - found.cost) / how->lambda;
    const double scale = fmax(fabs(exact.cost), fabs(found.cost)) / how->lambda + exact.bits + 1;
    self->cost_error += error;
    self->relative_error += error / scale;
    // An encoder can always send nothing. Only the exact trellis makes up a level to reach
    // `first_last`, where the encoder would take another transform.
    if (block->first_last == 0) {
        const double loss = (fmin(found.cost, 0) - fmin(exact.cost, 0)) / how->lambda;
        self->loss += loss;
        self->relative_loss += fmax(loss, 0) / scale;
    }
    if (exact.cost < 0) {
        self->bits += exact.bits;
        self->compared_bits += block->first_last == 0 ? exact.bits : 0;
        dtt_write_residual(dtt_dsp_best(), &(dtt_bins){.adapts = true}, how->contexts, how->kind,
                           &(dtt_levels){block->scan, exact_levels, last});
    }
}

static void run_batch(trial *self) {
    quantizing *how = &self->how;
    const int largest = self->extreme || !between(self, 0, 7) ? 6 : 4;
    const int least = self->extreme || !between(self, 0, 7) ? how->kind.chroma : 2;
    const int log2_width = between(self, least, largest), width = 1 << log2_width;
    const int height = 1 << between(self, dtt_max(least, 4 - log2_width), largest);
    how->depth = 8 + 2 * between(self, 0, 1);
    how->qp = self->extreme ? between(self, 0, DTT_MAX_QP + dtt_qp_bd_offset(how->depth))
                            : between(self, 22, 37) + dtt_qp_bd_offset(how->depth);
    how->lambda = 0.57 * exp2((how->qp - 12) / 3.0 + (self->extreme ? between(self, -2, 3) : 0));

    const int count = between(self, 1, BLOCKS);
    for (int i = 0; i < count; i++)
        draw_block(self, width, height, i);
    dtt_trellis_prices prices;
    dtt_trellis_prices_update(&prices, how->contexts, how->kind.chroma);
    const dtt_trellis_quantizer quantizer = dtt_trellis_quantizer_for(
        width, height, how->depth, how->qp, how->kind.dep_quant, how->lambda);
    dtt_run_trellis(dtt_dsp_best(), &quantizer, &prices, self->blocks, count, &self->trellis);

    // Each block is judged under the contexts that it was priced with.
    const dtt_contexts before = *how->contexts;
    for (int i = 0; i < count; i++) {
        *how->contexts = before;
        judge_block(self, i);
    }
}

int main(int count, char **arguments) {
    static trial self;
    require(count == 5, "usage: trellis usual|extreme dependent|plain luma|chroma BATCHES");
    dtt_contexts contexts;
    dtt_contexts_start(&contexts, 30);
    self.extreme = strcmp(arguments[1], "extreme") == 0;
    self.how = (quantizing){.contexts = &contexts,
                            .kind = {.dep_quant = strcmp(arguments[2], "dependent") == 0,
                                     .chroma = strcmp(arguments[3], "chroma") == 0}};
    for (long left = strtol(arguments[4], NULL, 10); left > 0; left--)
        run_batch(&self);
    printf("coded=%d loss=%.5f bits_error=%.5f cost_error=%.5f ", self.coded,
           self.loss / self.compared_bits, self.bits_error / self.bits,
           self.cost_error / self.bits);
    printf("relative_loss=%.5f relative_error=%.5f\n", self.relative_loss / self.coded,
           self.relative_error / self.coded);
    return EXIT_SUCCESS;
}
