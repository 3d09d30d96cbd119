#include "codec/restore.h"

#include <string.h>

dtt_block_transform dtt_luma_transform(const dtt_slice *slice, const dtt_codec_model *codec_model,
                                       const dtt_coding_unit *cu, int width, int height) {
    dtt_block_transform transform = {0};
    if (cu->indices.candidate)
        transform.kernels = dtt_candidate_of(codec_model, cu);
    else if (cu->indices.lfnst_idx)
        transform.lfnst = dtt_lfnst_of(cu, false, width, height, 0);
    else
        dtt_luma_bases(slice, cu, width, height, &transform.horizontal, &transform.vertical);
    return transform;
}

// Coefficients in row order with no padding.
typedef struct corner {
    int width, height;
    alignas(64) int16_t values[DTT_MAX_LEVELS];
} corner;

// Pads the corner with zeros, in place, for a transition that reaches further.
static void widen(corner *block, int width, int height) {
    if (width == block->width)
        memset(block->values + width * block->height, 0,
               sizeof(int16_t) * (size_t)(width * (height - block->height)));
    for (int y = height - 1; width > block->width && y >= 0; y--) {
        const int kept = y < block->height ? block->width : 0;
        int16_t *row = block->values + (size_t)y * width;
        memmove(row, block->values + (size_t)y * block->width, sizeof *row * (size_t)kept);
        memset(row + kept, 0, sizeof *row * (size_t)(width - kept));
    }
    block->width = width;
    block->height = height;
}

static int reach_of(const dtt_kernel *kernel, int stored) {
    return dtt_kernel_reach(kernel, dtt_max(stored, dtt_min(kernel->size, DTT_MTS_EXTENT)));
}

static void invert_kernels(const dtt_dsp *dsp, dtt_transform transform, int depth, corner *block,
                           int16_t *residual) {
    if (transform.nonseparable) {
        const int width = dtt_max(block->width, dtt_min(transform.row->size, DTT_MTS_EXTENT)),
                  height = dtt_max(block->height, 1 << dtt_bits_for(transform.nonseparable->rows));
        if (width > block->width || height > block->height)
            widen(block, width, height);
        dtt_nonseparable_inverse(dsp, transform.nonseparable, block->width, block->height,
                                 block->values);
    }
    if (dtt_has_transition(transform)) {
        const int width = reach_of(transform.row, block->width),
                  height = reach_of(transform.column, block->height);
        if (width > block->width || height > block->height)
            widen(block, width, height);
        dtt_transition_inverse(dsp, transform, width, height, block->values, block->values);
    }
    dsp->inverse(dtt_kernel_first_stage(transform.row), dtt_kernel_first_stage(transform.column),
                 block->width, block->height, depth, block->values, residual);
}

static void invert_lfnst(const dtt_dsp *dsp, const dtt_lfnst *lfnst, corner *block) {
    alignas(32) int16_t secondary[DTT_SUBBLOCK_AREA];
    for (int y = 0; y < DTT_LFNST_EXTENT; y++)
        memcpy(secondary + y * DTT_LFNST_EXTENT, block->values + y * block->width,
               sizeof(int16_t) * DTT_LFNST_EXTENT);
    block->width = block->height = dtt_lfnst_side(lfnst->width, lfnst->height);
    dtt_inverse_lfnst(dsp, lfnst, secondary, block->values);
}

// Under BDPCM, each level is the difference from the one before it.
static void accumulate(const dtt_scan *scan, int mode, int16_t *values) {
    const bool vertical = mode == DTT_VERTICAL;
    const int back = vertical ? scan->width : 1;
    for (int y = vertical; y < scan->height; y++)
        for (int i = y * scan->width + !vertical; i < (y + 1) * scan->width; i++)
            values[i] = dtt_clip16(values[i] + values[i - back]);
}

static void restore_skipped(const dtt_dsp *dsp, int bdpcm_mode, const dtt_quantizer *quantizer,
                            const dtt_levels *levels, corner *block, int16_t *residual) {
    const dtt_scan *whole =
        dtt_scan_for(levels->scan->block_width, levels->scan->block_height, DTT_CODED_EXTENT);
    memcpy(block->values, levels->values, sizeof(int16_t) * (size_t)(block->width * block->height));
    if (levels->scan != whole)
        widen(block, whole->width, whole->height);
    if (bdpcm_mode)
        accumulate(whole, bdpcm_mode, block->values);
    dsp->dequantize(quantizer, block->values, whole->width * whole->height, residual);
}

void dtt_restore_block(const dtt_dsp *dsp, const dtt_block_transform *transform,
                       const dtt_quantizer *quantizer, int depth, const dtt_levels *levels,
                       int16_t *residual) {
    const dtt_scan *scan = levels->scan;
    corner block;
    block.width = scan->width;
    block.height = scan->height;
    if (transform->skip) {
        restore_skipped(dsp, transform->bdpcm_mode, quantizer, levels, &block, residual);
        return;
    }
    // Rows below the last subblock's hold only zeros.
    const int rows = scan->rows_through[levels->last / DTT_SUBBLOCK_AREA];
    block.height = 1 << dtt_bits_for(rows);
    dsp->dequantize(quantizer, levels->values, block.width * block.height, block.values);
    if (transform->kernels) {
        invert_kernels(dsp, *transform->kernels, depth, &block, residual);
        return;
    }
    if (transform->lfnst.idx)
        invert_lfnst(dsp, &transform->lfnst, &block);
    const dtt_primary primary = {transform->horizontal,
                                 transform->vertical,
                                 scan->block_width,
                                 scan->block_height,
                                 block.width,
                                 block.height,
                                 depth};
    dtt_inverse_primary(dsp, &primary, block.values, residual);
}

void dtt_derive_joint_residual(const dtt_slice *slice, int joint_mode, const int16_t *joint,
                               int count, int16_t *other) {
    const int sign = slice->joint_cbcr_sign_flag ? -1 : 1, shift = joint_mode != 2;
    for (int i = 0; i < count; i++)
        other[i] = dtt_clip16(sign * joint[i] >> shift);
}
