// NumPy's .npy format, versions 1 to 3, for arrays of real numbers.
#ifndef DTT_IO_NPY_H
#define DTT_IO_NPY_H

#include "base/job.h"
#include "io/file.h"

enum { DTT_NPY_MAX_RANK = 4, DTT_NPY_WRITTEN_HEADER = 192 };

// Bytes of a known number, from a file or from an archive. `read` reads exactly `size` of them.
typedef struct dtt_npy_stream {
    bool (*read)(void *source, void *bytes, size_t size, dtt_error *error);
    void *source;
    uint64_t size;
} dtt_npy_stream;

typedef struct dtt_npy_type {
    char kind; // 'i' for signed, 'u' for unsigned or 'f' for floating
    int size;  // in bytes
} dtt_npy_type;

typedef struct dtt_npy_header {
    dtt_npy_type type;
    bool swapped; // the byte order is not this machine's
    bool fortran_order;
    int rank;
    uint64_t shape[DTT_NPY_MAX_RANK], count;
} dtt_npy_header;

// Where values go, as native integers in row order. They must be from `low` to `high`, which are
// below 2^53 in size. A target of uint64 has no range, and takes a list of that very type.
// A target of doubles is a matrix `width` wide, and takes any finite values.
typedef struct dtt_npy_target {
    dtt_npy_type type;
    int64_t low, high;
    int width, height; // of blocks, to say where a bad value is; or zero
    void *values;
} dtt_npy_target;

// The whole of an input that is at its start.
dtt_npy_stream dtt_npy_stream_of(dtt_input *input);

// Refuses a header that promises more or fewer bytes than the stream has.
bool dtt_npy_read_header(const dtt_npy_stream *stream, dtt_npy_header *header, dtt_error *error);

bool dtt_npy_read_values(const dtt_job *job, const dtt_npy_stream *stream,
                         const dtt_npy_header *header, const dtt_npy_target *target,
                         dtt_error *error);

// An array to save, of native values in row order.
typedef struct dtt_npy_array {
    const char *name; // in an archive
    dtt_npy_type type;
    int rank;
    uint64_t shape[DTT_NPY_MAX_RANK];
    const void *values;
    size_t size; // in bytes
} dtt_npy_array;

// Returns the header's length.
size_t dtt_npy_format_header(const dtt_npy_array *array, char header[DTT_NPY_WRITTEN_HEADER]);

bool dtt_npy_write(const dtt_job *job, const dtt_npy_array *array, dtt_output *output,
                   dtt_error *error);

#endif
