// A member's basis from the covariance of its lessons. Each block counts by its shape and not by
// its energy, as it does in a cost that grows with the logarithm.
#include "base/eigen.h"
#include "base/memory.h"
#include "pool/network.h"
#include "pool/trainer.h"

// A base is the DCT-2 or the DST-7 in each direction.
enum { BASE_PAIRS = 4 };

typedef struct moments {
    float energies[BASE_PAIRS][DTT_MAX_VECTOR];
    float covariances[2][DTT_MAX_ORDER * DTT_MAX_ORDER];
    dtt_kernel bases[2][2]; // by direction, and by whether it is the DST-7
} moments;

// Loads the lesson, and returns what its squares weigh.
static float load(dtt_pricer *pricer, const dtt_lesson *lesson) {
    dtt_load_residual(pricer, lesson->residual);
    return lesson->weight / pricer->energy;
}

static bool take_eigenvectors(const float *covariance, int size, dtt_rotation_matrix *matrix,
                              dtt_error *error) {
    double values[DTT_MAX_ORDER];
    matrix->size = size;
    // Negated, so that the strongest come first. A trace of a slope on the diagonal keeps the order
    // of the base where the lessons are too few to say more.
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            matrix->rows[i * size + j] = -(double)covariance[dtt_min(i, j) * size + dtt_max(i, j)] -
                                         (i == j ? 1e-6 * covariance[0] / (i + 1) : 0);
    return dtt_symmetric_eigen(size, matrix->rows, values, error);
}

static bool fit_separable(moments *sums, dtt_pricer *pricer, const dtt_lesson *lessons,
                          size_t count, dtt_basis *basis, dtt_error *error) {
    const int sides[2] = {pricer->width, pricer->height}, steps[2] = {1, pricer->width};
    for (const dtt_lesson *lesson = lessons; lesson < lessons + count; lesson++) {
        const float scale = sqrtf(load(pricer, lesson));
        for (int way = 0; way < 2; way++)
            for (int line = 0; line < sides[!way]; line++) {
                float vector[DTT_MAX_SIDE] = {0};
                for (int i = 0; i < sides[way]; i++)
                    vector[i] =
                        scale * (float)lesson->residual[line * steps[!way] + i * steps[way]];
                dtt_add_outer_product(sides[way], sides[way], vector, vector,
                                      sums->covariances[way]);
            }
    }
    return take_eigenvectors(sums->covariances[0], sides[0], &basis->matrices[0], error) &&
           take_eigenvectors(sums->covariances[1], sides[1], &basis->matrices[1], error);
}

// The strongest places, in the order of the scan. Returns how well the base suits: the energy that
// they hold, or if they are all there are, how little of it lies late in the scan.
static float choose_places(const float *energies, const dtt_pricer *pricer, int inputs,
                           dtt_place *places) {
    dtt_place scanned[DTT_MAX_VECTOR];
    const int all = dtt_corner_places(pricer->width, pricer->height, scanned);
    float in_order[DTT_MAX_VECTOR], held = 0;
    for (int i = 0; i < all; i++)
        in_order[i] = energies[scanned[i].y * pricer->corner->width + scanned[i].x];
    for (int i = 0, taken = 0; i < all; i++) {
        int stronger = 0;
        for (int j = 0; j < all; j++)
            stronger += in_order[j] > in_order[i] || (in_order[j] == in_order[i] && j < i);
        if (stronger < inputs) {
            places[taken++] = scanned[i];
            held += in_order[i];
        }
    }
    return held;
}

// A table that takes the whole block needs no other base than the DCT-2, which is always at hand.
static void choose_base(moments *sums, dtt_pricer *pricer, const dtt_lesson *lessons, size_t count,
                        dtt_basis *basis, dtt_pool_member *member) {
    const dtt_scan *corner = pricer->corner;
    const int inputs = member->table->shape.inputs;
    const int pairs = inputs < pricer->width * pricer->height ? BASE_PAIRS : 1;
    for (int is_sine = 0; is_sine < 2; is_sine++) {
        const dtt_base base = is_sine ? DTT_DST7 : DTT_DCT2;
        dtt_kernel_start(&sums->bases[0][is_sine], DTT_STANDARD, base, pricer->width);
        dtt_kernel_start(&sums->bases[1][is_sine], DTT_STANDARD, base, pricer->height);
    }
    for (const dtt_lesson *lesson = lessons; lesson < lessons + count; lesson++) {
        const float weight = load(pricer, lesson);
        for (int pair = 0; pair < pairs; pair++) {
            const dtt_transform base = {&sums->bases[0][pair % 2], &sums->bases[1][pair / 2], NULL};
            const int16_t *values =
                dtt_passes_forward(&pricer->passes, base, corner->width, corner->height, NULL);
            for (int i = 0; i < corner->width * corner->height; i++)
                sums->energies[pair][i] += weight * (float)(values[i] * values[i]);
        }
    }
    float most = -1;
    for (int pair = 0; pair < pairs; pair++) {
        dtt_place places[DTT_MAX_ORDER];
        const float held = choose_places(sums->energies[pair], pricer, inputs, places);
        if (held > most) {
            most = held;
            memcpy(basis->places, places, sizeof *places * (size_t)inputs);
            member->row = sums->bases[0][pair % 2];
            member->column = sums->bases[1][pair / 2];
        }
    }
}

static bool fit_table(moments *sums, dtt_pricer *pricer, const dtt_lesson *lessons, size_t count,
                      dtt_basis *basis, dtt_pool_member *member, dtt_error *error) {
    const int size = member->table->shape.inputs;
    choose_base(sums, pricer, lessons, count, basis, member);
    for (const dtt_lesson *lesson = lessons; lesson < lessons + count; lesson++) {
        float inputs[DTT_MAX_ORDER];
        dtt_basis_inputs(basis, member, pricer, sqrtf(load(pricer, lesson)), inputs);
        dtt_add_outer_product(size, size, inputs, inputs, sums->covariances[0]);
    }
    return take_eigenvectors(sums->covariances[0], size, &basis->matrices[0], error);
}

bool dtt_fit_klt(const dtt_pool_trainer *trainer, dtt_pricer *pricer, int member,
                 const dtt_lesson *lessons, size_t count, dtt_error *error) {
    dtt_pool_member *own = &trainer->training->members[member];
    dtt_basis *basis = &trainer->bases[member];
    moments *sums = dtt_allocate(1, sizeof *sums, error);
    const bool fitted =
        sums &&
        (own->table ? fit_table(sums, pricer, lessons, count, basis, own, error)
                    : fit_separable(sums, pricer, lessons, count, basis, error)) &&
        (dtt_has_network(own) ? dtt_start_network(sums->covariances[0], pricer, basis, own, error)
                              : dtt_round_basis(basis, pricer->width, pricer->height, own, error));
    free(sums);
    return fitted;
}
