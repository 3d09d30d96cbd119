#include "io/json.h"

#include <float.h>
#include <locale.h>
#include <string.h>

// Switches this thread alone to the C locale. Returns the locale before, or 0.
static locale_t enter_c_locale(dtt_error *error) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        dtt_describe(error, "not enough memory");
    return plain ? uselocale(plain) : (locale_t)0;
}

static void leave_c_locale(locale_t before) {
    freelocale(uselocale(before));
}

static bool starts_with(const char *text, size_t size, const char *prefix) {
    return size >= strlen(prefix) && memcmp(text, prefix, strlen(prefix)) == 0;
}

json_t *dtt_json_parse(const char *text, size_t size, dtt_error *error) {
    if (starts_with(text, size, "\xff\xfe") || starts_with(text, size, "\xfe\xff")) {
        dtt_describe(error, "the text is UTF-16; JSON must be saved as UTF-8");
        return NULL;
    }
    if (!dtt_json_check_outline(text, size, error))
        return NULL;
    const size_t mark = starts_with(text, size, "\xef\xbb\xbf") ? 3 : 0;
    const locale_t before = enter_c_locale(error);
    if (!before)
        return NULL;
    json_error_t fault;
    json_t *value = json_loadb(text + mark, size - mark,
                               JSON_REJECT_DUPLICATES | JSON_DECODE_ANY | JSON_ALLOW_NUL, &fault);
    leave_c_locale(before);
    if (!value && !fault.text[0]) // Jansson words no error when an allocation fails
        dtt_describe(error, "not enough memory for the JSON");
    else if (!value)
        dtt_describe(error, "invalid JSON at line %d, column %d: %s", fault.line, fault.column,
                     fault.text);
    return value;
}

static int append_chunk(const char *chunk, size_t size, void *text) {
    dtt_buffer_append(text, chunk, size);
    return 0;
}

static void put_scalar(const json_t *value, dtt_buffer *text) {
    if (json_dump_callback(value, append_chunk, text, JSON_ENCODE_ANY) != 0)
        text->failed = true;
}

// Seventeen digits always read back, but would show 0.1 as 0.10000000000000001.
static void put_real(const json_t *value, dtt_buffer *text) {
    for (int digits = DBL_DIG; digits < DBL_DECIMAL_DIG; digits++) {
        char number[40] = {0};
        const size_t size = json_dumpb(value, number, sizeof number - 1,
                                       JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits));
        if (size > 0 && strtod(number, NULL) == json_real_value(value)) {
            dtt_buffer_append(text, number, size);
            return;
        }
    }
    put_scalar(value, text);
}

typedef struct member {
    const char *key; // NULL in a list
    const json_t *value;
} member;

static bool is_container(const json_t *value) {
    return json_is_array(value) || json_is_object(value);
}

static int compare_keys(const void *a, const void *b) {
    return strcmp(((const member *)a)->key, ((const member *)b)->key);
}

// Returns the members in the order of writing, or NULL without memory.
static member *members_of(const json_t *container, size_t *count) {
    *count = json_array_size(container) + json_object_size(container);
    member *members = calloc(*count + 1, sizeof *members);
    if (!members)
        return NULL;
    for (size_t i = 0; i < json_array_size(container); i++)
        members[i].value = json_array_get(container, i);
    json_t *object = (json_t *)container; // Jansson's iterators take no const
    size_t keys = 0;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        members[keys++] = (member){json_object_iter_key(at), json_object_iter_value(at)};
    qsort(members, keys, sizeof *members, compare_keys);
    return members;
}

static void put_key(const char *key, dtt_buffer *text) {
    json_t *string = json_string(key);
    put_scalar(string, text);
    json_decref(string);
    dtt_buffer_put(text, ':');
}

static void put_line_break(int depth, dtt_buffer *text) {
    dtt_buffer_put(text, '\n');
    for (int i = 0; i < depth; i++)
        dtt_buffer_put(text, ' ');
}

static void put_value(const json_t *value, int depth, dtt_buffer *text);

static void put_members(const member *members, size_t count, int depth, dtt_buffer *text) {
    bool nested = false;
    for (size_t i = 0; i < count; i++)
        nested |= is_container(members[i].value);
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            dtt_buffer_put(text, ',');
        if (nested)
            put_line_break(depth + 1, text);
        if (members[i].key)
            put_key(members[i].key, text);
        put_value(members[i].value, depth + 1, text);
    }
    if (nested)
        put_line_break(depth, text);
}

static void put_container(const json_t *container, int depth, dtt_buffer *text) {
    size_t count = 0;
    member *members = members_of(container, &count);
    dtt_buffer_put(text, json_is_array(container) ? '[' : '{');
    if (members)
        put_members(members, count, depth, text);
    else
        text->failed = true;
    dtt_buffer_put(text, json_is_array(container) ? ']' : '}');
    free(members);
}

static void put_value(const json_t *value, int depth, dtt_buffer *text) {
    if (is_container(value))
        put_container(value, depth, text);
    else if (json_is_real(value))
        put_real(value, text);
    else
        put_scalar(value, text);
}

bool dtt_json_format(const json_t *value, dtt_buffer *text, dtt_error *error) {
    const locale_t before = enter_c_locale(error);
    if (!before)
        return false;
    put_value(value, 0, text);
    leave_c_locale(before);
    dtt_buffer_put(text, '\n');
    return dtt_buffer_check(text, error);
}

// The length of the valid UTF-8 character at the start, or 0.
static size_t character_length(const uint8_t *bytes, size_t size) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    const size_t length = (size_t)1 + (bytes[0] >= 0xc0) + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    if (length == 1 || length > size || bytes[0] >= 0xf8)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (bytes[i] >> 6 != 2)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

// Whether U+EF80 to U+EFFF is at the start.
static bool is_stand_in(const uint8_t *bytes, size_t size) {
    return size >= 3 && bytes[0] == 0xee && bytes[1] >> 1 == 0xbe >> 1;
}

void dtt_json_escape_bytes(const char *bytes, size_t size, dtt_buffer *utf8) {
    for (size_t i = 0; i < size;) {
        const uint8_t *at = (const uint8_t *)bytes + i;
        const size_t length = is_stand_in(at, size - i) ? 0 : character_length(at, size - i);
        const uint8_t stand_in[] = {0xee, 0xbc | *at >> 6, 0x80 | (*at & 0x3f)};
        dtt_buffer_append(utf8, length ? at : stand_in, length ? length : sizeof stand_in);
        i += length ? length : 1;
    }
}

void dtt_json_restore_bytes(const char *utf8, size_t size, dtt_buffer *bytes) {
    for (size_t i = 0; i < size;) {
        const uint8_t *at = (const uint8_t *)utf8 + i;
        const bool escaped = is_stand_in(at, size - i);
        dtt_buffer_put(bytes, escaped ? (at[1] & 3U) << 6 | (at[2] & 0x3fU) : *at);
        i += escaped ? 3 : 1;
    }
}
