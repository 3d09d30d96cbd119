// The second half of a chroma search: the finalists by their true error and bits.
#include "encoder/chroma_search.h"

// A finalist in a batch, where its blocks start at `first`.
typedef struct finalist {
    dtt_chroma_prediction *prediction;
    int lfnst_idx, joint_mode, first;
    dtt_transformed *blocks; // Cb's and Cr's, or the joint one
} finalist;

static float index_cost(const dtt_chroma_search *self, int lfnst_idx, int last) {
    if (last <= 0)
        return lfnst_idx ? INFINITY : 0;
    return last < dtt_lfnst_level_count(self->area.width, self->area.height)
               ? self->index_costs[lfnst_idx]
               : 0;
}

// Reconstructs the blocks in `coded`, a bit for Cb and one for Cr, and keeps them if they win.
static void verify(dtt_chroma_search *self, const finalist *each, unsigned coded, float cost) {
    dtt_rdo *rdo = self->rdo;
    const int count = self->area.width * self->area.height, depth = rdo->slice->depth;
    const dtt_block_transform inverse = {
        .lfnst = dtt_chroma_lfnst(self, each->prediction->mode, each->lfnst_idx)};
    const dtt_quantizer *scaling = &dtt_chroma_quantizer(self, each->joint_mode)->scaling;
    dtt_levels levels[2] = {{NULL, self->levels[0], -1}, {NULL, self->levels[1], -1}};
    for (int c = 0; c < 2; c++) {
        if (!(coded >> c & 1))
            continue;
        const int which = each->joint_mode ? 0 : c;
        cost += rdo->lambda *
                dtt_take_levels(rdo, &each->blocks[which], each->first + which, &levels[c]);
        dtt_restore_block(rdo->dsp, &inverse, scaling, depth, &levels[c], self->residuals[c]);
        if (each->joint_mode)
            dtt_derive_joint_residual(rdo->slice, each->joint_mode, self->residuals[c], count,
                                      self->residuals[!c]);
    }
    int16_t *samples[2] = {each->prediction->samples[0], each->prediction->samples[1]};
    for (int c = 0; c < 2; c++) {
        if (each->joint_mode || coded >> c & 1) {
            rdo->dsp->reconstruct(samples[c], self->residuals[c], count, depth, self->samples[c]);
            samples[c] = self->samples[c];
        }
        cost += dtt_chroma_quantizer(self, 0)->weight *
                (float)(int64_t)rdo->dsp->squared_error(self->source[c], samples[c], count);
    }
    if (cost < self->best_cost)
        dtt_keep_chroma(self, each->prediction->mode, each->lfnst_idx, each->joint_mode, levels,
                        samples, cost);
}

static void judge(dtt_chroma_search *self, const finalist *each) {
    const dtt_chroma_prediction *prediction = each->prediction;
    const dtt_transformed *blocks = each->blocks;
    const float weight = dtt_chroma_quantizer(self, 0)->weight;
    float least = INFINITY, side_cost = 0;
    unsigned best = each->joint_mode == 3 ? 2 : 1;
    if (each->joint_mode) {
        side_cost = self->flag_costs[each->joint_mode != 3][each->joint_mode != 1][1] +
                    index_cost(self, each->lfnst_idx, blocks->last);
        least = side_cost + prediction->joint_loss + blocks->cost;
    }
    for (unsigned coded = 1; !each->joint_mode && coded < 4; coded++) {
        const bool cb = coded & 1, cr = coded & 2;
        const int last = dtt_max(cb ? blocks[0].last : -1, cr ? blocks[1].last : -1);
        const float side = self->flag_costs[cb][cr][0] + index_cost(self, each->lfnst_idx, last);
        const float cost = side + (cb ? blocks[0].cost : weight * blocks[0].energy) +
                           (cr ? blocks[1].cost : weight * blocks[1].energy);
        if (cost < least) {
            least = cost;
            side_cost = side;
            best = coded;
        }
    }
    const float slack =
        weight * (dtt_error_slack(blocks) + dtt_error_slack(&blocks[!each->joint_mode]));
    if (prediction->mode_cost + least - slack < self->best_cost)
        verify(self, each, best, prediction->mode_cost + side_cost);
}

void dtt_judge_chroma(dtt_chroma_search *search) {
    const dtt_ranking *ranking = &search->finalists;
    const float near = search->rdo->settings->block.finalist_near;
    float leader = search->best_cost;
    if (ranking->count > 0 && ranking->entries[0].cost < leader)
        leader = ranking->entries[0].cost;
    // A batch takes the best finalist that is left, and the next ones with the same quantiser.
    unsigned done = 0;
    for (int start = 0; start < ranking->count && ranking->entries[start].cost < near * leader;
         start++) {
        finalist batch[DTT_TRELLIS_BLOCKS];
        dtt_transformed *blocks[DTT_TRELLIS_BLOCKS];
        const dtt_block_quantizer *quantizer = NULL;
        int count = 0, block_count = 0;
        for (int i = start; i < ranking->count && block_count < DTT_TRELLIS_BLOCKS &&
                            !(done >> start & 1 && !count);
             i++) {
            const int item = ranking->entries[i].item, lfnst_idx = item / 2 % 3;
            dtt_chroma_prediction *prediction = &search->predictions[item / 6];
            const int joint_mode = item % 2 ? prediction->joint_mode : 0;
            if (done >> i & 1 ||
                (quantizer && quantizer != dtt_chroma_quantizer(search, joint_mode)))
                continue;
            done |= 1U << i;
            quantizer = dtt_chroma_quantizer(search, joint_mode);
            dtt_transformed *own = &prediction->transformed[lfnst_idx][joint_mode ? DTT_JOINT : 0];
            batch[count++] = (finalist){prediction, lfnst_idx, joint_mode, block_count, own};
            for (int c = 0; c < (joint_mode ? 1 : 2); c++)
                blocks[block_count++] = own + c;
        }
        if (count > 0)
            dtt_quantize_blocks(search->rdo, quantizer, blocks, block_count);
        for (int i = 0; i < count; i++)
            judge(search, &batch[i]);
    }
}
