#include "codec/decoder.h"

typedef struct decoder {
    dtt_canvas *canvas;
    int least_size;
    dtt_tools tools;
    dtt_entropy entropy;
    dtt_cabac_reader reader;
} decoder;

static bool decode_unit(decoder *self, dtt_square square) {
    const dtt_coder *coder = &self->tools.coders[dtt_side_index(square.size)];
    const dtt_probable_modes probable = dtt_canvas_probable_modes(self->canvas, square);
    const int mode = dtt_read_mode(&self->reader, &self->entropy.vvc, &probable);
    alignas(64) int16_t prediction[DTT_MAX_AREA], residual[DTT_MAX_AREA], samples[DTT_MAX_AREA];
    if (!dtt_read_block(coder, &self->entropy, &self->reader,
                        dtt_menu_for(&self->tools, square.size, mode), residual))
        return false;
    dtt_canvas_predict(self->canvas, coder->dsp, square, mode, prediction);
    coder->dsp->reconstruct(prediction, residual, square.size * square.size, coder->depth, samples);
    dtt_canvas_paint(self->canvas, square, mode, samples);
    return true;
}

static bool is_split(decoder *self, dtt_square square) {
    if (!dtt_lies_within(&self->canvas->picture, square))
        return true;
    return square.size > self->least_size &&
           dtt_cabac_read(
               &self->reader,
               &self->entropy.vvc.split_cu_flag[dtt_split_context(self->canvas, square)]);
}

static bool decode_square(decoder *self, dtt_square square) {
    if (!dtt_touches(&self->canvas->picture, square))
        return true;
    if (!is_split(self, square))
        return decode_unit(self, square);
    for (int i = 0; i < 4; i++)
        if (!decode_square(self, dtt_quarter(square, i)))
            return false;
    return true;
}

bool dtt_decode_slice(const dtt_job *job, const uint8_t *data, size_t size, const dtt_bank *bank,
                      const dtt_headers *headers, dtt_canvas *canvas, dtt_error *error) {
    decoder self = {.canvas = canvas,
                    .least_size = DTT_LEAST_UNIT << headers->unused_levels,
                    .reader = dtt_cabac_start_reading(data, size)};
    dtt_tools_start(&self.tools, job->dsp, bank, canvas->picture.depth, headers->qp);
    dtt_entropy_start(&self.entropy, headers->qp);
    for (dtt_square ctu = {0, 0, DTT_CTU}; ctu.y < canvas->picture.height; ctu.y += DTT_CTU) {
        for (ctu.x = 0; ctu.x < canvas->picture.width; ctu.x += DTT_CTU) {
            const bool in_range = decode_square(&self, ctu);
            if (dtt_cabac_overran(&self.reader))
                return dtt_fail(
                    error,
                    "the stream is cut short or damaged: its slice data ends at row %d of %d",
                    ctu.y + 1, canvas->picture.height);
            if (!in_range)
                return dtt_fail(
                    error, "the stream is damaged: a level near column %d, row %d is out of range",
                    ctu.x + 1, ctu.y + 1);
        }
        if (!dtt_job_continue(job, error))
            return false;
    }
    return dtt_cabac_finish_reading(&self.reader) ||
           dtt_fail(error, "the stream is damaged: its slice data does not end with the picture");
}
