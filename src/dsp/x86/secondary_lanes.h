// Non-separable transforms at either vector width. Each pair of inputs is broadcast, and multiplies
// one line of a derived table, which is widened from bytes as it is read.
#ifndef DTT_DSP_X86_SECONDARY_LANES_H
#define DTT_DSP_X86_SECONDARY_LANES_H

#include "dsp/compiler.h"
#include "dsp/secondary.h"
#include "dsp/x86/lanes.h"

// Every count of inputs is a multiple of STEP pairs.
enum { SUMS = LANES / 2, STEP = 4, MOST_VECTORS = DTT_MAX_SECONDARY_INPUTS / SUMS };

// Sums keep their own type throughout, or GCC copies registers at every step of a loop.
typedef int32_t sums __attribute__((vector_size(2 * LANES)));

DTT_INLINE lanes load_entries(const int8_t *from, int outputs) {
#if LANES == 32
    return _mm512_cvtepi8_epi16(outputs < SUMS ? _mm256_zextsi128_si256(load_128(from))
                                               : _mm256_loadu_epi8(from));
#else
    (void)outputs;
    return _mm256_cvtepi8_epi16(load_128(from));
#endif
}

DTT_INLINE void store_sums(int16_t *to, int outputs, sums totals) {
    const lanes values = V(srai_epi32)((lanes)totals, DTT_SECONDARY_SHIFT);
#if LANES == 32
    const __m256i clipped = _mm512_cvtsepi32_epi16(values);
    if (outputs < SUMS)
        store_128(to, _mm256_castsi256_si128(clipped));
    else
        _mm256_storeu_epi16(to, clipped);
#else
    (void)outputs;
    store_128(to, _mm_packs_epi32(HALF(values, 0), HALF(values, 1)));
#endif
}

DTT_INLINE void multiply(const int8_t *table, int inputs, int outputs, const int16_t *in,
                         int16_t *out) {
    // With few vectors of outputs, pairs take turns at several sums, which do not wait for each
    // other.
    const int vectors = dtt_max(outputs / SUMS, 1), turns = dtt_max(STEP / vectors, 1);
    sums totals[STEP][MOST_VECTORS];
    DTT_UNROLLED_FOR (int turn = 0; turn < turns; turn++)
        DTT_UNROLLED_FOR (int v = 0; v < vectors; v++)
            totals[turn][v] = (sums)V(set1_epi32)(turn ? 0 : 1 << DTT_SECONDARY_SHIFT >> 1);
    const int16_t *end = in + inputs;
    do {
        DTT_UNROLLED_FOR (int p = 0; p < STEP; p++) {
            const lanes pair = V(broadcastd_epi32)(_mm_loadu_si32(in + 2 * p));
            DTT_UNROLLED_FOR (int v = 0; v < vectors; v++) {
                const lanes entries = load_entries(table + 2 * (p * outputs + v * SUMS), outputs);
                sums total = (sums)add_products((lanes)totals[p % turns][v], pair, entries);
                __asm__("" : "+v"(total)); // GCC would defer the additions until it spills
                totals[p % turns][v] = total;
            }
        }
        table += 2 * STEP * outputs;
        in += 2 * STEP;
    } while (in < end);
    DTT_UNROLLED_FOR (int v = 0; v < vectors; v++) {
        DTT_UNROLLED_FOR (int turn = 1; turn < turns; turn++)
            totals[0][v] += totals[turn][v];
        store_sums(out + v * SUMS, outputs, totals[0][v]);
    }
}

DTT_INLINE void multiply_any(const int8_t *table, int inputs, int outputs, const int16_t *in,
                             int16_t *out) {
    if (outputs == 16)
        multiply(table, inputs, 16, in, out);
    else if (outputs == 48)
        multiply(table, inputs, 48, in, out);
    else if (outputs == 32)
        multiply(table, inputs, 32, in, out);
    else if (outputs == 64)
        multiply(table, inputs, 64, in, out);
    else
        multiply(table, inputs, 8, in, out);
}

static void secondary_forward(const dtt_secondary *secondary, const int16_t *in, int16_t *out) {
    multiply_any(secondary->forward, secondary->inputs, secondary->outputs, in, out);
}

static void secondary_inverse(const dtt_secondary *secondary, const int16_t *in, int16_t *out) {
    multiply_any(secondary->inverse, secondary->outputs, secondary->inputs, in, out);
}

#endif
