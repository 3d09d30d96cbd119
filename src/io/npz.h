// NumPy's .npz format: a zip archive of .npy files, through libzip.
#ifndef DTT_IO_NPZ_H
#define DTT_IO_NPZ_H

#include <zip.h>

#include "io/npy.h"

enum { DTT_NPZ_MAX_ARRAYS = 1024 };

// All zeros is a closed archive. An open one must not move.
typedef struct dtt_npz {
    zip_t *zip;
    size_t count;
    zip_file_t *member; // the array being read
    uint64_t left;      // of its bytes
} dtt_npz;

// Refuses an archive past the limits, or one whose directory cannot be true. Close it even then.
// The input must outlive it.
bool dtt_npz_open(dtt_npz *npz, const dtt_input *input, dtt_error *error);
void dtt_npz_close(dtt_npz *npz);

// The file name of a member, such as "modes_8x8.npy".
const char *dtt_npz_name(const dtt_npz *npz, size_t index);

// Starts on a member, and ends the stream of the one before. Its last read tests the checksum.
bool dtt_npz_stream(dtt_npz *npz, size_t index, dtt_npy_stream *stream, dtt_error *error);

// The same arrays always give the same bytes.
bool dtt_npz_write(const dtt_job *job, const dtt_npy_array *arrays, size_t count,
                   dtt_output *output, dtt_error *error);

#endif
