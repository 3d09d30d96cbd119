#include "vvc/bases.h"

#include <pthread.h>

#include "base/integer.h"

const char *const dtt_base_names[DTT_BASES + 1] = {"dct2", "dst7", "dct8", NULL};

const dtt_base dtt_mts_pairs[DTT_MTS_PAIRS][2] = {{DTT_DCT2, DTT_DCT2},
                                                  {DTT_DST7, DTT_DST7},
                                                  {DTT_DCT8, DTT_DST7},
                                                  {DTT_DST7, DTT_DCT8},
                                                  {DTT_DCT8, DTT_DCT8}};

// The standard's values are hand-tuned, but keep the symmetries of the cosine and the sine, so a
// quarter period defines each matrix. These stand for cos(pi i / 64), but for the DC row's 64.
static const int8_t cosines[33] = {64, 90, 90, 90, 89, 88, 87, 85, 83, 82, 80,
                                   78, 75, 73, 70, 67, 64, 61, 57, 54, 50, 46,
                                   43, 38, 36, 31, 25, 22, 18, 13, 9,  4,  0};

// These stand for sin(pi i / (2 size + 1)).
static const int8_t sines[DTT_SIDES][33] = {
    {0, 29, 55, 74, 84},
    {0, 17, 32, 46, 60, 71, 78, 85, 86},
    {0, 8, 17, 25, 33, 40, 48, 55, 62, 68, 73, 77, 81, 85, 87, 88, 88},
    {0,  4,  9,  13, 17, 21, 26, 30, 34, 38, 42, 46, 50, 53, 56, 60, 63,
     66, 68, 72, 74, 77, 78, 80, 82, 84, 85, 86, 87, 88, 89, 90, 90}};

static dtt_matrix matrices[DTT_BASES][DTT_SIDES];
static pthread_once_t matrices_filled = PTHREAD_ONCE_INIT;

static int dct2_entry(int size, int k, int x) {
    int phase = k * (2 * x + 1) * (DTT_MAX_SIDE / size) % 128;
    phase = dtt_min(phase, 128 - phase);
    return phase <= 32 ? cosines[phase] : -cosines[64 - phase];
}

static int dst7_entry(int size, int k, int x) {
    const int half_period = 2 * size + 1, phase = (2 * k + 1) * (x + 1);
    const int within = phase % half_period;
    const int8_t *values = sines[dtt_log2(size) - 2];
    return (phase / half_period % 2 ? -1 : 1) * values[dtt_min(within, half_period - within)];
}

static int dct8_entry(int size, int k, int x) {
    return (k % 2 ? -1 : 1) * dst7_entry(size, k, size - 1 - x);
}

static void fill_matrices(void) {
    static int (*const entry[DTT_BASES])(int, int, int) = {dct2_entry, dst7_entry, dct8_entry};
    for (int base = 0; base < DTT_BASES; base++)
        for (int side = 0; side < DTT_SIDES; side++) {
            dtt_matrix *matrix = &matrices[base][side];
            matrix->size = 4 << side;
            for (int k = 0; k < matrix->size; k++)
                for (int x = 0; x < matrix->size; x++)
                    matrix->entries[k][x] = (int16_t)entry[base](matrix->size, k, x);
            dtt_matrix_prepare(matrix);
        }
}

const dtt_matrix *dtt_base_matrix(dtt_base base, int size) {
    pthread_once(&matrices_filled, fill_matrices);
    return &matrices[base][dtt_log2(size) - 2];
}
