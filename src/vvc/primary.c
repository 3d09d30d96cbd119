#include "vvc/primary.h"

// A block with a side of 1 is one line, which is the same in memory whichever way it runs.
static const dtt_matrix *line_matrix(const dtt_primary *p) {
    return dtt_base_matrix(p->width == 1 ? p->vertical : p->horizontal, p->width * p->height);
}

void dtt_forward_primary(const dtt_dsp *dsp, const dtt_primary *primary, const int16_t *residual,
                         int16_t *coefficients) {
    if (primary->width == 1 || primary->height == 1)
        dsp->forward_rows(line_matrix(primary), primary->kept_width * primary->kept_height, 1,
                          primary->depth, residual, coefficients);
    else
        dsp->forward(dtt_base_matrix(primary->horizontal, primary->width),
                     dtt_base_matrix(primary->vertical, primary->height), primary->kept_width,
                     primary->kept_height, primary->depth, residual, coefficients);
}

void dtt_inverse_primary(const dtt_dsp *dsp, const dtt_primary *primary,
                         const int16_t *coefficients, int16_t *residual) {
    if (primary->width == 1 || primary->height == 1)
        dsp->inverse(line_matrix(primary), NULL, primary->kept_width * primary->kept_height, 1,
                     primary->depth, coefficients, residual);
    else
        dsp->inverse(dtt_base_matrix(primary->horizontal, primary->width),
                     dtt_base_matrix(primary->vertical, primary->height), primary->kept_width,
                     primary->kept_height, primary->depth, coefficients, residual);
}
