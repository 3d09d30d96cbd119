// One step down the estimated cost of a member's lessons.
//
// The cost of a coefficient y is concave in y^2, so its tangent, a pull times y^2, bounds it from
// above. Under that bound the best rotation of two basis vectors has a closed form. Every pair
// takes a damped step towards it at once. Layers of rotations are fitted to the bound itself.
#include "base/memory.h"
#include "pool/network.h"
#include "pool/trainer.h"

static const float LOG2_E = 1.442695F;

// The bound is steeper than the cost, so a step goes past its lowest point.
static const double OVERSHOOT = 1.5;

// Pairs that the data hardly tells apart would follow its noise. They are held back by a share of
// the lessons' weight, and by that of so many lessons more. Rotations are fewer, and need less.
static const double DAMPING = 0.05, DAMPING_LESSONS = 100, NETWORK_DAMPING = 0.2;

// Sums over vectors of coefficients, for one matrix.
typedef struct tangents {
    int size;
    float transposed[DTT_MAX_ORDER * DTT_MAX_ORDER]; // the matrix itself
    float products[DTT_MAX_ORDER * DTT_MAX_ORDER];   // [p][q]: pull_p y_p y_q
    float squares[DTT_MAX_ORDER * DTT_MAX_ORDER];    // [p][q]: pull_p y_q^2
    float activity[DTT_MAX_ORDER];                   // how often y_p is large enough to code
} tangents;

typedef struct descent {
    tangents ways[2];
    dtt_penalties penalties;
    float rank_weights[DTT_MAX_AREA]; // of each coefficient; 0 if it is dropped
    float half[DTT_MAX_AREA], values[DTT_MAX_AREA], pulls[DTT_MAX_AREA];
} descent;

static void start_tangents(tangents *self, const dtt_rotation_matrix *matrix) {
    const int size = self->size = matrix->size;
    for (int i = 0; i < size * size; i++)
        self->transposed[i % size * size + i / size] = (float)matrix->rows[i];
}

// The outputs go `step` apart.
static void apply(const tangents *self, const float *in, int step, float *out) {
    float sums[DTT_MAX_ORDER] = {0};
    for (int i = 0; i < self->size; i++)
        dtt_add_outer_product(1, self->size, in + i, self->transposed + i * self->size, sums);
    for (int k = 0; k < self->size; k++)
        out[k * step] = sums[k];
}

// Values are scaled so that the estimate is a weighted sum of log2(1 + y^2), and y^2 is half a bit.
static void find_pulls(descent *self, int count, const dtt_lesson *lesson) {
    for (int i = 0; i < count; i++) {
        const float kept = lesson->slope * LOG2_E * self->rank_weights[i] /
                           (1 + self->values[i] * self->values[i]);
        self->pulls[i] = lesson->weight * (kept > 0 ? kept : 2 * DTT_DROPPED_SHARE);
    }
}

static void add_vector(tangents *self, const float *values, const float *pulls, int step,
                       float weight) {
    float y[DTT_MAX_ORDER], pull[DTT_MAX_ORDER], pulled[DTT_MAX_ORDER], square[DTT_MAX_ORDER];
    for (int k = 0; k < self->size; k++) {
        y[k] = values[k * step];
        pull[k] = pulls[k * step];
        pulled[k] = pull[k] * y[k];
        square[k] = y[k] * y[k];
        self->activity[k] += weight * sqrtf(sqrtf(1 + square[k]));
    }
    dtt_add_outer_product(self->size, self->size, pulled, y, self->products);
    dtt_add_outer_product(self->size, self->size, pull, square, self->squares);
}

static void add_separable(descent *self, const dtt_lesson *lesson, float scale) {
    const int width = self->ways[0].size, height = self->ways[1].size;
    for (int i = 0; i < width * height; i++)
        self->values[i] = scale * (float)lesson->residual[i];
    for (int y = 0; y < height; y++)
        apply(&self->ways[0], self->values + y * width, height, self->half + y);
    for (int x = 0; x < width; x++)
        apply(&self->ways[1], self->half + x * height, width, self->values + x);
    find_pulls(self, width * height, lesson);
    for (int y = 0; y < height; y++)
        add_vector(&self->ways[0], self->values + y * width, self->pulls + y * width, 1,
                   lesson->weight);
    for (int x = 0; x < width; x++)
        add_vector(&self->ways[1], self->values + x, self->pulls + x, width, lesson->weight);
}

// Rotating rows p and q by t changes the bound by a (1 - cos 2t) + b sin 2t.
static void rotate_pair(const tangents *sums, int p, int q, double damping,
                        dtt_rotation_matrix *matrix) {
    const int size = sums->size;
    const double a = ((double)sums->squares[p * size + q] + sums->squares[q * size + p] -
                      sums->squares[p * size + p] - sums->squares[q * size + q]) /
                     2;
    const double b = (double)sums->products[p * size + q] - sums->products[q * size + p];
    const double tangent = -OVERSHOOT * b / (2 * fabs(a) + 4 * fabs(b) + damping);
    const double cosine = 1 / sqrt(1 + tangent * tangent), sine = tangent * cosine;
    double *first = matrix->rows + p * size, *second = matrix->rows + q * size;
    for (int i = 0; i < size; i++) {
        const double kept = first[i];
        first[i] = cosine * kept + sine * second[i];
        second[i] = cosine * second[i] - sine * kept;
    }
}

// The busiest rows go first, since early levels cost least.
static void sort_rows(float *activity, dtt_rotation_matrix *matrix) {
    const int size = matrix->size;
    for (int k = 1; k < size; k++)
        for (int at = k; at > 0 && activity[at] > activity[at - 1]; at--) {
            const float kept = activity[at];
            activity[at] = activity[at - 1];
            activity[at - 1] = kept;
            for (double *entry = matrix->rows + at * size; entry < matrix->rows + (at + 1) * size;
                 entry++) {
                const double lower = *entry;
                *entry = entry[-size];
                entry[-size] = lower;
            }
        }
}

static void take_step(tangents *sums, double damping, dtt_rotation_matrix *matrix) {
    for (int p = 0; p < sums->size; p++)
        for (int q = p + 1; q < sums->size; q++)
            rotate_pair(sums, p, q, damping, matrix);
    sort_rows(sums->activity, matrix);
}

static void find_rank_weights(descent *self, const dtt_pool_member *member,
                              const dtt_scan *corner) {
    const int16_t *weights = dtt_rank_weights(corner);
    const float unit = 1.0F / DTT_RANK_WEIGHT_UNIT;
    if (member->table)
        for (int k = 0; k < member->transition.outputs; k++)
            self->rank_weights[k] = unit * (float)weights[member->transition.target_offsets[k]];
    else
        for (int i = 0; i < corner->width * corner->height; i++)
            self->rank_weights[i / corner->width * corner->block_width + i % corner->width] =
                unit * (float)weights[i];
}

bool dtt_descend(const dtt_pool_trainer *trainer, dtt_pricer *pricer, int member,
                 const dtt_lesson *lessons, size_t count, dtt_error *error) {
    dtt_pool_member *own = &trainer->training->members[member];
    dtt_basis *basis = &trainer->bases[member];
    descent *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    const int ways = own->table ? 1 : 2;
    for (int way = 0; way < ways; way++)
        start_tangents(&self->ways[way], &basis->matrices[way]);
    find_rank_weights(self, own, pricer->corner);
    const double energy_scale =
        own->table ? dtt_coefficient_energy_scale(pricer->width, pricer->height, DTT_PRICER_DEPTH)
                   : 1;
    const float scale = (float)sqrt(energy_scale / (2 * pricer->rdo.lambda));
    double weight = 0;
    for (const dtt_lesson *lesson = lessons; lesson < lessons + count; lesson++) {
        weight += lesson->weight;
        if (!own->table) {
            add_separable(self, lesson, scale);
            continue;
        }
        dtt_load_residual(pricer, lesson->residual);
        dtt_basis_inputs(basis, own, pricer, scale, self->half);
        apply(&self->ways[0], self->half, 1, self->values);
        find_pulls(self, self->ways[0].size, lesson);
        if (dtt_has_network(own))
            dtt_add_penalties(&self->penalties, self->ways[0].size, self->half, self->pulls);
        else
            add_vector(&self->ways[0], self->values, self->pulls, 1, lesson->weight);
    }
    const double damping = weight * (DAMPING + DAMPING_LESSONS / (double)count);
    for (int way = 0; way < ways && !dtt_has_network(own); way++)
        take_step(&self->ways[way], damping, &basis->matrices[way]);
    const bool moved = dtt_has_network(own)
                           ? dtt_improve_network(&self->penalties, NETWORK_DAMPING * damping,
                                                 pricer, basis, own, error)
                           : dtt_round_basis(basis, pricer->width, pricer->height, own, error);
    free(self);
    return moved;
}
