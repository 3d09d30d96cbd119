// The header of a .npy file, and saving. npy_values.c reads what follows the header.
#include "io/npy.h"

#include <inttypes.h>
#include <string.h>

#define MAGIC "\x93NUMPY"
#define NATIVE_ORDER (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<')

enum { MAGIC_SIZE = 6, MAX_HEADER = 10000, HEADER_ALIGNMENT = 64, WRITE_CHUNK = 1 << 22 };
static const uint64_t MAX_VALUES = (uint64_t)1 << 48; // keeps products from overflowing

static bool read_input(void *input, void *bytes, size_t size, dtt_error *error) {
    return dtt_input_read(input, bytes, size, error);
}

dtt_npy_stream dtt_npy_stream_of(dtt_input *input) {
    return (dtt_npy_stream){read_input, input, input->size};
}

static bool damaged(dtt_error *error) {
    return dtt_fail(error, "the .npy header is damaged");
}

// Steps over white space, and then over the token if it is next.
static bool take(const char **text, const char *token) {
    *text += strspn(*text, " \t\r\n");
    if (strncmp(*text, token, strlen(token)) != 0)
        return false;
    *text += strlen(token);
    return true;
}

static bool take_string(const char **text, char *string, size_t capacity) {
    if (!take(text, "'") && !take(text, "\""))
        return false;
    const char *end = strchr(*text, (*text)[-1]);
    if (!end || (size_t)(end - *text) >= capacity)
        return false;
    for (; *text < end; ++*text)
        *string++ = **text >= ' ' && **text <= '~' ? **text : '?';
    *string = '\0';
    ++*text;
    return true;
}

static bool is_readable(char kind, long size) {
    if (kind == 'f')
        return size == 2 || size == 4 || size == 8 || size == sizeof(long double);
    return (kind == 'i' || kind == 'u') && (size == 1 || size == 2 || size == 4 || size == 8);
}

static bool parse_type(const char **text, dtt_npy_header *header, dtt_error *error) {
    char name[32] = "";
    if (take(text, "["))
        return dtt_fail(error, "the array holds records; it must hold integers or floats");
    if (!take_string(text, name, sizeof name) || strlen(name) < 2)
        return damaged(error);
    const char *kind = name + (strchr("<>|=", name[0]) != NULL);
    if (*kind == 'O')
        return dtt_fail(error, "the array holds pickled Python objects, which are never loaded; "
                               "it must hold integers or floats");
    char *end = NULL;
    const long size = strtol(kind + 1, &end, 10);
    if (*end || !is_readable(*kind, size))
        return dtt_fail(error, "the array has the type '%s'; it must hold integers or floats",
                        name);
    header->type = (dtt_npy_type){*kind, (int)size};
    header->swapped = size > 1 && (name[0] == '<' || name[0] == '>') && name[0] != NATIVE_ORDER;
    return true;
}

static bool parse_order(const char **text, dtt_npy_header *header, dtt_error *error) {
    header->fortran_order = take(text, "True");
    return header->fortran_order || take(text, "False") || damaged(error);
}

static bool parse_shape(const char **text, dtt_npy_header *header, dtt_error *error) {
    if (!take(text, "("))
        return damaged(error);
    header->count = 1;
    for (bool more = true; !take(text, ")"); more = take(text, ",")) {
        if (!more || **text < '0' || **text > '9')
            return damaged(error);
        if (header->rank == DTT_NPY_MAX_RANK)
            return dtt_fail(error, "the array has more than %d axes", DTT_NPY_MAX_RANK);
        char *end = NULL;
        const uint64_t length = strtoull(*text, &end, 10);
        *text = end + (*end == 'L'); // as Python 2 wrote it
        if (length > MAX_VALUES / (header->count ? header->count : 1))
            return dtt_fail(error, "the header promises more than 2^48 values, past every limit");
        header->shape[header->rank++] = length;
        header->count *= length;
    }
    return true;
}

// The header is a Python dictionary with three keys. It is parsed, never evaluated.
static bool parse_dictionary(const char *text, dtt_npy_header *header, dtt_error *error) {
    static const struct {
        const char *name;
        bool (*parse)(const char **, dtt_npy_header *, dtt_error *);
    } keys[] = {{"descr", parse_type}, {"fortran_order", parse_order}, {"shape", parse_shape}};
    enum { KEYS = sizeof keys / sizeof *keys };
    unsigned seen = 0;
    if (!take(&text, "{"))
        return damaged(error);
    for (bool more = true; !take(&text, "}"); more = take(&text, ",")) {
        char name[16];
        if (!more || !take_string(&text, name, sizeof name) || !take(&text, ":"))
            return damaged(error);
        int key = 0;
        while (key < KEYS && strcmp(name, keys[key].name) != 0)
            key++;
        if (key == KEYS || seen >> key & 1)
            return damaged(error);
        seen |= 1U << key;
        if (!keys[key].parse(&text, header, error))
            return false;
    }
    return seen == (1U << KEYS) - 1 || damaged(error);
}

static bool check_length(const dtt_npy_header *header, uint64_t held, dtt_error *error) {
    const uint64_t promised = header->count * (uint64_t)header->type.size;
    return promised == held ||
           dtt_fail(error,
                    "the header promises %" PRIu64 " bytes of values, but %" PRIu64 " follow; %s",
                    promised, held,
                    promised > held ? "the file is cut short"
                                    : "a .npy file must hold one array and nothing else");
}

bool dtt_npy_read_header(const dtt_npy_stream *stream, dtt_npy_header *header, dtt_error *error) {
    uint8_t start[MAGIC_SIZE + 2], field[4] = {0};
    if (!stream->read(stream->source, start, sizeof start, error))
        return false;
    if (memcmp(start, MAGIC, MAGIC_SIZE) != 0)
        return dtt_fail(error, "this is no NumPy array");
    const int version = start[MAGIC_SIZE];
    if (version < 1 || version > 3)
        return dtt_fail(error, "the .npy version is %d; it must be 1, 2 or 3", version);

    const size_t field_size = version == 1 ? 2 : 4;
    if (!stream->read(stream->source, field, field_size, error))
        return false;
    const size_t length = field[0] | field[1] << 8 | field[2] << 16 | (size_t)field[3] << 24;
    if (length > MAX_HEADER)
        return dtt_fail(error, "the .npy header has %zu bytes; the limit is %d", length,
                        MAX_HEADER);
    const uint64_t used = sizeof start + field_size + length;
    if (used > stream->size)
        return dtt_fail(error, "the file is cut short");

    char text[MAX_HEADER + 1];
    text[length] = '\0';
    *header = (dtt_npy_header){0};
    return stream->read(stream->source, text, length, error) &&
           parse_dictionary(text, header, error) &&
           check_length(header, stream->size - used, error);
}

size_t dtt_npy_format_header(const dtt_npy_array *array, char header[DTT_NPY_WRITTEN_HEADER]) {
    enum { CAPACITY = DTT_NPY_WRITTEN_HEADER, START = MAGIC_SIZE + 4 };
    int end = START;
    end += snprintf(header + end, CAPACITY - end,
                    "{'descr': '%c%c%d', 'fortran_order': False, 'shape': (",
                    array->type.size == 1 ? '|' : NATIVE_ORDER, array->type.kind, array->type.size);
    for (int axis = 0; axis < array->rank; axis++)
        end += snprintf(header + end, CAPACITY - end, "%s%" PRIu64, axis ? ", " : "",
                        array->shape[axis]);
    end += snprintf(header + end, CAPACITY - end, "%s), }", array->rank == 1 ? "," : "");
    while ((end + 1) % HEADER_ALIGNMENT != 0)
        header[end++] = ' ';
    header[end++] = '\n';
    const uint8_t start[START] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (uint8_t)(end - START), 0};
    memcpy(header, start, START);
    return (size_t)end;
}

bool dtt_npy_write(const dtt_job *job, const dtt_npy_array *array, dtt_output *output,
                   dtt_error *error) {
    char header[DTT_NPY_WRITTEN_HEADER];
    dtt_output_write(output, header, dtt_npy_format_header(array, header));
    for (size_t done = 0; done < array->size; done += WRITE_CHUNK) {
        if (!dtt_job_advance(job, (double)done / (double)array->size, error))
            return false;
        const size_t left = array->size - done;
        dtt_output_write(output, (const char *)array->values + done,
                         left < WRITE_CHUNK ? left : WRITE_CHUNK);
    }
    return true;
}
