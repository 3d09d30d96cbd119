#include "vvc/modes.h"

// The other 61 modes take a truncated binary code: 5 bits for the first three, and else 6.
enum { SHORT_CODES = 3, SHORT_BITS = 5 };

// The angular mode a few steps from another, around the circle.
static int turned(int mode, int steps) {
    return 2 + (mode + 62 + steps) % 64;
}

dtt_probable_modes dtt_probable_modes_from(int left, int above) {
    const int low = dtt_min(left, above), high = dtt_max(left, above);
    if (high <= DTT_DC)
        return (dtt_probable_modes){
            {DTT_DC, DTT_VERTICAL, DTT_HORIZONTAL, DTT_VERTICAL - 4, DTT_VERTICAL + 4}};
    if (low <= DTT_DC || low == high)
        return (dtt_probable_modes){
            {high, turned(high, -1), turned(high, 1), turned(high, -2), turned(high, 2)}};
    if (high - low == 1)
        return (dtt_probable_modes){
            {left, above, turned(low, -1), turned(high, 1), turned(low, -2)}};
    if (high - low >= 62)
        return (dtt_probable_modes){
            {left, above, turned(low, 1), turned(high, -1), turned(low, 2)}};
    if (high - low == 2)
        return (dtt_probable_modes){
            {left, above, turned(low, 1), turned(low, -1), turned(high, 1)}};
    return (dtt_probable_modes){{left, above, turned(low, -1), turned(low, 1), turned(high, -1)}};
}

void dtt_put_mode(dtt_bins *bins, dtt_contexts *contexts, const dtt_probable_modes *probable,
                  int mode) {
    int index = -1, rank = mode - 1;
    for (int i = 0; i < DTT_PROBABLE_MODES; i++) {
        index = probable->modes[i] == mode ? i : index;
        rank -= probable->modes[i] < mode;
    }
    const bool listed = mode == DTT_PLANAR || index >= 0;
    dtt_code_bin(bins, contexts->intra_luma_mpm_flag, listed);
    if (listed)
        dtt_code_bin(bins, &contexts->intra_luma_not_planar_flag[1], mode != DTT_PLANAR);
    if (index >= 0) {
        const int ended = index < DTT_PROBABLE_MODES - 1;
        dtt_code_bypass(bins, ((1U << index) - 1) << ended, index + ended);
    } else if (!listed) {
        const int is_long = rank >= SHORT_CODES;
        dtt_code_bypass(bins, (uint32_t)(rank + is_long * SHORT_CODES), SHORT_BITS + is_long);
    }
}

int dtt_read_mode(dtt_cabac_reader *reader, dtt_contexts *contexts,
                  const dtt_probable_modes *probable) {
    if (dtt_cabac_read(reader, contexts->intra_luma_mpm_flag)) {
        if (!dtt_cabac_read(reader, &contexts->intra_luma_not_planar_flag[1]))
            return DTT_PLANAR;
        int index = 0;
        while (index < DTT_PROBABLE_MODES - 1 && dtt_cabac_read_bypass(reader, 1))
            index++;
        return probable->modes[index];
    }
    int rank = dtt_cabac_read_bypass(reader, SHORT_BITS);
    if (rank >= SHORT_CODES)
        rank = 2 * rank + dtt_cabac_read_bypass(reader, 1) - SHORT_CODES;
    // Step past the listed modes until no more lie at or below the result.
    int mode = 0;
    for (int next = rank + 1; next != mode;) {
        mode = next;
        next = rank + 1;
        for (int i = 0; i < DTT_PROBABLE_MODES; i++)
            next += probable->modes[i] <= mode;
    }
    return mode;
}
