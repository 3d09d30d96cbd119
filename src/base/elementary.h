// Logarithms, exponentials and sines with the same bits on every machine, within a few roundings.
//
// The C library's differ in the last bit between its versions, and glibc picks other code on a CPU
// with fused multiply-add. So the core uses only those of its functions that IEEE 754 defines
// exactly, such as sqrt, floor and ldexp, and these.
#ifndef DTT_BASE_ELEMENTARY_H
#define DTT_BASE_ELEMENTARY_H

double dtt_log(double x);
double dtt_real_log2(double x); // exact at powers of two
double dtt_log10(double x);
double dtt_log1p(double x); // log(1 + x)
double dtt_expm1(double x); // exp(x) - 1

// The sine and cosine of pi numerator / denominator, for a positive denominator. The angle is
// reduced in integers, so a large one costs no precision, and zeros and symmetries are exact.
double dtt_sin_pi(int numerator, int denominator);
double dtt_cos_pi(int numerator, int denominator);

#endif
