#include "vvc/mip.h"

const int16_t *dtt_mip_weights(int width, int height) {
    static const int16_t *const weights[] = {dtt_mip_weights_0[0], dtt_mip_weights_1[0],
                                             dtt_mip_weights_2[0]};
    return weights[dtt_mip_size_id(width, height)];
}

void dtt_predict_mip(const dtt_dsp *dsp, dtt_references *references, int mip_mode, int16_t *out) {
    const dtt_boundary *boundary = &references->unfiltered;
    dsp->intra.mip(boundary, dtt_mip_weights(boundary->width, boundary->height), mip_mode, out);
}
