#include "dsp/dsp.h"

#include <pthread.h>

#include "dsp/versions.h"

const char *const dtt_simd_names[DTT_SIMD_LEVELS + 1] = {"none", "neon", "avx2", "avx512", NULL};

static dtt_dsp tables[DTT_SIMD_LEVELS];
static pthread_once_t tables_filled = PTHREAD_ONCE_INIT;

static void fill_tables(void) {
    dtt_dsp *scalar = &tables[DTT_SIMD_NONE];
    dtt_matrix_scalar(scalar);
    dtt_transition_scalar(scalar);
    dtt_predict_scalar(scalar);
    dtt_pixel_scalar(scalar);
    dtt_levels_scalar(scalar);
}

const dtt_dsp *dtt_dsp_for(dtt_simd level) {
    pthread_once(&tables_filled, fill_tables);
    return tables[level].forward ? &tables[level] : NULL;
}

const dtt_dsp *dtt_dsp_best(void) {
    dtt_simd level = DTT_SIMD_LEVELS - 1;
    while (!dtt_dsp_for(level))
        level--;
    return dtt_dsp_for(level);
}
