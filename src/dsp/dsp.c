#include "dsp/dsp.h"

#include <pthread.h>

#include "dsp/versions.h"

const char *const dtt_simd_names[DTT_SIMD_LEVELS + 1] = {"none", "neon", "avx2", "avx512", NULL};

static dtt_dsp tables[DTT_SIMD_LEVELS];
static pthread_once_t tables_filled = PTHREAD_ONCE_INIT;

static void fill_scalar(dtt_dsp *dsp) {
    dtt_alf_scalar(dsp);
    dtt_alf_statistics_scalar(dsp);
    dtt_matrix_scalar(dsp);
    dtt_secondary_scalar(dsp);
    dtt_nonseparable_scalar(dsp);
    dtt_transition_scalar(dsp);
    dtt_intra_scalar(dsp);
    dtt_intra_costs_scalar(dsp);
    dtt_mip_scalar(dsp);
    dtt_deblock_scalar(dsp);
    dtt_sao_scalar(dsp);
    dtt_pixel_scalar(dsp);
    dtt_levels_scalar(dsp);
    dtt_trellis_scalar(dsp);
}

#if defined(__x86_64__) || defined(__aarch64__)
static dtt_dsp *start_level(dtt_simd level, dtt_simd below) {
    tables[level] = tables[below];
    tables[level].level = level;
    return &tables[level];
}
#endif

#if defined(__x86_64__)
static void fill_avx2(dtt_dsp *dsp) {
    dtt_sparse_avx2(dsp);
    dtt_alf_avx2(dsp);
    dtt_alf_statistics_avx2(dsp);
    dtt_matrix_avx2(dsp);
    dtt_secondary_avx2(dsp);
    dtt_nonseparable_avx2(dsp);
    dtt_lifting_avx2(dsp);
    dtt_levels_avx2(dsp);
    dtt_prices_avx2(dsp);
    dtt_trellis_avx2(dsp);
    dtt_deblock_avx2(dsp);
    dtt_sao_avx2(dsp);
    dtt_pixel_avx2(dsp);
    dtt_planes_avx2(dsp);
    dtt_intra_avx2(dsp);
    dtt_mip_avx2(dsp);
    dtt_cclm_avx2(dsp);
    dtt_moments_avx2(dsp);
}

static void fill_avx512(dtt_dsp *dsp) {
    dtt_levels_avx512(dsp);
    dtt_pixel_avx512(dsp);
    dtt_intra_avx512(dsp);
    dtt_mip_avx512(dsp);
    dtt_moments_avx512(dsp);
    dtt_alf_avx512(dsp);
    dtt_alf_statistics_avx512(dsp);
    dtt_matrix_avx512(dsp);
    dtt_secondary_avx512(dsp);
    dtt_lifting_avx512(dsp);
}

// The compiler's test also checks that the operating system saves the registers.
static void fill_vector_levels(void) {
    if (!__builtin_cpu_supports("avx2"))
        return;
    fill_avx2(start_level(DTT_SIMD_AVX2, DTT_SIMD_NONE));
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512vbmi"))
        fill_avx512(start_level(DTT_SIMD_AVX512, DTT_SIMD_AVX2));
}
#elif defined(__aarch64__)
// Every AArch64 CPU has NEON.
static void fill_vector_levels(void) {
    dtt_dsp *dsp = start_level(DTT_SIMD_NEON, DTT_SIMD_NONE);
    dtt_matrix_neon(dsp);
    dtt_transition_neon(dsp);
}
#else
static void fill_vector_levels(void) {
}
#endif

static void fill_tables(void) {
    fill_scalar(&tables[DTT_SIMD_NONE]);
    fill_vector_levels();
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
