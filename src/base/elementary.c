// Each function reduces its argument to a small range, and sums a Taylor series there.
#include "base/elementary.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

// log 2 in two parts. The first is short, so its product with any exponent is exact.
static const double LN2_HIGH = 0x1.62e42fefp-1, LN2_LOW = 0x1.473de6af278edp-34;

// log(1 + f), for 1 + f within a factor of sqrt 2 of 1. It is 2 atanh(s) for s = f / (2 + f), and
// 2 s = f - s f, which leaves the rounding of s to the smaller terms.
static double log_near_one(double f) {
    static const double terms[] = {2.0 / 21, 2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13,
                                   2.0 / 11, 2.0 / 9,  2.0 / 7,  2.0 / 5,  2.0 / 3};
    const double s = f / (2 + f), square = s * s;
    double tail = 0;
    for (unsigned i = 0; i < sizeof terms / sizeof *terms; i++)
        tail = (tail + terms[i]) * square;
    return f - s * (f - tail);
}

// Returns the logarithm of x / 2^exponent, for the exponent that brings that nearest to 1.
static double reduced_log(double x, int *exponent) {
    *exponent = 0;
    if (!(x > 0 && x < INFINITY))
        return x == 0 ? -INFINITY : x > 0 ? x : NAN;
    const double mantissa = frexp(x, exponent);
    const bool low = mantissa < M_SQRT1_2;
    *exponent -= low;
    return log_near_one((low ? 2 * mantissa : mantissa) - 1);
}

double dtt_log(double x) {
    int exponent;
    const double rest = reduced_log(x, &exponent);
    return exponent * LN2_HIGH + (exponent * LN2_LOW + rest);
}

double dtt_real_log2(double x) {
    int exponent;
    const double rest = reduced_log(x, &exponent);
    return exponent + rest * M_LOG2E;
}

double dtt_log10(double x) {
    return dtt_log(x) / M_LN10;
}

double dtt_log1p(double x) {
    return fabs(x) < 1 - M_SQRT1_2 ? log_near_one(x) : dtt_log(1 + x);
}

double dtt_expm1(double x) {
    if (!(fabs(x) < 1000))
        return x < 0 ? -1 : x * INFINITY;
    const int exponent = fabs(x) < 1 ? 0 : (int)floor(x * M_LOG2E + 0.5);
    const double rest = x - exponent * LN2_HIGH - exponent * LN2_LOW;
    double series = 0;
    for (int k = 19; k > 0; k--)
        series = (1 + series) * rest / k;
    return exponent == 0 ? series : ldexp(1 + series, exponent) - 1;
}

// 1 - x^2 / (k (k + 1)) (1 - x^2 / ((k + 2) (k + 3)) (...)), for x up to pi / 4. From k = 1 this is
// cos x, and from k = 2 it is sin x / x.
static double alternating_series(double x, int first) {
    double sum = 1;
    for (int k = first + 16; k >= first; k -= 2)
        sum = 1 - x * x / (k * (k + 1)) * sum;
    return sum;
}

// sin(pi / 2 * angle / quarter)
static double sine(int64_t angle, int64_t quarter) {
    angle = (angle % (4 * quarter) + 4 * quarter) % (4 * quarter);
    const double sign = angle > 2 * quarter ? -1 : 1;
    angle %= 2 * quarter;
    angle = angle > quarter ? 2 * quarter - angle : angle;
    if (2 * angle > quarter)
        return sign * alternating_series(M_PI_2 * (double)(quarter - angle) / (double)quarter, 1);
    const double x = M_PI_2 * (double)angle / (double)quarter;
    return sign * x * alternating_series(x, 2);
}

double dtt_sin_pi(int numerator, int denominator) {
    return sine(2 * (int64_t)numerator, denominator);
}

double dtt_cos_pi(int numerator, int denominator) {
    return sine(2 * (int64_t)numerator + denominator, denominator);
}
