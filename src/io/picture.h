// Pictures in files: PNG, JPEG, TIFF, BMP, PGM and PPM, Y4M and raw YUV.
// Every function here is thread-safe, and one that opens a file names it in its errors.
#ifndef DTT_IO_PICTURE_H
#define DTT_IO_PICTURE_H

#include "base/job.h"
#include "base/samples.h"
#include "io/file.h"

enum { DTT_MAX_FRAMES = 1 << 20 };

typedef enum dtt_picture_format {
    DTT_FORMAT_PNG,
    DTT_FORMAT_JPEG,
    DTT_FORMAT_TIFF,
    DTT_FORMAT_BMP,
    DTT_FORMAT_PNM,
    DTT_FORMAT_Y4M,
    DTT_FORMAT_YUV,
    DTT_FORMAT_UNKNOWN,
} dtt_picture_format;

typedef enum dtt_chroma {
    DTT_CHROMA_400,
    DTT_CHROMA_411,
    DTT_CHROMA_420,
    DTT_CHROMA_422,
    DTT_CHROMA_444,
    DTT_CHROMA_444_ALPHA,
} dtt_chroma;

// Both end with NULL.
extern const char *const dtt_picture_format_names[];
extern const char *const dtt_chroma_names[];

// How a frame of planar video is stored. The depth is 8 to 16.
typedef struct dtt_frame_layout {
    int width, height, depth;
    dtt_chroma chroma;
    bool interleaved; // Cb and Cr alternate in one plane, as in NV12
    bool cr_first;    // as in YV12
} dtt_frame_layout;

// What a file's headers say. The depth is the one that reading gives: 8 or 10.
typedef struct dtt_picture_info {
    dtt_picture_format format;
    int width, height, depth, frames;
    bool colour; // the file has chroma
} dtt_picture_info;

// What a probe or a read finds besides the picture. All zeros is nothing.
typedef struct dtt_picture_findings {
    char note[512];            // what the user should be told
    bool needs_read_for_notes; // a probe cannot see all that there may be to tell
    bool looks_two_byte;       // raw YUV that was said to have 8 bits
    int unscaled_depth;        // of the values in a 16-bit file, if they seem not to fill it
    double frame_rate;         // from a probe of Y4M, or 0 if it gives none
    dtt_buffer frame_offsets;  // from a probe of Y4M, a uint64_t a frame; the caller frees it
} dtt_picture_findings;

// One picture: a frame of a file, or a picture that is in memory already.
typedef struct dtt_picture_source {
    const dtt_picture *picture; // NULL for a file
    const char *path;
    int frame;             // from 1
    bool colour;           // read the chroma, if there is any
    uint64_t frame_offset; // in Y4M, that frame's from `frame_offsets`
    int unscaled_depth;    // if not 0, a 16-bit file holds values of this many bits
    dtt_frame_layout raw;  // for a file without a signature; all zeros if it is not raw YUV
    dtt_picture_info info; // from a probe
    const dtt_job *job;    // optional; lets a long read be interrupted
    dtt_picture_findings *findings; // optional; filled by a probe or a read
} dtt_picture_source;

static inline bool dtt_is_video(dtt_picture_format format) {
    return format == DTT_FORMAT_Y4M || format == DTT_FORMAT_YUV;
}

// Whether reading a probed source gives a colour picture.
static inline bool dtt_gives_colour(const dtt_picture_source *source) {
    return source->colour && source->info.colour;
}

// Sets `info` from the headers alone. It refuses a picture past the limits, and a file too short
// for what it promises. A file of no known format is no error: it gives DTT_FORMAT_UNKNOWN.
// In the start of a pipe, it counts the frames that have surely arrived, which may be none.
bool dtt_probe_picture(dtt_picture_source *source, dtt_error *error);

// Reads a probed source into new samples, which the caller frees. They are NULL after a failure.
bool dtt_read_picture(const dtt_picture_source *source, dtt_picture *out, dtt_error *error);

// Reads a probed file into a picture of its shape.
bool dtt_fill_picture(const dtt_picture_source *source, dtt_picture *picture, dtt_error *error);

// The same two steps on an open input, in place of the source's path.
bool dtt_probe_input(const dtt_input *input, dtt_picture_source *source, dtt_error *error);
bool dtt_fill_from_input(const dtt_input *input, const dtt_picture_source *source,
                         dtt_picture *picture, dtt_error *error);

// How to save a picture. Video is stored as the layout says. Stills take only its chroma: they are
// grey for 4:0:0, and otherwise RGB.
typedef struct dtt_picture_target {
    const char *path;
    dtt_picture_format format; // PNG, PNM, Y4M or YUV
    dtt_frame_layout layout;   // of the picture's size and depth
} dtt_picture_target;

// Saves atomically.
bool dtt_save_picture(const dtt_job *job, const dtt_picture *picture,
                      const dtt_picture_target *target, dtt_error *error);

#endif
