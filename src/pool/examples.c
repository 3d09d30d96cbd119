// From residuals at any QP and depth to examples at one.
#include "base/memory.h"
#include "base/random.h"
#include "blocks/group.h"
#include "pool/trainer.h"

enum { EXAMPLES_A_TASK = 512, ADAPTING_EXAMPLES = 2000 };

// No transform can win a block that costs fewer bits than this with no residual.
static const float LEAST_BITS = 14;

// Candidates never meet blocks with these flags, or never win them.
enum { UNSUITED = DTT_FLAG_ISP | DTT_FLAG_BDPCM | DTT_FLAG_TRANSFORM_SKIP };

// A block too large for the pricer's depth is scaled less. It is then so far above the step that
// the differences between its costs hardly change. Returns its energy.
static double scale_block(const dtt_pool_data *data, size_t index, int16_t *out) {
    const dtt_blocks *blocks = data->blocks;
    const int16_t *block = dtt_block(blocks, index);
    int largest = 1;
    for (int i = 0; i < blocks->width * blocks->height; i++)
        largest = dtt_max(largest, abs(block[i]));
    const double scale = fmin(sqrt(dtt_lambda_for(DTT_PRICER_QP, DTT_PRICER_DEPTH) /
                                   dtt_lambda_for((int8_t)data->qps[index], blocks->depth)),
                              ((1 << DTT_PRICER_DEPTH) - 1.0) / largest);
    double energy = 0;
    for (int y = 0; y < blocks->height; y++)
        for (int x = 0; x < blocks->width; x++) {
            const double value = floor(scale * *block++ + 0.5);
            out[data->transposed ? x * blocks->height + y : y * blocks->width + x] = (int16_t)value;
            energy += value * value;
        }
    return energy;
}

static void shuffle(dtt_example *examples, size_t count, uint64_t seed) {
    dtt_random random = {seed};
    for (size_t i = 0; i + 1 < count; i++) {
        dtt_example *other = examples + i + dtt_random_below(&random, count - i);
        const dtt_example kept = examples[i];
        examples[i] = *other;
        *other = kept;
    }
}

static void make_examples(dtt_pool_trainer *self) {
    const dtt_pool_training *training = self->training;
    const size_t area = (size_t)training->width * (size_t)training->height;
    const dtt_pool_data *data = training->data, *end = data + training->data_count;
    for (int mode = 0; mode < DTT_MODES; mode++) {
        for (; data < end && data->mode == mode; data++)
            for (size_t i = 0; i < data->blocks->count; i++) {
                int16_t *residual = self->residuals + self->count * area;
                if (!(data->flags && (data->flags[i] & UNSUITED)) &&
                    scale_block(data, i, residual) > LEAST_BITS * self->pricer->rdo.lambda)
                    self->examples[self->count++] =
                        (dtt_example){.residual = residual, .mode = mode, .weight = data->weight};
            }
        self->starts[mode + 1] = self->count;
        shuffle(self->examples + self->starts[mode], self->count - self->starts[mode],
                dtt_mix(training->seed, (uint64_t)mode));
    }
}

typedef struct example_loop {
    const dtt_pool_trainer *trainer;
    size_t count;
    dtt_example_task task;
    void *context;
} example_loop;

static bool run_examples(void *context, size_t item, dtt_error *error) {
    const example_loop *loop = context;
    dtt_pricer *pricer = dtt_copy_pricer(loop->trainer->pricer, error);
    if (!pricer)
        return false;
    const size_t first = item * EXAMPLES_A_TASK;
    for (size_t i = first; i < first + EXAMPLES_A_TASK && i < loop->count; i++)
        loop->task(loop->trainer, pricer, i, loop->context);
    free(pricer);
    return dtt_job_continue(loop->trainer->job, error);
}

bool dtt_for_each_example(const dtt_pool_trainer *trainer, size_t count, dtt_example_task task,
                          void *context, dtt_error *error) {
    example_loop loop = {trainer, count, task, context};
    return dtt_parallel_for(trainer->job, (count + EXAMPLES_A_TASK - 1) / EXAMPLES_A_TASK,
                            run_examples, &loop, error);
}

static void price_rivals(const dtt_pool_trainer *trainer, dtt_pricer *pricer, size_t index,
                         void *context) {
    (void)context;
    dtt_example *example = &trainer->examples[index];
    dtt_load_residual(pricer, example->residual);
    dtt_price_rivals(pricer, example->mode, &example->rival, &example->rival_estimate);
}

bool dtt_gather_examples(dtt_pool_trainer *trainer, dtt_error *error) {
    const dtt_pool_training *training = trainer->training;
    size_t most = 1;
    for (int i = 0; i < training->data_count; i++)
        most += training->data[i].blocks->count;
    trainer->residuals = dtt_allocate(
        most, sizeof(int16_t) * (size_t)training->width * (size_t)training->height, error);
    trainer->examples = trainer->residuals ? dtt_allocate(most, sizeof(dtt_example), error) : NULL;
    if (!trainer->examples)
        return false;
    make_examples(trainer);

    dtt_random random = {training->seed};
    for (size_t i = 0; i < ADAPTING_EXAMPLES && i < trainer->count; i++) {
        const dtt_example *example = &trainer->examples[dtt_random_below(&random, trainer->count)];
        dtt_load_residual(trainer->pricer, example->residual);
        dtt_adapt_pricer(trainer->pricer);
    }
    return dtt_for_each_example(trainer, trainer->count, price_rivals, NULL, error);
}

// In steps of angle. A rectangle's wide angles carry on from mode 66 with mode 2.
static int mode_distance(const dtt_pool_training *training, int a, int b) {
    enum { DIRECTIONS = DTT_MODES - 2, PLANAR_TO_DC = 2 };
    if (a > DTT_DC && b > DTT_DC) {
        const int apart = abs(a - b);
        return training->width == training->height ? apart : dtt_min(apart, DIRECTIONS - apart);
    }
    return a == b ? 0 : a <= DTT_DC && b <= DTT_DC ? PLANAR_TO_DC : DIRECTIONS / 4;
}

void dtt_mode_kinship(const dtt_pool_trainer *trainer, int mode, size_t enough, size_t limit,
                      float kinship[DTT_MODES]) {
    memset(kinship, 0, DTT_MODES * sizeof *kinship);
    size_t found = 0;
    for (int distance = 0; distance < DTT_MODES && found < enough; distance++)
        for (int other = 0; other < DTT_MODES; other++)
            if (mode_distance(trainer->training, mode, other) == distance) {
                const size_t held = trainer->starts[other + 1] - trainer->starts[other];
                kinship[other] = 1.0F / (float)(1 + distance);
                found += held < limit ? held : limit;
            }
}
