// All that coding a picture builds up, in the encoder and the decoder alike.
#ifndef DTT_VVC_PICTURE_STATE_H
#define DTT_VVC_PICTURE_STATE_H

#include "vvc/unit_map.h"

typedef struct dtt_picture_state {
    dtt_frame frame;
    dtt_unit_map map;
    dtt_edge_map *edges; // NULL without deblocking
    dtt_sao_ctu *sao;    // for each CTU, in row order
    dtt_alf_ctu *alf;
} dtt_picture_state;

// Free the state whether or not this succeeds. All zeros is one that needs no freeing.
bool dtt_picture_state_allocate(dtt_picture_state *picture, const dtt_slice *slice,
                                dtt_error *error);
void dtt_picture_state_free(dtt_picture_state *picture);

// Tells the deblocking filter of a unit's transform blocks.
void dtt_mark_edges(dtt_picture_state *picture, const dtt_slice *slice, const dtt_coding_unit *cu);

#endif
