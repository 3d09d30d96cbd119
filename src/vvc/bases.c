#include "vvc/bases.h"

const char *const dtt_base_names[DTT_BASES + 1] = {"dct2", "dst7", "dct8", NULL};

const dtt_base dtt_mts_pairs[DTT_MTS_PAIRS][2] = {{DTT_DCT2, DTT_DCT2},
                                                  {DTT_DST7, DTT_DST7},
                                                  {DTT_DCT8, DTT_DST7},
                                                  {DTT_DST7, DTT_DCT8},
                                                  {DTT_DCT8, DTT_DCT8}};

// The standard's values are hand-tuned, but keep the symmetries of the cosine and the sine, so a
// quarter period defines each matrix. These stand for cos(pi i / 128), but for the DC row's 64.
static const int8_t cosines[65] = {
    64, 91, 90, 90, 90, 90, 90, 90, 89, 88, 88, 87, 87, 86, 85, 84, 83, 83, 82, 81, 80, 79,
    78, 77, 75, 73, 73, 71, 70, 69, 67, 65, 64, 62, 61, 59, 57, 56, 54, 52, 50, 48, 46, 44,
    43, 41, 38, 37, 36, 33, 31, 28, 25, 24, 22, 20, 18, 15, 13, 11, 9,  7,  4,  2,  0};

// These stand for sin(pi i / (2 size + 1)).
static const int8_t sines[DTT_SIDES][33] = {
    {0, 29, 55, 74, 84},
    {0, 17, 32, 46, 60, 71, 78, 85, 86},
    {0, 8, 17, 25, 33, 40, 48, 55, 62, 68, 73, 77, 81, 85, 87, 88, 88},
    {0,  4,  9,  13, 17, 21, 26, 30, 34, 38, 42, 46, 50, 53, 56, 60, 63,
     66, 68, 72, 74, 77, 78, 80, 82, 84, 85, 86, 87, 88, 89, 90, 90}};

dtt_matrix dtt_bases[DTT_BASES][DTT_BASE_SIZES];
dtt_once dtt_bases_filled = DTT_ONCE_INIT;

static int dct2_entry(int size, int k, int x) {
    int phase = k * (2 * x + 1) * (DTT_MAX_TB / size) % 256;
    phase = dtt_min(phase, 256 - phase);
    return phase <= 64 ? cosines[phase] : -cosines[128 - phase];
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

void dtt_fill_bases(void) {
    static int (*const entry[DTT_BASES])(int, int, int) = {dct2_entry, dst7_entry, dct8_entry};
    for (int base = 0; base < DTT_BASES; base++)
        for (int side = 0; side < DTT_BASE_SIZES; side++) {
            if (base != DTT_DCT2 && !dtt_is_side(2 << side))
                continue;
            dtt_matrix *matrix = &dtt_bases[base][side];
            matrix->size = 2 << side;
            for (int k = 0; k < dtt_matrix_vectors(matrix); k++)
                for (int x = 0; x < matrix->size; x++)
                    matrix->entries[k][x] = (int16_t)entry[base](matrix->size, k, x);
            dtt_matrix_prepare(matrix);
        }
}
