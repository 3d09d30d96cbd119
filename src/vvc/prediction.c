// Planar, DC, angular and BDPCM prediction: which loop runs, and on which references.
#include <string.h>

#include "vvc/angular.h"

void dtt_predict_intra(const dtt_dsp *dsp, dtt_references *references, int mode, int16_t *out) {
    const dtt_intra_block *block = &references->block;
    const dtt_angular angular =
        block->cb_width ? dtt_angular_for(block, mode) : dtt_angulars_for(block)[mode];
    const dtt_boundary *boundary = &references->boundaries[angular.filtered];
    if (angular.filtered)
        dtt_filter_references(dsp, references);
    if (mode == DTT_PLANAR)
        dsp->intra.planar(boundary, out);
    else if (mode == DTT_DC)
        dsp->intra.dc(boundary, out);
    else
        dsp->intra.angular(boundary, angular, out);
}

void dtt_predict_bdpcm(const dtt_references *references, bool vertical, int16_t *out) {
    const dtt_boundary *boundary = references->boundaries;
    for (int y = 0; y < boundary->height; y++, out += boundary->width) {
        if (vertical)
            memcpy(out, boundary->top + 1, sizeof *out * (size_t)boundary->width);
        for (int x = 0; !vertical && x < boundary->width; x++)
            out[x] = boundary->left[1 + y];
    }
}
