// YUV4MPEG2: a line of tags, and then planar frames, each after a line that starts with FRAME.
#include <inttypes.h>
#include <string.h>

#include "io/planes.h"

enum { MAX_LINE = 1 << 16, MAX_TAG = 32, MAX_BLANK_END = 64 };

typedef struct tag {
    char text[MAX_TAG]; // of a longer tag, the start
} tag;

// The tags that matter, without their names.
typedef struct header {
    tag width, height, rate, colour, old_colour;
} header;

// Reads up to a space or a line's end, and returns which it was. It returns EOF when the file ends,
// or the bytes that `budget` allows.
static int read_tag(FILE *file, tag *out, int *budget) {
    *out = (tag){{0}};
    for (int length = 0; (*budget)-- > 0; length++) {
        const int c = getc_unlocked(file);
        if (c == ' ' || c == '\n' || c == EOF)
            return c;
        // Tags are shown in errors, so they stay printable.
        if (length < MAX_TAG - 1)
            out->text[length] = (char)(c > ' ' && c <= '~' ? c : '?');
    }
    return EOF;
}

static const char *after(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static void keep_if_named(const tag *given, const char *name, tag *kept) {
    const char *value = after(given->text, name);
    if (value)
        memcpy(kept->text, value, strlen(value) + 1);
}

static bool read_tags(const dtt_reading *reading, header *tags) {
    int budget = MAX_LINE;
    for (int end = ' '; end != '\n';) {
        tag next;
        end = read_tag(reading->input->file, &next, &budget);
        if (end == EOF)
            return dtt_fail(reading->error, "the Y4M header is cut short, or past %d bytes",
                            MAX_LINE);
        keep_if_named(&next, "W", &tags->width);
        keep_if_named(&next, "H", &tags->height);
        keep_if_named(&next, "F", &tags->rate);
        keep_if_named(&next, "C", &tags->colour);
        keep_if_named(&next, "XYSCSS=", &tags->old_colour);
    }
    return true;
}

// Returns the number that is the whole text, or -1.
static int64_t whole_number(const char *text) {
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= 18 && !text[digits] ? strtoll(text, NULL, 10) : -1;
}

// Reads a ratio such as 30000:1001. Returns 0 for anything else: 0:0 means that it is unknown.
static double frame_rate_of(tag rate) {
    char *colon = strchr(rate.text, ':');
    if (!colon)
        return 0;
    *colon = '\0';
    const int64_t frames = whole_number(rate.text), seconds = whole_number(colon + 1);
    return frames > 0 && seconds > 0 ? (double)frames / (double)seconds : 0;
}

// Reads what follows the chroma format: nothing, a chroma siting, or the depth. Returns 0 if wrong.
static int depth_of(const char *suffix) {
    static const char *const eight_bits[] = {"", "jpeg", "mpeg2", "paldv"};
    for (size_t i = 0; i < sizeof eight_bits / sizeof *eight_bits; i++)
        if (strcmp(suffix, eight_bits[i]) == 0)
            return 8;
    const int64_t depth = whole_number(suffix + (suffix[0] == 'p'));
    return depth >= 8 && depth <= 16 ? (int)depth : 0;
}

static bool parse_colour(tag colour, dtt_frame_layout *layout, dtt_error *error) {
    for (char *c = colour.text; *c; c++)
        if (*c >= 'A' && *c <= 'Z')
            *c += 'a' - 'A';
    for (dtt_chroma chroma = 0; dtt_chroma_names[chroma]; chroma++) {
        const char *suffix =
            after(colour.text, chroma == DTT_CHROMA_400 ? "mono" : dtt_chroma_names[chroma]);
        layout->chroma = chroma;
        layout->depth = suffix ? depth_of(suffix) : 0;
        if (layout->depth > 0)
            return true;
    }
    return dtt_fail(error,
                    "the Y4M colour space is \"%s\"; valid are mono, 411, 420, 422, 444 and "
                    "444alpha, at 8 to 16 bits",
                    colour.text);
}

static bool read_header(dtt_reading *reading, dtt_frame_layout *layout) {
    header tags = {.old_colour = {"420"}};
    if (!read_tags(reading, &tags))
        return false;
    const int64_t width = whole_number(tags.width.text), height = whole_number(tags.height.text);
    if (width < 0 || height < 0)
        return dtt_fail(reading->error,
                        "the Y4M header needs a width and a height, such as W352 H288, not W%s H%s",
                        tags.width.text, tags.height.text);
    if (!parse_colour(tags.colour.text[0] ? tags.colour : tags.old_colour, layout,
                      reading->error) ||
        !dtt_accept_shape(reading, width, height, layout->depth, layout->chroma != DTT_CHROMA_400))
        return false;
    layout->width = (int)width;
    layout->height = (int)height;
    if (reading->source->findings)
        reading->source->findings->frame_rate = frame_rate_of(tags.rate);
    return true;
}

// Reads the line before a frame's samples, and checks that they are all there.
static bool enter_frame(const dtt_reading *reading, int frame, uint64_t frame_bytes) {
    int budget = MAX_LINE;
    tag next;
    int end = read_tag(reading->input->file, &next, &budget);
    const bool marked = strcmp(next.text, "FRAME") == 0;
    while (marked && end == ' ')
        end = read_tag(reading->input->file, &next, &budget);
    const uint64_t left = dtt_input_left(reading->input);
    if (left > 0 && (!marked || end != '\n'))
        return dtt_fail(reading->error,
                        "frame %d does not start with a FRAME line: the file is damaged, or its "
                        "header is wrong",
                        frame);
    if (left < frame_bytes)
        return dtt_fail(reading->error,
                        "the file is cut short: frame %d has %" PRIu64 " of its %" PRIu64 " bytes",
                        frame, left, frame_bytes);
    return dtt_keep_reading(reading);
}

static bool skip_frame(const dtt_reading *reading, int frame, uint64_t frame_bytes) {
    return enter_frame(reading, frame, frame_bytes) &&
           dtt_input_seek(reading->input, dtt_input_position(reading->input) + frame_bytes,
                          reading->error);
}

// Scripts and editors may leave blank lines after the last frame. A long run of such bytes is more
// likely to be samples that the header does not account for.
static bool is_at_end(const dtt_input *input) {
    const uint64_t position = dtt_input_position(input), left = dtt_input_left(input);
    char rest[MAX_BLANK_END + 1] = {0};
    dtt_error ignored;
    return left == 0 ||
           (left <= MAX_BLANK_END && dtt_input_read(input, rest, left, &ignored) &&
            dtt_input_seek(input, position, &ignored) && strspn(rest, " \t\r\n") == left);
}

// Frame lines may differ in length, so a probe records where each is.
static bool count_frames(dtt_reading *reading, uint64_t frame_bytes) {
    const dtt_input *input = reading->input;
    dtt_picture_findings *findings = reading->source->findings;
    int *frames = &reading->info.frames;
    *frames = 0;
    while (input->is_partial ? dtt_input_left(input) >= MAX_LINE + frame_bytes
                             : *frames == 0 || !is_at_end(input)) {
        const uint64_t offset = dtt_input_position(input);
        if (++*frames > DTT_MAX_FRAMES)
            return dtt_fail(reading->error, "the file is past the limit of 2^20 frames");
        if (!skip_frame(reading, *frames, frame_bytes))
            return false;
        if (findings)
            dtt_buffer_append(&findings->frame_offsets, &offset, sizeof offset);
    }
    return !findings || dtt_buffer_check(&findings->frame_offsets, reading->error);
}

// Text mode on Windows puts a CR before each LF, among the samples too. Where the header shows
// that, it is the cause of a failed probe.
static bool blame_text_mode(const dtt_reading *reading) {
    dtt_error ignored;
    if (!dtt_input_seek(reading->input, 0, &ignored))
        return false;
    for (int i = 0, c = 0; i < MAX_LINE && c != '\n' && c != EOF; i++) {
        c = getc_unlocked(reading->input->file);
        if (c == '\r')
            return dtt_fail(reading->error, "the Y4M header ends in a carriage return: the file "
                                            "was written or copied as text, not as binary");
    }
    return false;
}

bool dtt_read_y4m(dtt_reading *reading) {
    dtt_frame_layout layout = {0};
    if (!reading->picture)
        return (read_header(reading, &layout) && count_frames(reading, dtt_frame_bytes(&layout))) ||
               blame_text_mode(reading);
    return read_header(reading, &layout) &&
           dtt_input_seek(reading->input, reading->source->frame_offset, reading->error) &&
           enter_frame(reading, reading->source->frame, dtt_frame_bytes(&layout)) &&
           dtt_read_frame(reading, &layout);
}

bool dtt_write_y4m(const dtt_writing *writing) {
    static const char *const colour_spaces[2][2] = {{"mono", "mono10"}, {"420jpeg", "420p10"}};
    const dtt_picture *picture = writing->picture;
    const bool colour = writing->layout.chroma != DTT_CHROMA_400;
    (void)fprintf(writing->output->file, "YUV4MPEG2 W%d H%d F25:1 Ip A1:1 C%s\nFRAME\n",
                  picture->width, picture->height, colour_spaces[colour][picture->depth > 8]);
    const dtt_frame_layout layout = {.width = picture->width,
                                     .height = picture->height,
                                     .depth = picture->depth,
                                     .chroma = colour ? DTT_CHROMA_420 : DTT_CHROMA_400};
    return dtt_write_frame(writing, &layout);
}
