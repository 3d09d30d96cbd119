// What the syntax of transform skip shares with its quantiser.
#ifndef DTT_VVC_RESIDUAL_TS_H
#define DTT_VVC_RESIDUAL_TS_H

// Where its contexts start, among those of each syntax element.
enum {
    DTT_TS_SB_CODED = 4,
    DTT_TS_SIG_COEFF = 60,
    DTT_TS_PARITY = 32,
    DTT_TS_FIRST_GTX = 64,
    DTT_TS_LATER_GTX = 67,
};

// The size that the neighbours predict takes the shortest code.
static inline int dtt_ts_coded_size(int size, int predicted) {
    return size == predicted ? 1 : size + (size < predicted);
}

#endif
