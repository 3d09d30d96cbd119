// Designs the luma filters of one APS: which classes share a filter, and each filter.
#ifndef DTT_ENCODER_ALF_MERGING_H
#define DTT_ENCODER_ALF_MERGING_H

#include "encoder/alf_wiener.h"

typedef struct dtt_alf_luma_filters {
    int count;
    bool clip_flag;
    uint8_t of_class[DTT_ALF_CLASSES];
    dtt_alf_design filters[DTT_ALF_CLASSES];
    int bits;    // of all this in the APS
    double cost; // bits included
} dtt_alf_luma_filters;

// The moments of each class, one after another, and room for as many that the design overwrites.
typedef struct dtt_alf_classes {
    dtt_alf_shape shape;
    const double *moments;
    double *scratch;
} dtt_alf_classes;

// Designs afresh. If `thorough`, several numbers of filters are refined, and not just the best.
void dtt_alf_merge_classes(dtt_alf_classes classes, bool thorough, dtt_alf_luma_filters *out);

// Fits filters to moments that have changed. Classes may move, but no filter is added.
void dtt_alf_refit_classes(dtt_alf_classes classes, dtt_alf_luma_filters *filters);

// Improves the clipping indices by their true cost.
void dtt_alf_polish_classes(dtt_alf_classes classes, dtt_alf_luma_filters *filters);

#endif
