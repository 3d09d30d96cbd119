// A model as the picture codec sees it: a transform set for each shape and signalled intra mode.
#ifndef DTT_CODEC_CODEC_MODEL_H
#define DTT_CODEC_CODEC_MODEL_H

#include "codec/transform_set.h"
#include "vvc/coding_unit.h"
#include "vvc/model_header.h"
#include "vvc/modes.h"

// It owns no transform set, and modes may share one. Fill all above the fingerprints, and then seal
// it.
typedef struct dtt_codec_model {
    dtt_index_code code; // every transform set has the same,
    bool replaces;       // and the same of this
    // By log2(width) - 2, log2(height) - 2 and mode. Each has VVC's five and then one candidate or
    // more, or is NULL.
    const dtt_transform_set *transform_sets[DTT_SIDES][DTT_SIDES][DTT_MODES];

    uint8_t fingerprint[DTT_FINGERPRINT_SIZE];
    // Streams of version 1 have squares alone, and separable candidates beside MTS. Their
    // fingerprint ignores rectangles.
    bool suits_version_1;
    uint8_t version_1_fingerprint[DTT_FINGERPRINT_SIZE];
} dtt_codec_model;

// Computes the fingerprints, from all that decoding depends on and nothing else.
void dtt_codec_model_seal(dtt_codec_model *codec_model);

// What a stream of this version names the model by, or NULL if it cannot use the model.
static inline const uint8_t *dtt_codec_model_fingerprint(const dtt_codec_model *codec_model,
                                                         int version) {
    if (version > 1)
        return codec_model->fingerprint;
    return codec_model->suits_version_1 ? codec_model->version_1_fingerprint : NULL;
}

// The transform set of a coding unit, or NULL if its size and prediction give it no candidates. MIP
// counts as planar, and the shape implies any wide angle. `codec_model` may be NULL.
static inline const dtt_transform_set *dtt_transform_set_for(const dtt_codec_model *codec_model,
                                                             int width, int height,
                                                             dtt_luma_mode luma) {
    if (!codec_model || width > DTT_MAX_SIDE || height > DTT_MAX_SIDE || luma.isp)
        return NULL;
    return codec_model
        ->transform_sets[dtt_log2(width) - 2][dtt_log2(height) - 2][dtt_regular_mode(luma)];
}

// For a unit that has chosen one. Such a unit is a single transform block.
static inline const dtt_transform *dtt_candidate_of(const dtt_codec_model *codec_model,
                                                    const dtt_coding_unit *cu) {
    const dtt_area area = cu->location.area;
    return &dtt_transform_set_for(codec_model, area.width, area.height, cu->luma)
                ->transforms[DTT_MTS_PAIRS - 1 + cu->indices.candidate];
}

#endif
