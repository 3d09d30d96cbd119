#include "vvc/profile_tier_level.h"

enum { MAIN_10_STILL_PICTURE = 65, LEVEL_15_5 = 255, CONSTRAINT_BITS = 71 };

// 7.3.3.2. The constraints only promise what the other headers then say.
static void general_constraints_info(dtt_bits *bits) {
    if (dtt_flag_bit(bits, false)) { // gci_present_flag
        dtt_skip_bits(bits, CONSTRAINT_BITS);
        dtt_skip_bits(bits, dtt_fixed_field(bits, 8, 0)); // gci_num_additional_bits
    }
    dtt_align(bits, false);
}

void dtt_code_profile_tier_level(dtt_bits *bits, int max_sublayers_minus1,
                                 dtt_profile_tier_level *ptl) {
    ptl->profile_idc = dtt_fixed_field(bits, 7, ptl->profile_idc);
    ptl->tier_flag = dtt_flag_bit(bits, ptl->tier_flag);
    ptl->level_idc = dtt_fixed_field(bits, 8, ptl->level_idc);
    dtt_flag_bit(bits, true); // ptl_frame_only_constraint_flag
    dtt_skip_bits(bits, 1);   // ptl_multilayer_enabled_flag
    general_constraints_info(bits);
    int sublayer_levels = 0;
    for (int i = 0; i < max_sublayers_minus1; i++)
        sublayer_levels += dtt_flag_bit(bits, false);      // ptl_sublayer_level_present_flag
    dtt_skip_bits(bits, -max_sublayers_minus1 & 7);        // ptl_reserved_zero_bit
    dtt_skip_bits(bits, 8 * sublayer_levels);              // sublayer_level_idc
    dtt_skip_bits(bits, 32 * dtt_fixed_field(bits, 8, 0)); // general_sub_profile_idc
}

// general_profile_idc is 1 for Main 10, plus 16 if multilayer, 32 if 4:4:4 and 64 if still picture.
bool dtt_is_first_version_profile(const dtt_profile_tier_level *ptl) {
    return ptl->profile_idc % 16 == 1;
}

// Tables A.1 and A.2. Pairs are for the main and the high tier, which starts at level 4.
static const struct level {
    uint64_t level_idc, max_luma_ps, max_luma_sr, max_cpb[2], min_cr_base[2];
} LEVELS[] = {
    {16, 36864, 552960, {350, 0}, {2, 2}},
    {32, 122880, 3686400, {1500, 0}, {2, 2}},
    {35, 245760, 7372800, {3000, 0}, {2, 2}},
    {48, 552960, 16588800, {6000, 0}, {2, 2}},
    {51, 983040, 33177600, {10000, 0}, {2, 2}},
    {64, 2228224, 66846720, {12000, 30000}, {4, 4}},
    {67, 2228224, 133693440, {20000, 50000}, {4, 4}},
    {80, 8912896, 267386880, {25000, 100000}, {6, 4}},
    {83, 8912896, 534773760, {40000, 160000}, {8, 4}},
    {86, 8912896, 1069547520, {60000, 240000}, {8, 4}},
    {96, 35651584, 1069547520, {80000, 240000}, {8, 4}},
    {99, 35651584, 2139095040, {120000, 480000}, {8, 4}},
    {102, 35651584, 4278190080, {180000, 800000}, {8, 4}},
    {105, 80216064, 4812963840, {240000, 800000}, {8, 4}},
};

static bool fits(const struct level *level, int tier, uint64_t width, uint64_t height,
                 dtt_access_unit_size size) {
    enum { CPB_VCL_FACTOR = 1000, CPB_NAL_FACTOR = 1100, MAX_PICTURE_RATE = 300 };
    const uint64_t samples = width * height, side = width > height ? width : height;
    if (samples > level->max_luma_ps || side * side > 8 * level->max_luma_ps)
        return false;
    if (8 * size.vcl_units > CPB_VCL_FACTOR * level->max_cpb[tier] ||
        8 * size.byte_stream > CPB_NAL_FACTOR * level->max_cpb[tier])
        return false;
    // The first access unit has at most 15/8 Max(samples, MaxLumaSr / 300) / MinCr bytes.
    const uint64_t rate = samples * MAX_PICTURE_RATE;
    return 8 * size.nal_units * level->min_cr_base[tier] * MAX_PICTURE_RATE <=
           15 * (rate > level->max_luma_sr ? rate : level->max_luma_sr);
}

dtt_profile_tier_level dtt_still_picture_level(int width, int height, dtt_access_unit_size size) {
    for (size_t i = 0; i < sizeof LEVELS / sizeof *LEVELS; i++)
        for (int tier = 0; tier < 2; tier++)
            if (fits(&LEVELS[i], tier, (uint64_t)width, (uint64_t)height, size))
                return (dtt_profile_tier_level){MAIN_10_STILL_PICTURE, (int)LEVELS[i].level_idc,
                                                tier};
    return (dtt_profile_tier_level){MAIN_10_STILL_PICTURE, LEVEL_15_5, true}; // it has no limits
}
