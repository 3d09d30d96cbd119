#include "measure/bd_rate.h"

#include <math.h>
#include <stddef.h>

#include "base/elementary.h"
#include "base/linear_algebra.h"

const char *const dtt_interpolation_names[DTT_INTERPOLATIONS + 1] = {"pchip", "akima", "cubic",
                                                                     NULL};

enum { CUBIC_TERMS = 4 };

typedef enum axis { OVER_PSNR, OVER_RATE } axis;

// y as a function of x. Both rise, and one is the logarithm of the rate.
typedef struct curve {
    int count;
    double x[DTT_MAX_CURVE_POINTS], y[DTT_MAX_CURVE_POINTS];
} curve;

static bool check_points(const char *name, const dtt_point *points, int count, int least,
                         dtt_error *error) {
    if (count < least || count > DTT_MAX_CURVE_POINTS)
        return dtt_fail(error, "this method needs %d to %d points, and the %s curve has %d", least,
                        DTT_MAX_CURVE_POINTS, name, count);
    for (int i = 0; i < count; i++)
        if (!(points[i].rate > 0) || !isfinite(points[i].rate) || !isfinite(points[i].psnr))
            return dtt_fail(error,
                            "point %d of the %s curve needs a positive rate and a finite PSNR",
                            i + 1, name);
    return true;
}

static bool read_curve(const char *name, const dtt_point *points, int count, axis over, curve *out,
                       dtt_error *error) {
    int order[DTT_MAX_CURVE_POINTS];
    for (int i = 0; i < count; i++) {
        int place = i;
        for (; place > 0 && points[order[place - 1]].rate > points[i].rate; place--)
            order[place] = order[place - 1];
        order[place] = i;
    }
    double *log_rate = over == OVER_RATE ? out->x : out->y;
    double *psnr = over == OVER_RATE ? out->y : out->x;
    out->count = count;
    for (int i = 0; i < count; i++) {
        log_rate[i] = dtt_log(points[order[i]].rate);
        psnr[i] = points[order[i]].psnr;
        if (i > 0 && (log_rate[i] <= log_rate[i - 1] || psnr[i] <= psnr[i - 1]))
            return dtt_fail(error,
                            "the %s curve is not monotonic: from point %d to point %d, rate and "
                            "PSNR must both rise",
                            name, order[i - 1] + 1, order[i] + 1);
    }
    return true;
}

static double step(const curve *self, int i) {
    return self->x[i + 1] - self->x[i];
}

static double secant(const curve *self, int i) {
    return (self->y[i + 1] - self->y[i]) / step(self, i);
}

// A parabola's slope at an end, kept from turning the curve round.
static double pchip_end_slope(const curve *self, int outer, int inner) {
    const double a = step(self, outer), b = step(self, inner);
    return fmax(0, ((2 * a + b) * secant(self, outer) - a * secant(self, inner)) / (a + b));
}

// Inner slopes are weighted harmonic means of the secants, which are all positive here.
static void pchip_slopes(const curve *self, double *slopes) {
    const int last = self->count - 1;
    slopes[0] = pchip_end_slope(self, 0, 1);
    slopes[last] = pchip_end_slope(self, last - 1, last - 2);
    for (int i = 1; i < last; i++) {
        const double before = 2 * step(self, i) + step(self, i - 1);
        const double after = step(self, i) + 2 * step(self, i - 1);
        slopes[i] = (before + after) / (before / secant(self, i - 1) + after / secant(self, i));
    }
}

// The secants, continued in a straight line past both ends.
static double extended_secant(const curve *self, int i) {
    const int last = self->count - 2;
    if (i < 0)
        return secant(self, 0) + i * (secant(self, 1) - secant(self, 0));
    if (i > last)
        return secant(self, last) + (i - last) * (secant(self, last) - secant(self, last - 1));
    return secant(self, i);
}

// Each slope leans to the side where the secants change less.
static void akima_slopes(const curve *self, double *slopes) {
    for (int i = 0; i < self->count; i++) {
        const double before = extended_secant(self, i - 1), after = extended_secant(self, i);
        const double change_before = fabs(before - extended_secant(self, i - 2));
        const double change_after = fabs(extended_secant(self, i + 1) - after);
        const double change = change_before + change_after;
        slopes[i] = change > 1e-9 * fabs(before + after)
                        ? (change_after * before + change_before * after) / change
                        : (before + after) / 2;
    }
}

// The integral from 0 to t of a cubic, given with its constant term first.
static double primitive(const double terms[CUBIC_TERMS], double t) {
    return t * (terms[0] + t * (terms[1] / 2 + t * (terms[2] / 3 + t * terms[3] / 4)));
}

static double piecewise_integral(const curve *self, dtt_interpolation method, double low,
                                 double high) {
    double slopes[DTT_MAX_CURVE_POINTS] = {secant(self, 0), secant(self, 0)}, sum = 0;
    if (self->count > 2)
        (method == DTT_PCHIP ? pchip_slopes : akima_slopes)(self, slopes);
    for (int i = 0; i + 1 < self->count; i++) {
        const double width = step(self, i), rise = self->y[i + 1] - self->y[i];
        const double start = slopes[i] * width, end = slopes[i + 1] * width;
        const double terms[] = {self->y[i], start, 3 * rise - 2 * start - end,
                                start + end - 2 * rise};
        const double from = fmax(0, (low - self->x[i]) / width);
        const double to = fmin(1, (high - self->x[i]) / width);
        if (from < to)
            sum += width * (primitive(terms, to) - primitive(terms, from));
    }
    return sum;
}

// Fits on -1 to 1, where the powers are far from parallel.
static bool cubic_integral(const curve *self, double low, double high, double *integral,
                           dtt_error *error) {
    const int count = self->count;
    const double radius = (self->x[count - 1] - self->x[0]) / 2, centre = self->x[0] + radius;
    double powers[CUBIC_TERMS * DTT_MAX_CURVE_POINTS], terms[DTT_MAX_CURVE_POINTS];
    for (int i = 0; i < count; i++) {
        terms[i] = self->y[i];
        powers[i] = 1;
        for (int at = count + i; at < CUBIC_TERMS * count; at += count)
            powers[at] = powers[at - count] * ((self->x[i] - centre) / radius);
    }
    if (!dtt_least_squares(CUBIC_TERMS, count, powers, terms, error))
        return false;
    *integral = radius * (primitive(terms, (high - centre) / radius) -
                          primitive(terms, (low - centre) / radius));
    return true;
}

static bool integrate(const curve *self, dtt_interpolation method, double low, double high,
                      double *integral, dtt_error *error) {
    if (method == DTT_CUBIC)
        return cubic_integral(self, low, high, integral, error);
    *integral = piecewise_integral(self, method, low, high);
    return true;
}

static bool mean_gap(const dtt_point *anchor, int anchor_count, const dtt_point *test,
                     int test_count, dtt_interpolation method, axis over, dtt_bd *result,
                     dtt_error *error) {
    const int least = method == DTT_CUBIC ? CUBIC_TERMS : 2;
    curve a = {0}, b = {0};
    if (!check_points("anchor", anchor, anchor_count, least, error) ||
        !check_points("test", test, test_count, least, error) ||
        !read_curve("anchor", anchor, anchor_count, over, &a, error) ||
        !read_curve("test", test, test_count, over, &b, error))
        return false;
    const double a_end = a.x[a.count - 1], b_end = b.x[b.count - 1];
    const double low = fmax(a.x[0], b.x[0]), high = fmin(a_end, b_end);
    if (low >= high)
        return dtt_fail(error, "the curves do not overlap: they must share a range of %s",
                        over == OVER_RATE ? "rates, in the same unit" : "PSNR");
    double under_anchor = 0, under_test = 0;
    if (!integrate(&a, method, low, high, &under_anchor, error) ||
        !integrate(&b, method, low, high, &under_test, error))
        return false;
    const double gap = (under_test - under_anchor) / (high - low);
    result->value = over == OVER_RATE ? gap : 100 * dtt_expm1(gap);
    result->overlap = (high - low) / (fmax(a_end, b_end) - fmin(a.x[0], b.x[0]));
    return isfinite(result->value) || dtt_fail(error, "the curves are too far apart to compare");
}

bool dtt_bd_rate(const dtt_point *anchor, int anchor_count, const dtt_point *test, int test_count,
                 dtt_interpolation method, dtt_bd *result, dtt_error *error) {
    return mean_gap(anchor, anchor_count, test, test_count, method, OVER_PSNR, result, error);
}

bool dtt_bd_psnr(const dtt_point *anchor, int anchor_count, const dtt_point *test, int test_count,
                 dtt_interpolation method, dtt_bd *result, dtt_error *error) {
    return mean_gap(anchor, anchor_count, test, test_count, method, OVER_RATE, result, error);
}
