// What all the steps of the search share: the pictures, the contexts and their prices, and the
// quantisers. A cost is squared luma error, plus weighted squared chroma error, plus lambda bits.
#ifndef DTT_ENCODER_RDO_H
#define DTT_ENCODER_RDO_H

#include "codec/index_syntax.h"
#include "codec/restore.h"
#include "encoder/settings.h"
#include "encoder/trellis.h"
#include "vvc/syntax.h"

// A joint chroma residual stands for more than one plane, so its errors weigh more.
typedef enum dtt_residual_role {
    DTT_LUMA_RESIDUAL,
    DTT_CHROMA_RESIDUAL,
    DTT_JOINT_HALF, // TuCResMode 1 and 3
    DTT_JOINT_FULL, // TuCResMode 2
    DTT_RESIDUAL_ROLES
} dtt_residual_role;

// What is fixed for blocks of one size and role.
typedef struct dtt_block_quantizer {
    bool chroma;
    float weight;       // the cost of a squared sample error
    float energy_scale; // from squared coefficients to squared samples
    float to_bits;      // from squared coefficients to the bits that their loss is worth
    dtt_quantizer dead_zone, scaling;
    dtt_trellis_quantizer trellis;
} dtt_block_quantizer;

enum { DTT_TB_SIDES = 7 }; // 1 to 64

typedef struct dtt_rdo {
    const dtt_dsp *dsp;
    const dtt_settings *settings;
    const dtt_slice *slice;
    const dtt_codec_model *codec_model; // NULL for plain VVC
    const dtt_frame *source;
    dtt_picture_state *picture;
    float lambda, hadamard_bit; // what a bit costs against squared error, and Hadamard cost
    bool uses_trellis;

    // The contexts hold still while prices are in use. `epoch` counts their changes.
    dtt_entropy entropy;
    unsigned epoch;
    dtt_level_prices level_prices;
    dtt_trellis_prices trellis_prices[2];

    dtt_block_quantizer quantizers[DTT_RESIDUAL_ROLES][DTT_TB_SIDES][DTT_TB_SIDES];
    dtt_trellis trellis;
    alignas(64) int16_t levels[DTT_TRELLIS_BLOCKS][DTT_MAX_LEVELS];
    float level_bits[DTT_TRELLIS_BLOCKS];
} dtt_rdo;

// Derives the rest from the first six fields.
void dtt_start_rdo(dtt_rdo *rdo);

// Must follow any change to the contexts.
void dtt_refresh_prices(dtt_rdo *rdo);

static inline float dtt_price_cost(const dtt_rdo *rdo, uint32_t price) {
    return rdo->lambda * (1.0F / DTT_BIT) * (float)price;
}

static inline const dtt_block_quantizer *
dtt_block_quantizer_for(const dtt_rdo *rdo, dtt_residual_role role, int width, int height) {
    return &rdo->quantizers[role][dtt_log2(width)][dtt_log2(height)];
}

// A coding unit under search. Its samples are packed blocks that the caller provides.
typedef struct dtt_decision {
    dtt_coding_unit cu;
    dtt_transform_unit tus[4];
    int16_t *samples[DTT_COMPONENTS];
    alignas(64) int16_t luma_levels[2 * DTT_MAX_LEVELS], chroma_levels[2][DTT_MAX_LEVELS];
} dtt_decision;

#endif
