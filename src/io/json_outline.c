#include "io/json_outline.h"

#include <string.h>

// The longest lists that 64 MiB can hold are a model's hashes and a comparison's pictures.
enum { MAX_ITEMS = 1 << 21, MAX_CONTAINERS = 1 << 18 };

// Our shortest frequent list is `[1,2,1],` and our objects are longer than two of those. The spare
// bytes cover the few that are shorter, such as candidates' pairs of kernels.
enum { LIST_BYTES = 8, OBJECT_BYTES = 16, SPARE_BYTES = 1 << 20 };

typedef struct scanner {
    const char *at, *end;
    const char *string; // the latest, from after its opening quote
    size_t string_size;
    size_t bytes; // so far, without white space
} scanner;

static void skip_string(scanner *self) {
    self->string = self->at;
    while (self->at < self->end && *self->at != '"')
        self->at += *self->at == '\\' && self->at + 1 < self->end ? 2 : 1;
    self->string_size = (size_t)(self->at - self->string);
    self->bytes += self->string_size + 1;
    self->at += self->at < self->end;
}

// Returns the next character that is not white space, or -1 at the end. A string gives one quote.
static int next_character(scanner *self) {
    while (self->at < self->end && (unsigned char)*self->at <= ' ')
        self->at++;
    if (self->at == self->end)
        return -1;
    const int character = (unsigned char)*self->at++;
    self->bytes++;
    if (character == '"')
        skip_string(self);
    return character;
}

static bool opens(int character) {
    return character == '[' || character == '{';
}

static bool closes(int character) {
    return character == ']' || character == '}';
}

bool dtt_json_check_outline(const char *text, size_t size, dtt_error *error) {
    scanner self = {.at = text, .end = text + size};
    size_t commas[DTT_MAX_JSON_DEPTH + 1] = {0}, containers[DTT_MAX_JSON_DEPTH + 1] = {0};
    size_t depth = 0, least_bytes = 0;
    for (int character; (character = next_character(&self)) >= 0;) {
        commas[depth] += character == ',';
        containers[depth] += opens(character);
        if (commas[depth] >= MAX_ITEMS || containers[depth] > MAX_CONTAINERS)
            return dtt_fail(error,
                            "a JSON list or object is past the limit of %d members, of which %d "
                            "may be lists or objects",
                            MAX_ITEMS, MAX_CONTAINERS);
        if (opens(character)) {
            if (++depth > DTT_MAX_JSON_DEPTH)
                return dtt_fail(error, "the JSON nests past the depth limit of %d levels",
                                DTT_MAX_JSON_DEPTH);
            commas[depth] = containers[depth] = 0;
            least_bytes += character == '[' ? LIST_BYTES : OBJECT_BYTES;
        }
        depth -= closes(character) && depth > 0;
    }
    return least_bytes <= self.bytes + SPARE_BYTES ||
           dtt_fail(error, "the JSON has too many lists and objects that are empty, or nearly so");
}

// Counts from after a list's opening bracket to its end.
static size_t count_items(scanner *self) {
    size_t commas = 0;
    bool empty = true;
    for (size_t depth = 1; depth > 0;) {
        const int character = next_character(self);
        if (character < 0)
            break;
        commas += depth == 1 && character == ',';
        depth = depth + opens(character) - closes(character);
        empty &= depth == 0;
    }
    return commas + !empty;
}

size_t dtt_json_count_items(const char *text, size_t size, const char *key) {
    scanner self = {.at = text, .end = text + size, .string = text};
    size_t depth = 0;
    for (int character; (character = next_character(&self)) >= 0;) {
        if (character == '[' && depth == 1 && self.string_size == strlen(key) &&
            memcmp(self.string, key, self.string_size) == 0)
            return count_items(&self);
        depth = depth + opens(character) - (closes(character) && depth > 0);
    }
    return 0;
}
