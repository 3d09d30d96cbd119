#include "learn/klt.h"

#include <string.h>

#include "base/eigen.h"
#include "base/memory.h"
#include "blocks/covariance.h"
#include "kernel/dense.h"
#include "kernel/transform.h"

enum { POLL_INTERVAL = 4096 };

// Turns a covariance into its eigenvectors by falling variance, each with a positive first entry.
static bool principal_axes(int size, double *matrix, double *variances, dtt_error *error) {
    for (int i = 0; i < size * size; i++)
        matrix[i] = -matrix[i];
    if (!dtt_symmetric_eigen(size, matrix, variances, error))
        return false;
    for (int k = 0; k < size; k++) {
        double *vector = matrix + k * size;
        int first = 0;
        while (first < size - 1 && fabs(vector[first]) < 1e-9)
            first++;
        const double sign = vector[first] < 0 ? -1 : 1;
        for (int x = 0; x < size; x++)
            vector[x] *= sign;
        variances[k] = fmax(-variances[k], 0);
    }
    return true;
}

static bool design_kernel(int size, const double *moment, dtt_kernel *kernel, dtt_error *error) {
    double basis[DTT_MAX_AREA], variances[DTT_MAX_SIDE];
    memcpy(basis, moment, sizeof *basis * (size_t)(size * size));
    return principal_axes(size, basis, variances, error) &&
           dtt_design_dense(size, basis, kernel, error);
}

bool dtt_klt(const dtt_moments *moments, dtt_kernel *row, dtt_kernel *column, dtt_error *error) {
    return dtt_check_variation(moments, error) &&
           design_kernel(moments->width, moments->row, row, error) &&
           design_kernel(moments->height, moments->column, column, error);
}

// Each block of `vectors` is one row: the coefficients in the order of the scan, and then zeros.
static bool take_coefficients(const dtt_job *job, const dtt_blocks *blocks, int inputs,
                              const dtt_blocks *vectors, dtt_error *error) {
    const int columns = dtt_min(blocks->width, DTT_MTS_EXTENT);
    dtt_place places[DTT_MAX_VECTOR];
    dtt_corner_places(blocks->width, blocks->height, places);
    for (size_t b = 0; b < blocks->count; b++) {
        if (b % POLL_INTERVAL == 0 && !dtt_job_continue(job, error))
            return false;
        int16_t corner[DTT_MAX_VECTOR];
        job->dsp->forward(dtt_base_matrix(DTT_DCT2, blocks->width),
                          dtt_base_matrix(DTT_DCT2, blocks->height), columns,
                          dtt_min(blocks->height, DTT_MTS_EXTENT), blocks->depth,
                          dtt_block(blocks, b), corner);
        for (int i = 0; i < inputs; i++)
            dtt_block(vectors, b)[i] = corner[places[i].y * columns + places[i].x];
    }
    return true;
}

bool dtt_nonseparable_klt(const dtt_job *job, const dtt_blocks *blocks, int inputs, double *rows,
                          double *variances, dtt_error *error) {
    const size_t room = (size_t)dtt_vector_room(inputs);
    const dtt_blocks vectors = {(int)room, 1, blocks->depth, blocks->count,
                                dtt_allocate(blocks->count, room * sizeof(int16_t), error)};
    double *covariance = vectors.samples ? dtt_allocate(room * room, sizeof(double), error) : NULL;
    const bool known = covariance && take_coefficients(job, blocks, inputs, &vectors, error) &&
                       dtt_blocks_covariance(job, &vectors, covariance, error);
    for (int i = 0; known && i < inputs; i++)
        memcpy(rows + i * inputs, covariance + (size_t)i * room, sizeof *rows * (size_t)inputs);
    free(covariance);
    free(vectors.samples);
    return known && principal_axes(inputs, rows, variances, error);
}
