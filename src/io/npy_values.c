// The values of a .npy file: converted and checked a chunk at a time, so that memory stays small.
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "io/npy.h"

enum { CHUNK_BYTES = 1 << 15 };

// Follows the file's order through an array that is held in row order.
typedef struct cursor {
    uint64_t index[DTT_NPY_MAX_RANK], stride[DTT_NPY_MAX_RANK], place;
} cursor;

static cursor first_place(const dtt_npy_header *header) {
    cursor at = {0};
    for (int axis = header->rank - 1; axis >= 0; axis--)
        at.stride[axis] =
            axis == header->rank - 1 ? 1 : at.stride[axis + 1] * header->shape[axis + 1];
    return at;
}

static void advance(cursor *at, const dtt_npy_header *header) {
    if (!header->fortran_order) {
        at->place++;
        return;
    }
    for (int axis = 0; axis < header->rank; axis++) {
        at->place += at->stride[axis];
        if (++at->index[axis] < header->shape[axis])
            return;
        at->place -= at->index[axis] * at->stride[axis];
        at->index[axis] = 0;
    }
}

static void reverse_each(uint8_t *bytes, size_t count, int size) {
    for (size_t item = 0; item < count; item++, bytes += size)
        for (int i = 0; i < size / 2; i++) {
            const uint8_t first = bytes[i];
            bytes[i] = bytes[size - 1 - i];
            bytes[size - 1 - i] = first;
        }
}

#define LOAD(type, bytes) (*(type *)memcpy(&(type){0}, bytes, sizeof(type)))

static double from_half(unsigned bits) {
    const int exponent = bits >> 10 & 31, fraction = bits & 1023;
    double magnitude = fraction ? NAN : INFINITY;
    if (exponent < 31)
        magnitude = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    return bits >> 15 ? -magnitude : magnitude;
}

// Rounding must not make a whole number of a fraction.
static double from_long_double(long double value) {
    const double rounded = (double)value;
    return rounded == value ? rounded : nextafter(rounded, value > rounded ? INFINITY : -INFINITY);
}

// Exact for every value that a target with a range takes.
static double load(const uint8_t *bytes, dtt_npy_type type) {
    const bool is_signed = type.kind == 'i', is_float = type.kind == 'f';
    switch (type.size) {
    case 1:
        return is_signed ? (int8_t)*bytes : *bytes;
    case 2:
        if (is_float)
            return from_half(LOAD(uint16_t, bytes));
        return is_signed ? LOAD(int16_t, bytes) : LOAD(uint16_t, bytes);
    case 4:
        if (is_float)
            return LOAD(float, bytes);
        return is_signed ? (double)LOAD(int32_t, bytes) : (double)LOAD(uint32_t, bytes);
    case 8:
        if (is_float)
            return LOAD(double, bytes);
        return is_signed ? (double)LOAD(int64_t, bytes) : (double)LOAD(uint64_t, bytes);
    default:
        return from_long_double(LOAD(long double, bytes));
    }
}

static void store(const dtt_npy_target *target, uint64_t place, int64_t value) {
    if (target->type.size == 1)
        ((uint8_t *)target->values)[place] = (uint8_t)value;
    else if (target->type.size == 2)
        ((int16_t *)target->values)[place] = (int16_t)value;
    else if (target->type.size == 4)
        ((int32_t *)target->values)[place] = (int32_t)value;
    else
        ((int64_t *)target->values)[place] = value;
}

static bool refuse(const dtt_npy_target *target, uint64_t place, double value, dtt_error *error) {
    char where[80], shown[40] = "NaN";
    const uint64_t width = (uint64_t)target->width, area = width * (uint64_t)target->height;
    if (area > 0)
        (void)snprintf(where, sizeof where, "block %" PRIu64 ", row %d, column %d",
                       place / area + 1, (int)(place % area / width) + 1, (int)(place % width) + 1);
    else
        (void)snprintf(where, sizeof where, "item %" PRIu64, place + 1);
    if (!isnan(value))
        (void)snprintf(shown, sizeof shown, "%.17g", value);
    char *comma = strchr(shown, ','); // from the locale
    if (comma)
        *comma = '.';
    const bool outside = value < (double)target->low || value > (double)target->high;
    return dtt_fail(error, "%s is %s%s; it must be a whole number from %" PRId64 " to %" PRId64,
                    where, shown,
                    outside        ? ", out of range"
                    : isnan(value) ? ""
                                   : ", a fraction",
                    target->low, target->high);
}

static bool convert(const uint8_t *bytes, size_t count, const dtt_npy_header *header,
                    const dtt_npy_target *target, cursor *at, dtt_error *error) {
    const double low = (double)target->low, high = (double)target->high;
    for (size_t i = 0; i < count; i++, advance(at, header)) {
        const double value = load(bytes + i * (size_t)header->type.size, header->type);
        if (target->type.kind == 'f') {
            if (!isfinite(value))
                return dtt_fail(error, "row %" PRIu64 ", column %" PRIu64 " is not a finite number",
                                at->place / (uint64_t)target->width + 1,
                                at->place % (uint64_t)target->width + 1);
            ((double *)target->values)[at->place] = value;
            continue;
        }
        if (!(value >= low && value <= high) || (double)(int64_t)value != value)
            return refuse(target, at->place, value, error);
        store(target, at->place, (int64_t)value);
    }
    return true;
}

static bool is_type(dtt_npy_type type, char kind, int size) {
    return type.kind == kind && type.size == size;
}

// Whether the file's values are the target's already, and none can be out of range.
static bool needs_no_conversion(const dtt_npy_header *header, const dtt_npy_target *target) {
    const dtt_npy_type type = target->type;
    if (!is_type(header->type, type.kind, type.size) || (header->fortran_order && header->rank > 1))
        return false;
    return is_type(type, 'u', 8) ||
           (is_type(type, 'i', 2) && target->low == INT16_MIN && target->high == INT16_MAX);
}

bool dtt_npy_read_values(const dtt_job *job, const dtt_npy_stream *stream,
                         const dtt_npy_header *header, const dtt_npy_target *target,
                         dtt_error *error) {
    const bool direct = needs_no_conversion(header, target);
    if (!direct && is_type(target->type, 'u', 8))
        return dtt_fail(error, "the array must be a list of the type uint64");
    const size_t size = (size_t)header->type.size, most = CHUNK_BYTES / size;
    uint8_t chunk[CHUNK_BYTES];
    cursor at = first_place(header);
    for (uint64_t done = 0; done < header->count; done += most) {
        const size_t count = header->count - done < most ? (size_t)(header->count - done) : most;
        uint8_t *bytes = direct ? (uint8_t *)target->values + done * size : chunk;
        if (!dtt_job_advance(job, (double)done / (double)header->count, error) ||
            !stream->read(stream->source, bytes, count * size, error))
            return false;
        if (header->swapped)
            reverse_each(bytes, count, header->type.size);
        if (!direct && !convert(bytes, count, header, target, &at, error))
            return false;
    }
    return true;
}
