#include "io/npz.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>

// Deflate cannot pack by more than 1032 to 1. At its fastest level, which saves our sets, even
// zeros pack by less than 256 to 1, and real residuals pack by about 3 to 1.
enum { DEFLATE_BEST_RATIO = 1032, MAX_RATIO = 256, ALWAYS_ALLOWED = 1 << 26, FASTEST_LEVEL = 1 };

// libzip's own file source would open, replace and close files by itself. This one borrows ours.
typedef struct file_source {
    FILE *file;
    uint64_t size;
    bool writable;
    zip_error_t error;
} file_source;

static zip_int64_t report_size(void *data, uint64_t size) {
    zip_stat_t *status = data;
    zip_stat_init(status);
    status->size = size;
    status->valid |= ZIP_STAT_SIZE;
    return sizeof *status;
}

static zip_int64_t fail_with(zip_error_t *error, int code, int number) {
    zip_error_set(error, code, number);
    return -1;
}

static zip_int64_t seek_file(file_source *self, const zip_source_args_seek_t *where) {
    return fseeko(self->file, (off_t)where->offset, where->whence) == 0
               ? 0
               : fail_with(&self->error, self->writable ? ZIP_ER_WRITE : ZIP_ER_SEEK, errno);
}

static zip_int64_t serve_file(void *context, void *data, zip_uint64_t size,
                              zip_source_cmd_t command) {
    file_source *self = context;
    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return self->writable ? ZIP_SOURCE_SUPPORTS_WRITABLE : ZIP_SOURCE_SUPPORTS_SEEKABLE;
    case ZIP_SOURCE_STAT:
        return report_size(data, self->size);
    case ZIP_SOURCE_READ:
        size = fread(data, 1, size, self->file);
        return ferror(self->file) ? fail_with(&self->error, ZIP_ER_READ, errno) : (zip_int64_t)size;
    case ZIP_SOURCE_WRITE:
        return fwrite(data, 1, size, self->file) == size
                   ? (zip_int64_t)size
                   : fail_with(&self->error, ZIP_ER_WRITE, errno);
    case ZIP_SOURCE_SEEK:
    case ZIP_SOURCE_SEEK_WRITE:
        return seek_file(self, data);
    case ZIP_SOURCE_TELL:
    case ZIP_SOURCE_TELL_WRITE:
        return ftello(self->file);
    case ZIP_SOURCE_ERROR:
        return zip_error_to_data(&self->error, data, size);
    case ZIP_SOURCE_FREE:
        free(self);
        return 0;
    default: // opening, closing, committing and rolling back are the owner's business
        return 0;
    }
}

static zip_t *open_zip(file_source contents, dtt_error *error) {
    file_source *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    *self = contents;
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_function_create(serve_file, self, &cause);
    const int flags = contents.writable ? ZIP_CREATE | ZIP_TRUNCATE : ZIP_RDONLY;
    zip_t *zip = source ? zip_open_from_source(source, flags, &cause) : NULL;
    if (!zip) {
        dtt_describe(error, "%s (%s)",
                     zip_error_code_zip(&cause) == ZIP_ER_MEMORY
                         ? "not enough memory"
                         : "the archive is damaged or cut short",
                     zip_error_strerror(&cause));
        if (source)
            zip_source_free(source);
        else
            free(self);
    }
    zip_error_fini(&cause);
    return zip;
}

static bool damaged(zip_error_t *cause, dtt_error *error) {
    return dtt_fail(error, "the archive is damaged (%s)", zip_error_strerror(cause));
}

static bool check_member(const zip_stat_t *member, uint64_t file_size, dtt_error *error) {
    const bool stored = member->comp_method == ZIP_CM_STORE;
    if (member->encryption_method != ZIP_EM_NONE)
        return dtt_fail(error, "the archive is encrypted");
    if (!stored && member->comp_method != ZIP_CM_DEFLATE)
        return dtt_fail(error, "the archive is packed by method %d; it must be stored or deflated",
                        member->comp_method);
    if (member->comp_size > file_size ||
        member->size > member->comp_size * (stored ? 1 : DEFLATE_BEST_RATIO))
        return dtt_fail(error,
                        "the archive promises %" PRIu64 " bytes for one array, more than "
                        "it can hold",
                        member->size);
    return true;
}

bool dtt_npz_open(dtt_npz *npz, const dtt_input *input, dtt_error *error) {
    *npz =
        (dtt_npz){.zip = open_zip((file_source){.file = input->file, .size = input->size}, error)};
    if (!npz->zip)
        return false;
    const size_t count = (size_t)zip_get_num_entries(npz->zip, 0);
    if (count > DTT_NPZ_MAX_ARRAYS)
        return dtt_fail(error, "the archive has %zu members; the limit is %d", count,
                        DTT_NPZ_MAX_ARRAYS);
    uint64_t unpacked = 0;
    for (size_t index = 0; index < count; index++) {
        zip_stat_t member;
        if (zip_stat_index(npz->zip, index, 0, &member) != 0)
            return damaged(zip_get_error(npz->zip), error);
        if (!check_member(&member, input->size, error))
            return false;
        unpacked += member.size;
    }
    if (unpacked > ALWAYS_ALLOWED && unpacked / MAX_RATIO > input->size)
        return dtt_fail(
            error,
            "the archive unpacks from %" PRIu64 " bytes to %" PRIu64
            ", past the limit of %d to 1; if it is no zip bomb, save it with numpy.savez",
            input->size, unpacked, MAX_RATIO);
    npz->count = count;
    return true;
}

static void close_member(dtt_npz *npz) {
    if (npz->member)
        zip_fclose(npz->member);
    npz->member = NULL;
}

void dtt_npz_close(dtt_npz *npz) {
    close_member(npz);
    if (npz->zip)
        zip_discard(npz->zip);
    *npz = (dtt_npz){0};
}

const char *dtt_npz_name(const dtt_npz *npz, size_t index) {
    const char *name = zip_get_name(npz->zip, index, 0);
    return name ? name : "";
}

static bool read_member(void *source, void *bytes, size_t size, dtt_error *error) {
    dtt_npz *npz = source;
    const zip_int64_t got = size <= npz->left ? zip_fread(npz->member, bytes, size) : 0;
    if (got < 0)
        return damaged(zip_file_get_error(npz->member), error);
    if ((size_t)got != size)
        return dtt_fail(error, "the array is cut short");
    npz->left -= size;

    // libzip tests the checksum only when a read meets the end.
    char extra = 0;
    const zip_int64_t more = npz->left == 0 ? zip_fread(npz->member, &extra, 1) : 0;
    if (more < 0)
        return damaged(zip_file_get_error(npz->member), error);
    return more == 0 || dtt_fail(error, "the array is longer than the archive says");
}

bool dtt_npz_stream(dtt_npz *npz, size_t index, dtt_npy_stream *stream, dtt_error *error) {
    close_member(npz);
    zip_stat_t member;
    if (zip_stat_index(npz->zip, index, 0, &member) != 0 ||
        !(npz->member = zip_fopen_index(npz->zip, index, 0)))
        return damaged(zip_get_error(npz->zip), error);
    npz->left = member.size;
    *stream = (dtt_npy_stream){read_member, npz, member.size};
    return true;
}

// An array as a .npy file, for libzip to pull without a copy.
typedef struct array_source {
    dtt_job job;
    const dtt_npy_array *array;
    char header[DTT_NPY_WRITTEN_HEADER];
    size_t header_size, position;
    zip_error_t error;
} array_source;

static zip_int64_t read_array(array_source *self, void *data, size_t size) {
    const size_t total = self->header_size + self->array->size;
    dtt_error ignored; // the job is asked again when libzip gives up
    if (!dtt_job_advance(&self->job, (double)self->position / (double)total, &ignored))
        return fail_with(&self->error, ZIP_ER_READ, EINTR);
    const bool in_header = self->position < self->header_size;
    const size_t left = (in_header ? self->header_size : total) - self->position;
    size = size < left ? size : left;
    if (size > 0)
        memcpy(data,
               in_header ? self->header + self->position
                         : (const char *)self->array->values + (self->position - self->header_size),
               size);
    self->position += size;
    return (zip_int64_t)size;
}

static zip_int64_t serve_array(void *context, void *data, zip_uint64_t size,
                               zip_source_cmd_t command) {
    array_source *self = context;
    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_READABLE;
    case ZIP_SOURCE_STAT:
        return report_size(data, self->header_size + self->array->size);
    case ZIP_SOURCE_OPEN:
        self->position = 0;
        return 0;
    case ZIP_SOURCE_READ:
        return read_array(self, data, size);
    case ZIP_SOURCE_ERROR:
        return zip_error_to_data(&self->error, data, size);
    default:
        return 0;
    }
}

static bool add_array(zip_t *zip, array_source *contents) {
    char name[64];
    (void)snprintf(name, sizeof name, "%s.npy", contents->array->name);
    zip_source_t *source = zip_source_function(zip, serve_array, contents);
    const zip_int64_t index = source ? zip_file_add(zip, name, source, 0) : -1;
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    // Zip stores local time, so a fixed local time gives the same bytes in every zone.
    struct tm fixed = {.tm_year = 80, .tm_mday = 15, .tm_hour = 12, .tm_isdst = -1};
    return zip_file_set_mtime(zip, (zip_uint64_t)index, mktime(&fixed), 0) == 0 &&
           zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, FASTEST_LEVEL) == 0;
}

static bool write_sources(zip_t *zip, array_source *sources, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!add_array(zip, &sources[i]))
            return false;
    return zip_close(zip) == 0;
}

bool dtt_npz_write(const dtt_job *job, const dtt_npy_array *arrays, size_t count,
                   dtt_output *output, dtt_error *error) {
    array_source *sources = dtt_allocate(count, sizeof *sources, error);
    if (!sources)
        return false;
    double total = 1, done = 0;
    for (size_t i = 0; i < count; i++)
        total += (double)arrays[i].size;
    for (size_t i = 0; i < count; i++) {
        sources[i].job = dtt_job_part(job, done / total, (done + (double)arrays[i].size) / total);
        sources[i].array = &arrays[i];
        sources[i].header_size = dtt_npy_format_header(&arrays[i], sources[i].header);
        done += (double)arrays[i].size;
    }
    zip_t *zip = open_zip((file_source){.file = output->file, .writable = true}, error);
    const bool written = zip && write_sources(zip, sources, count);
    if (zip && !written) {
        if (dtt_job_continue(job, error))
            dtt_describe(error, "%.800s: cannot write: %s", output->target, zip_strerror(zip));
        zip_discard(zip);
    }
    free(sources);
    return written;
}
