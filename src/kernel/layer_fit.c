// Three stages. Layers are first laid one after another, each to make the rotated goal as sparse
// as it can. Sweeps then choose each layer's pairs and angles anew, given all the others. A last
// sweep rounds the angles, so that later layers make up for the rounding of earlier ones.
#include "kernel/layer_fit.h"

#include <math.h>
#include <string.h>

#include "base/linear_algebra.h"
#include "base/memory.h"

enum { N = DTT_MAX_VECTOR, MAX_SWEEPS = 60, SWEEP_WORK = 1 << 26 };

static const double NEGLIGIBLE = 1e-9;

// (a, b) becomes (c a + s b, c b - s a), at any angle.
typedef struct turn {
    int a, b;
    double c, s, gain;
} turn;

typedef struct layer {
    int count, quota;
    turn turns[N / 2];
} layer;

// Both matrices have a row for each working value at the current layer, and a column an output.
typedef struct fitter {
    int inputs, outputs, depth;
    const double *rows;
    double weights[N]; // with a mean of 1
    int order[N];
    double goal[N][N];   // the goal, through the layers before
    double wanted[N][N]; // the outputs' unit vectors, back through the layers after, and weighted
    turn pairs[N * N / 2];
    layer layers[];
} fitter;

static void mix(const fitter *self, double (*matrix)[N], const turn *by, double direction) {
    double *restrict a = matrix[by->a], *restrict b = matrix[by->b];
    const double c = by->c, s = direction * by->s;
    for (int k = 0; k < self->outputs; k++) {
        const double first = c * a[k] + s * b[k];
        b[k] = c * b[k] - s * a[k];
        a[k] = first;
    }
}

static void pass(const fitter *self, double (*matrix)[N], const layer *past, double direction) {
    for (int i = 0; i < past->count; i++)
        mix(self, matrix, &past->turns[i], direction);
}

static void start_goal(fitter *self) {
    for (int i = 0; i < self->inputs; i++)
        for (int k = 0; k < self->outputs; k++)
            self->goal[i][k] = self->rows[k * self->inputs + i];
}

// The turn towards the direction (x, y), which gains the length of that vector less x.
static turn towards(int a, int b, double x, double y) {
    const double length = sqrt(x * x + y * y);
    return length > NEGLIGIBLE ? (turn){a, b, x / length, y / length, length - x}
                               : (turn){a, b, 1, 0, 0};
}

static void halve_angle(turn *each) {
    const double c = sqrt(fmax(1 + each->c, 0) / 2);
    each->s = copysign(sqrt(fmax(1 - each->c, 0) / 2), each->s);
    each->c = c;
}

// The quartimax rotation: it raises the weighted sum of the fourth powers of the goal's entries.
static turn sparsest_turn(const fitter *self, int a, int b) {
    double x = 0, y = 0;
    for (int k = 0; k < self->outputs; k++) {
        const double first = self->goal[a][k], second = self->goal[b][k];
        const double u = first * first - second * second, v = 2 * first * second;
        x += self->weights[k] * (u * u - v * v);
        y += self->weights[k] * 2 * u * v;
    }
    turn best = towards(a, b, x, y);
    halve_angle(&best);
    halve_angle(&best);
    return best;
}

static double product(const fitter *self, int wanted, int goal) {
    return dtt_dot((size_t)self->outputs, self->wanted[wanted], self->goal[goal]);
}

static turn nearest_turn(const fitter *self, int a, int b) {
    return towards(a, b, product(self, a, a) + product(self, b, b),
                   product(self, a, b) - product(self, b, a));
}

static int by_gain(const void *left, const void *right) {
    const turn *x = left, *y = right;
    if (x->gain != y->gain)
        return x->gain < y->gain ? 1 : -1;
    return (x->a - y->a) * N + x->b - y->b;
}

// Fills a layer with disjoint pairs, the greatest gain first, and returns the sum of the gains.
static double match(fitter *self, turn (*best_turn)(const fitter *, int, int), layer *out) {
    size_t count = 0;
    for (int a = 0; a < self->inputs; a++)
        for (int b = a + 1; b < self->inputs; b++) {
            self->pairs[count] = best_turn(self, a, b);
            count += self->pairs[count].gain > NEGLIGIBLE;
        }
    qsort(self->pairs, count, sizeof *self->pairs, by_gain);
    bool taken[N] = {0};
    double total = 0;
    out->count = 0;
    for (const turn *each = self->pairs; each < self->pairs + count && out->count < out->quota;
         each++)
        if (!taken[each->a] && !taken[each->b]) {
            taken[each->a] = taken[each->b] = true;
            out->turns[out->count++] = *each;
            total += each->gain;
        }
    return total;
}

static double score(const fitter *self, int value, int output) {
    return output < self->outputs
               ? self->weights[output] * self->goal[value][output] * self->goal[value][output]
               : 0;
}

// After the last layer, exchanges the working values of outputs for as long as that gains.
static double improve_order(fitter *self) {
    int *order = self->order;
    for (bool swapped = true; swapped;) {
        swapped = false;
        for (int k = 0; k < self->outputs; k++)
            for (int l = k + 1; l < self->inputs; l++)
                if (score(self, order[l], k) + score(self, order[k], l) >
                    score(self, order[k], k) + score(self, order[l], l) + NEGLIGIBLE) {
                    const int held = order[k];
                    order[k] = order[l];
                    order[l] = held;
                    swapped = true;
                }
    }
    double total = 0;
    for (int k = 0; k < self->outputs; k++)
        total += score(self, order[k], k);
    return total;
}

static void lay_sparsely(fitter *self, int rotations) {
    for (int l = 0; l < self->depth; l++) {
        layer *next = &self->layers[l];
        const int left = self->depth - l;
        next->quota = dtt_min((rotations + left - 1) / left, self->inputs / 2);
        rotations -= next->quota;
        match(self, sparsest_turn, next);
        pass(self, self->goal, next, 1);
    }
}

// Givens's QR: output k gathers into value k, by rotations of neighbours from the far end.
static void lay_exactly(fitter *self) {
    for (int k = 0; k < self->outputs; k++)
        for (int b = self->inputs - 1; b > k; b--) {
            layer *home = &self->layers[self->inputs - 1 - b + 2 * k];
            turn *next = &home->turns[home->count++];
            *next = towards(b - 1, b, self->goal[b - 1][k], self->goal[b][k]);
            mix(self, self->goal, next, 1);
        }
}

// The squares are convex, so a sweep that raises their tangent at the last result raises them too.
static void start_sweep(fitter *self) {
    for (int i = 0; i < self->inputs; i++)
        memset(self->wanted[i], 0, sizeof(double) * (size_t)self->outputs);
    for (int k = 0; k < self->outputs; k++)
        self->wanted[self->order[k]][k] = self->weights[k] * self->goal[self->order[k]][k];
    for (int l = self->depth - 1; l >= 0; l--)
        pass(self, self->wanted, &self->layers[l], -1);
    start_goal(self);
}

static double sweep(fitter *self) {
    start_sweep(self);
    for (layer *current = self->layers; current < self->layers + self->depth; current++) {
        pass(self, self->wanted, current, 1);
        double kept = 0;
        for (turn *each = current->turns; each < current->turns + current->count; each++) {
            *each = nearest_turn(self, each->a, each->b);
            kept += each->gain;
        }
        layer other = {.quota = current->quota};
        if (match(self, nearest_turn, &other) > kept)
            *current = other;
        pass(self, self->goal, current, 1);
    }
    return improve_order(self);
}

// Which working value of the table holds one of ours, and with which sign.
typedef struct wire {
    int value, sign;
} wire;

// Rounds a turn in place. Quarter turns only rename the wires, so the rest is within 45 degrees.
static void round_turn(turn *each, wire *wires, dtt_fitted_layers *fitted) {
    wire *a = &wires[each->a], *b = &wires[each->b];
    double c = each->c, s = each->s;
    int quarters = 0;
    for (; c < fabs(s); quarters++) {
        const double held_c = c;
        const wire held_a = *a;
        c = s;
        s = -held_c;
        *a = *b;
        *b = (wire){held_a.value, -held_a.sign};
    }
    const double unit = 1 << DTT_LIFTING_SHIFT, tangent = round(unit * s / (1 + c));
    if (tangent != 0)
        fitted->list[fitted->count++] =
            dtt_rotation_of(a->value, b->value, a->sign * b->sign * (int)tangent);
    const double t = tangent / unit;
    each->c = (1 - t * t) / (1 + t * t);
    each->s = 2 * t / (1 + t * t);
    for (; quarters > 0; quarters--)
        *each = (turn){each->a, each->b, -each->s, each->c, 0};
}

static void round_layers(fitter *self, dtt_fitted_layers *fitted) {
    wire wires[N];
    for (int i = 0; i < N; i++)
        wires[i] = (wire){i, 1};
    fitted->count = 0;
    start_sweep(self);
    for (layer *current = self->layers; current < self->layers + self->depth; current++) {
        pass(self, self->wanted, current, 1);
        for (turn *each = current->turns; each < current->turns + current->count; each++) {
            *each = nearest_turn(self, each->a, each->b);
            round_turn(each, wires, fitted);
        }
        pass(self, self->goal, current, 1);
    }
    for (int k = 0; k < self->outputs; k++)
        fitted->order[k] = (uint8_t)wires[self->order[k]].value;
}

bool dtt_fit_layers(dtt_table_shape shape, const double *rows, const double *weights,
                    dtt_fitted_layers *fitted, dtt_error *error) {
    const int inputs = shape.inputs, outputs = shape.outputs;
    const bool is_exact = shape.layers >= inputs + outputs &&
                          shape.rotations >= outputs * inputs - outputs * (outputs + 1) / 2;
    const int depth = is_exact ? inputs + outputs : dtt_min(shape.layers, shape.rotations);
    fitter *self = dtt_allocate(1, sizeof *self + sizeof(layer) * (size_t)depth, error);
    if (!self)
        return false;
    self->inputs = inputs;
    self->outputs = outputs;
    self->depth = depth;
    self->rows = rows;
    double sum = 0;
    for (int k = 0; weights && k < outputs; k++)
        sum += weights[k];
    for (int i = 0; i < inputs; i++) {
        self->order[i] = i;
        self->weights[i] = weights && sum > 0 && i < outputs ? weights[i] * outputs / sum : 1;
    }
    start_goal(self);
    if (is_exact) {
        lay_exactly(self);
    } else {
        lay_sparsely(self, shape.rotations);
        const int64_t work = (int64_t)depth * inputs * inputs * outputs + 1;
        double reached = improve_order(self), before = 0;
        for (int i = 0; i < MAX_SWEEPS && i <= SWEEP_WORK / work && reached > before * 1.0001;
             i++) {
            before = reached;
            reached = sweep(self);
        }
    }
    round_layers(self, fitted);
    free(self);
    return true;
}
