#include "vvc/quantizer.h"

#include <math.h>

// The second rows carry the factor sqrt(2) of blocks whose area is not a power of 4.
static const int steps[2][6] = {{40, 45, 51, 57, 64, 72}, {57, 64, 72, 80, 90, 102}};
static const int scales[2][6] = {{26214, 23302, 20560, 18396, 16384, 14564},
                                 {18396, 16384, 14564, 13107, 11651, 10280}};

enum { ROUNDING_OFFSET = 171, ROUNDING_BITS = 9 };

dtt_quantizer dtt_quantizer_for(int width, int height, int depth, int qp) {
    const int log_area = dtt_log2(width * height), odd = log_area & 1;
    const int scaled_qp = qp + 6 * (depth - 8), octave = scaled_qp / 6;
    dtt_quantizer quantizer = {.scale = scales[odd][scaled_qp % 6],
                               .step = steps[odd][scaled_qp % 6] << octave,
                               .step_shift = depth + odd + log_area / 2 - 9};
    quantizer.shift = 20 + octave - quantizer.step_shift;
    quantizer.offset = ROUNDING_OFFSET << (quantizer.shift - ROUNDING_BITS);
    quantizer.level_limit = (32768 << quantizer.step_shift) / quantizer.step + 1;
    return quantizer;
}

double dtt_coefficient_energy_scale(int width, int height, int depth) {
    return ldexp(width * height, 2 * depth - 30);
}
