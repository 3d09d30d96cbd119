#include "encoder/rdo.h"

#include <math.h>

// What a bit is worth in Hadamard cost, over the root of lambda.
static const float HADAMARD_BIT = 3.6F;

// Chroma errors count for this much more than their QP implies, which suits (6 Y + U + V) / 8.
static const float CHROMA_WEIGHT = 1.3F;

static void start_quantizers(dtt_rdo *rdo, dtt_residual_role role, float weight) {
    const dtt_slice *slice = rdo->slice;
    const bool chroma = role != DTT_LUMA_RESIDUAL;
    const int qp =
        dtt_qp_prime(slice, slice->qp, 0, chroma ? DTT_CB : DTT_Y, role == DTT_JOINT_FULL ? 2 : 0);
    for (int w = 0; w < DTT_TB_SIDES; w++)
        for (int h = dtt_max(4 - w, 0); h < DTT_TB_SIDES; h++) {
            const int width = 1 << w, height = 1 << h, depth = slice->depth;
            dtt_block_quantizer *quantizer = &rdo->quantizers[role][w][h];
            *quantizer = (dtt_block_quantizer){
                .chroma = chroma,
                .weight = weight,
                .energy_scale = (float)dtt_coefficient_energy_scale(width, height, depth),
                .dead_zone = dtt_quantizer_for(width, height, depth, qp, false),
                .scaling = dtt_quantizer_for(width, height, depth, qp, slice->dep_quant)};
            if (!rdo->uses_trellis)
                continue;
            quantizer->to_bits = quantizer->energy_scale * weight / rdo->lambda;
            quantizer->trellis = dtt_trellis_quantizer_for(width, height, depth, qp,
                                                           slice->dep_quant, rdo->lambda / weight);
        }
}

void dtt_start_rdo(dtt_rdo *rdo) {
    const dtt_slice *slice = rdo->slice;
    const dtt_settings *settings = rdo->settings;
    const double lambda = dtt_lambda_for(slice->qp, slice->depth);
    rdo->uses_trellis = slice->dep_quant || settings->tools[DTT_TOOL_RDOQ];
    rdo->lambda = (float)dtt_encoder_lambda(slice->qp, slice->depth, slice->dep_quant);
    rdo->hadamard_bit = HADAMARD_BIT * sqrtf(rdo->lambda);
    start_quantizers(rdo, DTT_LUMA_RESIDUAL, 1);
    if (slice->colour) {
        // The weight gives chroma the lambda that suits its own QP.
        const int qp =
            dtt_qp_prime(slice, slice->qp, 0, DTT_CB, 0) - dtt_qp_bd_offset(slice->depth);
        const float weight = CHROMA_WEIGHT * (float)(lambda / dtt_lambda_for(qp, slice->depth));
        start_quantizers(rdo, DTT_CHROMA_RESIDUAL, weight);
        start_quantizers(rdo, DTT_JOINT_HALF, 1.25F * weight);
        start_quantizers(rdo, DTT_JOINT_FULL, 2 * weight);
    }
    dtt_entropy_start(&rdo->entropy, slice->qp);
    dtt_refresh_prices(rdo);
}

void dtt_refresh_prices(dtt_rdo *rdo) {
    rdo->epoch++;
    if (!rdo->uses_trellis)
        dtt_level_prices_update(&rdo->level_prices, &rdo->entropy.vvc);
    for (int chroma = 0; rdo->uses_trellis && chroma <= rdo->slice->colour; chroma++)
        dtt_trellis_prices_update(&rdo->trellis_prices[chroma], &rdo->entropy.vvc, chroma);
}
