// ALF's and CC-ALF's filters, at either width.
#ifndef DTT_DSP_X86_ALF_FILTER_LANES_H
#define DTT_DSP_X86_ALF_FILTER_LANES_H

#include "dsp/alf.h"
#include "dsp/compiler.h"
#include "dsp/x86/lanes.h"

// These differ by width. The first loads 128 bits from each of parts[0], parts[2] and so on.
DTT_INLINE lanes load_taps(const dtt_alf_filter *const *parts, int four);
DTT_INLINE void store_up_to(int16_t *to, lanes values, int count);
DTT_INLINE lanes load_widened(const int16_t *from);
DTT_INLINE void store_narrowed(int16_t *to, lanes values);

// Up to four rows of one vector's width, as they are filtered. Each 128 bits span two 4x4 blocks,
// whose sums are apart.
typedef struct tile {
    const int16_t *in;
    ptrdiff_t stride;
    int rows, reach[4];
    lanes centres[4], sums[4][2];
} tile;

// Away from the virtual boundary, every row has the whole reach, which the compiler can then see.
DTT_INLINE void start_tile(tile *t, const dtt_alf_region *region, int x, int y, int rows,
                           bool near_boundary) {
    t->in = region->samples + y * region->stride + x;
    t->stride = region->stride;
    t->rows = rows;
    DTT_UNROLLED_FOR (int r = 0; r < rows; r++) {
        t->reach[r] = near_boundary ? dtt_alf_rows_in_reach(region, y + r) : DTT_ALF_REACH;
        t->centres[r] = load(t->in + r * t->stride);
        t->sums[r][0] = t->sums[r][1] = V(set1_epi32)(1 << (dtt_alf_shift(t->reach[r]) - 1));
    }
}

DTT_INLINE lanes tap_input(const tile *t, int r, dtt_alf_offset to, bool clips, lanes clip) {
    const int down = dtt_min(to.y, t->reach[r]);
    const lanes a = load(t->in + (r + down) * t->stride + to.x);
    const lanes b = load(t->in + (r - down) * t->stride - to.x), centre = t->centres[r];
    if (!clips)
        return V(sub_epi16)(V(add_epi16)(a, b), V(add_epi16)(centre, centre));
    const lanes lowest = V(sub_epi16)(splat(0), clip);
    return V(add_epi16)(V(min_epi16)(V(max_epi16)(V(sub_epi16)(a, centre), lowest), clip),
                        V(min_epi16)(V(max_epi16)(V(sub_epi16)(b, centre), lowest), clip));
}

// One tap's clipping value, for the four samples of each block.
DTT_INLINE lanes clip_of(lanes even, lanes odd, int tap) {
    const int64_t word = 0x0100010001000100 + 0x0202020202020202 * tap;
    return V(shuffle_epi8)(V(unpackhi_epi64)(even, odd),
                           repeat_128(_mm_set_epi64x(word + 0x0808080808080808, word)));
}

// Adds taps j and j + 1. `even` and `odd` hold the dtt_alf_taps of the even and the odd blocks.
DTT_INLINE void add_two_taps(tile *t, const dtt_alf_offset *offsets, int j, lanes even, lanes odd,
                             bool clips) {
    const lanes even_coeff = j % 4 ? V(shuffle_epi32)(even, 0x55) : V(shuffle_epi32)(even, 0);
    const lanes odd_coeff = j % 4 ? V(shuffle_epi32)(odd, 0x55) : V(shuffle_epi32)(odd, 0);
    const lanes clip = clip_of(even, odd, j % 4), next_clip = clip_of(even, odd, j % 4 + 1);
    DTT_UNROLLED_FOR (int r = 0; r < t->rows; r++) {
        lanes a = tap_input(t, r, offsets[j], clips, clip);
        lanes b = tap_input(t, r, offsets[j + 1], clips, next_clip);
        zip(&a, &b);
        t->sums[r][0] = add_products(t->sums[r][0], a, even_coeff);
        t->sums[r][1] = add_products(t->sums[r][1], b, odd_coeff);
        // Otherwise GCC makes all the products before it adds any, and runs out of registers.
        __asm__ volatile("" : "+v"(t->sums[r][0]), "+v"(t->sums[r][1]));
    }
}

DTT_INLINE lanes filtered_row(const tile *t, int r, lanes highest) {
    const int shift = dtt_alf_shift(t->reach[r]);
    const lanes change =
        V(packs_epi32)(V(srai_epi32)(t->sums[r][0], shift), V(srai_epi32)(t->sums[r][1], shift));
    return clamp_samples(V(add_epi16)(t->centres[r], change), highest);
}

DTT_INLINE void filter_luma_rows(dtt_alf_region luma, int y, const uint8_t *classes,
                                 const dtt_alf_filter *filters, bool clips, bool near_boundary,
                                 int16_t *out, ptrdiff_t stride) {
    const lanes highest = splat((1 << luma.depth) - 1);
    for (int x = 0; x < luma.width; x += LANES, classes += LANES / 4) {
        const dtt_alf_filter *blocks[LANES / 4];
        DTT_UNROLLED_FOR (int i = 0; i < LANES / 4; i++)
            blocks[i] = &filters[classes[i]];
        tile t;
        start_tile(&t, &luma, x, y, 4, near_boundary);
        DTT_UNROLLED_FOR (int j = 0; j < DTT_ALF_LUMA_TAPS; j += 4) {
            const lanes even = load_taps(blocks, j / 4), odd = load_taps(blocks + 1, j / 4);
            add_two_taps(&t, dtt_alf_luma_offsets, j, even, odd, clips);
            add_two_taps(&t, dtt_alf_luma_offsets, j + 2, even, odd, clips);
        }
        DTT_UNROLLED_FOR (int r = 0; r < 4; r++)
            store(out + r * stride + x, filtered_row(&t, r, highest));
    }
}

static void filter_luma(const dtt_alf_region *luma, const uint8_t *classes,
                        const dtt_alf_filter_set *set, int16_t *out, ptrdiff_t stride) {
    for (int y = 0; y < luma->height; y += 4, classes += DTT_ALF_BLOCKS, out += 4 * stride) {
        if (y == luma->boundary || y + 4 == luma->boundary)
            filter_luma_rows(*luma, y, classes, set->filters, true, true, out, stride);
        else if (set->clips)
            filter_luma_rows(*luma, y, classes, set->filters, true, false, out, stride);
        else
            filter_luma_rows(*luma, y, classes, set->filters, false, false, out, stride);
    }
}

DTT_INLINE void filter_chroma_rows(dtt_alf_region chroma, int y, const lanes taps[2],
                                   bool near_boundary, int16_t *out, ptrdiff_t stride) {
    const lanes highest = splat((1 << chroma.depth) - 1);
    for (int x = 0; x < chroma.width; x += LANES) {
        tile t;
        start_tile(&t, &chroma, x, y, 2, near_boundary);
        DTT_UNROLLED_FOR (int j = 0; j < DTT_ALF_CHROMA_TAPS; j += 2)
            add_two_taps(&t, dtt_alf_chroma_offsets, j, taps[j / 4], taps[j / 4], true);
        DTT_UNROLLED_FOR (int r = 0; r < 2; r++)
            store_up_to(out + r * stride + x, filtered_row(&t, r, highest), chroma.width - x);
    }
}

static void filter_chroma(const dtt_alf_region *chroma, const dtt_alf_filter *filter, int16_t *out,
                          ptrdiff_t stride) {
    const lanes taps[2] = {repeat_128(load_128(&filter->fours[0])),
                           repeat_128(load_128(&filter->fours[1]))};
    for (int y = 0; y < chroma->height; y += 2, out += 2 * stride) {
        if (y == chroma->boundary || y + 2 == chroma->boundary)
            filter_chroma_rows(*chroma, y, taps, true, out, stride);
        else
            filter_chroma_rows(*chroma, y, taps, false, out, stride);
    }
}

DTT_INLINE lanes two_weights(int even, int odd) {
    return alternate(splat(even), splat(odd));
}

DTT_INLINE lanes clamp_32(lanes values, int low, int high) {
    return V(min_epi32)(V(max_epi32)(values, V(set1_epi32)(low)), V(set1_epi32)(high));
}

// Each chroma sample has two luma samples in a row, which one multiplication weighs together.
static void add_cross_component(const dtt_alf_region *luma, const int16_t *coeff, int16_t *chroma,
                                ptrdiff_t stride) {
    const int half = 1 << (luma->depth - 1), width = luma->width;
    int centre = 0;
    for (int j = 0; j < DTT_CC_ALF_TAPS; j++)
        centre -= coeff[j];
    const lanes weights[6] = {two_weights(coeff[0], 0),        two_weights(0, coeff[1]),
                              two_weights(centre, coeff[2]),   two_weights(0, coeff[3]),
                              two_weights(coeff[4], coeff[5]), two_weights(coeff[6], 0)};
    for (int y = 0; y < luma->height; y += 2, chroma += stride) {
        const int reach = dtt_alf_rows_in_reach(luma, y);
        const ptrdiff_t one = dtt_min(reach, 1) * luma->stride;
        const ptrdiff_t offsets[6] = {-one, -2, 0, one - 2, one, dtt_min(reach, 2) * luma->stride};
        const int16_t *in = luma->samples + y * luma->stride;
        for (int x = 0; x < width; x += LANES) {
            lanes sum = V(set1_epi32)(1 << (DTT_ALF_SHIFT - 1));
            DTT_UNROLLED_FOR (int i = 0; i < 6; i++)
                sum = add_products(sum, load(in + x + offsets[i]), weights[i]);
            const lanes correction = clamp_32(V(srai_epi32)(sum, DTT_ALF_SHIFT), -half, half - 1);
            const lanes corrected = V(add_epi32)(load_widened(chroma + x / 2), correction);
            store_narrowed(chroma + x / 2, clamp_32(corrected, 0, 2 * half - 1));
        }
    }
}

#endif
