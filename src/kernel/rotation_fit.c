// Coordinate descent over layers of disjoint rotations. A sweep carries the penalties forward
// through the layers, so that the effect of any one rotation is a closed form in its angle.
#include "kernel/rotation_fit.h"

#include <math.h>
#include <string.h>

#include "base/integer.h"
#include "base/memory.h"
#include "base/sort.h"

enum { N = DTT_MAX_SIDE, MAX_LAYERS = 64, MAX_ANGLE = DTT_MAX_TANGENT / 2, MAX_SWEEPS = 80 };

// A sweep adds the rotations that gain this share of the best gain that the last one passed over.
static const double GREED = 0.6;

typedef struct turn {
    int a, b, angle; // the angle is half the tangent
    double gain;
} turn;

typedef struct layer {
    int count;
    turn turns[N / 2];
} layer;

typedef struct plan {
    int count, depth;
    layer layers[MAX_LAYERS];
    uint8_t order[N];
    double cost;
} plan;

// All is in the coordinates of the current layer's input. The last index is the output.
typedef struct fitter {
    dtt_rotation_limits limits;
    const double *given;
    double negligible;
    double cosine[2 * MAX_ANGLE + 1], sine[2 * MAX_ANGLE + 1];
    double penalty[N][N][N];
    double row[N][N];      // q_k
    double gradient[N][N]; // S_k q_k
    plan now, best;
} fitter;

static void mix(const fitter *self, int angle, double *restrict a, double *restrict b) {
    const double c = self->cosine[MAX_ANGLE + angle], s = self->sine[MAX_ANGLE + angle];
    for (int k = 0; k < self->limits.span; k++) {
        const double first = c * a[k] + s * b[k];
        b[k] = c * b[k] - s * a[k];
        a[k] = first;
    }
}

static double dot(const fitter *self, const double *a, const double *b) {
    double sum = 0;
    for (int k = 0; k < self->limits.span; k++)
        sum += a[k] * b[k];
    return sum;
}

// Puts a rotation into the current layer, or with the opposite angle takes it out.
static void insert(fitter *self, int a, int b, int angle) {
    const int span = self->limits.span;
    double before_a[N], before_b[N];
    memcpy(before_a, self->row[a], sizeof before_a);
    memcpy(before_b, self->row[b], sizeof before_b);
    mix(self, -angle, self->row[a], self->row[b]);
    for (int i = 0; i < span; i++)
        for (int k = 0; k < span; k++)
            self->gradient[i][k] += self->penalty[i][a][k] * (self->row[a][k] - before_a[k]) +
                                    self->penalty[i][b][k] * (self->row[b][k] - before_b[k]);
}

// Moves the coordinates past a rotation.
static void pass(fitter *self, const turn *past) {
    for (int i = 0; i < self->limits.span; i++)
        mix(self, past->angle, self->penalty[past->a][i], self->penalty[past->b][i]);
    for (int i = 0; i < self->limits.span; i++)
        mix(self, past->angle, self->penalty[i][past->a], self->penalty[i][past->b]);
    mix(self, past->angle, self->row[past->a], self->row[past->b]);
    mix(self, past->angle, self->gradient[past->a], self->gradient[past->b]);
}

// With e = cos - 1 and s = sin, a rotation changes the cost by this quadratic.
typedef struct quadratic {
    double e, s, ee, es, ss;
} quadratic;

static void try_angle(const fitter *self, const quadratic *change, int angle, turn *best) {
    angle = dtt_clamp(angle, -MAX_ANGLE, MAX_ANGLE);
    const double e = self->cosine[MAX_ANGLE + angle] - 1, s = self->sine[MAX_ANGLE + angle];
    const double gain = -e * (2 * (change->e + s * change->es) + e * change->ee) -
                        s * (2 * change->s + s * change->ss);
    if (gain > best->gain) {
        best->angle = angle;
        best->gain = gain;
    }
}

static turn best_angle(const fitter *self, int a, int b) {
    quadratic change = {0};
    for (int k = 0; k < self->limits.span; k++) {
        const double x = self->row[a][k], y = self->row[b][k], ab = self->penalty[a][b][k];
        const double aa = self->penalty[a][a][k], bb = self->penalty[b][b][k];
        change.e += x * self->gradient[a][k] + y * self->gradient[b][k];
        change.s += x * self->gradient[b][k] - y * self->gradient[a][k];
        change.ee += x * x * aa + 2 * x * y * ab + y * y * bb;
        change.es += x * y * (bb - aa) + (x * x - y * y) * ab;
        change.ss += y * y * aa - 2 * x * y * ab + x * x * bb;
    }
    turn best = {a, b, 0, self->negligible};
    const int downhill = change.s > 0 ? -1 : 1;
    for (int angle = 1; angle <= MAX_ANGLE + 1; angle *= 2)
        try_angle(self, &change, downhill * angle, &best);
    for (int step = abs(best.angle) / 2; step > 0; step /= 2) {
        const int centre = best.angle;
        try_angle(self, &change, centre - step, &best);
        try_angle(self, &change, centre + step, &best);
    }
    return best;
}

// The best rotation of one index in `firsts` with one in `seconds`; its angle is 0 if none gains.
static turn best_turn(const fitter *self, uint32_t firsts, uint32_t seconds) {
    turn best = {0};
    for (int a = 0; a < self->limits.span; a++)
        for (int b = a + 1; b < self->limits.span; b++)
            if ((firsts >> a & seconds >> b & 1) || (firsts >> b & seconds >> a & 1)) {
                const turn candidate = best_angle(self, a, b);
                if (candidate.angle && candidate.gain > best.gain)
                    best = candidate;
            }
    return best;
}

static uint32_t indices_of(const turn *rotation) {
    return 1U << rotation->a | 1U << rotation->b;
}

// Refits a layer's rotations, and adds those that gain `threshold`. Returns the best gain left.
static double improve_layer(fitter *self, layer *current, double threshold) {
    uint32_t unused = UINT32_MAX;
    for (int i = 0; i < current->count; i++)
        unused &= ~indices_of(&current->turns[i]);
    for (int i = current->count - 1; i >= 0; i--) {
        turn *refit = &current->turns[i];
        insert(self, refit->a, refit->b, -refit->angle);
        unused |= indices_of(refit);
        *refit = best_turn(self, indices_of(refit), unused);
        if (refit->angle) {
            insert(self, refit->a, refit->b, refit->angle);
            unused &= ~indices_of(refit);
        } else {
            *refit = current->turns[--current->count];
            self->now.count--;
        }
    }
    while (self->now.count < self->limits.rotations) {
        const turn added = best_turn(self, unused, unused);
        if (!added.angle || added.gain < threshold)
            return added.gain;
        insert(self, added.a, added.b, added.angle);
        unused &= ~indices_of(&added);
        current->turns[current->count++] = added;
        self->now.count++;
    }
    return 0;
}

static void start_sweep(fitter *self) {
    const int span = self->limits.span;
    memset(self->row, 0, sizeof self->row);
    memset(self->gradient, 0, sizeof self->gradient);
    for (int k = 0; k < span; k++)
        self->row[self->now.order[k]][k] = 1;
    for (int l = self->now.depth - 1; l >= 0; l--)
        for (int i = 0; i < self->now.layers[l].count; i++) {
            const turn *each = &self->now.layers[l].turns[i];
            mix(self, -each->angle, self->row[each->a], self->row[each->b]);
        }
    for (int i = 0; i < span; i++)
        for (int j = 0; j < span; j++)
            for (int k = 0; k < span; k++) {
                self->penalty[i][j][k] = self->given[(i * span + j) * span + k];
                self->gradient[i][k] += self->penalty[i][j][k] * self->row[j][k];
            }
}

// After the last layer, output k costs penalty[i][i][k] when it takes working value i.
static void improve_order(fitter *self) {
    uint8_t *order = self->now.order;
    for (bool swapped = true; swapped;) {
        swapped = false;
        for (int k = 0; k < self->limits.span; k++)
            for (int l = 0; l < k; l++) {
                const double *at_k = self->penalty[order[k]][order[k]],
                             *at_l = self->penalty[order[l]][order[l]];
                if (at_k[k] + at_l[l] - at_k[l] - at_l[k] > self->negligible) {
                    const uint8_t held = order[k];
                    order[k] = order[l];
                    order[l] = held;
                    swapped = true;
                }
            }
    }
    self->now.cost = 0;
    for (int k = 0; k < self->limits.span; k++)
        self->now.cost += self->penalty[order[k]][order[k]][k];
}

static int list_turns(const plan *from, turn *turns) {
    int count = 0;
    for (int l = 0; l < from->depth; l++)
        for (int i = 0; i < from->layers[l].count; i++)
            turns[count++] = from->layers[l].turns[i];
    return count;
}

// Packs the rotations into the earliest or the latest layers, with a spare one at the other end.
static void schedule(fitter *self, const turn *turns, int count, bool late) {
    int reached[N] = {0}, layer_of[DTT_MAX_ROTATIONS], depth = 0;
    for (int n = 0; n < count; n++) {
        const int i = late ? count - 1 - n : n;
        layer_of[i] = dtt_max(reached[turns[i].a], reached[turns[i].b]);
        reached[turns[i].a] = reached[turns[i].b] = layer_of[i] + 1;
        depth = dtt_max(depth, layer_of[i] + 1);
    }
    plan *now = &self->now;
    now->count = count;
    now->depth = dtt_max(depth, dtt_min(depth + 1, self->limits.layers));
    for (int l = 0; l < now->depth; l++)
        now->layers[l].count = 0;
    for (int i = 0; i < count; i++) {
        layer *home = &now->layers[late ? now->depth - 1 - layer_of[i] : layer_of[i]];
        home->turns[home->count++] = turns[i];
    }
}

static double sweep(fitter *self, double threshold, bool late) {
    turn turns[DTT_MAX_ROTATIONS];
    schedule(self, turns, list_turns(&self->now, turns), late);
    start_sweep(self);
    double passed_over = 0;
    for (int l = 0; l < self->now.depth; l++) {
        layer *current = &self->now.layers[l];
        passed_over = fmax(passed_over, improve_layer(self, current, threshold));
        for (int i = 0; i < current->count; i++)
            pass(self, &current->turns[i]);
    }
    improve_order(self);
    return passed_over;
}

// Spends the budget, largest gains first, and then lets the angles settle.
static void descend(fitter *self, bool late) {
    double threshold = INFINITY;
    for (int i = 0, idle = 0; i < MAX_SWEEPS && idle < 2; i++) {
        const double passed_over = sweep(self, threshold, (i % 2 == 1) != late);
        threshold = passed_over > 0 ? GREED * passed_over : INFINITY;
        idle = passed_over > 0 ? 0 : idle + 1;
    }
}

// Drops a run of the weakest rotations; each attempt takes another run.
static void drop_weak(fitter *self, int attempt) {
    turn turns[DTT_MAX_ROTATIONS];
    double gains[DTT_MAX_ROTATIONS];
    const int count = list_turns(&self->now, turns);
    for (int i = 0; i < count; i++)
        gains[i] = turns[i].gain;
    dtt_sort_numbers(gains, (size_t)count);
    const int first = attempt / 3 % count,
              last = dtt_min(first + (1 + attempt % 3) * (count / 10 + 1), count) - 1;
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (turns[i].gain < gains[first] || turns[i].gain > gains[last])
            turns[kept++] = turns[i];
    schedule(self, turns, kept, false);
}

static void load(fitter *self, const dtt_lifting *lifting) {
    const int span = self->limits.span;
    for (int angle = -MAX_ANGLE; angle <= MAX_ANGLE; angle++) {
        const double tangent = 2.0 * angle / (1 << DTT_LIFTING_SHIFT);
        self->cosine[MAX_ANGLE + angle] = (1 - tangent * tangent) / (1 + tangent * tangent);
        self->sine[MAX_ANGLE + angle] = 2 * tangent / (1 + tangent * tangent);
    }
    for (int i = 0; i < span * span; i++)
        self->negligible +=
            1e-12 * sqrt(dot(self, &self->given[(size_t)i * span], &self->given[(size_t)i * span]));

    turn turns[DTT_MAX_ROTATIONS];
    for (int i = 0; i < lifting->count; i++) {
        const dtt_rotation *rotation = &lifting->rotations[i];
        turns[i] = (turn){rotation->a, rotation->b, rotation->tangent / 2, 0};
    }
    schedule(self, turns, lifting->count, false);
    memcpy(self->now.order, lifting->order, sizeof lifting->order);
}

bool dtt_fit_rotations(dtt_lifting *lifting, const double *penalties, dtt_rotation_limits limits,
                       int swaps, dtt_error *error) {
    fitter *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    self->limits = limits;
    self->limits.rotations = dtt_min(limits.rotations, DTT_MAX_ROTATIONS);
    self->limits.layers = dtt_min(limits.layers, MAX_LAYERS);
    self->given = penalties;
    load(self, lifting);

    descend(self, false);
    self->best = self->now;
    for (int attempt = 0; attempt < swaps && self->best.count > 0; attempt++) {
        drop_weak(self, attempt);
        descend(self, attempt % 2 == 0);
        if (self->now.cost < self->best.cost)
            self->best = self->now;
        else
            self->now = self->best;
    }

    turn turns[DTT_MAX_ROTATIONS];
    lifting->count = list_turns(&self->best, turns);
    for (int i = 0; i < lifting->count; i++)
        lifting->rotations[i] = dtt_rotation_of(turns[i].a, turns[i].b, 2 * turns[i].angle);
    memcpy(lifting->order, self->best.order, sizeof lifting->order);
    free(self);
    return true;
}
