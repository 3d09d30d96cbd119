// Moving blocks to and from planes, for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include <string.h>

#include "dsp/x86/strips.h"

// The LANES / span rows of a vector. A span here may also be 1 or 2.
DTT_INLINE lanes load_rows(const int16_t *plane, ptrdiff_t stride, int span) {
    if (span >= 8)
        return span == 8 ? load_halves(plane, plane + stride) : load(plane);
    if (span == 4)
        return _mm256_blend_epi32(
            _mm256_blend_epi32(by_column(plane, 4), by_column(plane + stride, 4), 0xcc),
            _mm256_blend_epi32(by_column(plane + 2 * stride, 4), by_column(plane + 3 * stride, 4),
                               0xcc),
            0xf0);
    int16_t samples[LANES];
    DTT_UNROLLED_FOR (int y = 0; y < LANES / span; y++)
        memcpy(samples + y * span, plane + y * stride, sizeof *samples * (size_t)span);
    return load(samples);
}

DTT_INLINE void store_rows(int16_t *plane, ptrdiff_t stride, int span, lanes values) {
    if (span == LANES) {
        store(plane, values);
        return;
    }
    int16_t samples[LANES];
    store(samples, values);
    DTT_UNROLLED_FOR (int y = 0; y < LANES / span; y++)
        memcpy(plane + y * stride, samples + y * span, sizeof *samples * (size_t)span);
}

typedef enum operation { LOAD, STORE, RECONSTRUCT } operation;

typedef struct transfer {
    operation kind;
    const int16_t *from, *residual;
    int16_t *to;
    ptrdiff_t stride;
    int depth;
} transfer;

DTT_INLINE void transfer_rows(transfer job, int width, int height) {
    const int span = dtt_min(width, LANES);
    for (int y = 0; y < height; y += LANES / span)
        DTT_UNROLLED_FOR (int x = 0; x < width; x += LANES) {
            const ptrdiff_t in_block = y * width + x, in_plane = y * job.stride + x;
            if (job.kind == LOAD) {
                store(job.to + in_block, load_rows(job.from + in_plane, job.stride, span));
                continue;
            }
            lanes values = load(job.from + in_block);
            if (job.kind == RECONSTRUCT)
                values = clamp_samples(_mm256_adds_epi16(values, load(job.residual + in_block)),
                                       splat((1 << job.depth) - 1));
            store_rows(job.to + in_plane, job.stride, span, values);
        }
}

DTT_INLINE void transfer_block(transfer job, int width, int height) {
    if (width == 4)
        transfer_rows(job, 4, height);
    else if (width == 8)
        transfer_rows(job, 8, height);
    else if (width == 16)
        transfer_rows(job, 16, height);
    else if (width == 32)
        transfer_rows(job, 32, height);
    else if (width == 64)
        transfer_rows(job, 64, height);
    else if (width == 2)
        transfer_rows(job, 2, height);
    else
        transfer_rows(job, 1, height);
}

static void load_block(const int16_t *plane, ptrdiff_t stride, int width, int height,
                       int16_t *block) {
    transfer_block((transfer){LOAD, plane, NULL, block, stride, 0}, width, height);
}

static void store_block(const int16_t *block, int width, int height, int16_t *plane,
                        ptrdiff_t stride) {
    transfer_block((transfer){STORE, block, NULL, plane, stride, 0}, width, height);
}

static void reconstruct_block(const int16_t *prediction, const int16_t *residual, int width,
                              int height, int depth, int16_t *plane, ptrdiff_t stride) {
    transfer_block((transfer){RECONSTRUCT, prediction, residual, plane, stride, depth}, width,
                   height);
}

void dtt_planes_avx2(dtt_dsp *dsp) {
    dsp->load_block = load_block;
    dsp->store_block = store_block;
    dsp->reconstruct_block = reconstruct_block;
}
#endif
