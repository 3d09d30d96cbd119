#include "vvc/picture_state.h"

#include "base/memory.h"
#include "vvc/qp.h"

bool dtt_picture_state_allocate(dtt_picture_state *picture, const dtt_slice *slice,
                                dtt_error *error) {
    *picture = (dtt_picture_state){0};
    if (!dtt_frame_allocate(&picture->frame, slice->width, slice->height, slice->depth,
                            slice->colour, slice->tools.ctb_log2_size, error) ||
        !dtt_unit_map_allocate(&picture->map, slice, error))
        return false;
    const size_t ctus = (size_t)picture->frame.ctb_columns * (size_t)picture->frame.ctb_rows;
    return (picture->sao = dtt_allocate(ctus, sizeof *picture->sao, error)) &&
           (picture->alf = dtt_allocate(ctus, sizeof *picture->alf, error)) &&
           (!slice->deblocking || (picture->edges = dtt_edge_map_for(&picture->frame, error)));
}

void dtt_picture_state_free(dtt_picture_state *picture) {
    dtt_frame_free(&picture->frame);
    dtt_unit_map_free(&picture->map);
    free(picture->edges);
    free(picture->sao);
    free(picture->alf);
    *picture = (dtt_picture_state){0};
}

void dtt_mark_edges(dtt_picture_state *picture, const dtt_slice *slice, const dtt_coding_unit *cu) {
    for (int i = 0; picture->edges && i < cu->tu_count; i++) {
        const dtt_transform_unit *tu = &cu->tus[i];
        if (dtt_has_luma(cu->tree_type))
            dtt_mark_luma_block(picture->edges, tu->location.area, cu->qp, cu->luma.bdpcm);
        if (!dtt_tu_has_chroma(slice, cu, i))
            continue;
        const int offset = dtt_qp_bd_offset(slice->depth);
        dtt_mark_chroma_block(
            picture->edges, dtt_tu_chroma_location(cu, i).area,
            dtt_qp_prime(slice, cu->qp, cu->chroma_qp_offset, DTT_CB, tu->joint_mode) - offset,
            dtt_qp_prime(slice, cu->qp, cu->chroma_qp_offset, DTT_CR, tu->joint_mode) - offset,
            cu->chroma.bdpcm);
    }
}
