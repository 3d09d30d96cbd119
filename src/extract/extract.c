#include "extract/extract.h"

#include <pthread.h>

#include "base/random.h"
#include "decoder/decoder.h"
#include "encoder/encoder.h"
#include "extract/motion.h"
#include "extract/source_check.h"

enum { SIDES = DTT_BLOCK_SIDE_COUNT, SAMPLERS = SIDES * SIDES * DTT_LABELS };

typedef struct extractor {
    const dtt_job *job;
    dtt_extraction *extraction;
    pthread_mutex_t lock;
} extractor;

// The decoding of one item.
typedef struct pass {
    extractor *shared;
    const dtt_picture *source;
    const dtt_slice *slice;
    int32_t id;
    uint64_t seed;
    dtt_error *error;
    bool failed;
    dtt_source_check check;                  // without a source for a stream that was just made
    int16_t as_coded[DTT_MAX_SAMPLE_VALUES]; // by the value of a source sample
    int16_t block[DTT_MAX_TB_AREA];
} pass;

static void start_pass(void *context, const dtt_slice *slice) {
    pass *self = context;
    self->slice = slice;
    for (int value = 0; value < 1 << self->source->depth; value++) {
        const int scaled = dtt_sample_at_depth(value, self->source->depth, slice->depth);
        self->as_coded[value] = (int16_t)(slice->lmcs_used ? slice->lmcs.forward[scaled] : scaled);
    }
}

static void find_residual(pass *self, dtt_area area, const int16_t *prediction) {
    const int left = area.x - self->slice->window.x, top = area.y - self->slice->window.y;
    for (int y = 0, i = 0; y < area.height; y++) {
        const int16_t *row = dtt_row(self->source, top + y) + left;
        for (int x = 0; x < area.width; x++, i++)
            self->block[i] = (int16_t)(self->as_coded[row[x]] - prediction[i]);
    }
}

static uint8_t flags_of(const dtt_coding_unit *cu, const dtt_transform_unit *tu) {
    return (uint8_t)(DTT_FLAG_MIP * cu->luma.mip | DTT_FLAG_MRL * (cu->luma.ref_line > 0) |
                     DTT_FLAG_ISP * (cu->luma.isp > 0) | DTT_FLAG_BDPCM * cu->luma.bdpcm |
                     DTT_FLAG_CODED * (tu->levels[DTT_Y].last >= 0) |
                     DTT_FLAG_TRANSFORM_SKIP * tu->transform_skip_flag[DTT_Y]);
}

static uint64_t seed_of(const dtt_extraction *extraction, const dtt_extraction_item *item) {
    const uint64_t variant = (uint64_t)item->repeat << 32 | (uint32_t)item->qp;
    return dtt_mix(dtt_mix(extraction->seed, (uint64_t)item->id), variant);
}

static uint64_t key_of(uint64_t seed, int x, int y) {
    return dtt_mix(seed, (uint64_t)y << 32 | (uint64_t)x);
}

static bool offer(extractor *self, dtt_sampler *sampler, dtt_sample sample, const int16_t *block,
                  dtt_error *error) {
    pthread_mutex_lock(&self->lock);
    const bool offered = dtt_sampler_offer(sampler, sample, block, error);
    pthread_mutex_unlock(&self->lock);
    return offered;
}

static void take_block(void *context, const dtt_coding_unit *cu, const dtt_transform_unit *tu,
                       const int16_t *prediction, const dtt_plane *luma) {
    pass *self = context;
    const dtt_area area = tu->location.area;
    if (self->check.source)
        dtt_check_block(&self->check, self->slice, cu->qp, tu, luma);
    dtt_sampler *sampler =
        &self->shared->extraction
             ->samplers[dtt_log2(area.width)][dtt_log2(area.height)][dtt_regular_mode(cu->luma)];
    if (sampler->limit == 0 || self->failed ||
        !dtt_lies_in_source(self->slice, self->source, area, 0))
        return;
    find_residual(self, area, prediction);
    const dtt_sample sample = {.key = key_of(self->seed, area.x, area.y),
                               .picture = self->id,
                               .qp = cu->qp,
                               .flags = flags_of(cu, tu)};
    self->failed = !offer(self->shared, sampler, sample, self->block, self->error);
}

static bool fits(const dtt_indexed_picture *coded, const dtt_picture *source, int depth) {
    return coded->depth == depth && dtt_has_size_of(coded, source);
}

static bool decode_item(extractor *self, const dtt_extraction_item *item,
                        const dtt_stream_index *stream, const dtt_picture *source,
                        dtt_error *error) {
    const dtt_extraction *extraction = self->extraction;
    if (!fits(&stream->pictures[item->number], source, extraction->depth))
        return dtt_fail(error, "its source changed while it was read");
    pass observed = {.shared = self,
                     .source = source,
                     .id = item->id,
                     .seed = seed_of(extraction, item),
                     .error = error};
    if (item->stream)
        observed.check = (dtt_source_check){.source = source, .as_coded = observed.as_coded};
    const dtt_decoding decoding = {.index = stream,
                                   .number = item->number,
                                   .codec_model = extraction->codec_model,
                                   .start = start_pass,
                                   .observer = {take_block, &observed}};
    return dtt_decode_picture(self->job, &decoding, NULL, error) && !observed.failed &&
           (!item->stream || dtt_conclude_check(&observed.check, error));
}

static void deepen(dtt_picture *picture, int depth) {
    const size_t count = dtt_picture_samples(picture);
    for (size_t i = 0; i < count && depth > picture->depth; i++)
        picture->samples[i] = (int16_t)(picture->samples[i] << (depth - picture->depth));
    picture->depth = dtt_max(depth, picture->depth);
}

static bool encode_item(extractor *self, const dtt_extraction_item *item, dtt_picture *source,
                        dtt_error *error) {
    const dtt_extraction *extraction = self->extraction;
    deepen(source, extraction->depth);
    const dtt_encoding encoding = {source, &extraction->settings, extraction->codec_model,
                                   item->qp};
    dtt_buffer bytes = {0};
    dtt_stream_index stream = {0};
    const bool done = dtt_encode_picture(self->job, &encoding, &bytes, NULL, NULL, error) &&
                      dtt_index_stream(bytes.bytes, bytes.size, &stream, error) &&
                      decode_item(self, item, &stream, source, error);
    dtt_stream_index_free(&stream);
    dtt_buffer_free(&bytes);
    return done;
}

// The motion search of one item, at one block size.
typedef struct inter_pass {
    extractor *shared;
    const dtt_extraction_item *item;
    dtt_sampler *samplers; // by mode
} inter_pass;

static bool take_inter_block(void *context, int x, int y, dtt_mv mv, const int16_t *residual,
                             dtt_error *error) {
    const inter_pass *self = context;
    const int mode = mv.x == 0 && mv.y == 0  ? DTT_MODE_STILL
                     : abs(mv.x) > abs(mv.y) ? DTT_MODE_ACROSS
                                             : DTT_MODE_UPRIGHT;
    const dtt_sample sample = {.key = key_of(seed_of(self->shared->extraction, self->item), x, y),
                               .picture = self->item->id,
                               .qp = (int8_t)self->item->qp};
    return offer(self->shared, &self->samplers[mode], sample, residual, error);
}

// Allocates the samples of `coded`, which the caller frees.
static bool code_reference(const extractor *self, const dtt_extraction_item *item,
                           dtt_picture *coded, dtt_error *error) {
    const dtt_extraction *extraction = self->extraction;
    dtt_picture source;
    if (!extraction->corpus.load(&extraction->corpus, item->reference, &source, error))
        return false;
    deepen(&source, extraction->depth);
    const dtt_encoding encoding = {&source, &extraction->settings, extraction->codec_model,
                                   item->qp};
    const dtt_picture shape = dtt_coded_shape(&extraction->settings, &source);
    dtt_buffer bytes = {0};
    const bool done =
        dtt_picture_allocate(coded, shape.width, shape.height, shape.depth, shape.colour, error) &&
        dtt_encode_picture(self->job, &encoding, &bytes, NULL, coded, error);
    dtt_buffer_free(&bytes);
    free(source.samples);
    return done;
}

static bool predict_item(extractor *self, const dtt_extraction_item *item, dtt_picture *source,
                         dtt_error *error) {
    dtt_extraction *extraction = self->extraction;
    deepen(source, extraction->depth);
    dtt_picture reference = {0};
    bool done = code_reference(self, item, &reference, error);
    if (done && (reference.depth != source->depth || reference.width < source->width ||
                 reference.height < source->height))
        done = dtt_fail(error, "its source changed while it was read");
    for (int i = 0; done && i < SIDES * SIDES; i++) {
        const int w = i / SIDES, h = i % SIDES;
        inter_pass observed = {self, item, extraction->samplers[w][h]};
        const dtt_motion_search search = {source,   &reference,       1 << w,   1 << h,
                                          item->qp, take_inter_block, &observed};
        if (extraction->samples[w][h] > 0 && dtt_is_side(1 << w) && dtt_is_side(1 << h))
            done = dtt_search_motion(self->job, &search, error);
    }
    free(reference.samples);
    return done;
}

static bool extract_item(void *context, size_t index, dtt_error *error) {
    extractor *self = context;
    const dtt_corpus *corpus = &self->extraction->corpus;
    dtt_extraction_item *item = &self->extraction->items[index];
    dtt_picture source;
    if (!corpus->load(corpus, item->source, &source, error))
        return false;
    dtt_md5_of_picture(&source, item->hash);
    const bool done = item->stream     ? decode_item(self, item, item->stream, &source, error)
                      : item->is_inter ? predict_item(self, item, &source, error)
                                       : encode_item(self, item, &source, error);
    free(source.samples);
    if (!done)
        dtt_blame(error, item->name);
    return done;
}

static dtt_sampler *sampler_at(dtt_extraction *extraction, int i) {
    return &extraction->samplers[i / DTT_LABELS / SIDES][i / DTT_LABELS % SIDES][i % DTT_LABELS];
}

bool dtt_extract(const dtt_job *job, dtt_extraction *extraction, dtt_error *error) {
    extractor self = {.job = job, .extraction = extraction};
    for (int i = 0; i < SAMPLERS; i++) {
        const int w = i / DTT_LABELS / SIDES, h = i / DTT_LABELS % SIDES;
        *sampler_at(extraction, i) =
            (dtt_sampler){.area = (size_t)1 << (w + h), .limit = extraction->samples[w][h]};
    }
    pthread_mutex_init(&self.lock, NULL);
    const bool extracted =
        dtt_parallel_for(job, extraction->item_count, extract_item, &self, error);
    pthread_mutex_destroy(&self.lock);
    for (int i = 0; i < SAMPLERS; i++)
        dtt_sampler_sort(sampler_at(extraction, i));
    return extracted;
}

void dtt_extraction_free(dtt_extraction *extraction) {
    for (int i = 0; i < SAMPLERS; i++)
        dtt_sampler_free(sampler_at(extraction, i));
}
