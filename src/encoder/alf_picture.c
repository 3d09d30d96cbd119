#include "encoder/alf_picture.h"

#include <string.h>

static void pad_plane(const dtt_plane *plane) {
    for (int y = -DTT_ALF_REACH; y < plane->height + DTT_ALF_REACH; y++) {
        int16_t *row = dtt_sample_at(plane, 0, y);
        if (y < 0 || y >= plane->height)
            memcpy(row, dtt_sample_at(plane, 0, y < 0 ? 0 : plane->height - 1),
                   sizeof(int16_t) * (size_t)plane->width);
        dtt_alf_pad_row(row, plane->width);
    }
}

// The rows beside the boundary are filtered so weakly that they are taken as not filtered at all.
static dtt_alf_steps steps_for(const dtt_alf_offset *offsets, int taps, int transpose, int boundary,
                               ptrdiff_t stride) {
    const dtt_alf_region block = {.boundary = boundary};
    dtt_alf_steps steps = {0};
    for (int j = 0; j < taps; j++)
        for (int y = 0; y < 4; y++) {
            const int reach = dtt_alf_rows_in_reach(&block, y);
            steps.to[dtt_alf_transposed[transpose][j]][y] =
                reach ? (int32_t)(dtt_min(offsets[j].y, reach) * stride + offsets[j].x) : 0;
        }
    return steps;
}

static dtt_alf_steps cc_steps_for(int boundary, ptrdiff_t stride) {
    const dtt_alf_region block = {.boundary = boundary};
    dtt_alf_steps steps = {0};
    for (int j = 0; j < DTT_CC_ALF_TAPS; j++)
        for (int y = 0; y < 4; y++) {
            const int reach = dtt_alf_rows_in_reach(&block, 2 * y);
            const dtt_alf_offset to = dtt_cc_alf_offsets[j];
            steps.to[j][y] = (int32_t)(dtt_clamp(to.y, -reach, reach) * stride + to.x);
        }
    return steps;
}

static void fill_steps(dtt_alf_picture *self) {
    enum { FAR = DTT_MAX_CTB };
    const int boundaries[] = {[DTT_ALF_FAR] = FAR, [DTT_ALF_BELOW] = 4, [DTT_ALF_ABOVE] = 0};
    const dtt_plane *planes = self->input->planes;
    for (int place = 0; place < DTT_ALF_PLACES; place++)
        for (int transpose = 0; transpose < DTT_ALF_TRANSPOSES; transpose++)
            self->luma_steps[place][transpose] =
                steps_for(dtt_alf_luma_offsets, DTT_ALF_LUMA_TAPS, transpose, boundaries[place],
                          planes[DTT_Y].stride);
    for (int within = 0; within < 2; within++) {
        self->chroma_steps[within] = steps_for(dtt_alf_chroma_offsets, DTT_ALF_CHROMA_TAPS, 0,
                                               within ? 2 : FAR, planes[DTT_CB].stride);
        self->cc_steps[within] = cc_steps_for(within ? 4 : FAR, planes[DTT_Y].stride);
    }
}

dtt_area dtt_alf_ctb_area(const dtt_alf_picture *picture, dtt_component component, int ctu) {
    const int columns = picture->input->ctb_columns;
    return dtt_ctb_area(picture->input, component, ctu % columns, ctu / columns);
}

dtt_alf_region dtt_alf_ctb_region(const dtt_alf_picture *picture, dtt_component component,
                                  int ctu) {
    const dtt_plane *plane = &picture->input->planes[component];
    const dtt_area area = dtt_alf_ctb_area(picture, component, ctu);
    return dtt_alf_region_of(picture->input, component, area, dtt_sample_at(plane, area.x, area.y),
                             plane->stride);
}

static size_t classes_in_ctb(const dtt_frame *frame) {
    return (size_t)DTT_ALF_BLOCKS << (frame->ctb_log2_size - 2);
}

uint8_t *dtt_alf_ctb_classes(const dtt_alf_picture *picture, int ctu) {
    return picture->classes + (size_t)ctu * classes_in_ctb(picture->input);
}

static uint64_t error_of(const dtt_alf_picture *self, dtt_component component, int ctu,
                         const int16_t *samples, ptrdiff_t stride) {
    const dtt_plane *source = &self->source->planes[component];
    const dtt_area area = dtt_alf_ctb_area(self, component, ctu);
    return self->job->dsp->alf_statistics.squared_error(dtt_sample_at(source, area.x, area.y),
                                                        source->stride, samples, stride, area.width,
                                                        area.height);
}

static bool survey(dtt_alf_picture *self, dtt_error *error) {
    const int components = dtt_component_count(self->input->colour);
    for (int c = 0; c < components; c++)
        pad_plane(&self->input->planes[c]);
    for (int ctu = 0; ctu < self->ctu_count; ctu++) {
        for (int c = 0; c < components; c++) {
            const dtt_alf_region region = dtt_alf_ctb_region(self, c, ctu);
            self->unfiltered_errors[ctu][c] = error_of(self, c, ctu, region.samples, region.stride);
            if (c == DTT_Y)
                self->job->dsp->alf.classify(&region, dtt_alf_ctb_classes(self, ctu));
        }
        if (!dtt_job_continue(self->job, error))
            return false;
    }
    return true;
}

dtt_alf_picture *dtt_alf_picture_new(const dtt_job *job, const dtt_frame *source,
                                     const dtt_frame *input, const double *lambdas, int slice_qp,
                                     dtt_error *error) {
    dtt_alf_picture *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->job = job;
    self->source = source;
    self->input = input;
    self->ctu_count = input->ctb_columns * input->ctb_rows;
    for (int c = 0; c < dtt_component_count(input->colour); c++)
        self->weights[c] = 1 / lambdas[c];
    dtt_contexts_start(&self->contexts, slice_qp);
    fill_steps(self);
    const size_t count = (size_t)self->ctu_count;
    if ((self->classes = dtt_allocate(count, classes_in_ctb(input), error)) &&
        (self->unfiltered_errors = dtt_allocate(count, sizeof *self->unfiltered_errors, error)) &&
        survey(self, error))
        return self;
    dtt_alf_picture_free(self);
    return NULL;
}

void dtt_alf_picture_free(dtt_alf_picture *picture) {
    free(picture->classes);
    free(picture->unfiltered_errors);
    free(picture);
}

static double change_in_error(const dtt_alf_picture *self, dtt_component component, int ctu) {
    const uint64_t error = error_of(self, component, ctu, self->filtered, DTT_MAX_CTB);
    return self->weights[component] *
           ((double)error - (double)self->unfiltered_errors[ctu][component]);
}

double dtt_alf_try_luma(dtt_alf_picture *picture, int ctu, const dtt_alf_filter_set *set) {
    const dtt_alf_region luma = dtt_alf_ctb_region(picture, DTT_Y, ctu);
    picture->job->dsp->alf.filter_luma(&luma, dtt_alf_ctb_classes(picture, ctu), set,
                                       picture->filtered, DTT_MAX_CTB);
    return change_in_error(picture, DTT_Y, ctu);
}

double dtt_alf_try_chroma(dtt_alf_picture *picture, dtt_component component, int ctu,
                          const dtt_alf_design *filter, const dtt_alf_design *cc_filter) {
    static const dtt_alf_design identity;
    const dtt_alf_dsp *dsp = &picture->job->dsp->alf;
    const dtt_alf_region chroma = dtt_alf_ctb_region(picture, component, ctu);
    filter = filter ? filter : &identity;
    const dtt_alf_filter taps =
        dtt_alf_filter_of(filter->coeff, filter->clip_idx, DTT_ALF_CHROMA_TAPS, 0, chroma.depth);
    dsp->filter_chroma(&chroma, &taps, picture->filtered, DTT_MAX_CTB);
    if (cc_filter) {
        const dtt_alf_region luma = dtt_alf_ctb_region(picture, DTT_Y, ctu);
        dsp->add_cross_component(&luma, cc_filter->coeff, picture->filtered, DTT_MAX_CTB);
    }
    return change_in_error(picture, component, ctu);
}
