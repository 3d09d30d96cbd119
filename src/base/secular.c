// The eigenvalues of a rank-one update are the roots of the secular function
//     f(x) = 1 / weight + the sum of z_j^2 / (pole_j - x),
// which rises from each pole to the next. A root is held as an offset from the pole that is nearer,
// its origin, so that its distance from that pole keeps full precision however small it is.
#include <float.h>
#include <math.h>

#include "base/eigen.h"

enum { MAX_STEPS = 200 }; // five are usual

typedef struct equation {
    int size, left; // the root follows pole `left`
    const double *poles, *z;
    double weight;
} equation;

// constant + residues[0] / (left pole - x) + residues[1] / (right pole - x), which has the value
// and the slope of f at one point. Each residue stands for all the poles on its side.
typedef struct approximation {
    double constant, residues[2];
    double value, magnitude; // of f there: the sum of its terms, and of their sizes
} approximation;

static approximation approximate(const equation *self, int origin, double offset) {
    const double *poles = self->poles, inverse = 1 / self->weight;
    approximation near = {inverse, {0, 0}, inverse, inverse};
    for (int j = 0; j < self->size; j++) {
        const int side = j > self->left, nearest = self->left + side;
        const double ratio = self->z[j] / (poles[j] - poles[origin] - offset);
        const double scaled = ratio * (poles[nearest] - poles[origin] - offset);
        near.constant += ratio * ratio * (poles[j] - poles[nearest]);
        near.residues[side] += scaled * scaled;
        near.value += ratio * self->z[j];
        near.magnitude += fabs(ratio * self->z[j]);
    }
    return near;
}

// The offset at which the approximation is zero. As a share t of the way to the other pole, it
// solves c t^2 - (c + own + other) t + own = 0, here in the form that does not cancel.
static double root_of(const equation *self, const approximation *near, int origin) {
    if (self->left == self->size - 1)
        return near->residues[0] / near->constant;
    const int side = origin - self->left;
    const double span = self->poles[self->left + !side] - self->poles[origin];
    const double c = near->constant * span, own = near->residues[side];
    const double other = near->residues[!side], sum = c + own + other;
    const double radical = sqrt((c - own + other) * (c - own + other) + 4 * own * other);
    return span * (sum > 0 ? 2 * own / (sum + radical) : (sum - radical) / (2 * c));
}

// Goes from root to root of the approximations, and bisects if one lies outside what is known.
static bool refine(const equation *self, approximation near, int origin, double *offset) {
    double low = fmin(*offset, 0), high = fmax(*offset, 0);
    for (int step = 0; step < MAX_STEPS; step++) {
        const double next = root_of(self, &near, origin);
        const bool inside = next > low && next < high;
        const double resolution = 2 * DBL_EPSILON * fabs(*offset);
        if (fabs(near.value) <= 4 * DBL_EPSILON * near.magnitude ||
            fabs(next - *offset) <= resolution || high - low <= resolution) {
            *offset = inside ? next : *offset;
            return true;
        }
        *offset = inside ? next : (low + high) / 2;
        near = approximate(self, origin, *offset);
        *(near.value < 0 ? &low : &high) = *offset;
    }
    return false;
}

bool dtt_secular_root(int size, int index, const double *poles, const double *z, double weight,
                      double *root, double *gaps) {
    if (index < 0 || index >= size)
        return false;
    const equation self = {size, index, poles, z, weight};
    // The last root is at most `weight` past its pole. For others, f midway tells the nearer pole.
    const bool last = index == size - 1;
    double offset = last ? 2 * weight : (poles[index + 1] - poles[index]) / 2;
    const approximation first = approximate(&self, index, offset);
    const int origin = index + (!last && first.value < 0);
    offset = origin == index ? offset : -offset;
    if (!refine(&self, first, origin, &offset))
        return false;
    *root = poles[origin] + offset;
    for (int j = 0; j < size; j++)
        gaps[j] = poles[j] - poles[origin] - offset;
    return true;
}
