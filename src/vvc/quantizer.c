#include "vvc/quantizer.h"

#include <math.h>

// The second rows carry the factor sqrt(2) of blocks whose area is not a power of 4.
static const int steps[2][6] = {{40, 45, 51, 57, 64, 72}, {57, 64, 72, 80, 90, 102}};
static const int scales[2][6] = {{26214, 23302, 20560, 18396, 16384, 14564},
                                 {18396, 16384, 14564, 13107, 11651, 10280}};

enum { ROUNDING_OFFSET = 171, ROUNDING_BITS = 9 };

// The hot loop needs a shift of 16 or more.
enum { LEAST_SHIFT = 16 };

static dtt_quantizer quantizer_for(int qp_prime, int odd, int step_shift) {
    const int octave = qp_prime / 6, shift = 20 + octave - step_shift;
    const int boost = shift < LEAST_SHIFT;
    dtt_quantizer quantizer = {.scale = scales[odd][qp_prime % 6] << boost,
                               .shift = shift + boost,
                               .step = steps[odd][qp_prime % 6] << octave,
                               .step_shift = step_shift};
    quantizer.offset = ROUNDING_OFFSET << (quantizer.shift - ROUNDING_BITS);
    quantizer.level_limit = dtt_min((32768 << step_shift) / quantizer.step + 1, 32768);
    return quantizer;
}

dtt_quantizer dtt_quantizer_for(int width, int height, int depth, int qp_prime, bool dep_quant) {
    const int log_area = dtt_log2(width * height), odd = log_area & 1;
    return quantizer_for(qp_prime + dep_quant, odd, depth + odd + log_area / 2 - 9 + dep_quant);
}

dtt_quantizer dtt_ts_quantizer_for(int qp_prime) {
    return quantizer_for(qp_prime, 0, 6);
}

double dtt_lambda_for(int qp, int depth) {
    // 2^(i / 3), from a table because pow() differs in its last bit between C libraries.
    static const double cube_roots[3] = {1, 1.2599210498948732, 1.5874010519681996};
    const int qp_prime = qp + dtt_qp_bd_offset(depth);
    return ldexp(0.57 * cube_roots[qp_prime % 3], qp_prime / 3 - 4);
}

double dtt_coefficient_energy_scale(int width, int height, int depth) {
    return ldexp(width * height, 2 * depth - 30);
}
