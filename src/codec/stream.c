#include "codec/stream.h"

#include <string.h>

#include "codec/decoder.h"
#include "vvc/nal.h"
#include "vvc/picture_hash.h"

// With a model, the slice goes in a NAL unit that standard decoders discard, after these fields.
static const char SIGNATURE[4] = {'D', 'T', 'T', '+'};
enum { VERSION = 1, MODEL_HEADER_SIZE = sizeof SIGNATURE + 1 + DTT_FINGERPRINT_SIZE };

// Every CTU has context-coded bins, which cost more than this share of a byte.
enum { MOST_CTUS_A_BYTE = 256 };

typedef void (*header_syntax)(dtt_bits *, dtt_headers *);

static dtt_headers headers_for(const dtt_encoding *encoding) {
    const dtt_picture *source = encoding->source;
    const int right = -source->width & (DTT_PICTURE_UNIT - 1),
              bottom = -source->height & (DTT_PICTURE_UNIT - 1);
    return (dtt_headers){.width = source->width + right,
                         .height = source->height + bottom,
                         .crop_right = right,
                         .crop_bottom = bottom,
                         .depth = source->depth,
                         .qp = encoding->qp};
}

// The standard allows 32 / 3 bins a byte and a bin for each 32 raw bits.
// Zero words make up any shortfall; each becomes three bytes.
static void pad_for_bins(dtt_buffer *payload, const dtt_headers *headers, uint64_t bins) {
    const uint64_t free_bins =
        (uint64_t)headers->width * (uint64_t)headers->height * (uint64_t)headers->depth / 32;
    for (uint64_t bytes = payload->size; 3 * bins > 32 * bytes + 3 * free_bins; bytes += 3)
        dtt_buffer_append(payload, "\0", 2);
}

static bool write_units(const dtt_job *job, const dtt_encoding *encoding, dtt_headers *headers,
                        dtt_canvas *canvas, dtt_buffer *payload, dtt_buffer *stream,
                        dtt_error *error) {
    dtt_sequence_parameter_set(&(dtt_bits){.out = payload}, headers);
    dtt_write_nal(stream, DTT_NAL_SPS, payload);
    dtt_picture_parameter_set(&(dtt_bits){.out = payload}, headers);
    dtt_write_nal(stream, DTT_NAL_PPS, payload);

    if (encoding->bank) {
        dtt_buffer_append(payload, SIGNATURE, sizeof SIGNATURE);
        dtt_buffer_put(payload, VERSION);
        dtt_buffer_append(payload, encoding->bank->fingerprint, DTT_FINGERPRINT_SIZE);
    }
    dtt_slice_header(&(dtt_bits){.out = payload}, headers);
    uint64_t bins = 0;
    if (!dtt_encode_slice(job, encoding, canvas, payload, &bins, error))
        return false;
    pad_for_bins(payload, headers, bins);
    dtt_write_nal(stream, encoding->bank ? DTT_NAL_UNSPECIFIED : DTT_NAL_IDR, payload);

    dtt_write_picture_hash(&canvas->picture, payload);
    dtt_write_nal(stream, DTT_NAL_SUFFIX_SEI, payload);
    return dtt_buffer_check(stream, error);
}

bool dtt_write_stream(const dtt_job *job, const dtt_encoding *encoding, dtt_buffer *stream,
                      dtt_picture *reconstruction, dtt_error *error) {
    dtt_headers headers = headers_for(encoding);
    dtt_canvas canvas;
    dtt_buffer payload = {0};
    const bool written = dtt_canvas_allocate(&canvas, &headers, error) &&
                         write_units(job, encoding, &headers, &canvas, &payload, stream, error);
    if (written && reconstruction)
        dtt_canvas_crop(&canvas, &headers, reconstruction);
    dtt_buffer_free(&payload);
    dtt_canvas_free(&canvas);
    return written;
}

static bool next_unit(dtt_stream *stream, int *type, dtt_error *error) {
    return dtt_read_nal(stream->bytes, stream->size, &stream->position, type, &stream->payload,
                        error);
}

static bool read_header(dtt_stream *stream, header_syntax syntax, const char *name, size_t start,
                        dtt_error *error) {
    dtt_bits bits = {
        .in = stream->payload.bytes, .size = stream->payload.size, .position = 8 * start};
    syntax(&bits, &stream->headers);
    stream->slice_data = bits.position / 8;
    return dtt_bits_check(&bits, name, error);
}

static bool read_model_header(dtt_stream *stream, dtt_error *error) {
    const uint8_t *header = stream->payload.bytes;
    if (stream->payload.size < MODEL_HEADER_SIZE)
        return dtt_fail(error, "the stream is cut short in its model header");
    if (memcmp(header, SIGNATURE, sizeof SIGNATURE) != 0)
        return dtt_fail(error, "the stream is damaged in its model header");
    if (header[sizeof SIGNATURE] != VERSION)
        return dtt_fail(error, "the stream has format version %d; this release reads version %d",
                        header[sizeof SIGNATURE], VERSION);
    memcpy(stream->fingerprint, header + sizeof SIGNATURE + 1, DTT_FINGERPRINT_SIZE);
    stream->has_model = true;
    return true;
}

static bool open_slice(dtt_stream *stream, int type, dtt_error *error) {
    if (type == DTT_NAL_UNSPECIFIED && !read_model_header(stream, error))
        return false;
    if (type != DTT_NAL_UNSPECIFIED && type != DTT_NAL_IDR && type != DTT_NAL_IDR_WITH_LEADING)
        return dtt_fail(error,
                        "the stream uses a picture that is not IDR: unsupported, or it is damaged");
    if (!read_header(stream, dtt_slice_header, "slice header",
                     stream->has_model ? MODEL_HEADER_SIZE : 0, error))
        return false;
    const dtt_headers *headers = &stream->headers;
    stream->width = headers->width - headers->crop_left - headers->crop_right;
    stream->height = headers->height - headers->crop_top - headers->crop_bottom;
    if (!dtt_check_picture_shape(stream->width, stream->height, error))
        return false;
    const size_t ctus = (size_t)(headers->width / DTT_CTU) * (size_t)(headers->height / DTT_CTU);
    if (ctus / MOST_CTUS_A_BYTE > stream->payload.size)
        return dtt_fail(error,
                        "the stream is cut short or damaged: %zu bytes cannot hold %dx%d samples",
                        stream->payload.size, headers->width, headers->height);
    return true;
}

static bool holds_slice(int type) {
    return type <= DTT_NAL_LAST_SLICE || type == DTT_NAL_UNSPECIFIED;
}

bool dtt_open_stream(dtt_stream *stream, const uint8_t *bytes, size_t size, dtt_error *error) {
    *stream = (dtt_stream){.bytes = bytes, .size = size};
    int sets = 0; // how many of the SPS and the PPS have come
    for (int type; next_unit(stream, &type, error);) {
        if (type < 0)
            return dtt_fail(error, "the stream is cut short or damaged: it holds no picture");
        if (type == DTT_NAL_SPS) {
            stream->headers = (dtt_headers){.depth = 8};
            if (!read_header(stream, dtt_sequence_parameter_set, "sequence parameter set", 0,
                             error))
                return false;
            sets = 1;
        } else if (type == DTT_NAL_PPS && sets > 0) {
            if (!read_header(stream, dtt_picture_parameter_set, "picture parameter set", 0, error))
                return false;
            sets = 2;
        } else if (holds_slice(type)) {
            return sets == 2 ? open_slice(stream, type, error)
                             : dtt_fail(error, "the stream is damaged, or is not VVC: its picture "
                                               "has no parameter sets");
        }
    }
    return false;
}

static bool check_the_rest(dtt_stream *stream, dtt_error *error) {
    for (int type; next_unit(stream, &type, error);) {
        if (type < 0)
            return stream->has_hash || !stream->has_model ||
                   dtt_fail(error, "the stream is cut short or damaged: it lacks its picture hash");
        if (holds_slice(type))
            return dtt_fail(
                error,
                "the stream uses more than one picture or slice: unsupported, or it is damaged");
        if (type == DTT_NAL_SUFFIX_SEI &&
            !dtt_check_picture_hash(&stream->canvas.picture, &stream->payload, &stream->has_hash,
                                    error))
            return false;
    }
    return false;
}

bool dtt_decode_stream(const dtt_job *job, dtt_stream *stream, const dtt_bank *bank,
                       dtt_picture *picture, dtt_error *error) {
    if (stream->has_model &&
        (!bank || memcmp(bank->fingerprint, stream->fingerprint, DTT_FINGERPRINT_SIZE) != 0))
        return dtt_fail(error, "the stream needs the model that it was made with");
    const dtt_buffer *payload = &stream->payload;
    if (!dtt_canvas_allocate(&stream->canvas, &stream->headers, error) ||
        !dtt_decode_slice(job, payload->bytes + stream->slice_data,
                          payload->size - stream->slice_data, stream->has_model ? bank : NULL,
                          &stream->headers, &stream->canvas, error) ||
        !check_the_rest(stream, error))
        return false;
    dtt_canvas_crop(&stream->canvas, &stream->headers, picture);
    return true;
}

void dtt_close_stream(dtt_stream *stream) {
    dtt_buffer_free(&stream->payload);
    dtt_canvas_free(&stream->canvas);
}
