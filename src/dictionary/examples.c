// Prices training blocks with the real quantiser and syntax.
#include <math.h>

#include "dictionary/trainer.h"

enum { WARM_UP_BLOCKS = 4000, POLL_INTERVAL = 64 };

// Levels are priced only if they could win by doing this much better than their rough estimate.
static const float HOPED_SHARE = 0.96F, HOPED_BITS = 2;

void dtt_pricer_load(dtt_pricer *pricer, const dtt_example *example) {
    pricer->levels.values = pricer->values;
    const dtt_trainer *trainer = pricer->trainer;
    const bool same_block = pricer->example && pricer->example->residual == example->residual;
    pricer->example = example;
    if (same_block)
        return;
    dtt_passes_start(&pricer->passes, trainer->job->dsp, trainer->training->depth,
                     example->residual);
    for (int row = 0; row < DTT_BASES; row++)
        for (int column = 0; column < DTT_BASES; column++)
            pricer->outside[row][column] = -1;
}

// The dictionary's rotations stay inside the corner, so the base alone decides what is lost.
static float energy_outside(dtt_pricer *pricer, const dtt_coder *coder, dtt_transform transform) {
    float *known = &pricer->outside[transform.row->base][transform.column->base];
    if (coder->whole == coder->corner)
        return 0;
    if (*known < 0) {
        alignas(64) int16_t room[DTT_MAX_AREA];
        const int16_t *coefficients =
            dtt_passes_forward(&pricer->passes, transform, coder->width, coder->height, room);
        int64_t sum = 0;
        for (int y = 0; y < coder->height; y++)
            for (int x = y < DTT_MTS_EXTENT ? DTT_MTS_EXTENT : 0; x < coder->width; x++)
                sum += (int64_t)coefficients[y * coder->width + x] *
                       coefficients[y * coder->width + x];
        *known = (float)sum;
    }
    return *known;
}

// Transforms are orthogonal, so the error in the coefficients stands for that in the samples.
static float cost_of(dtt_pricer *pricer, dtt_transform transform, bool is_first, float bound) {
    const dtt_coder *coder = &pricer->trainer->coders[pricer->example->qp_index];
    const float outside = is_first ? 0 : energy_outside(pricer, coder, transform);
    const dtt_quantized summary =
        dtt_quantize_with(coder, &pricer->passes, &transform, is_first, &pricer->levels);
    const float error =
        (float)(coder->energy_scale / coder->lambda) * ((float)summary.error + outside);
    pricer->rough_bits = dtt_rough_bits(summary);
    const float hope = HOPED_SHARE * pricer->example->rough_scale * pricer->rough_bits - HOPED_BITS;
    if ((!is_first && summary.last < 1) || error + hope >= bound)
        return INFINITY;
    return error + (float)dtt_price_residual(
                       coder, &pricer->trainer->rates[pricer->example->qp_index], &pricer->levels) /
                       DTT_BIT;
}

float dtt_pricer_cost(dtt_pricer *pricer, dtt_transform transform, float bound) {
    return cost_of(pricer, transform, false, bound);
}

static size_t blocks_in(const dtt_mode_group *group) {
    size_t blocks = 0;
    for (int m = 0; m < group->member_count; m++)
        blocks += group->members[m].blocks->count;
    return blocks;
}

static size_t warm_up_length(const dtt_dictionary_training *training) {
    size_t blocks = 0;
    for (int g = 0; g < training->group_count; g++)
        blocks += blocks_in(&training->groups[g]);
    return blocks < WARM_UP_BLOCKS ? blocks : WARM_UP_BLOCKS;
}

// Adapts a QP's contexts by coding blocks from all modes in turn with VVC's transforms.
static bool warm_up(void *context, size_t q, dtt_error *error) {
    dtt_trainer *self = context;
    const dtt_dictionary_training *training = self->training;
    const dtt_coder *coder = &self->coders[q];
    const dtt_transform_set transform_set = dtt_mts_set(training->width, training->height);
    dtt_rates *rates = &self->rates[q];
    dtt_buffer discarded = {0};
    dtt_cabac_writer writer = dtt_cabac_start_writing(&discarded);
    dtt_chooser chooser;
    dtt_rates_start(rates, training->qps.values[q]);

    // The contexts follow the last few blocks, so the prices come from their mean state.
    enum { CONTEXTS = sizeof(dtt_contexts) / sizeof(dtt_context) };
    dtt_context *contexts = (dtt_context *)&rates->entropy.vvc;
    uint32_t sums[CONTEXTS] = {0};
    const size_t warm_up_blocks = warm_up_length(training);
    for (size_t i = 0; i < warm_up_blocks; i++) {
        if (i % POLL_INTERVAL == 0 && !dtt_job_continue(self->job, error)) {
            dtt_buffer_free(&discarded);
            return false;
        }
        const dtt_mode_group *group = &training->groups[i % (size_t)training->group_count];
        const size_t turn = i / (size_t)training->group_count;
        const dtt_blocks *blocks = group->members[turn % (size_t)group->member_count].blocks;
        const dtt_trial *best = dtt_choose(coder, rates, &transform_set, false,
                                           dtt_block(blocks, turn % blocks->count), &chooser);
        dtt_write_block(coder, &rates->entropy, &writer, &transform_set, &best->levels,
                        best->index);
        dtt_level_prices_update(&rates->prices, &rates->entropy.vvc);
        for (int c = 0; c < CONTEXTS; c++)
            sums[c] += contexts[c].slow;
    }
    for (int c = 0; c < CONTEXTS; c++) {
        contexts[c].slow = (uint16_t)((sums[c] + contexts[c].slow) / (warm_up_blocks + 1));
        contexts[c].fast = contexts[c].slow >> 4;
    }
    dtt_level_prices_update(&rates->prices, &rates->entropy.vvc);
    dtt_buffer_free(&discarded);
    return true;
}

// Returns the rate of the best of the five.
static float price_standard(dtt_pricer *pricer, const dtt_transform_set *transform_set,
                            dtt_example *example) {
    dtt_rates *rates = &pricer->trainer->rates[example->qp_index];
    float bits = 0, rough_bits = 1;
    example->standard_cost = INFINITY;
    dtt_pricer_load(pricer, example);
    for (int index = 0; index < DTT_MTS_PAIRS; index++) {
        float cost =
            cost_of(pricer, transform_set->transforms[index], index == 0, example->standard_cost);
        cost += isinf(cost) ? 0
                            : (float)dtt_price_index(rates, transform_set, &pricer->levels, index) /
                                  DTT_BIT;
        if (cost < example->standard_cost) {
            example->standard_cost = cost;
            rough_bits = pricer->rough_bits + 1;
            example->sends_index = dtt_levels_allow_mts(&pricer->levels);
            bits = (float)dtt_price_residual(&pricer->trainer->coders[example->qp_index], rates,
                                             &pricer->levels) /
                   DTT_BIT;
        }
    }
    example->rough_scale = bits / rough_bits;
    return bits;
}

static bool prepare_group(void *context, size_t g, dtt_error *error) {
    dtt_trainer *self = context;
    const dtt_dictionary_training *training = self->training;
    const dtt_mode_group *group = &training->groups[g];
    dtt_examples *examples = &self->examples[g];
    examples->items =
        dtt_allocate(blocks_in(group) * (size_t)training->qps.count, sizeof(dtt_example), error);
    if (!examples->items)
        return false;

    const dtt_transform_set transform_set = dtt_mts_set(training->width, training->height);
    dtt_pricer pricer = {.trainer = self};
    double bits[DTT_MAX_QP + 1] = {0};
    for (const dtt_member *member = group->members; member < group->members + group->member_count;
         member++)
        for (size_t b = 0; b < member->blocks->count; b++) {
            for (int q = 0; q < training->qps.count; q++) {
                dtt_example *example = &examples->items[examples->count++];
                *example = (dtt_example){.residual = dtt_block(member->blocks, b),
                                         .qp_index = (uint8_t)q,
                                         .flipped = member->flipped};
                bits[q] += 1 + price_standard(&pricer, &transform_set, example);
            }
            if (!dtt_job_continue(self->job, error))
                return false;
        }
    for (size_t i = 0; i < examples->count; i++)
        examples->items[i].weight =
            (float)(group->member_count / bits[examples->items[i].qp_index]);
    return true;
}

bool dtt_prepare_examples(dtt_trainer *trainer, const dtt_job *job, dtt_error *error) {
    const dtt_dictionary_training *training = trainer->training;
    for (int q = 0; q < training->qps.count; q++)
        trainer->coders[q] = dtt_coder_for(trainer->job->dsp, training->width, training->height,
                                           training->depth, training->qps.values[q]);
    return dtt_parallel_for(job, (size_t)training->qps.count, warm_up, trainer, error) &&
           dtt_parallel_for(job, (size_t)training->group_count, prepare_group, trainer, error);
}
