// Stands in for libFuzzer: gives each file named on the command line to a harness, once.
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool replay(const char *path) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    // No byte is spare, so that AddressSanitizer sees a read past the end.
    const size_t size = (size_t)status.st_size;
    uint8_t *bytes = malloc(size > 0 ? size : 1);
    const bool whole = bytes && fread(bytes, 1, size, file) == size;
    (void)fclose(file);
    if (whole)
        LLVMFuzzerTestOneInput(bytes, size);
    free(bytes);
    return whole;
}

int main(int count, char **paths) {
    for (int i = 1; i < count; i++) {
        (void)fprintf(stderr, "%s\n", paths[i]);
        if (!replay(paths[i])) {
            perror(paths[i]);
            return EXIT_FAILURE;
        }
    }
    printf("replayed %d\n", count - 1);
    return EXIT_SUCCESS;
}
