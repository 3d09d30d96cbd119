// Pipes, and standard input as the path "-". Readers seek and open a path more than once, so a pipe
// is copied to a temporary file without a name. While the pipe is open here, `dtt_input_open` gives
// that copy for its path, on any thread.
#ifndef DTT_IO_PIPE_H
#define DTT_IO_PIPE_H

#include "base/job.h"
#include "io/file.h"

typedef struct dtt_pipe dtt_pipe;

bool dtt_is_standard_input(const char *path);
bool dtt_is_pipe(const char *path);

// Returns NULL after a failure. It does not wait for a writer.
dtt_pipe *dtt_pipe_open(const char *path, dtt_error *error);
void dtt_pipe_close(dtt_pipe *pipe);
const char *dtt_pipe_path(const dtt_pipe *pipe);

// Waits until the copy has `size` bytes, or the pipe ends, or the job is interrupted.
bool dtt_pipe_copy(const dtt_job *job, dtt_pipe *pipe, uint64_t size, dtt_error *error);
bool dtt_pipe_has_ended(const dtt_pipe *pipe);

// Returns whether the path is that of an open pipe. If so it opens the copy, or leaves `file` NULL
// for lack of memory.
bool dtt_pipe_input(const char *path, dtt_input *input);

#endif
