#include "vvc/headers.h"

#include "vvc/quantizer.h"

// Level 15.5 sets no limits, so every picture size and QP conforms.
enum { MAIN_10_STILL_PICTURE = 65, LEVEL_15_5 = 255, FIRST_VERSION_PROFILES = 1 | 16 | 32 | 64 };
enum { ANY = 1 << 23 };

static void tool_off(dtt_bits *bits, const char *tool) {
    dtt_require(bits, !dtt_flag_bit(bits, false), tool);
}

static void tool_on(dtt_bits *bits, const char *otherwise) {
    dtt_require(bits, dtt_flag_bit(bits, true), otherwise);
}

// Flags and numbers that do not bear on an intra picture. We write zeros.
static bool idle_flag(dtt_bits *bits) {
    return dtt_flag_bit(bits, false);
}

static int idle_number(dtt_bits *bits, int limit) {
    return dtt_unsigned_field(bits, 0, limit);
}

static void idle_bits(dtt_bits *bits, int count) {
    for (int i = 0; i < count; i++)
        idle_flag(bits);
}

static void profile_tier_level(dtt_bits *bits, int sublayers) {
    const int profile = dtt_fixed_field(bits, 7, MAIN_10_STILL_PICTURE);
    dtt_require(bits, (profile & ~FIRST_VERSION_PROFILES) == 0, "a range extension profile");
    idle_flag(bits); // tier
    dtt_fixed_field(bits, 8, LEVEL_15_5);
    dtt_flag_bit(bits, true); // frames only
    idle_flag(bits);          // multilayer
    if (idle_flag(bits)) {    // general constraints
        idle_bits(bits, 71);
        idle_bits(bits, dtt_fixed_field(bits, 8, 0));
    }
    dtt_align(bits, false);
    int levels = 0;
    for (int i = 1; i < sublayers; i++)
        levels += idle_flag(bits);
    dtt_align(bits, false);
    idle_bits(bits, 8 * levels);
    idle_bits(bits, 32 * dtt_fixed_field(bits, 8, 0)); // sub-profiles
}

static void picture_geometry(dtt_bits *bits, dtt_headers *headers) {
    headers->width = dtt_unsigned_field(bits, headers->width, ANY);
    headers->height = dtt_unsigned_field(bits, headers->height, ANY);
    if (dtt_flag_bit(bits, headers->crop_right || headers->crop_bottom)) {
        headers->crop_left = dtt_unsigned_field(bits, headers->crop_left, ANY);
        headers->crop_right = dtt_unsigned_field(bits, headers->crop_right, ANY);
        headers->crop_top = dtt_unsigned_field(bits, headers->crop_top, ANY);
        headers->crop_bottom = dtt_unsigned_field(bits, headers->crop_bottom, ANY);
    }
    dtt_expect(bits, (headers->width | headers->height) % DTT_PICTURE_UNIT == 0 &&
                         headers->crop_left + headers->crop_right < headers->width &&
                         headers->crop_top + headers->crop_bottom < headers->height);
}

static void partitioning(dtt_bits *bits, dtt_headers *headers) {
    dtt_require(bits, idle_number(bits, 4) == 0, "a least block size above 4x4");
    headers->may_override_partitions = idle_flag(bits);
    headers->unused_levels = dtt_unsigned_field(bits, headers->unused_levels, 3);
    dtt_require(bits, idle_number(bits, 10) == 0, "binary and ternary splits (MTT)");
    idle_number(bits, 4); // the same for inter slices
    if (idle_number(bits, 10)) {
        idle_number(bits, 5);
        idle_number(bits, 5);
    }
}

static void reference_lists(dtt_bits *bits) {
    const bool weighted = dtt_fixed_field(bits, 2, 0);
    tool_off(bits, "long-term reference pictures");
    tool_off(bits, "reference lists in IDR pictures");
    for (int lists = dtt_flag_bit(bits, true) ? 1 : 2; lists > 0; lists--)
        for (int structures = idle_number(bits, 64); structures > 0; structures--)
            for (int entries = idle_number(bits, 29), i = 0; i < entries; i++)
                if (idle_number(bits, ANY) > 0 || !weighted || i == 0)
                    idle_flag(bits);
}

static void inter_tools(dtt_bits *bits) {
    idle_flag(bits); // wraparound
    const bool temporal = idle_flag(bits);
    const bool subblock_temporal = temporal && idle_flag(bits);
    const bool adaptive_resolution = idle_flag(bits);
    idle_bits(bits, idle_flag(bits)); // BDOF
    idle_flag(bits);                  // SMVD
    idle_bits(bits, idle_flag(bits)); // DMVR
    idle_bits(bits, idle_flag(bits)); // MMVD
    const int merge_candidates = 6 - idle_number(bits, 5);
    idle_flag(bits);       // SBT
    if (idle_flag(bits)) { // affine
        idle_number(bits, 5 - subblock_temporal);
        idle_bits(bits, 1 + adaptive_resolution);
        idle_bits(bits, idle_flag(bits));
    }
    idle_bits(bits, 2); // BCW and CIIP
    if (merge_candidates >= 2 && idle_flag(bits) && merge_candidates >= 3)
        idle_number(bits, 4); // GPM
    idle_number(bits, 3);     // parallel merge level
}

// Returns after the fields that matter; the rest is timing and display.
void dtt_sequence_parameter_set(dtt_bits *bits, dtt_headers *headers) {
    headers->sps_id = dtt_fixed_field(bits, 4, 0);
    dtt_require(bits, dtt_fixed_field(bits, 4, 0) == 0, "a video parameter set");
    const int sublayers = 1 + dtt_fixed_field(bits, 3, 0);
    dtt_require(bits, dtt_fixed_field(bits, 2, 0) == 0, "chroma");
    dtt_require(bits, dtt_fixed_field(bits, 2, 0) == 0, "CTUs above 32x32");
    dtt_expect(bits, dtt_flag_bit(bits, true));
    profile_tier_level(bits, sublayers);
    idle_flag(bits);                  // gradual decoding refresh
    idle_bits(bits, idle_flag(bits)); // resampling
    picture_geometry(bits, headers);
    tool_off(bits, "subpictures");
    headers->depth = 8 + dtt_unsigned_field(bits, headers->depth - 8, 8);
    dtt_require(bits, headers->depth == 8 || headers->depth == 10, "a depth other than 8 or 10");
    tool_off(bits, "wavefronts");
    idle_flag(bits); // entry points
    headers->extra_order_bits = dtt_fixed_field(bits, 4, 0);
    tool_off(bits, "picture order cycles");
    dtt_require(bits, dtt_fixed_field(bits, 4, 0) == 0, "extra header bits");
    for (int i = 3 * (sublayers > 1 && idle_flag(bits) ? sublayers : 1); i > 0; i--)
        idle_number(bits, ANY); // picture buffering
    partitioning(bits, headers);

    tool_off(bits, "transform skip");
    tool_on(bits, "DCT-2 alone, without MTS");
    tool_on(bits, "implicit MTS");
    idle_flag(bits); // inter MTS
    tool_off(bits, "the secondary transform (LFNST)");
    tool_off(bits, "the SAO loop filter");
    tool_off(bits, "the adaptive loop filter (ALF)");
    tool_off(bits, "luma mapping (LMCS)");
    reference_lists(bits);
    inter_tools(bits);
    tool_off(bits, "intra subpartitions (ISP)");
    tool_off(bits, "multiple reference lines (MRL)");
    tool_off(bits, "matrix intra prediction (MIP)");
    tool_off(bits, "palettes");
    tool_off(bits, "intra block copy (IBC)");
    tool_off(bits, "luma-adaptive deblocking");
    tool_off(bits, "scaling lists");
    tool_off(bits, "dependent quantisation");
    tool_off(bits, "sign hiding");
    tool_off(bits, "virtual boundaries");
    if (dtt_fixed_field(bits, 1, 0) == 0 && dtt_fixed_field(bits, 3, 0) == 0)
        dtt_align(bits, true); // no timing, fields, display information or extension
}

void dtt_picture_parameter_set(dtt_bits *bits, dtt_headers *headers) {
    headers->pps_id = dtt_fixed_field(bits, 6, 0);
    dtt_expect(bits, dtt_fixed_field(bits, 4, 0) == headers->sps_id);
    tool_off(bits, "mixed slice types");
    dtt_expect(bits, dtt_unsigned_field(bits, headers->width, ANY) == headers->width);
    dtt_expect(bits, dtt_unsigned_field(bits, headers->height, ANY) == headers->height);
    tool_off(bits, "a conformance window for each picture");
    tool_off(bits, "a scaling window");
    headers->may_skip_output = idle_flag(bits);
    tool_on(bits, "tiles or several slices");
    tool_off(bits, "subpictures");
    idle_flag(bits); // context tables of inter slices
    idle_number(bits, 14);
    idle_number(bits, 14);
    idle_bits(bits, 3); // reference list index, and weighted prediction
    if (idle_flag(bits))
        idle_number(bits, ANY); // wraparound
    headers->qp = 26 + dtt_signed_field(bits, headers->qp - 26, 38);
    tool_off(bits, "a QP for each block");
    tool_off(bits, "chroma QP offsets");
    tool_on(bits, "the deblocking filter");
    tool_off(bits, "the deblocking filter");
    tool_on(bits, "the deblocking filter");
    dtt_require(bits, dtt_fixed_field(bits, 3, 0) == 0, "header extensions");
    dtt_align(bits, true);
}

void dtt_slice_header(dtt_bits *bits, dtt_headers *headers) {
    tool_on(bits, "a picture header apart from its slice");
    dtt_expect(bits, dtt_flag_bit(bits, true)); // a random access point
    const bool is_reference = !idle_flag(bits);
    tool_off(bits, "gradual decoding refresh");
    tool_off(bits, "inter slices");
    dtt_expect(bits, idle_number(bits, 63) == headers->pps_id);
    idle_bits(bits, 4 + headers->extra_order_bits);
    idle_bits(bits, headers->may_skip_output && is_reference);
    if (headers->may_override_partitions)
        tool_off(bits, "partition limits for each picture");
    idle_flag(bits); // output of prior pictures
    headers->qp += dtt_signed_field(bits, 0, 75);
    dtt_expect(bits, headers->qp >= 6 * (8 - headers->depth) && headers->qp <= DTT_MAX_QP);
    dtt_require(bits, headers->qp >= 0, "a QP below 0");
    dtt_align(bits, true);
}
