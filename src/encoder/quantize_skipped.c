// Quantisation for transform skip, which dependent quantisation does not cover. With RDOQ, each
// level in turn takes the size that costs least, given the levels before it.
#include <stdlib.h>

#include "encoder/quantize.h"
#include "vvc/residual_ts.h"

// A dead zone's rounding.
static const float ROUNDING = 1.0F / 3;

// How far the prices here may lie above the true ones.
enum { MARGIN_BITS = 4 };

typedef struct chooser {
    dtt_contexts *contexts;
    float step, price_cost;
} chooser;

// The price of a level's bins, as if the budget of context-coded ones lasted.
static uint32_t price_of(const chooser *self, int size, int left, int above) {
    const dtt_contexts *contexts = self->contexts;
    const int neighbours = (left != 0) + (above != 0);
    uint32_t price =
        dtt_bin_price(&contexts->sig_coeff_flag[DTT_TS_SIG_COEFF + neighbours], size > 0);
    if (size == 0)
        return price;
    const int coded = dtt_ts_coded_size(size, dtt_max(left, above));
    price += DTT_BIT +
             dtt_bin_price(&contexts->abs_level_gtx_flag[DTT_TS_FIRST_GTX + neighbours], coded > 1);
    if (coded > 1)
        price += dtt_bin_price(&contexts->par_level_flag[DTT_TS_PARITY], coded & 1);
    for (int j = 1; j < 5 && coded >= 2 * j; j++)
        price +=
            dtt_bin_price(&contexts->abs_level_gtx_flag[DTT_TS_LATER_GTX + j], coded >= 2 * j + 2);
    return price + (coded >= 10 ? (uint32_t)(2 + 2 * dtt_log2(coded / 4 - 1)) * DTT_BIT : 0);
}

// Returns the cost, less that of the error of a zero.
static float choose_size(const chooser *self, float target, int left, int above, int *size) {
    const int nearest = dtt_min((int)(target / self->step + 0.5F), INT16_MAX),
              predicted = dtt_max(left, above);
    const int sizes[3] = {nearest, nearest - 1, predicted == nearest + 1 ? predicted : 0};
    float least = self->price_cost * (float)price_of(self, 0, left, above);
    *size = 0;
    for (int i = 0; i < 3; i++) {
        if (sizes[i] <= 0)
            continue;
        const float value = (float)sizes[i] * self->step;
        const float cost = value * (value - 2 * target) +
                           self->price_cost * (float)price_of(self, sizes[i], left, above);
        if (cost < least) {
            least = cost;
            *size = sizes[i];
        }
    }
    return least;
}

// Returns the cost, less that of the error of zeros.
static float choose_subblock(const chooser *self, const dtt_scan *scan, dtt_place first,
                             const int16_t *residual, int16_t *values) {
    const int start = first.y * scan->width + first.x;
    float cost = 0;
    for (int n = 0; n < DTT_SUBBLOCK_AREA; n++) {
        const int i = start + scan->offsets[n];
        const int left = first.x + scan->steps[n].x > 0 ? abs(values[i - 1]) : 0;
        const int above = i >= scan->width ? abs(values[i - scan->width]) : 0;
        int size;
        cost += choose_size(self, (float)abs(residual[i]), left, above, &size);
        values[i] = (int16_t)(residual[i] < 0 ? -size : size);
    }
    for (int n = 0; cost >= 0 && n < DTT_SUBBLOCK_AREA; n++)
        values[start + scan->offsets[n]] = 0;
    return cost < 0 ? cost : 0;
}

float dtt_quantize_skipped(dtt_rdo *rdo, const dtt_quantizer *scaling, const int16_t *residual,
                           int width, int height, float bound, dtt_levels *levels) {
    const dtt_scan *scan = levels->scan = dtt_scan_for(width, height, DTT_CODED_EXTENT);
    const chooser self = {&rdo->entropy.vvc,
                          (float)scaling->step / (float)(1 << scaling->step_shift),
                          dtt_price_cost(rdo, 1)};
    bool any = false;
    if (rdo->settings->tools[DTT_TOOL_RDOQ]) {
        float cost = 0;
        for (int s = 0; s < scan->subblock_count; s++)
            cost += choose_subblock(&self, scan, scan->subblocks[s], residual, levels->values);
        any = cost < 0 && cost < bound + MARGIN_BITS * rdo->lambda;
    } else {
        for (int i = 0; i < width * height; i++) {
            const int size = (int)((float)abs(residual[i]) / self.step + ROUNDING);
            levels->values[i] = (int16_t)(residual[i] < 0 ? -size : size);
            any |= size > 0;
        }
    }
    levels->last = -1;
    dtt_bins bins = {0};
    if (any)
        dtt_code_residual_ts(&bins, self.contexts, false, levels);
    return (float)bins.price / DTT_BIT;
}
