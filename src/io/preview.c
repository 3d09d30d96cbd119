#include "io/preview.h"

#include "base/integer.h"
#include "io/picture_formats.h"

static int16_t mean_at(const dtt_picture *picture, int left, int top, int side) {
    const int right = dtt_min(left + side, picture->width);
    const int bottom = dtt_min(top + side, picture->height);
    int64_t sum = 0;
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++)
            sum += dtt_row(picture, y)[x];
    return (int16_t)(sum / ((int64_t)(right - left) * (bottom - top)) >> (picture->depth - 8));
}

static bool append_png(const dtt_job *job, const dtt_picture *grey, dtt_buffer *png,
                       dtt_error *error) {
    char *bytes = NULL;
    size_t size = 0;
    dtt_output output = {.file = open_memstream(&bytes, &size)};
    if (!output.file)
        return dtt_fail(error, "not enough memory");
    const dtt_writing writing = {job, grey, {.chroma = DTT_CHROMA_400}, &output, error};
    const bool written = dtt_write_png(&writing);
    const bool is_whole = fclose(output.file) == 0 && !output.write_errno && bytes;
    if (written && is_whole)
        dtt_buffer_append(png, bytes, size);
    free(bytes);
    return written &&
           (is_whole ? dtt_buffer_check(png, error) : dtt_fail(error, "not enough memory"));
}

bool dtt_write_preview(const dtt_job *job, const dtt_picture *picture, int shrink, dtt_buffer *png,
                       dtt_error *error) {
    dtt_picture small;
    if (!dtt_picture_allocate(&small, (picture->width + shrink - 1) / shrink,
                              (picture->height + shrink - 1) / shrink, 8, false, error))
        return false;
    for (int y = 0; y < small.height; y++)
        for (int x = 0; x < small.width; x++)
            dtt_row(&small, y)[x] = mean_at(picture, x * shrink, y * shrink, shrink);
    const bool written = append_png(job, &small, png, error);
    free(small.samples);
    return written;
}
