// Quantisation, and the sums over neighbouring levels that residual coding needs.
#include <stdlib.h>
#include <string.h>

#include "base/integer.h"
#include "dsp/versions.h"

static int16_t scale_level(const dtt_quantizer *quantizer, int level) {
    const int limited = dtt_clamp(level, -quantizer->level_limit, quantizer->level_limit);
    return dtt_clip16(dtt_round_shift(limited * quantizer->step, quantizer->step_shift));
}

static dtt_quantized quantize(const dtt_quantizer *quantizer, const int16_t *coefficients,
                              const int16_t *ranks, int count, int16_t *levels) {
    dtt_quantized result = {.last = -1};
    for (int i = 0; i < count; i++) {
        const int size = abs(coefficients[i]);
        const int level = (size * quantizer->scale + quantizer->offset) >> quantizer->shift;
        const int miss = size - scale_level(quantizer, level);
        levels[i] = (int16_t)(coefficients[i] < 0 ? -level : level);
        result.error += (uint32_t)(miss * miss);
        if (level) {
            result.nonzero++;
            result.magnitude += dtt_log2(dtt_min(level, 15)) + 1;
            result.last = dtt_max(result.last, ranks[i]);
        }
    }
    return result;
}

// A float's exponent and leading fraction bits are such a logarithm.
static uint32_t log_energy(const int16_t *coefficients, const int16_t *weights, int count,
                           float scale) {
    enum { LOG_OF_ONE = 127 << 7 };
    uint32_t sum = 0;
    for (int i = 0; i < count; i++) {
        const float value = 1 + scale * (float)(coefficients[i] * coefficients[i]);
        uint32_t bits;
        memcpy(&bits, &value, sizeof bits);
        sum += (uint32_t)weights[i] * ((bits >> 16) - LOG_OF_ONE);
    }
    return sum;
}

static void dequantize(const dtt_quantizer *quantizer, const int16_t *levels, int count,
                       int16_t *coefficients) {
    for (int i = 0; i < count; i++)
        coefficients[i] = scale_level(quantizer, levels[i]);
}

static void neighbourhoods(const int16_t *levels, int width, int height, dtt_neighbourhood *out) {
    static const int steps[5][2] = {{1, 0}, {2, 0}, {0, 1}, {0, 2}, {1, 1}};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            int nonzero = 0, first_pass = 0, sum = 0;
            for (int i = 0; i < 5; i++) {
                const int column = x + steps[i][0], row = y + steps[i][1];
                const int size =
                    column < width && row < height ? abs(levels[row * width + column]) : 0;
                nonzero += size != 0;
                first_pass += dtt_first_pass_size(size);
                sum += size;
            }
            out[y * width + x] = dtt_pack_neighbourhood(nonzero, first_pass, sum);
        }
}

// The length of a Rice code with its escape. It is too short for prefixes past 259.
static int remainder_bits(int value, int rice) {
    const int prefix = value >> rice;
    return rice + (prefix < 6 ? prefix + 1 : 6 + 2 * dtt_log2(dtt_min(prefix - 4, 255)));
}

static void price_levels(const dtt_level_prices *table, const dtt_level_map *map, uint16_t *prices,
                         uint16_t *bins) {
    for (int i = 0; i < map->count; i++) {
        const int size = abs(map->levels[i]), diagonal = map->diagonals[i];
        const bool before_last = map->ranks[i] < map->last, coded = map->ranks[i] <= map->last;
        const dtt_neighbourhood near = map->near[i];
        int price =
            before_last
                ? table->significant[size > 0][dtt_half_sum(near) + dtt_luma_sig_offset(diagonal)]
                : 0;
        if (size > 0)
            price +=
                DTT_LEVEL_BIT +
                2 * table->flags[dtt_first_pass_size(size) - 1]
                                [before_last ? dtt_excess(near) + dtt_luma_flags_offset(diagonal)
                                             : 0];
        if (size > 3)
            price += DTT_LEVEL_BIT * remainder_bits((size - 4) >> 1, dtt_rice_parameter(near, 4));
        prices[i] = (uint16_t)(coded ? price : 0);
        bins[i] = (uint16_t)(coded ? before_last + (size > 0) + 2 * (size > 1) : 0);
    }
}

void dtt_levels_scalar(dtt_dsp *dsp) {
    dsp->quantize = quantize;
    dsp->log_energy = log_energy;
    dsp->dequantize = dequantize;
    dsp->neighbourhoods = neighbourhoods;
    dsp->price_levels = price_levels;
}
