// What the ALF search measures on the picture: the moments of the filters' inputs, and the true
// errors of given filters. CTUs are numbered in row order.
#ifndef DTT_ENCODER_ALF_PICTURE_H
#define DTT_ENCODER_ALF_PICTURE_H

#include "base/job.h"
#include "encoder/alf_wiener.h"
#include "vvc/alf_filters.h"

// Where the virtual boundary lies for a 4x4 block.
enum { DTT_ALF_FAR, DTT_ALF_BELOW, DTT_ALF_ABOVE, DTT_ALF_PLACES };

typedef struct dtt_alf_picture {
    const dtt_job *job;
    const dtt_frame *source, *input;
    int ctu_count;
    double weights[DTT_COMPONENTS]; // 1 / lambda
    dtt_contexts contexts;          // at the start of the slice
    uint8_t *classes;               // of each CTU, as `classify` gives them
    int shares[DTT_ALF_CLASSES];    // of each class's blocks that count in the moments, in 256ths
    uint64_t (*unfiltered_errors)[DTT_COMPONENTS];
    dtt_alf_steps luma_steps[DTT_ALF_PLACES][DTT_ALF_TRANSPOSES];
    dtt_alf_steps chroma_steps[2], cc_steps[2]; // without the boundary in the block, and with it
    _Alignas(DTT_ALIGNMENT) dtt_alf_input inputs[DTT_ALF_INPUTS];
    _Alignas(DTT_ALIGNMENT) int32_t products[DTT_ALF_INPUTS][DTT_ALF_INPUTS];
    _Alignas(DTT_ALIGNMENT) int16_t filtered[DTT_MAX_CTB * DTT_MAX_CTB];
} dtt_alf_picture;

// Pads the input into its margins, and classifies it. Returns NULL on failure.
dtt_alf_picture *dtt_alf_picture_new(const dtt_job *job, const dtt_frame *source,
                                     const dtt_frame *input, const double *lambdas, int slice_qp,
                                     dtt_error *error);
void dtt_alf_picture_free(dtt_alf_picture *picture);

dtt_area dtt_alf_ctb_area(const dtt_alf_picture *picture, dtt_component component, int ctu);
dtt_alf_region dtt_alf_ctb_region(const dtt_alf_picture *picture, dtt_component component, int ctu);
uint8_t *dtt_alf_ctb_classes(const dtt_alf_picture *picture, int ctu);

// The true change in a CTB's error. For chroma, either filter may be NULL.
double dtt_alf_try_luma(dtt_alf_picture *picture, int ctu, const dtt_alf_filter_set *set);
double dtt_alf_try_chroma(dtt_alf_picture *picture, dtt_component component, int ctu,
                          const dtt_alf_design *filter, const dtt_alf_design *cc_filter);

// Sets the shares, so that about one block in `sampling` counts.
void dtt_alf_sample_classes(dtt_alf_picture *picture, int sampling);

// Takes the luma moments of the listed CTUs, class by class, out of `from` and adds them to `to`.
// Either may be NULL.
bool dtt_alf_move_moments(dtt_alf_picture *picture, dtt_alf_shape shape, const int *ctus, int count,
                          double *from, double *to, dtt_error *error);

// Adds the moments of a chroma CTB, with `cc_taps` inputs of CC-ALF before the error.
void dtt_alf_add_chroma_moments(dtt_alf_picture *picture, dtt_alf_shape shape, int cc_taps,
                                dtt_component component, int ctu, double *moments);

#endif
