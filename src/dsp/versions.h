// Each file of hot loops puts its versions into a dispatch table. A level starts from a copy of the
// level below it.
#ifndef DTT_DSP_VERSIONS_H
#define DTT_DSP_VERSIONS_H

#include "dsp/dsp.h"

void dtt_alf_scalar(dtt_dsp *dsp);
void dtt_alf_statistics_scalar(dtt_dsp *dsp);
void dtt_matrix_scalar(dtt_dsp *dsp);
void dtt_secondary_scalar(dtt_dsp *dsp);
void dtt_nonseparable_scalar(dtt_dsp *dsp);
void dtt_transition_scalar(dtt_dsp *dsp);
void dtt_intra_scalar(dtt_dsp *dsp);
void dtt_intra_costs_scalar(dtt_dsp *dsp);
void dtt_mip_scalar(dtt_dsp *dsp);
void dtt_deblock_scalar(dtt_dsp *dsp);
void dtt_sao_scalar(dtt_dsp *dsp);
void dtt_pixel_scalar(dtt_dsp *dsp);
void dtt_levels_scalar(dtt_dsp *dsp);
void dtt_trellis_scalar(dtt_dsp *dsp);

void dtt_sparse_avx2(dtt_dsp *dsp);
void dtt_alf_avx2(dtt_dsp *dsp);
void dtt_alf_statistics_avx2(dtt_dsp *dsp);
void dtt_matrix_avx2(dtt_dsp *dsp);
void dtt_secondary_avx2(dtt_dsp *dsp);
void dtt_nonseparable_avx2(dtt_dsp *dsp);
void dtt_lifting_avx2(dtt_dsp *dsp);
void dtt_alf_avx512(dtt_dsp *dsp);
void dtt_alf_statistics_avx512(dtt_dsp *dsp);
void dtt_matrix_avx512(dtt_dsp *dsp);
void dtt_secondary_avx512(dtt_dsp *dsp);
void dtt_lifting_avx512(dtt_dsp *dsp);

void dtt_levels_avx2(dtt_dsp *dsp);
void dtt_prices_avx2(dtt_dsp *dsp);
void dtt_trellis_avx2(dtt_dsp *dsp);
void dtt_moments_avx2(dtt_dsp *dsp);
void dtt_deblock_avx2(dtt_dsp *dsp);
void dtt_sao_avx2(dtt_dsp *dsp);
void dtt_pixel_avx2(dtt_dsp *dsp);
void dtt_planes_avx2(dtt_dsp *dsp);
void dtt_intra_avx2(dtt_dsp *dsp);
void dtt_mip_avx2(dtt_dsp *dsp);
void dtt_cclm_avx2(dtt_dsp *dsp);
void dtt_levels_avx512(dtt_dsp *dsp);
void dtt_moments_avx512(dtt_dsp *dsp);
void dtt_pixel_avx512(dtt_dsp *dsp);
void dtt_intra_avx512(dtt_dsp *dsp);
void dtt_mip_avx512(dtt_dsp *dsp);

void dtt_matrix_neon(dtt_dsp *dsp);
void dtt_transition_neon(dtt_dsp *dsp);

// The SIMD versions leave these the vectors that could overflow 16 bits.
void dtt_rotate_scalar(const dtt_rotations *rotations, const int16_t *in, int16_t *out);
void dtt_unrotate_scalar(const dtt_rotations *rotations, const int16_t *in, int16_t *out);

#endif
