#include "io/dump.h"

// Reads the last 16 columns as a block, and the three before them as its mode, picture and size.
static void read_rows(const dtt_job *job, dtt_dump *dump) {
    char roles[DTT_MAX_CELLS + 1] = "";
    for (int column = 0; column < dump->columns; column++) {
        const int from_end = dump->columns - column;
        roles[column] = from_end <= 16   ? DTT_COLUMN_SAMPLE
                        : from_end == 17 ? DTT_COLUMN_MODE
                        : from_end == 18 ? DTT_COLUMN_PICTURE
                        : from_end == 19 ? DTT_COLUMN_SIZE
                                         : '-';
    }
    const size_t rows = dump->rows;
    const dtt_blocks blocks = {4, 4, 8, rows, calloc(rows, 16 * sizeof(int16_t))};
    const dtt_dump_target target = {roles, &blocks, calloc(rows, 1), calloc(rows, sizeof(int32_t))};
    dtt_error error;
    if (blocks.samples && target.modes && target.pictures)
        dtt_dump_read(job, dump, &target, &error);
    free(blocks.samples);
    free(target.modes);
    free(target.pictures);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static dtt_dump dump;
    const dtt_job job = {.threads = 1};
    dtt_input input;
    dtt_error error;
    if (!dtt_input_open_memory(&input, bytes, size, &error))
        return 0;
    if (dtt_dump_survey(&job, &input, (dtt_counting_line)(size % 3), &dump, &error)) {
        if (dump.names.count > dump.columns)
            abort();
        if (dump.rows > 0)
            read_rows(&job, &dump);
    }
    dtt_input_close(&input);
    return 0;
}
