#include "encoder/alf_wiener.h"

#include "dsp/compiler.h"

static const double UNIT = 1.0 / (1 << DTT_ALF_SHIFT);

// Added to the diagonal. It keeps every system definite, and stands for the bits that larger
// coefficients take.
static const double RIDGE = 0.004;

DTT_INLINE void gather(int taps, int clips, const double *moments, const uint8_t *clip_idx,
                       double weight, bool adds, dtt_alf_system *system) {
    const double *with_error = moments + dtt_triangle(taps * clips);
    int inputs[DTT_ALF_LUMA_TAPS];
    system->size = taps;
    DTT_UNROLLED_FOR (int i = 0; i < taps; i++) {
        inputs[i] = clips * i + clip_idx[i];
        const double *row = moments + dtt_triangle(inputs[i]);
        DTT_UNROLLED_FOR (int j = 0; j <= i; j++) {
            const double entry = weight * UNIT * UNIT * row[inputs[j]];
            system->matrix[i][j] = adds ? system->matrix[i][j] + entry : entry;
        }
        const double entry = weight * UNIT * with_error[inputs[i]];
        system->vector[i] = adds ? system->vector[i] + entry : entry;
    }
}

void dtt_alf_system_of(dtt_alf_shape shape, const double *moments, const uint8_t *clip_idx,
                       dtt_alf_system *system) {
    if (shape.taps == DTT_ALF_LUMA_TAPS)
        gather(DTT_ALF_LUMA_TAPS, shape.clips, moments, clip_idx, 1, false, system);
    else if (shape.taps == DTT_ALF_CHROMA_TAPS)
        gather(DTT_ALF_CHROMA_TAPS, shape.clips, moments, clip_idx, 1, false, system);
    else
        gather(DTT_CC_ALF_TAPS, shape.clips, moments, clip_idx, 1, false, system);
}

void dtt_alf_add_to_luma_system(dtt_alf_shape shape, const double *moments, double weight,
                                const uint8_t *clip_idx, dtt_alf_system *system) {
    gather(DTT_ALF_LUMA_TAPS, shape.clips, moments, clip_idx, weight, true, system);
}

DTT_INLINE double factor(dtt_alf_system *system, int size) {
    double(*matrix)[DTT_ALF_LUMA_TAPS] = system->matrix;
    double change = 0;
    DTT_UNROLLED_FOR (int k = 0; k < size; k++) {
        matrix[k][k] = (matrix[k][k] > 0 ? matrix[k][k] : 0) + RIDGE;
        const double inverse = 1 / matrix[k][k], entry = system->vector[k];
        double column[DTT_ALF_LUMA_TAPS];
        DTT_UNROLLED_FOR (int i = k + 1; i < size; i++) {
            column[i] = matrix[i][k];
            const double ratio = matrix[i][k] = column[i] * inverse;
            DTT_UNROLLED_FOR (int j = k + 1; j <= i; j++)
                matrix[i][j] -= ratio * column[j];
            system->vector[i] -= ratio * entry;
        }
        system->vector[k] = entry * inverse;
        change -= entry * system->vector[k];
    }
    return change;
}

double dtt_alf_factor(dtt_alf_system *system) {
    if (system->size == DTT_ALF_LUMA_TAPS)
        return factor(system, DTT_ALF_LUMA_TAPS);
    if (system->size == DTT_ALF_CHROMA_TAPS)
        return factor(system, DTT_ALF_CHROMA_TAPS);
    return factor(system, DTT_CC_ALF_TAPS);
}

static double best_change(dtt_alf_shape shape, const double *moments, const uint8_t *clip_idx) {
    dtt_alf_system system;
    dtt_alf_system_of(shape, moments, clip_idx, &system);
    return dtt_alf_factor(&system);
}

double dtt_alf_fit_clips(dtt_alf_shape shape, const double *moments, uint8_t *clip_idx) {
    double best = best_change(shape, moments, clip_idx);
    for (int j = 0, settled = 0; shape.clip_flag && settled < shape.taps;
         j = (j + 1) % shape.taps) {
        const int start = clip_idx[j];
        int kept = start;
        for (int k = 0; k < DTT_ALF_CLIPS; k++) {
            if (k == start)
                continue;
            clip_idx[j] = (uint8_t)k;
            const double change = best_change(shape, moments, clip_idx);
            if (change < best - DTT_ALF_NEGLIGIBLE) {
                best = change;
                kept = k;
            }
        }
        clip_idx[j] = (uint8_t)kept;
        settled = kept == start ? settled + 1 : 1;
    }
    return best;
}

double dtt_alf_error_change(dtt_alf_shape shape, const double *moments,
                            const dtt_alf_design *filter) {
    const double *with_error = moments + dtt_triangle(shape.taps * shape.clips);
    int inputs[DTT_ALF_LUMA_TAPS];
    double coeff[DTT_ALF_LUMA_TAPS], change = 0;
    for (int i = 0; i < shape.taps; i++) {
        inputs[i] = shape.clips * i + filter->clip_idx[i];
        coeff[i] = UNIT * filter->coeff[i];
        const double *row = moments + dtt_triangle(inputs[i]);
        double sum = coeff[i] * row[inputs[i]] / 2 - with_error[inputs[i]];
        for (int j = 0; j < i; j++)
            sum += coeff[j] * row[inputs[j]];
        change += 2 * coeff[i] * sum;
    }
    return change;
}
