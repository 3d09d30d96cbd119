// What the picture formats offer to picture.c, and what they share.
#ifndef DTT_IO_PICTURE_FORMATS_H
#define DTT_IO_PICTURE_FORMATS_H

#include "io/depth.h"
#include "io/picture.h"

// A reader starts at the first byte and fills `info`. Given a picture, it reads the samples too.
typedef struct dtt_reading {
    const dtt_input *input;
    const dtt_picture_source *source;
    dtt_picture_info info;
    dtt_picture *picture; // NULL in a probe
    dtt_error *error;
    struct dtt_colour_sums *sums; // see pixels.c
    dtt_values_seen values;       // of a 16-bit file
} dtt_reading;

typedef struct dtt_writing {
    const dtt_job *job;
    const dtt_picture *picture;
    dtt_frame_layout layout;
    dtt_output *output;
    dtt_error *error;
} dtt_writing;

bool dtt_read_png(dtt_reading *reading);
bool dtt_read_jpeg(dtt_reading *reading);
bool dtt_read_tiff(dtt_reading *reading);
bool dtt_read_bmp(dtt_reading *reading);
bool dtt_read_pnm(dtt_reading *reading);
bool dtt_read_y4m(dtt_reading *reading);
bool dtt_read_yuv(dtt_reading *reading);

bool dtt_write_png(const dtt_writing *writing);
bool dtt_write_pnm(const dtt_writing *writing);
bool dtt_write_y4m(const dtt_writing *writing);
bool dtt_write_yuv(const dtt_writing *writing);

// Whether a file's first 32 bytes, the last of them made zero, are those of the format.
bool dtt_is_tiff(const char *start);
bool dtt_is_bmp(const char *start);
bool dtt_is_pnm(const char *start);

// Records a header's shape, if it is within the limits and is that of the picture to fill.
bool dtt_accept_shape(dtt_reading *reading, int64_t width, int64_t height, int stored_depth,
                      bool colour);

// Refuses a file in which fewer than `least` bytes remain for the samples.
bool dtt_expect_bytes(const dtt_reading *reading, uint64_t least);

// Fails once the source's job is interrupted.
bool dtt_keep_reading(const dtt_reading *reading);

// Adds to what the user is told about a file that is read all the same.
void dtt_note(const dtt_reading *reading, const char *note);
void dtt_note_more_pictures(const dtt_reading *reading);

// Says that there may be notes which only reading the samples will find.
void dtt_expect_notes(const dtt_reading *reading);

// Words a decoding library's message. Lack of memory is no fault of the file.
void dtt_describe_library_failure(const dtt_reading *reading, const char *format,
                                  const char *message);

#endif
