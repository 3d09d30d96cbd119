#include "codec/encoder.h"

#include <math.h>
#include <string.h>

#include "codec/unit_search.h"

// Four units hardly ever cost fewer bits than this, so a cheaper one is not split.
enum { LEAST_SPLIT_BITS = 30 };

enum {
    CTU_CELLS = DTT_CTU * DTT_CTU / (DTT_LEAST_UNIT * DTT_LEAST_UNIT),
    CELL_AREA = DTT_LEAST_UNIT * DTT_LEAST_UNIT
};

// A chosen unit, filed under its first 4x4 cell in coding order.
typedef struct decision {
    int size, mode, index, last;
    const dtt_scan *scan;
} decision;

typedef struct encoder {
    const dtt_encoding *encoding;
    dtt_canvas *canvas;
    dtt_tools tools;
    dtt_rates rates; // held still while a CTU is searched
    dtt_cabac_writer writer;
    dtt_unit_search search;
    dtt_unit units[DTT_SIDES];
    int16_t source[DTT_CTU][DTT_CTU];
    decision decisions[CTU_CELLS];
    int16_t levels[CTU_CELLS][CELL_AREA];
} encoder;

// Padding repeats the last column and row.
static void load_ctu(encoder *self, dtt_square ctu) {
    const dtt_picture *source = self->encoding->source;
    const int columns = dtt_min(DTT_CTU, source->width - ctu.x);
    for (int y = 0; y < DTT_CTU; y++) {
        const int16_t *row = dtt_row(source, dtt_min(ctu.y + y, source->height - 1)) + ctu.x;
        memcpy(self->source[y], row, sizeof *row * (size_t)columns);
        for (int x = columns; x < DTT_CTU; x++)
            self->source[y][x] = row[columns - 1];
    }
}

static const int16_t *load_unit(encoder *self, dtt_square square) {
    int16_t *out = self->search.source;
    for (int y = 0; y < square.size; y++)
        for (int x = 0; x < square.size; x += DTT_LEAST_UNIT)
            memcpy(&out[y * square.size + x],
                   &self->source[square.y % DTT_CTU + y][square.x % DTT_CTU + x],
                   sizeof *out * DTT_LEAST_UNIT);
    return out;
}

static int cells_in(dtt_square square) {
    return square.size * square.size / CELL_AREA;
}

static void decide(encoder *self, dtt_square square, int cell, const dtt_unit *unit) {
    const dtt_levels *levels = &unit->levels;
    self->decisions[cell] =
        (decision){square.size, unit->mode, unit->index, levels->last, levels->scan};
    memcpy(&self->levels[cell], levels->values, sizeof(int16_t) * (size_t)dtt_level_count(levels));
    dtt_canvas_paint(self->canvas, square, unit->mode, unit->samples);
}

static dtt_context *split_context(encoder *self, dtt_square square) {
    return &self->rates.entropy.vvc.split_cu_flag[dtt_split_context(self->canvas, square)];
}

// Decides a square, and returns its cost.
static double search_square(encoder *self, dtt_square square, int cell) {
    const dtt_coder *coder = &self->tools.coders[dtt_side_index(square.size)];
    dtt_unit *unit = &self->units[dtt_side_index(square.size)];
    double whole = INFINITY, split = 0;
    if (dtt_lies_within(&self->canvas->picture, square)) {
        load_unit(self, square);
        dtt_search_unit(&self->search, self->canvas, square, unit);
        whole = unit->cost;
        split = INFINITY;
        if (square.size > DTT_LEAST_UNIT) {
            const dtt_context *flag = split_context(self, square);
            if (whole > LEAST_SPLIT_BITS * coder->lambda)
                split = dtt_rd_cost(coder, 0, dtt_bin_price(flag, 1));
            whole += dtt_rd_cost(coder, 0, dtt_bin_price(flag, 0));
        }
    }
    for (int i = 0; i < 4 && split < whole; i++) {
        const dtt_square quarter = dtt_quarter(square, i);
        if (dtt_touches(&self->canvas->picture, quarter))
            split += search_square(self, quarter, cell + i * cells_in(quarter));
    }
    if (split < whole)
        return split;
    decide(self, square, cell, unit);
    return whole;
}

static bool report_unit(encoder *self, dtt_square square, const decision *unit, dtt_error *error) {
    const dtt_encoding *encoding = self->encoding;
    if (!encoding->observe || !dtt_lies_within(encoding->source, square))
        return true;
    const dtt_dsp *dsp = self->tools.coders[0].dsp;
    alignas(64) int16_t prediction[DTT_MAX_AREA], residual[DTT_MAX_AREA];
    dtt_canvas_predict(self->canvas, dsp, square, unit->mode, prediction);
    dsp->subtract(load_unit(self, square), prediction, square.size * square.size, residual);
    return encoding->observe(encoding->context, square, unit->mode, residual, error);
}

static void write_unit(encoder *self, dtt_square square, int cell) {
    const decision *unit = &self->decisions[cell];
    const dtt_probable_modes probable = dtt_canvas_probable_modes(self->canvas, square);
    const dtt_levels *levels =
        &(dtt_levels){unit->scan, (int16_t *)&self->levels + cell * CELL_AREA, unit->last};
    dtt_put_mode(&(dtt_bins){.writer = &self->writer}, &self->rates.entropy.vvc, &probable,
                 unit->mode);
    dtt_write_block(&self->tools.coders[dtt_side_index(square.size)], &self->rates.entropy,
                    &self->writer, dtt_menu_for(&self->tools, square.size, unit->mode), levels,
                    unit->index);
}

static bool write_square(encoder *self, dtt_square square, int cell, dtt_error *error) {
    if (!dtt_touches(&self->canvas->picture, square))
        return true;
    const bool split = self->decisions[cell].size < square.size;
    if (square.size > DTT_LEAST_UNIT && dtt_lies_within(&self->canvas->picture, square))
        dtt_cabac_write(&self->writer, split_context(self, square), split);
    if (!split) {
        write_unit(self, square, cell);
        return report_unit(self, square, &self->decisions[cell], error);
    }
    for (int i = 0; i < 4; i++)
        if (!write_square(self, dtt_quarter(square, i), cell + i * cells_in(square) / 4, error))
            return false;
    return true;
}

static bool encode_ctus(const dtt_job *job, encoder *self, dtt_error *error) {
    const dtt_picture *picture = &self->canvas->picture;
    for (dtt_square ctu = {0, 0, DTT_CTU}; ctu.y < picture->height; ctu.y += DTT_CTU) {
        for (ctu.x = 0; ctu.x < picture->width; ctu.x += DTT_CTU) {
            load_ctu(self, ctu);
            search_square(self, ctu, 0);
            if (!write_square(self, ctu, 0, error) ||
                !dtt_job_advance(job, (double)ctu.y / picture->height, error))
                return false;
            dtt_refresh_prices(&self->search);
        }
    }
    return true;
}

bool dtt_encode_slice(const dtt_job *job, const dtt_encoding *encoding, dtt_canvas *canvas,
                      dtt_buffer *payload, uint64_t *bins, dtt_error *error) {
    encoder *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    self->encoding = encoding;
    self->canvas = canvas;
    self->search.tools = &self->tools;
    self->search.rates = &self->rates;
    self->writer = dtt_cabac_start_writing(payload);
    dtt_tools_start(&self->tools, job->dsp, encoding->bank, canvas->picture.depth, encoding->qp);
    dtt_rates_start(&self->rates, encoding->qp);

    const bool encoded = encode_ctus(job, self, error);
    dtt_cabac_finish_writing(&self->writer);
    *bins = self->writer.bins;
    free(self);
    return encoded && dtt_buffer_check(payload, error);
}
