// ALF's filters and regions, in the form that the sample loops take.
#ifndef DTT_VVC_ALF_FILTERS_H
#define DTT_VVC_ALF_FILTERS_H

#include "vvc/alf.h"

enum {
    DTT_ALF_FIXED_FILTERS = 64,
    DTT_ALF_MAX_APS_LUMA = 7, // the limit of sh_num_alf_aps_ids_luma
    DTT_ALF_SETS = DTT_ALF_FIXED_SETS + DTT_ALF_MAX_APS_LUMA,
};

// AlfFixFiltCoeff and AlfClassToFiltMap (7.4.3.18).
extern const int16_t dtt_alf_fixed_coeff[DTT_ALF_FIXED_FILTERS][DTT_ALF_LUMA_TAPS];
extern const uint8_t dtt_alf_class_to_filter[DTT_ALF_FIXED_SETS][DTT_ALF_CLASSES];

dtt_alf_filter dtt_alf_filter_of(const int16_t *coeff, const uint8_t *clip_idx, int taps,
                                 int transpose, int depth);
void dtt_alf_fixed_set(int index, int depth, dtt_alf_filter_set *set);
void dtt_alf_signalled_set(const dtt_alf_data *data, int depth, dtt_alf_filter_set *set);
dtt_alf_filter dtt_alf_chroma_filter(const dtt_alf_data *data, int alt_idx, int depth);

// The region for a part of a CTB, whose first sample is at `samples`. Its width is rounded up to
// whole vectors, so at the right of the picture it runs into the margin.
dtt_alf_region dtt_alf_region_of(const dtt_frame *frame, dtt_component component, dtt_area area,
                                 const int16_t *samples, ptrdiff_t stride);

// Repeats a row's first and last samples as far as ALF reaches.
void dtt_alf_pad_row(int16_t *row, int width);

#endif
