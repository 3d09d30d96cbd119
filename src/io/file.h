// Files: reading that never hangs, and saving that is atomic.
// A function that takes a path, or an output, names the file in its errors.
#ifndef DTT_IO_FILE_H
#define DTT_IO_FILE_H

#include <stdio.h>

#include "base/memory.h"

// An ordinary file, or memory, of a known size. All zeros is a closed input.
typedef struct dtt_input {
    FILE *file;
    uint64_t size;
    bool is_partial; // the start of a pipe that has more to give
} dtt_input;

// Refuses folders and devices, and a pipe that io/pipe.h has not opened.
bool dtt_input_open(dtt_input *input, const char *path, dtt_error *error);
bool dtt_input_open_memory(dtt_input *input, const void *bytes, size_t size, dtt_error *error);
void dtt_input_close(dtt_input *input);

// Reads exactly `size` bytes.
bool dtt_input_read(const dtt_input *input, void *bytes, size_t size, dtt_error *error);
bool dtt_input_seek(const dtt_input *input, uint64_t position, dtt_error *error);
uint64_t dtt_input_position(const dtt_input *input);
uint64_t dtt_input_left(const dtt_input *input);

// Fills an empty buffer with the file's first `prefix` bytes: all of it with SIZE_MAX. A file of
// more than `limit` bytes is refused before anything is allocated. A zero byte follows the data.
bool dtt_read_file(const char *path, uint64_t limit, size_t prefix, dtt_buffer *contents,
                   dtt_error *error);

// A temporary file beside the target, which takes the target's place once it is whole. It keeps
// the old file's permissions, and a symbolic link keeps pointing at it. All zeros is closed.
typedef struct dtt_output {
    FILE *file;
    char *target, *temporary;
    int write_errno;
} dtt_output;

bool dtt_output_open(dtt_output *output, const char *path, dtt_error *error);

// A failure here, or in a direct write to `file`, is reported by the commit.
void dtt_output_write(dtt_output *output, const void *bytes, size_t size);

// Both close the output. Abandoning leaves the old file, and does nothing to a closed output.
bool dtt_output_commit(dtt_output *output, dtt_error *error);
void dtt_output_abandon(dtt_output *output);

bool dtt_write_file(const char *path, const void *bytes, size_t size, dtt_error *error);

// Sets the message to "path: cannot action: the reason for errno `number`".
void dtt_describe_errno(dtt_error *error, const char *path, const char *action, int number);

#endif
