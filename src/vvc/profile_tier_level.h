// profile_tier_level() (H.266, 7.3.3.1), and the limits of the levels (A.4).
#ifndef DTT_VVC_PROFILE_TIER_LEVEL_H
#define DTT_VVC_PROFILE_TIER_LEVEL_H

#include "vvc/bits.h"

// Fields lack their prefix "general_".
typedef struct dtt_profile_tier_level {
    int profile_idc, level_idc;
    bool tier_flag;
} dtt_profile_tier_level;

void dtt_code_profile_tier_level(dtt_bits *bits, int max_sublayers_minus1,
                                 dtt_profile_tier_level *ptl);

// Whether the profile is one of H.266's first version, whose decoders ignore all extensions.
bool dtt_is_first_version_profile(const dtt_profile_tier_level *ptl);

// An access unit's size in bytes, counted in the three ways that the levels limit.
typedef struct dtt_access_unit_size {
    uint64_t vcl_units, nal_units, byte_stream;
} dtt_access_unit_size;

// Main 10 Still Picture at the lowest level that fits, and at that level's lowest tier that does.
dtt_profile_tier_level dtt_still_picture_level(int width, int height, dtt_access_unit_size size);

#endif
