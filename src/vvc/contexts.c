#include "vvc/contexts.h"

#include "base/integer.h"

// -log2 of the share of the range that a 1 gets in each state, averaged over ranges of 256 to 510
// with weight 1 / range. That is the coder's real cost, which the ideal one understates.
const uint16_t dtt_price_of_one[64] = {
    26610, 21678, 18852, 17086, 15621, 14537, 13546, 12762, 12013, 11399, 10797, 10293, 9789,
    9361,  8928,  8557,  8177,  7849,  7511,  7216,  6912,  6645,  6368,  6125,  5870,  5646,
    5411,  5204,  4985,  4792,  4588,  4407,  3804,  3645,  3477,  3326,  3166,  3023,  2871,
    2735,  2590,  2461,  2322,  2198,  2066,  1947,  1820,  1706,  1584,  1474,  1357,  1252,
    1139,  1037,  928,   830,   725,   630,   528,   436,   338,   249,   153,   67};

dtt_context dtt_context_start(int init_value, int shift_index, int qp) {
    const int slope = (init_value >> 3) - 4, offset = (init_value & 7) * 18 + 1;
    const int state = dtt_clamp((slope * (dtt_clamp(qp, 0, 63) - 16) >> 1) + offset, 1, 127);
    const int fast_shift = (shift_index >> 2) + 2, slow_shift = (shift_index & 3) + 3 + fast_shift;
    return (dtt_context){(uint16_t)(state << 3), (uint16_t)(state << 7), (uint8_t)fast_shift,
                         (uint8_t)slow_shift};
}
