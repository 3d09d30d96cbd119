// Matrix-based intra prediction and its costs, for AVX2 and AVX-512.
#ifndef DTT_DSP_X86_MIP_LANES_H
#define DTT_DSP_X86_MIP_LANES_H

#include <string.h>

#include "dsp/x86/hadamard_lanes.h"

// What all the modes of a block share. The arrays of two are by intra_mip_transposed_flag.
typedef struct mip_inputs {
    alignas(
        64) int16_t lefts[64]; // the sample before each row of the reduced prediction, and zeros
    int32_t pairs[2][4];
    int32_t offsets[2];
    const int16_t *top, *weights;
    int highest;
} mip_inputs;

// The means of the four quarters of an edge, in 32 bits.
DTT_INLINE __m128i reduce_edge(const int16_t *edge, int length) {
    const __m128i ones = _mm_set1_epi16(1);
    const int factor = length / 4;
    if (factor == 1)
        return _mm_cvtepi16_epi32(load_64(edge));
    __m128i sums = _mm_madd_epi16(load_128(edge), ones);
    if (factor > 2) {
        __m128i halves[2] = {_mm_setzero_si128(), _mm_setzero_si128()};
        for (const int16_t *at = edge; at < edge + factor; at += 4)
            DTT_UNROLLED_FOR (int i = 0; i < 2; i++)
                halves[i] = _mm_add_epi16(halves[i],
                                          _mm_unpacklo_epi64(load_64(at + 2 * i * factor),
                                                             load_64(at + (2 * i + 1) * factor)));
        sums = _mm_madd_epi16(_mm_hadd_epi16(halves[0], halves[1]), ones);
    }
    return _mm_srli_epi32(_mm_add_epi32(sums, _mm_set1_epi32(factor / 2)), dtt_log2(factor));
}

DTT_INLINE void prepare_inputs(const dtt_boundary *boundary, const int16_t *weights, int width,
                               int height, int size, mip_inputs *inputs) {
    const bool smallest = width == 4 && height == 4;
    // Its halves are the first two quarters of an edge twice as long.
    const __m128i edges[2] = {reduce_edge(boundary->top + 1, smallest ? 8 : width),
                              reduce_edge(boundary->left + 1, smallest ? 8 : height)};
    DTT_UNROLLED_FOR (int transposed = 0; transposed < 2; transposed++) {
        const __m128i a = edges[transposed], b = edges[!transposed];
        const __m128i both = _mm_packs_epi32(smallest ? _mm_unpacklo_epi64(a, b) : a, b);
        const __m128i values = _mm_insert_epi16(both, 1 << (boundary->depth - 1), 0);
        store_128(inputs->pairs[transposed], _mm_sub_epi16(values, _mm_broadcastw_epi16(both)));
        inputs->offsets[transposed] = 64 * _mm_cvtsi128_si32(a) + 32;
    }
    inputs->top = boundary->top + 1;
    inputs->weights = weights;
    inputs->highest = (1 << boundary->depth) - 1;
    if (width == size)
        return;
    memset(inputs->lefts, 0, sizeof inputs->lefts);
    DTT_UNROLLED_FOR (int y = 0; y < size; y++)
        inputs->lefts[y * size] = boundary->left[(y + 1) * (height / size)];
}

// The vector of the reduced prediction that starts at output `first`.
DTT_INLINE lanes reduced_vector(const mip_inputs *inputs, int mip_mode, int pairs, int outputs,
                                int first) {
    const int16_t *weights = inputs->weights + 2 * (mip_mode * pairs * outputs + first);
    lanes halves[2];
    DTT_UNROLLED_FOR (int half = 0; half < 2; half++) {
        const int16_t *from = weights + (outputs < LANES ? 0 : half * LANES);
        lanes sums = V(set1_epi32)(inputs->offsets[mip_mode & 1]);
        DTT_UNROLLED_FOR (int pair = 0; pair < pairs; pair++)
            sums = add_products(sums, V(set1_epi32)(inputs->pairs[mip_mode & 1][pair]),
                                load(from + 2 * pair * outputs));
        halves[half] = V(srai_epi32)(sums, 6);
    }
    const lanes packed =
        V(min_epu16)(V(packus_epi32)(halves[0], halves[1]), splat(inputs->highest));
#if LANES == 32
    return _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), packed);
#else
    return _mm256_permute4x64_epi64(packed, _MM_SHUFFLE(3, 1, 2, 0));
#endif
}

// The rows above those of `current`: the last one of `previous`, and then its own.
DTT_INLINE lanes rows_above(lanes previous, lanes current, int span) {
#if LANES == 32
    if (span == 4)
        return _mm512_alignr_epi64(current, previous, 7);
    return span == 8 ? _mm512_alignr_epi64(current, previous, 6)
                     : _mm512_alignr_epi64(current, previous, 4);
#else
    const lanes between = _mm256_permute2x128_si256(previous, current, 0x21);
    return span == 4 ? _mm256_alignr_epi8(current, between, 8) : between;
#endif
}

// Makes `factor` runs of `unit` samples from each run of the `count` known ones, where `unit` is
// less than LANES. `gaps` has the run before each known one, less that one.
DTT_INLINE void upsample(const int16_t *known, const int16_t *gaps, int count, int unit, int factor,
                         int16_t *out) {
    const int shift = dtt_log2(factor), step = dtt_max(LANES >> shift, unit);
    const int repeats = factor * step / LANES;
    const lanes runs = rows_of(unit);
    const lanes first_weights = V(slli_epi16)(~runs, 15 - shift) & splat(INT16_MAX);
    lanes indices =
        as_indices(V(slli_epi16)(V(srli_epi16)(runs, shift), dtt_log2(unit)) | columns_of(unit));
    for (int i = 0; i < count; i += step) {
        const int window = i & -HALF_LANES;
        const lanes ends =
            unit == HALF_LANES ? repeat_half(known + i) : pick(known + window, indices);
        const lanes gap = unit == HALF_LANES ? repeat_half(gaps + i) : pick(gaps + window, indices);
        lanes weights = first_weights;
        for (int j = 0; j < (unit == 1 ? 1 : repeats); j++, out += LANES) {
            store(out, V(add_epi16)(ends, V(mulhrs_epi16)(gap, weights)));
            weights = V(sub_epi16)(weights, splat(LANES / unit << (15 - shift)));
        }
        indices = V(add_epi16)(indices, index_step(step));
    }
}

// From the `size` rows in `lines` to `factor` times as many.
DTT_INLINE void upsample_down(const int16_t *top, const int16_t *lines, int width, int span,
                              int size, int factor, int16_t *out) {
    if (span < LANES) {
        alignas(64) int16_t gaps[8 * HALF_LANES];
        lanes previous = by_column(top, span);
        DTT_UNROLLED_FOR (int i = 0; i < size * span; i += LANES) {
            const lanes current = load(lines + i);
            store(gaps + i, V(sub_epi16)(rows_above(previous, current, span), current));
            previous = current;
        }
        upsample(lines, gaps, size * span, span, factor, out);
        return;
    }
    // The sums are below 2^13.
    const __m128i shift = _mm_cvtsi32_si128(dtt_log2(factor));
    for (int x = 0; x < width; x += LANES) {
        lanes previous = load(top + x), sums = V(sll_epi16)(previous, shift);
        sums = V(add_epi16)(sums, splat(factor / 2));
        int16_t *to = out + x;
        for (int i = 0; i < size; i++) {
            const lanes current = load(lines + i * width + x);
            const lanes slope = V(sub_epi16)(current, previous);
            for (int j = 0; j < factor; j++, to += width) {
                sums = V(add_epi16)(sums, slope);
                store(to, V(srl_epi16)(sums, shift));
            }
            previous = current;
        }
    }
}

DTT_INLINE void predict_mip(const mip_inputs *inputs, int mip_mode, int width, int height, int span,
                            int size, int16_t *out) {
    alignas(64) int16_t reduced[64], gaps[64], widened[8 * DTT_MAX_PREDICTED_SIDE];
    const int outputs = size * size, pairs = width == 4 && height == 4 ? 2 : 4;
    if (pairs == 2) {
        store_start(out, outputs, reduced_vector(inputs, mip_mode, pairs, outputs, 0));
        return;
    }
    DTT_UNROLLED_FOR (int i = 0; i < outputs; i += LANES) {
        const lanes values = reduced_vector(inputs, mip_mode, pairs, outputs, i);
        const lanes before = size == 4 ? V(slli_epi64)(values, 16) : V(bslli_epi128)(values, 2);
        store(reduced + i, values);
        if (span > size)
            store(gaps + i, V(sub_epi16)(before | load(inputs->lefts + i), values));
    }
    if (span > size)
        upsample(reduced, gaps, outputs, 1, width / size, height > size ? widened : out);
    if (height > size)
        upsample_down(inputs->top, span > size ? widened : reduced, width, span, size,
                      height / size, out);
}

// With no `source`, predicts the first mode into `out`. With one, gives the costs of them all.
typedef struct mip_job {
    const dtt_boundary *boundary;
    const int16_t *weights, *source;
    const uint8_t *modes;
    int count;
    int16_t *out;
    uint32_t *costs;
} mip_job;

DTT_INLINE void run_shape(mip_job job, int width, int height, int span, int size) {
    alignas(64) int16_t block[DTT_MAX_PREDICTED_AREA];
    const int area = width * height;
    const bool small = __builtin_constant_p(area) && area <= LANES;
    mip_inputs inputs;
    prepare_inputs(job.boundary, job.weights, width, height, size, &inputs);
    if (!job.source) {
        predict_mip(&inputs, job.modes[0], width, height, span, size, job.out);
        return;
    }
    for (int i = 0; i < job.count; i++) {
        int16_t *prediction = small ? block + i * area : block;
        predict_mip(&inputs, job.modes[i], width, height, span, size, prediction);
        if (small)
            store_start(prediction, area,
                        V(sub_epi16)(load_start(prediction, area), load_start(job.source, area)));
        else if (__builtin_constant_p(area))
            job.costs[i] = cost_of_span(prediction, job.source, width, height, span);
        else
            job.costs[i] = hadamard_cost(prediction, job.source, width, height);
    }
    if (small)
        costs_of_tiles(block, area, job.count, job.costs);
}

// The commonest shapes, whose loops are short, have code of their own.
DTT_INLINE void run(mip_job job) {
    const int width = job.boundary->width, height = job.boundary->height;
    if (width == 4 && height == 4)
        run_shape(job, 4, 4, 4, 4);
    else if (width == 4 && height == 8)
        run_shape(job, 4, 8, 4, 4);
    else if (width == 8 && height == 4)
        run_shape(job, 8, 4, 8, 4);
    else if (width == 8 && height == 8)
        run_shape(job, 8, 8, 8, 4);
    else if (width == 16 && height == 16)
        run_shape(job, 16, 16, 16, 8);
    else if (width == 4)
        run_shape(job, 4, height, 4, 4);
    else if (height == 4)
        run_shape(job, width, 4, 16, 4);
    else if (width == 8)
        run_shape(job, 8, height, 8, 8);
    else if (width == 16)
        run_shape(job, 16, height, 16, 8);
    else
        run_shape(job, width, height, LANES, 8);
}

static void mip(const dtt_boundary *boundary, const int16_t *weights, int mip_mode, int16_t *out) {
    const uint8_t mode = (uint8_t)mip_mode;
    run((mip_job){.boundary = boundary, .weights = weights, .modes = &mode, .out = out});
}

__attribute__((nonnull)) static void mip_costs(const dtt_boundary *boundary, const int16_t *weights,
                                               const int16_t *source, const uint8_t *mip_modes,
                                               int count, uint32_t *costs) {
    run((mip_job){boundary, weights, source, mip_modes, count, NULL, costs});
}

#endif
