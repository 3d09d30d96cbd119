#include "vvc/contexts.h"

#include <stddef.h>

#include "base/integer.h"

// -log2 of the share of the range that a 1 gets in each state, averaged over ranges of 256 to 510
// with weight 1 / range. That is the coder's real cost, which the ideal one understates.
const uint16_t dtt_price_of_one[64] = {
    26610, 21678, 18852, 17086, 15621, 14537, 13546, 12762, 12013, 11399, 10797, 10293, 9789,
    9361,  8928,  8557,  8177,  7849,  7511,  7216,  6912,  6645,  6368,  6125,  5870,  5646,
    5411,  5204,  4985,  4792,  4588,  4407,  3804,  3645,  3477,  3326,  3166,  3023,  2871,
    2735,  2590,  2461,  2322,  2198,  2066,  1947,  1820,  1706,  1584,  1474,  1357,  1252,
    1139,  1037,  928,   830,   725,   630,   528,   436,   338,   249,   153,   67};

// Each table has the initValues, and then the shiftIdxs.
// clang-format off
static const uint8_t split[2][3] = {{19, 28, 38}, {12, 13, 8}};
static const uint8_t most_probable[2][1] = {{45}, {6}};
static const uint8_t not_planar[2][1] = {{28}, {5}};
static const uint8_t coded[2][1] = {{15}, {5}};
static const uint8_t mts[2][4] = {{29, 0, 28, 0}, {8, 0, 9, 0}};
static const uint8_t last_x[2][20] = {
    {13, 5, 4, 21, 14, 4, 6, 14, 21, 11, 14, 7, 14, 5, 11, 21, 30, 22, 13, 42},
    {8, 5, 4, 5, 4, 4, 5, 4, 1, 0, 4, 1, 0, 0, 0, 0, 1, 0, 0, 0}};
static const uint8_t last_y[2][20] = {
    {13, 5, 4, 6, 13, 11, 14, 6, 5, 3, 14, 22, 6, 4, 3, 6, 22, 29, 20, 34},
    {8, 5, 8, 5, 5, 4, 5, 5, 4, 0, 5, 4, 1, 0, 0, 1, 4, 0, 0, 0}};
static const uint8_t group_coded[2][2] = {{18, 31}, {8, 5}};
static const uint8_t significant[2][12] = {
    {25, 19, 28, 14, 25, 20, 29, 30, 19, 37, 30, 38},
    {12, 9, 9, 10, 9, 9, 9, 10, 8, 8, 8, 10}};
static const uint8_t above_1[2][21] = {
    {25, 25, 11, 27, 20, 21, 33, 12, 28, 21, 22, 34, 28, 29, 29, 30, 36, 29, 45, 30, 23},
    {9, 5, 10, 13, 13, 10, 9, 10, 13, 13, 13, 9, 10, 10, 10, 13, 8, 9, 10, 10, 13}};
static const uint8_t parity[2][21] = {
    {33, 25, 18, 26, 34, 27, 25, 26, 19, 42, 35, 33, 19, 27, 35, 35, 34, 42, 20, 43, 20},
    {8, 9, 12, 13, 13, 13, 10, 13, 13, 13, 13, 13, 13, 13, 13, 13, 10, 13, 13, 13, 13}};
static const uint8_t above_3[2][21] = {
    {25, 1, 40, 25, 33, 11, 17, 25, 25, 18, 4, 17, 33, 26, 19, 13, 33, 19, 20, 28, 22},
    {1, 5, 9, 9, 9, 6, 5, 9, 10, 10, 9, 9, 9, 9, 9, 9, 6, 8, 9, 9, 10}};
// clang-format on

dtt_context dtt_context_start(int init_value, int shift_index, int qp) {
    const int slope = (init_value >> 3) - 4, offset = (init_value & 7) * 18 + 1;
    const int state = dtt_clamp((slope * (qp - 16) >> 1) + offset, 1, 127);
    const int fast_shift = (shift_index >> 2) + 2, slow_shift = (shift_index & 3) + 3 + fast_shift;
    return (dtt_context){(uint16_t)(state << 3), (uint16_t)(state << 7), (uint8_t)fast_shift,
                         (uint8_t)slow_shift};
}

static void start_group(dtt_context *group, size_t count, const uint8_t *init_values,
                        const uint8_t *shift_indices, int qp) {
    for (size_t i = 0; i < count; i++)
        group[i] = dtt_context_start(init_values[i], shift_indices[i], qp);
}

#define START(name) start_group(contexts->name, sizeof(name) / 2, (name)[0], (name)[1], qp)

void dtt_contexts_start(dtt_contexts *contexts, int qp) {
    START(split);
    START(most_probable);
    START(not_planar);
    START(coded);
    START(mts);
    START(last_x);
    START(last_y);
    START(group_coded);
    START(significant);
    START(above_1);
    START(parity);
    START(above_3);
}
