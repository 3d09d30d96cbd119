#include "io/tiff_file.h"

#include <string.h>

static tmsize_t read_bytes(thandle_t handle, void *bytes, tmsize_t size) {
    const dtt_tiff_file *self = handle;
    return (tmsize_t)fread(bytes, 1, (size_t)size, self->reading->input->file);
}

static tmsize_t write_nothing(thandle_t handle, void *bytes, tmsize_t size) {
    (void)handle, (void)bytes, (void)size;
    return -1;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    const dtt_input *input = ((const dtt_tiff_file *)handle)->reading->input;
    offset += whence == SEEK_END ? input->size : whence == SEEK_CUR ? dtt_input_position(input) : 0;
    dtt_error ignored;
    return dtt_input_seek(input, offset, &ignored) ? offset : (toff_t)-1;
}

static int close_nothing(thandle_t handle) {
    (void)handle;
    return 0;
}

static toff_t size_of(thandle_t handle) {
    return ((const dtt_tiff_file *)handle)->reading->input->size;
}

bool dtt_tiff_fail(dtt_tiff_file *self, const char *cause) {
    if (!self->complained)
        dtt_describe_library_failure(self->reading, "TIFF", cause);
    self->complained = true;
    return false;
}

__attribute__((format(printf, 4, 0))) static int
on_error(TIFF *tiff, void *handle, const char *module, const char *format, va_list arguments) {
    (void)tiff, (void)module;
    char message[256];
    (void)vsnprintf(message, sizeof message, format, arguments);
    dtt_tiff_fail(handle, message);
    return 1;
}

// These decoders only warn when they make up or drop samples. Other warnings concern tags.
__attribute__((format(printf, 4, 0))) static int
on_warning(TIFF *tiff, void *handle, const char *module, const char *format, va_list arguments) {
    static const char *const decoders[] = {"JPEGLib", "LibJpeg", "Fax", "PackBits"};
    for (size_t i = 0; module && i < sizeof decoders / sizeof *decoders; i++)
        if (strncmp(module, decoders[i], strlen(decoders[i])) == 0)
            on_error(tiff, handle, module, format, arguments);
    return 1;
}

// The mode's "m" keeps libtiff from mapping the file.
#define CLIENT(self)                                                                               \
    "TIFF", "rm", self, read_bytes, write_nothing, seek, close_nothing, size_of, NULL, NULL

#if TIFFLIB_VERSION >= 20221213
static TIFF *open_tiff(dtt_tiff_file *self) {
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options) {
        dtt_tiff_fail(self, "out of memory");
        return NULL;
    }
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, self);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, self);
    TIFF *tiff = TIFFClientOpenExt(CLIENT(self), options);
    TIFFOpenOptionsFree(options);
    return tiff;
}
#else
// Before 4.5, libtiff has one set of handlers for the whole process.
static _Thread_local const dtt_tiff_file *current;

static void on_any_error(thandle_t handle, const char *module, const char *format,
                         va_list arguments) {
    if (handle && handle == current)
        on_error(NULL, handle, module, format, arguments);
}

static void on_any_warning(thandle_t handle, const char *module, const char *format,
                           va_list arguments) {
    if (handle && handle == current)
        on_warning(NULL, handle, module, format, arguments);
}

static TIFF *open_tiff(dtt_tiff_file *self) {
    current = self;
    TIFFSetErrorHandler(NULL);
    TIFFSetWarningHandler(NULL);
    TIFFSetErrorHandlerExt(on_any_error);
    TIFFSetWarningHandlerExt(on_any_warning);
    return TIFFClientOpen(CLIENT(self));
}
#endif

bool dtt_tiff_open(dtt_tiff_file *self, dtt_reading *reading) {
    *self = (dtt_tiff_file){.reading = reading};
    self->tiff = open_tiff(self);
    if (!self->tiff)
        return dtt_tiff_fail(self, "it has no directory");
    self->complained = false; // of tags that libtiff could do without
    return true;
}
