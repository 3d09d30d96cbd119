#include <string.h>

#include "io/json.h"

static void check_any_bytes_come_back(const char *bytes, size_t size) {
    dtt_buffer utf8 = {0}, back = {0};
    dtt_json_escape_bytes(bytes, size, &utf8);
    json_t *string = json_stringn((const char *)utf8.bytes, utf8.size); // NULL unless it is UTF-8
    dtt_json_restore_bytes((const char *)utf8.bytes, utf8.size, &back);
    if (!string || back.size != size || memcmp(back.bytes, bytes, size) != 0)
        abort();
    json_decref(string);
    dtt_buffer_free(&utf8);
    dtt_buffer_free(&back);
}

static void check_value_comes_back(const json_t *value) {
    dtt_buffer text = {0};
    dtt_error error;
    if (!dtt_json_format(value, &text, &error))
        abort();
    json_t *back = dtt_json_parse((const char *)text.bytes, text.size, &error);
    if (!json_equal(value, back))
        abort();
    json_decref(back);
    dtt_buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    check_any_bytes_come_back((const char *)data, size);
    dtt_error error;
    json_t *value = dtt_json_parse((const char *)data, size, &error);
    const size_t counted = dtt_json_count_items((const char *)data, size, "a");
    if (json_is_object(value) && counted > json_array_size(json_object_get(value, "a")))
        abort();
    if (value)
        check_value_comes_back(value);
    json_decref(value);
    return 0;
}
