// Divides chroma CTBs among a few filters, and designs each filter for its CTBs. Chroma's ALF does
// so for Cb and Cr together, and CC-ALF for each of them apart.
#ifndef DTT_ENCODER_ALF_CLUSTERS_H
#define DTT_ENCODER_ALF_CLUSTERS_H

#include "encoder/alf_picture.h"

typedef struct dtt_alf_clusters {
    int count;
    bool clip_flag;
    dtt_alf_design filters[DTT_ALF_CHROMA_FILTERS];
    uint8_t *choices; // for each CTB: those of the first part, and then those of the second
    double error_change, cost;
} dtt_alf_clusters;

typedef struct dtt_alf_ctbs {
    const dtt_alf_picture *picture;
    dtt_alf_shape shape;
    dtt_alf_part first_part;
    int parts;
    const double *moments; // of each CTB in turn
    // Scratch room for each CTB: the change in error from each filter and from one of its own, and
    // two choices.
    double (*changes)[DTT_ALF_CHROMA_FILTERS], *own_changes;
    uint8_t *spare_choices;
} dtt_alf_ctbs;

// Chooses a filter for each CTB by `ctbs->changes`, and sets the costs. Filters that no CTB takes
// are dropped, and so are all if they do not pay.
void dtt_alf_assign_ctbs(const dtt_alf_ctbs *ctbs, dtt_alf_clusters *clusters);

// Fits the clusters to the moments, and adds filters while they pay. There may be none at first.
bool dtt_alf_cluster_ctbs(const dtt_alf_ctbs *ctbs, int rounds, dtt_alf_clusters *clusters,
                          dtt_error *error);

void dtt_alf_copy_clusters(const dtt_alf_ctbs *ctbs, const dtt_alf_clusters *from,
                           dtt_alf_clusters *to);

#endif
