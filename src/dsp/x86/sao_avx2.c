// sao.c for AVX2.
#include "dsp/compiler.h"
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/lanes.h"

// A byte shuffle picks entry i of a table of 16-bit values by FIRST_ENTRY + i NEXT_ENTRY.
enum { FIRST_ENTRY = 0x0100, NEXT_ENTRY = 0x0202 };

DTT_INLINE lanes table_of(int a, int b, int c, int d, int e) {
    return repeat_128(
        _mm_setr_epi16((int16_t)a, (int16_t)b, (int16_t)c, (int16_t)d, (int16_t)e, 0, 0, 0));
}

DTT_INLINE lanes first_lanes(int count) {
    return V(cmpgt_epi16)(splat(count), lane_numbers());
}

// The last vector of a row leaves the samples past `count` as they are.
DTT_INLINE void store_samples(int16_t *to, lanes samples, int count) {
    store(to, count >= LANES ? samples : V(blendv_epi8)(load(to), samples, first_lanes(count)));
}

// `step` times the shape less 2.
DTT_INLINE lanes shapes_at(const int16_t *samples, ptrdiff_t neighbour, lanes step) {
    const lanes middle = load(samples);
    return V(add_epi16)(V(sign_epi16)(step, V(sub_epi16)(middle, load(samples - neighbour))),
                        V(sign_epi16)(step, V(sub_epi16)(middle, load(samples + neighbour))));
}

static void sao_band(const dtt_plane *plane, int band_position, const int8_t *offsets, int depth) {
    const lanes table = table_of(offsets[0], offsets[1], offsets[2], offsets[3], 0);
    const lanes highest = splat((1 << depth) - 1), start = splat(band_position);
    const dtt_plane area = *plane;
    for (int y = 0; y < area.height; y++) {
        int16_t *row = dtt_sample_at(&area, 0, y);
        for (int x = 0; x < area.width; x += LANES) {
            const lanes samples = load(row + x);
            const lanes band = V(sub_epi16)(V(srli_epi16)(samples, depth - 5), start) & splat(31);
            const lanes entry = V(mullo_epi16)(V(min_epi16)(band, splat(4)), splat(NEXT_ENTRY));
            const lanes offset = V(shuffle_epi8)(table, V(add_epi16)(entry, splat(FIRST_ENTRY)));
            store_samples(row + x, clamp_samples(V(add_epi16)(samples, offset), highest),
                          area.width - x);
        }
    }
}

static void sao_edge(const int16_t *in, ptrdiff_t in_stride, int eo_class, const int8_t *offsets,
                     int depth, const dtt_plane *out) {
    const lanes table = table_of(offsets[0], offsets[1], 0, offsets[2], offsets[3]);
    const lanes highest = splat((1 << depth) - 1);
    const ptrdiff_t neighbour = dtt_sao_neighbour(eo_class, in_stride);
    const dtt_plane area = *out;
    for (int y = 0; y < area.height; y++, in += in_stride) {
        int16_t *row = dtt_sample_at(&area, 0, y);
        for (int x = 0; x < area.width; x += LANES) {
            const lanes entry = V(add_epi16)(shapes_at(in + x, neighbour, splat(NEXT_ENTRY)),
                                             splat(FIRST_ENTRY + 2 * NEXT_ENTRY));
            const lanes moved = V(add_epi16)(load(in + x), V(shuffle_epi8)(table, entry));
            store_samples(row + x, clamp_samples(moved, highest), area.width - x);
        }
    }
}

// Adds a column of up to 32 vectors, whose sums fit in 16 bits.
DTT_INLINE void tally_column(const int16_t *source, const int16_t *samples, ptrdiff_t stride,
                             ptrdiff_t neighbour, int width, int height, dtt_sao_tally *tallies) {
    static const int shapes[4] = {-2, -1, 1, 2};
    const lanes step = first_lanes(width) & splat(1); // 0 puts a lane in no category
    lanes counts[4] = {{0}}, errors[4] = {{0}};
    for (int y = 0; y < height; y++, source += stride, samples += stride) {
        const lanes shape = shapes_at(samples, neighbour, step);
        const lanes error = V(sub_epi16)(load(source), load(samples));
        DTT_UNROLLED_FOR (int i = 0; i < 4; i++) {
            const lanes member = V(cmpeq_epi16)(shape, splat(shapes[i]));
            counts[i] = V(sub_epi16)(counts[i], member);
            errors[i] = V(add_epi16)(errors[i], error & member);
        }
    }
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++) {
        tallies[i].count += total_32(V(madd_epi16)(counts[i], splat(1)));
        tallies[i].error += (int32_t)total_32(V(madd_epi16)(errors[i], splat(1)));
    }
}

static void sao_tally_edges(const int16_t *source, const dtt_plane *area, int eo_class,
                            dtt_sao_tally *tallies) {
    const ptrdiff_t stride = area->stride, neighbour = dtt_sao_neighbour(eo_class, stride);
    for (int y = 0; y < area->height; y += 32)
        for (int x = 0; x < area->width; x += LANES)
            tally_column(source + y * stride + x, dtt_sample_at(area, x, y), stride, neighbour,
                         area->width - x, dtt_min(32, area->height - y), tallies);
}

void dtt_sao_avx2(dtt_dsp *dsp) {
    dsp->filters.sao_band = sao_band;
    dsp->filters.sao_edge = sao_edge;
    dsp->filters.sao_tally_edges = sao_tally_edges;
}
#endif
