#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/pipe.h"

enum { MAX_LINKS = 40, MAX_TEMPORARY_NAMES = 10000 };

#define fail_errno(error, path, action, number)                                                    \
    (dtt_describe_errno(error, path, action, number), false)

void dtt_describe_errno(dtt_error *error, const char *path, const char *action, int number) {
    char reason[128] = "unknown error";
    (void)strerror_r(number, reason, sizeof reason);
    dtt_describe(error, "%.800s: cannot %s: %s", path, action, reason);
}

static bool check_ordinary(const struct stat *status, const char *path, dtt_error *error) {
    return S_ISREG(status->st_mode) ||
           dtt_fail(error, "%.800s: this is %s; it must be an ordinary file", path,
                    S_ISDIR(status->st_mode) ? "a folder" : "a pipe or a device");
}

static bool adopt(dtt_input *input, int descriptor, const char *path, dtt_error *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_errno(error, path, "open", errno);
    if (!check_ordinary(&status, path, error))
        return false;
    *input = (dtt_input){fdopen(descriptor, "rb"), (uint64_t)status.st_size, false};
    return input->file || fail_errno(error, path, "open", errno);
}

bool dtt_input_open(dtt_input *input, const char *path, dtt_error *error) {
    *input = (dtt_input){0};
    if (dtt_pipe_input(path, input))
        return input->file || fail_errno(error, path, "open", ENOMEM);
    // Without O_NONBLOCK, opening a pipe waits for a writer. Ordinary files ignore the flag.
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(error, path, "open", errno);
    if (adopt(input, descriptor, path, error))
        return true;
    close(descriptor);
    return false;
}

bool dtt_input_open_memory(dtt_input *input, const void *bytes, size_t size, dtt_error *error) {
    *input = (dtt_input){size > 0 ? fmemopen((void *)bytes, size, "rb") : NULL, size, false};
    return input->file || dtt_fail(error, size > 0 ? "not enough memory" : "there are no bytes");
}

void dtt_input_close(dtt_input *input) {
    if (input->file)
        (void)fclose(input->file);
    *input = (dtt_input){0};
}

bool dtt_input_read(const dtt_input *input, void *bytes, size_t size, dtt_error *error) {
    return fread(bytes, 1, size, input->file) == size ||
           dtt_fail(error, ferror(input->file) ? "reading failed" : "the file is cut short");
}

bool dtt_input_seek(const dtt_input *input, uint64_t position, dtt_error *error) {
    return (position <= input->size && fseeko(input->file, (off_t)position, SEEK_SET) == 0) ||
           dtt_fail(error, "the file is cut short");
}

uint64_t dtt_input_position(const dtt_input *input) {
    const off_t position = ftello(input->file);
    return position < 0 || (uint64_t)position > input->size ? input->size : (uint64_t)position;
}

uint64_t dtt_input_left(const dtt_input *input) {
    return input->size - dtt_input_position(input);
}

static bool read_prefix(const dtt_input *input, uint64_t limit, size_t prefix, dtt_buffer *contents,
                        dtt_error *error) {
    if (input->size > limit)
        return dtt_fail(error, "the file has %s%" PRIu64 " bytes; the limit is %" PRIu64,
                        input->is_partial ? "at least " : "", input->size, limit);
    const size_t size = input->size < prefix ? (size_t)input->size : prefix;
    uint8_t *bytes = dtt_allocate(size + 1, 1, error);
    if (!bytes)
        return false;
    *contents = (dtt_buffer){bytes, size, size + 1, false};
    return dtt_input_read(input, bytes, size, error);
}

bool dtt_read_file(const char *path, uint64_t limit, size_t prefix, dtt_buffer *contents,
                   dtt_error *error) {
    dtt_input input;
    if (!dtt_input_open(&input, path, error))
        return false;
    const bool done = read_prefix(&input, limit, prefix, contents, error);
    dtt_input_close(&input);
    if (!done) {
        dtt_buffer_free(contents);
        dtt_blame(error, path);
    }
    return done;
}

// Returns the path of `name` in the folder that holds `path`, or NULL without memory.
static char *beside(const char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    const int folder = slash && name[0] != '/' ? (int)(slash - path) + 1 : 0;
    const size_t size = (size_t)folder + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined)
        (void)snprintf(joined, size, "%.*s%s", folder, path, name);
    return joined;
}

// Returns where the links at `path` end. Unlike realpath, it needs no file to be there yet.
static char *follow_links(const char *path) {
    char *current = strdup(path);
    for (int links = 0; current && links < MAX_LINKS; links++) {
        char destination[PATH_MAX];
        const ssize_t length = readlink(current, destination, sizeof destination - 1);
        if (length < 0)
            break;
        destination[length] = '\0';
        char *next = beside(current, destination);
        free(current);
        current = next;
    }
    return current;
}

// Returns the new file's descriptor, or -1. mkstemp would ignore the user's umask.
static int create_temporary(dtt_output *output, mode_t mode) {
    for (int attempt = 0; attempt < MAX_TEMPORARY_NAMES; attempt++) {
        char name[64];
        (void)snprintf(name, sizeof name, ".dttplus-%ld-%d.tmp", (long)getpid(), attempt);
        char *path = beside(output->target, name);
        const int descriptor =
            path ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode) : -1;
        if (descriptor >= 0) {
            output->temporary = path;
            return descriptor;
        }
        const int reason = errno;
        free(path);
        errno = reason;
        if (reason != EEXIST)
            break;
    }
    return -1;
}

bool dtt_output_open(dtt_output *output, const char *path, dtt_error *error) {
    *output = (dtt_output){0};
    struct stat old;
    const bool replaces = stat(path, &old) == 0;
    if (replaces && !check_ordinary(&old, path, error))
        return false;
    if (replaces ? access(path, W_OK) != 0 : errno != ENOENT)
        return fail_errno(error, path, "write", errno);

    const mode_t mode = replaces ? old.st_mode & 0777 : 0666;
    output->target = follow_links(path);
    const int descriptor = output->target ? create_temporary(output, mode) : -1;
    if (descriptor >= 0) {
        if (replaces)
            (void)fchmod(descriptor, mode); // some file systems have no permissions
        output->file = fdopen(descriptor, "wb");
    }
    if (output->file)
        return true;
    dtt_describe_errno(error, path, "write", errno);
    if (descriptor >= 0)
        close(descriptor);
    dtt_output_abandon(output);
    return false;
}

void dtt_output_write(dtt_output *output, const void *bytes, size_t size) {
    if (size > 0 && !output->write_errno && fwrite(bytes, 1, size, output->file) != size)
        output->write_errno = errno;
}

// Puts the data on the disk and closes the file. Returns 0, or the errno of the first failure.
static int finish_writing(dtt_output *output) {
    FILE *file = output->file;
    output->file = NULL;
    int failure = output->write_errno;
    // EINVAL is from a file system that cannot synchronise.
    if (!failure && (fflush(file) != 0 || (fsync(fileno(file)) != 0 && errno != EINVAL)))
        failure = errno;
    if (!failure && ferror(file))
        failure = EIO;
    if (fclose(file) != 0 && !failure)
        failure = errno;
    return failure;
}

bool dtt_output_commit(dtt_output *output, dtt_error *error) {
    int failure = finish_writing(output);
    if (!failure && rename(output->temporary, output->target) != 0)
        failure = errno;
    if (failure) {
        dtt_describe_errno(error, output->target, "write", failure);
    } else {
        free(output->temporary);
        output->temporary = NULL;
    }
    dtt_output_abandon(output);
    return !failure;
}

void dtt_output_abandon(dtt_output *output) {
    if (output->file)
        (void)fclose(output->file);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    *output = (dtt_output){0};
}

bool dtt_write_file(const char *path, const void *bytes, size_t size, dtt_error *error) {
    dtt_output output;
    if (!dtt_output_open(&output, path, error))
        return false;
    dtt_output_write(&output, bytes, size);
    return dtt_output_commit(&output, error);
}
