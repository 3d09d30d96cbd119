// Sums the products of the filters' inputs, over batches of 4x4 blocks.
#include <math.h>
#include <string.h>

#include "encoder/alf_picture.h"

enum { WHOLE = 256 }; // the share of a class whose blocks all count

typedef struct batch {
    int count;
    dtt_alf_block blocks[DTT_ALF_BATCH];
} batch;

static void fill_errors(const dtt_alf_picture *self, dtt_component component, const batch *from,
                        int16_t *restrict out) {
    const dtt_plane *input = &self->input->planes[component];
    for (int n = 0; n < from->count; n++) {
        const int16_t *in = from->blocks[n].samples;
        const int16_t *wanted = self->source->planes[component].samples + (in - input->samples);
        for (int y = 0; y < 4; y++, in += input->stride, wanted += input->stride)
            for (int x = 0; x < 4; x++)
                *out++ = (int16_t)(wanted[x] - in[x]);
    }
}

static void fill_cc_inputs(const batch *luma, ptrdiff_t stride, int taps,
                           dtt_alf_input *restrict inputs) {
    for (int row = 0; row < 4 * luma->count; row++) {
        const dtt_alf_block block = luma->blocks[row / 4];
        const int16_t *in = block.samples + 2 * (row % 4) * stride;
        for (int j = 0; j < taps; j++) {
            const int16_t *tap = in + block.steps->to[j][row % 4];
            for (int x = 0; x < 4; x++)
                inputs[j].values[4 * row + x] = (int16_t)(tap[2 * x] - in[2 * x]);
        }
    }
}

// Adds ALF's inputs at the start and the errors as the last of `size` inputs, and multiplies them.
static void multiply(dtt_alf_picture *self, dtt_alf_shape shape, dtt_component component,
                     const batch *from, int size) {
    const dtt_alf_statistics_dsp *dsp = &self->job->dsp->alf_statistics;
    dsp->tap_inputs(from->blocks, from->count, self->input->planes[component].stride, shape.taps,
                    shape.clips, self->input->depth, self->inputs);
    fill_errors(self, component, from, self->inputs[size - 1].values);
    for (int i = 0; from->count % 2 && i < size; i++)
        memset(self->inputs[i].values + 16 * from->count, 0, 16 * sizeof(int16_t));
    dsp->products(self->inputs, (size + 3) & ~3, (from->count + 1) & ~1, self->products);
}

static void add_products(const dtt_alf_picture *self, int size, double weight, double *moments) {
    for (int i = 0; i < size; moments += ++i)
        for (int j = 0; j <= i; j++)
            moments[j] += weight * self->products[i][j];
}

// Spreads the blocks that count evenly, and out of step with the grid of transform blocks.
static int draw_at(int x, int y) {
    return (x / 4 * 193 + y / 4 * 147) % WHOLE;
}

void dtt_alf_sample_classes(dtt_alf_picture *picture, int sampling) {
    int counts[DTT_ALF_CLASSES] = {0}, total = 0;
    for (int ctu = 0; ctu < picture->ctu_count; ctu++) {
        const dtt_area area = dtt_alf_ctb_area(picture, DTT_Y, ctu);
        const uint8_t *classes = dtt_alf_ctb_classes(picture, ctu);
        for (int y = 0; y < area.height; y += 4, classes += DTT_ALF_BLOCKS)
            for (int x = 0; x < area.width / 4; x++)
                counts[classes[x] / DTT_ALF_TRANSPOSES]++;
        total += area.width * area.height / 16;
    }
    // Small classes need a larger share, and so do active ones, where most of the error lies.
    static const double by_activity[] = {1, 1.3, 1.7, 2.2, 2.8};
    double sum = 0;
    for (int i = 0; i < DTT_ALF_CLASSES; i++)
        sum += by_activity[i % 5] * sqrt(counts[i]);
    for (int i = 0; i < DTT_ALF_CLASSES; i++) {
        const double wanted = by_activity[i % 5] * sqrt(counts[i]) / sum * total / sampling;
        picture->shares[i] =
            sampling > 1 && wanted < counts[i] ? 1 + (int)(WHOLE * wanted / counts[i]) : WHOLE;
    }
}

typedef struct transfer {
    dtt_alf_shape shape;
    double *from, *to;
    batch batches[DTT_ALF_CLASSES];
} transfer;

static void finish_luma_batch(dtt_alf_picture *self, transfer *work, int class_idx) {
    const int size = work->shape.taps * work->shape.clips + 1;
    const int start = class_idx * dtt_triangle(size);
    // A sample overstates what a filter will gain, so it is not scaled up in full.
    const double weight = self->weights[DTT_Y] * sqrt((double)WHOLE / self->shares[class_idx]);
    multiply(self, work->shape, DTT_Y, &work->batches[class_idx], size);
    if (work->from)
        add_products(self, size, -weight, work->from + start);
    if (work->to)
        add_products(self, size, weight, work->to + start);
    work->batches[class_idx].count = 0;
}

static void sort_luma_blocks(dtt_alf_picture *self, transfer *work, int ctu) {
    const dtt_area area = dtt_alf_ctb_area(self, DTT_Y, ctu);
    const dtt_alf_region region = dtt_alf_ctb_region(self, DTT_Y, ctu);
    const uint8_t *classes = dtt_alf_ctb_classes(self, ctu);
    for (int y = 0; y < area.height; y += 4, classes += DTT_ALF_BLOCKS) {
        const int place = y == region.boundary       ? DTT_ALF_ABOVE
                          : y + 4 == region.boundary ? DTT_ALF_BELOW
                                                     : DTT_ALF_FAR;
        for (int x = 0; x < area.width; x += 4) {
            const int class_idx = classes[x / 4] / DTT_ALF_TRANSPOSES;
            if (draw_at(area.x + x, area.y + y) >= self->shares[class_idx])
                continue;
            batch *same_class = &work->batches[class_idx];
            same_class->blocks[same_class->count++] =
                (dtt_alf_block){region.samples + y * region.stride + x,
                                &self->luma_steps[place][classes[x / 4] % DTT_ALF_TRANSPOSES]};
            if (same_class->count == DTT_ALF_BATCH)
                finish_luma_batch(self, work, class_idx);
        }
    }
}

bool dtt_alf_move_moments(dtt_alf_picture *picture, dtt_alf_shape shape, const int *ctus, int count,
                          double *from, double *to, dtt_error *error) {
    transfer work = {.shape = shape, .from = from, .to = to};
    for (int i = 0; i < count; i++) {
        if (!dtt_job_continue(picture->job, error))
            return false;
        sort_luma_blocks(picture, &work, ctus[i]);
    }
    for (int i = 0; i < DTT_ALF_CLASSES; i++)
        if (work.batches[i].count)
            finish_luma_batch(picture, &work, i);
    return true;
}

void dtt_alf_add_chroma_moments(dtt_alf_picture *picture, dtt_alf_shape shape, int cc_taps,
                                dtt_component component, int ctu, double *moments) {
    const dtt_area area = dtt_alf_ctb_area(picture, component, ctu);
    const dtt_alf_region chroma = dtt_alf_ctb_region(picture, component, ctu);
    const dtt_alf_region luma = dtt_alf_ctb_region(picture, DTT_Y, ctu);
    const int alf_inputs = shape.taps * shape.clips, size = alf_inputs + cc_taps + 1;
    const int columns = area.width / 4, blocks = columns * area.height / 4;
    for (int first = 0; first < blocks; first += DTT_ALF_BATCH) {
        batch own, collocated;
        own.count = collocated.count = dtt_min(blocks - first, DTT_ALF_BATCH);
        for (int n = 0; n < own.count; n++) {
            const int x = 4 * ((first + n) % columns), y = 4 * ((first + n) / columns);
            const bool within = y + 2 == chroma.boundary;
            own.blocks[n] = (dtt_alf_block){chroma.samples + y * chroma.stride + x,
                                            &picture->chroma_steps[within]};
            collocated.blocks[n] = (dtt_alf_block){luma.samples + 2 * (y * luma.stride + x),
                                                   &picture->cc_steps[within]};
        }
        fill_cc_inputs(&collocated, luma.stride, cc_taps, picture->inputs + alf_inputs);
        multiply(picture, shape, component, &own, size);
        add_products(picture, size, picture->weights[component], moments);
    }
}
