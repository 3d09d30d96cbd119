// Chooses a filter for each CTU, by its error and the bits of the choice.
#ifndef DTT_ENCODER_ALF_CHOICES_H
#define DTT_ENCODER_ALF_CHOICES_H

#include "encoder/alf_picture.h"

typedef struct dtt_alf_outcome {
    double error_change, bits;
} dtt_alf_outcome;

// changes[stride * ctu + i] is the change in error from filter i of `count`. A choice is 0 for no
// filter, or else 1 + i. The bits follow the contexts as they adapt.
dtt_alf_outcome dtt_alf_choose(const dtt_alf_picture *picture, dtt_alf_part part, int count,
                               const double *changes, int stride, uint8_t *choices);

#endif
