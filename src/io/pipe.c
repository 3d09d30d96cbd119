#define _GNU_SOURCE // NOLINT: the C library's name for what declares fopencookie
#include "io/pipe.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIECE = 1 << 16, WAIT_MILLISECONDS = 100 };

struct dtt_pipe {
    dtt_pipe *next;
    int source, copy;
    uint64_t start, size; // of the data in `copy`
    bool has_ended;
    int lost; // the errno of a write that failed, which leaves a gap in the copy
    uint8_t piece[PIECE];
    char path[];
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static dtt_pipe *open_pipes;

bool dtt_is_standard_input(const char *path) {
    return strcmp(path, "-") == 0;
}

bool dtt_is_pipe(const char *path) {
    struct stat status;
    return dtt_is_standard_input(path) || (stat(path, &status) == 0 && S_ISFIFO(status.st_mode));
}

static const char *temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && folder[0] ? folder : "/tmp";
}

static bool fail_to_copy(const dtt_pipe *self, int number, dtt_error *error) {
    char action[256];
    (void)snprintf(action, sizeof action, "keep a copy in %.180s (TMPDIR chooses the folder)",
                   temporary_folder());
    dtt_describe_errno(error, self->path, action, number);
    return false;
}

static bool create_copy(dtt_pipe *self, dtt_error *error) {
    char name[PATH_MAX];
    (void)snprintf(name, sizeof name, "%s/dttplus-XXXXXX", temporary_folder());
    self->copy = mkstemp(name);
    if (self->copy < 0)
        return fail_to_copy(self, errno, error);
    unlink(name);
    (void)fcntl(self->copy, F_SETFD, FD_CLOEXEC);
    return true;
}

static bool open_source(dtt_pipe *self, dtt_error *error) {
    // Without O_NONBLOCK, opening would wait for a writer, and Ctrl-C might not end the wait.
    self->source = dtt_is_standard_input(self->path)
                       ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                       : open(self->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    struct stat status;
    if (self->source < 0 || fstat(self->source, &status) != 0) {
        dtt_describe_errno(error, self->path, "open", errno);
        return false;
    }
    if (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode))
        return create_copy(self, error);
    if (!S_ISREG(status.st_mode))
        return dtt_fail(error, "%.800s: standard input is %s; it must be a pipe or a file",
                        self->path, isatty(self->source) ? "a terminal" : "a device or a folder");
    // A file on standard input serves as its own copy.
    const off_t start = lseek(self->source, 0, SEEK_CUR);
    self->start = start > 0 && start <= status.st_size ? (uint64_t)start : 0;
    self->size = (uint64_t)status.st_size - self->start;
    self->copy = self->source;
    self->source = -1;
    self->has_ended = true;
    return true;
}

dtt_pipe *dtt_pipe_open(const char *path, dtt_error *error) {
    dtt_pipe *self = dtt_allocate(sizeof *self + strlen(path) + 1, 1, error);
    if (!self)
        return NULL;
    memcpy(self->path, path, strlen(path) + 1);
    self->copy = -1;
    if (!open_source(self, error)) {
        dtt_pipe_close(self);
        return NULL;
    }
    pthread_mutex_lock(&lock);
    self->next = open_pipes;
    open_pipes = self;
    pthread_mutex_unlock(&lock);
    return self;
}

void dtt_pipe_close(dtt_pipe *pipe) {
    pthread_mutex_lock(&lock);
    dtt_pipe **link = &open_pipes;
    while (*link && *link != pipe)
        link = &(*link)->next;
    if (*link)
        *link = pipe->next;
    pthread_mutex_unlock(&lock);
    if (pipe->source >= 0)
        close(pipe->source);
    if (pipe->copy >= 0)
        close(pipe->copy);
    free(pipe);
}

const char *dtt_pipe_path(const dtt_pipe *pipe) {
    return pipe->path;
}

bool dtt_pipe_has_ended(const dtt_pipe *pipe) {
    return pipe->has_ended;
}

// A named pipe with no writer yet reads as ended, so only poll can tell when to begin. After that,
// a read tells more: poll never reports a writer that left before the pipe was opened.
static bool may_read(const dtt_pipe *self) {
    struct pollfd wanted = {.fd = self->source, .events = POLLIN};
    return poll(&wanted, 1, WAIT_MILLISECONDS) > 0 ||
           (self->size > 0 && !dtt_is_standard_input(self->path));
}

static void keep(dtt_pipe *self, size_t count) {
    for (size_t done = 0; done < count && !self->lost;) {
        const ssize_t written = write(self->copy, self->piece + done, count - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            self->lost = errno;
    }
    self->size += count;
}

bool dtt_pipe_copy(const dtt_job *job, dtt_pipe *pipe, uint64_t size, dtt_error *error) {
    while (!pipe->has_ended && !pipe->lost && pipe->size < size) {
        if (!dtt_job_continue(job, error))
            return false;
        if (!may_read(pipe))
            continue;
        const uint64_t wanted = size - pipe->size;
        const ssize_t count = read(pipe->source, pipe->piece, wanted < PIECE ? wanted : PIECE);
        if (count < 0 && errno != EAGAIN && errno != EINTR) {
            dtt_describe_errno(error, pipe->path, "read", errno);
            return false;
        }
        pipe->has_ended = count == 0;
        if (count > 0)
            keep(pipe, (size_t)count);
    }
    return !pipe->lost || fail_to_copy(pipe, pipe->lost, error);
}

// Each reader has a position of its own in the copy, which duplicated descriptors would share.
typedef struct reader {
    int copy;
    int64_t start, size, position;
} reader;

static ssize_t read_copy(void *cookie, char *bytes, size_t size) {
    reader *self = cookie;
    const ssize_t count = pread(self->copy, bytes, size, (off_t)(self->start + self->position));
    self->position += count > 0 ? count : 0;
    return count;
}

static int64_t seek_copy(reader *self, int64_t offset, int whence) {
    offset += whence == SEEK_END ? self->size : whence == SEEK_CUR ? self->position : 0;
    if (offset < 0)
        return -1;
    self->position = offset;
    return offset;
}

static int close_copy(void *cookie) {
    free(cookie);
    return 0;
}

#ifdef __linux__
static int seek_stream(void *cookie, off64_t *offset, int whence) {
    *offset = seek_copy(cookie, *offset, whence);
    return *offset < 0 ? -1 : 0;
}

static FILE *stream_of(reader *self) {
    return fopencookie(self, "rb",
                       (cookie_io_functions_t){read_copy, NULL, seek_stream, close_copy});
}
#else
static int read_stream(void *cookie, char *bytes, int size) {
    return (int)read_copy(cookie, bytes, (size_t)size);
}

static fpos_t seek_stream(void *cookie, fpos_t offset, int whence) {
    return seek_copy(cookie, offset, whence);
}

static FILE *stream_of(reader *self) {
    return funopen(self, read_stream, NULL, seek_stream, close_copy);
}
#endif

bool dtt_pipe_input(const char *path, dtt_input *input) {
    pthread_mutex_lock(&lock);
    const dtt_pipe *pipe = open_pipes;
    while (pipe && strcmp(pipe->path, path) != 0)
        pipe = pipe->next;
    reader *self = pipe ? malloc(sizeof *self) : NULL;
    if (self) {
        *self = (reader){pipe->copy, (int64_t)pipe->start, (int64_t)pipe->size, 0};
        *input = (dtt_input){stream_of(self), pipe->size, !pipe->has_ended};
        if (!input->file)
            free(self);
    }
    pthread_mutex_unlock(&lock);
    return pipe != NULL;
}
