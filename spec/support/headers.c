// Shows spec/headers_spec.lua the parts of a stream that lie outside slice data.
//   headers list FILE...       a line for each picture, or the error
//   headers check FILE         checks the first picture's hashes against fill_frame's samples
//   headers round-trip COUNT   writes random slices, and fails unless they read back the same
//   headers write WIDTH HEIGHT QP BYTES BINS   a stream of release 1's tools around filler data
//   headers level WIDTH HEIGHT BYTES           the level and tier for an access unit of that size
#include <stdio.h>
#include <string.h>

#include "decoder/stream_index.h"
#include "encoder/stream_writer.h"
#include "random_slice.h"

static dtt_error error;
static dtt_coded_picture coded;
static dtt_slice slice;

static int number(const char *text) {
    return (int)strtol(text, NULL, 10);
}

static bool index_file(const char *path, dtt_buffer *bytes, dtt_stream_index *index) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return dtt_fail(&error, "cannot open %s", path);
    uint8_t chunk[4096];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, file)) > 0;)
        dtt_buffer_append(bytes, chunk, size);
    (void)fclose(file);
    return dtt_index_stream(bytes->bytes, bytes->size, index, &error);
}

static bool print_picture(const dtt_stream_index *index, size_t i) {
    const dtt_indexed_picture *picture = &index->pictures[i];
    const bool loaded = dtt_load_picture(index, i, &coded, &error);
    if (loaded) {
        printf("%dx%d %s%s poc=%d qp=%d version=%d size=%zu data=", picture->width, picture->height,
               picture->colour ? "yuv420p" : "gray", picture->depth == 10 ? "10le" : "",
               picture->poc, coded.slice.qp, picture->model.version, coded.size);
        for (size_t j = 0; j < coded.size && j < 32; j++)
            printf("%02x", coded.data[j]);
        printf("\n");
    }
    dtt_coded_picture_free(&coded);
    return loaded;
}

static void list(const char *path) {
    dtt_buffer bytes = {0};
    dtt_stream_index index = {0};
    bool sound = index_file(path, &bytes, &index);
    for (size_t i = 0; sound && i < index.count; i++)
        sound = print_picture(&index, i);
    if (!sound)
        printf("error: %s\n", error.message);
    printf("\n");
    dtt_stream_index_free(&index);
    dtt_buffer_free(&bytes);
}

static bool fill_frame(const dtt_slice *shape, dtt_frame *frame) {
    if (!dtt_frame_allocate(frame, shape->width, shape->height, shape->depth, shape->colour,
                            shape->tools.ctb_log2_size, &error))
        return false;
    for (int c = 0; c < dtt_component_count(frame->colour); c++)
        for (int y = 0; y < frame->planes[c].height; y++)
            for (int x = 0; x < frame->planes[c].width; x++)
                *dtt_sample_at(&frame->planes[c], x, y) =
                    (int16_t)((x * x + 37 * y + 101 * c) % (1 << frame->depth));
    return true;
}

static bool check(const char *path) {
    dtt_buffer bytes = {0};
    dtt_stream_index index = {0};
    dtt_frame frame = {0};
    const bool matches = index_file(path, &bytes, &index) &&
                         (index.pictures[0].has_hash || dtt_fail(&error, "it has no hash")) &&
                         dtt_load_picture(&index, 0, &coded, &error) &&
                         fill_frame(&coded.slice, &frame) &&
                         dtt_check_frame_hashes(&frame, &coded.hashes, &error);
    dtt_frame_free(&frame);
    dtt_coded_picture_free(&coded);
    dtt_stream_index_free(&index);
    dtt_buffer_free(&bytes);
    return matches;
}

static bool reads_back(const dtt_encoded_picture *picture, const dtt_buffer *stream,
                       const dtt_stream_overhead *overhead, dtt_stream_index *index) {
    if (!dtt_index_stream(stream->bytes, stream->size, index, &error) ||
        !dtt_load_picture(index, 0, &coded, &error) ||
        !dtt_check_frame_hashes(picture->frame, &coded.hashes, &error))
        return false;
    const uint8_t sei_start[] = {0, 0, 1, 0, DTT_NAL_SUFFIX_SEI << 3 | 1};
    // Both slices were cleared before they were filled, so their padding is equal too.
    const uint8_t *wanted = (const uint8_t *)&slice, *found = (const uint8_t *)&coded.slice;
    return (memcmp(wanted, found, sizeof slice) == 0 && coded.size == picture->size &&
            memcmp(coded.data, picture->data, coded.size) == 0 &&
            memcmp(&index->pictures[0].model, &picture->model, sizeof picture->model) == 0 &&
            coded.hashes.components[DTT_MD5] == dtt_component_count(slice.colour) &&
            overhead->model_header == (picture->model.version ? 13 : 0) &&
            memcmp(stream->bytes + stream->size - overhead->sei, sei_start, 5) == 0) ||
           dtt_fail(&error, "it reads back differently");
}

static bool round_trip(uint64_t seed) {
    dtt_random random = {seed};
    random_slice(&random, 64, &slice);
    uint8_t data[40]; // small values, which need emulation prevention
    for (size_t i = 0; i < sizeof data; i++)
        data[i] = i + 1 < sizeof data ? dtt_random_below(&random, 9) / 5 * (i % 5) : 0x80;
    dtt_frame frame = {0};
    dtt_encoded_picture picture = {.slice = &slice, data, sizeof data, 0, &frame};
    if (seed % 3)
        picture.model = (dtt_model_header){(int)(seed % 3), {0, 0, 1, 2, 3, 4, 5, (uint8_t)seed}};
    dtt_buffer stream = {0};
    dtt_stream_overhead overhead;
    dtt_stream_index index = {0};
    const bool same = fill_frame(&slice, &frame) &&
                      dtt_write_picture_stream(&picture, &stream, &overhead, &error) &&
                      reads_back(&picture, &stream, &overhead, &index);
    dtt_coded_picture_free(&coded);
    dtt_stream_index_free(&index);
    dtt_buffer_free(&stream);
    dtt_frame_free(&frame);
    return same;
}

static bool write_basic(int width, int height, int qp, size_t size, uint64_t bins) {
    slice = (dtt_slice){.width = (width + 7) / 8 * 8,
                        .height = (height + 7) / 8 * 8,
                        .depth = 8,
                        .window = {0, 0, width, height},
                        .tools = {5, 4, 32, .mts = true, .explicit_mts_intra = true},
                        .split_limits = {{4, 4, 4, 0}},
                        .qp = qp};
    dtt_frame frame = {0};
    dtt_buffer stream = {0};
    uint8_t *data = dtt_allocate(size, 1, &error);
    const bool written =
        data && fill_frame(&slice, &frame) &&
        dtt_write_picture_stream(
            &(dtt_encoded_picture){.slice = &slice, memset(data, 0x80, size), size, bins, &frame},
            &stream, NULL, &error) &&
        fwrite(stream.bytes, 1, stream.size, stdout) == stream.size;
    free(data);
    dtt_buffer_free(&stream);
    dtt_frame_free(&frame);
    return written;
}

static bool run(const char *command, int count, char **arguments) {
    if (strcmp(command, "list") == 0) {
        for (int i = 0; i < count; i++)
            list(arguments[i]);
        return true;
    }
    if (strcmp(command, "check") == 0 && count == 1)
        return check(arguments[0]);
    if (strcmp(command, "round-trip") == 0 && count == 1) {
        for (int seed = 0; seed < number(arguments[0]); seed++)
            if (!round_trip((uint64_t)seed)) {
                printf("seed %d: ", seed);
                return false;
            }
        return true;
    }
    if (strcmp(command, "write") == 0 && count == 5)
        return write_basic(number(arguments[0]), number(arguments[1]), number(arguments[2]),
                           (size_t)number(arguments[3]), (uint64_t)number(arguments[4]));
    if (strcmp(command, "level") == 0 && count == 3) {
        const uint64_t size = (uint64_t)number(arguments[2]);
        const dtt_profile_tier_level ptl = dtt_still_picture_level(
            number(arguments[0]), number(arguments[1]), (dtt_access_unit_size){size, size, size});
        printf("%d.%d %s", ptl.level_idc / 16, ptl.level_idc % 16 / 3,
               ptl.tier_flag ? "high" : "main");
        return true;
    }
    return dtt_fail(&error, "unknown command");
}

int main(int argc, char **argv) {
    if (argc > 1 && run(argv[1], argc - 2, argv + 2))
        return 0;
    printf("%s\n", error.message);
    return 1;
}
