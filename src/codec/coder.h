// From a residual to levels and back, for lists of blocks.
#ifndef DTT_CODEC_CODER_H
#define DTT_CODEC_CODER_H

#include "codec/index_syntax.h"
#include "codec/passes.h"

// What is fixed for blocks of one size at one QP.
typedef struct dtt_coder {
    const dtt_dsp *dsp;
    int width, height, depth;
    dtt_quantizer quantizer;
    const dtt_scan *whole, *corner;
    double lambda;       // squared error for a bit
    double energy_scale; // from squared coefficients to squared samples
} dtt_coder;

dtt_coder dtt_coder_for(const dtt_dsp *dsp, int width, int height, int depth, int qp);

static inline double dtt_rd_cost(const dtt_coder *coder, double error, uint32_t price) {
    return error + coder->lambda * (1.0 / DTT_BIT) * price;
}

// The contexts, and the prices looked up from them.
typedef struct dtt_rates {
    dtt_entropy entropy;
    dtt_level_prices prices;
} dtt_rates;

void dtt_rates_start(dtt_rates *rates, int qp);

// All the coefficients that the standard does not zero. They lie in the passes, or in `out`.
const int16_t *dtt_forward_with_zero_out(const dtt_coder *coder, dtt_passes *passes,
                                         const dtt_transform *transform, int16_t *out);

// Transforms and quantises. Only a transform set's first transform can keep levels outside the
// corner.
DTT_INLINE dtt_quantized dtt_quantize_with(const dtt_coder *coder, dtt_passes *passes,
                                           const dtt_transform *transform, bool is_first,
                                           dtt_levels *levels) {
    const dtt_scan *scan = levels->scan = is_first ? coder->whole : coder->corner;
    alignas(64) int16_t room[DTT_MAX_AREA];
    const int16_t *coefficients =
        is_first ? dtt_forward_with_zero_out(coder, passes, transform, room)
                 : dtt_passes_forward(passes, *transform, scan->width, scan->height, room);
    const dtt_quantized result = coder->dsp->quantize(&coder->quantizer, coefficients, scan->ranks,
                                                      scan->width * scan->height, levels->values);
    levels->last = result.last;
    return result;
}

// A guess at the bits of levels, good enough to tell which are worth pricing.
static inline float dtt_rough_bits(dtt_quantized levels) {
    return 1.5F * (float)levels.nonzero + 1.2F * (float)levels.magnitude +
           0.15F * (float)levels.last + (float)dtt_log2(levels.last + 2);
}

void dtt_restore_residual(const dtt_coder *coder, dtt_transform transform, const dtt_levels *levels,
                          int16_t *residual);

// The estimated rate of an index, in units of 1 / DTT_BIT bits.
uint32_t dtt_price_index(dtt_rates *rates, const dtt_transform_set *transform_set,
                         const dtt_levels *levels, int index);

static inline uint32_t dtt_price_residual(const dtt_coder *coder, dtt_rates *rates,
                                          const dtt_levels *levels) {
    dtt_contexts *contexts = &rates->entropy.vvc;
    const uint32_t flag = dtt_bin_price(contexts->tu_y_coded_flag, levels->last >= 0);
    return flag + (levels->last < 0
                       ? 0
                       : dtt_estimate_residual(coder->dsp, contexts, &rates->prices, levels));
}

// Writes the levels and the index. The caller updates the prices when it wants them fresh.
void dtt_write_block(const dtt_coder *coder, dtt_entropy *entropy, dtt_cabac_writer *writer,
                     const dtt_transform_set *transform_set, const dtt_levels *levels, int index);

// Reads a block and restores its residual. Returns false for a level out of range.
bool dtt_read_block(const dtt_coder *coder, dtt_entropy *entropy, dtt_cabac_reader *reader,
                    const dtt_transform_set *transform_set, int16_t *residual);

// A block coded by one transform.
typedef struct dtt_trial {
    int index;
    uint32_t price, index_price; // `price` has the index too
    uint64_t error;
    double cost;
    dtt_levels levels;
    alignas(64) int16_t values[DTT_MAX_LEVELS], residual[DTT_MAX_AREA];
} dtt_trial;

typedef struct dtt_chooser {
    dtt_passes passes;
    dtt_trial trials[2];
} dtt_chooser;

// Tries every transform, and returns the one of least SSE + lambda bits. With `free_index`, the
// index does not count in the cost.
const dtt_trial *dtt_choose(const dtt_coder *coder, dtt_rates *rates,
                            const dtt_transform_set *transform_set, bool free_index,
                            const int16_t *residual, dtt_chooser *chooser);

#endif
