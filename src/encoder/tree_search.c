#include "encoder/tree_search.h"

#include "encoder/split_pruning.h"

// Prices follow the contexts after each square of this side.
enum { ADAPTED_SIZE = 32 };

// One node's search.
typedef struct node_search {
    const dtt_tree_node *node;
    int depth;
    size_t start; // of its decisions in the list
    float bound;
    bool is_in_frame; // the best choice's samples, which are otherwise saved
    dtt_split_costs costs;
} node_search;

void dtt_start_tree_search(dtt_tree_search *search) {
    dtt_start_rdo(&search->rdo);
    dtt_start_luma_search(&search->luma, &search->rdo);
    search->chroma.rdo = &search->rdo;
}

static dtt_known_block *known_block(dtt_tree_search *self, const dtt_tree_node *node) {
    const dtt_area area = node->location.area;
    dtt_known_block *known =
        &self->known[dtt_log2(area.width) - 2][dtt_log2(area.height) - 2]
                    [area.y / 4 % DTT_BLOCK_PLACES][area.x / 4 % DTT_BLOCK_PLACES];
    // A local dual tree and a single tree may reach the same block.
    const unsigned stamp = self->stamp + node->tree_type;
    if (known->stamp != stamp)
        *known = (dtt_known_block){.stamp = stamp};
    return known;
}

static int16_t *saved_samples(dtt_tree_search *self, int depth, dtt_area area, int component) {
    const int count = area.width * area.height;
    return self->saved_samples[depth] +
           (component == DTT_Y ? 0 : count + (component - DTT_CB) * count / 4);
}

// Copies a node's samples between the frame and the place for its depth.
static void move_samples(dtt_tree_search *self, const node_search *at, bool to_frame) {
    const dtt_rdo *rdo = &self->rdo;
    const int tree_type = at->node->tree_type,
              end = dtt_has_chroma(rdo->slice, tree_type) ? DTT_COMPONENTS : 1;
    for (int c = !dtt_has_luma(tree_type); c < end; c++) {
        const dtt_area area =
            c ? dtt_chroma_location(at->node->location).area : at->node->location.area;
        const dtt_plane *plane = &rdo->picture->frame.planes[c];
        int16_t *saved = saved_samples(self, at->depth, at->node->location.area, c);
        // A node may reach past the picture. The frame has a margin for that only at its side.
        const int height = dtt_min(area.height, plane->height - area.y);
        if (to_frame)
            rdo->dsp->store_block(saved, area.width, height, dtt_sample_at(plane, area.x, area.y),
                                  plane->stride);
        else
            rdo->dsp->load_block(dtt_sample_at(plane, area.x, area.y), plane->stride, area.width,
                                 height, saved);
    }
}

static float split_cost(dtt_tree_search *self, const node_search *at, dtt_split split) {
    dtt_bins bins = {0};
    dtt_code_split(&bins, &self->rdo.entropy.vvc, &self->rdo.picture->map, at->node,
                   at->costs.allowed, split);
    return dtt_price_cost(&self->rdo, bins.price);
}

static void try_unit(dtt_tree_search *self, node_search *at) {
    dtt_rdo *rdo = &self->rdo;
    const dtt_tree_node *node = at->node;
    const dtt_area area = node->location.area;
    dtt_decision *decision = &self->decision;
    dtt_known_block *known = known_block(self, node);
    decision->cu = (dtt_coding_unit){node->location,  node->tree_type,
                                     node->cqt_depth, .qp = (int8_t)rdo->slice->qp,
                                     .tu_count = 1,   .tus = decision->tus};
    decision->tus[0] = dtt_uncoded_transform_unit();
    for (int c = 0; c < DTT_COMPONENTS; c++)
        decision->samples[c] = saved_samples(self, at->depth, area, c);

    const float flags = split_cost(self, at, DTT_NO_SPLIT);
    float cost = 0;
    if (dtt_has_luma(node->tree_type))
        cost += dtt_search_luma(&self->luma, at->bound - flags, &known->hints, decision);
    if (rdo->slice->colour && node->tree_type == DTT_SINGLE_TREE) {
        // Chroma is predicted from this unit's luma and its mode.
        const dtt_plane *luma = &rdo->picture->frame.planes[DTT_Y];
        rdo->dsp->store_block(decision->samples[DTT_Y], area.width, area.height,
                              dtt_sample_at(luma, area.x, area.y), luma->stride);
        dtt_record_unit(&rdo->picture->map, &decision->cu);
    }
    if (dtt_has_chroma(rdo->slice, node->tree_type))
        cost += dtt_search_chroma(&self->chroma, node, decision);
    at->costs.best = at->costs.of[DTT_NO_SPLIT] = cost + flags;
    dtt_append_unit(&self->units, &decision->cu);
}

// Puts a node's decisions through the syntax, so that the contexts follow them.
static void adapt_contexts(dtt_tree_search *self, const dtt_tree_node *node, size_t start,
                           bool is_final) {
    dtt_rdo *rdo = &self->rdo;
    dtt_list_writer writer = {.syntax = {.bins.adapts = true,
                                         .contexts = &rdo->entropy.vvc,
                                         .dsp = rdo->dsp,
                                         .slice = rdo->slice,
                                         .picture = rdo->picture,
                                         .qp_groups = dtt_qp_groups_start(rdo->slice)},
                              .entropy = &rdo->entropy,
                              .codec_model = rdo->codec_model,
                              .list = &self->units,
                              .position = start,
                              .marks_edges = is_final};
    const dtt_tree_visitor visitor = dtt_list_visitor(&writer);
    if (!self->units.failed)
        dtt_code_tree(&writer.syntax, node, &visitor);
    dtt_refresh_prices(rdo);
}

static float search_node(dtt_tree_search *self, const dtt_tree_node *node, int depth, float bound);

static float share_of(const node_search *at, const dtt_tree_node *child) {
    const dtt_area area = child->location.area, whole = at->node->location.area;
    return (float)(area.width * area.height) / (float)(whole.width * whole.height);
}

// What a child is expected to cost, and the least that it is likely to.
typedef struct forecast {
    float expected, least;
} forecast;

static forecast forecast_for(dtt_tree_search *self, const node_search *at,
                             const dtt_tree_node *child) {
    const dtt_tree_effort *effort = &self->rdo.settings->tree;
    if (at->costs.best == INFINITY || child->tree_type != at->node->tree_type)
        return (forecast){0, 0};
    const dtt_known_block *known = known_block(self, child);
    if (known->best_cost > 0)
        return (forecast){
            known->best_cost,
            (known->mtt_depth <= child->mtt_depth ? effort->known_share : effort->deeper_share) *
                known->best_cost};
    const float expected = share_of(at, child) * at->costs.best;
    return (forecast){expected, effort->unknown_share * expected};
}

// Gives up once the children are unlikely to come under the bound. It then returns infinity, and
// leaves a guess in the node's costs.
static float search_children(dtt_tree_search *self, node_search *at, dtt_split split, float bound) {
    dtt_tree_node children[DTT_MAX_CHILDREN];
    forecast rest[DTT_MAX_CHILDREN + 1] = {0};
    const int count = dtt_split_node(self->rdo.slice, at->node, split, children);
    for (int i = count - 1; i >= 0; i--) {
        const forecast own = forecast_for(self, at, &children[i]);
        rest[i] = (forecast){rest[i + 1].expected + own.expected, rest[i + 1].least + own.least};
    }
    const bool adapts = split == DTT_SPLIT_QT && children[0].location.area.width >= ADAPTED_SIZE;
    if (adapts)
        self->saved_contexts[at->depth] = self->rdo.entropy;
    float cost = split_cost(self, at, split);
    int done = 0;
    for (; done < count && cost + rest[done].least < bound; done++) {
        const size_t start = self->units.size;
        const float room = bound - cost - rest[done + 1].least;
        const float own = search_node(self, &children[done], at->depth + 1, room);
        cost += own;
        if (own >= room) {
            at->costs.of[split] = cost + rest[done + 1].expected;
            break;
        }
        if (adapts && done < count - 1)
            adapt_contexts(self, &children[done], start, false);
    }
    if (adapts) {
        self->rdo.entropy = self->saved_contexts[at->depth];
        dtt_refresh_prices(&self->rdo);
    }
    if (at->costs.of[split] == 0)
        at->costs.of[split] = cost + rest[done].expected;
    return done == count ? cost : INFINITY;
}

static void try_split(dtt_tree_search *self, node_search *at, dtt_split split) {
    if (at->is_in_frame)
        move_samples(self, at, false);
    const size_t start = self->units.size;
    dtt_append_split(&self->units, split);
    const float cost =
        search_children(self, at, split, at->costs.best < at->bound ? at->costs.best : at->bound);
    at->is_in_frame = cost < at->costs.best;
    if (at->is_in_frame) {
        at->costs.best = cost;
        at->costs.best_split = split;
        dtt_drop_units(&self->units, at->start, start);
    } else {
        self->units.size = start;
    }
}

// The cost at the least depth is kept, since that search had the most splits to choose from.
static void remember_cost(dtt_known_block *known, const dtt_tree_node *node, float cost) {
    if (known->best_cost == 0 || node->mtt_depth <= known->mtt_depth) {
        known->best_cost = cost;
        known->mtt_depth = node->mtt_depth;
    }
}

// Returns the cost. Unless that is under the bound, the picture's state means nothing within the
// node.
static float search_node(dtt_tree_search *self, const dtt_tree_node *node, int depth, float bound) {
    const dtt_area area = node->location.area;
    const bool fits = dtt_max(area.width, area.height) <= self->rdo.slice->tools.max_tb_size;
    node_search at = {.node = node,
                      .depth = depth,
                      .costs.allowed = dtt_allowed_splits(self->rdo.slice, node),
                      .start = self->units.size,
                      .costs.best = INFINITY,
                      .bound = bound};
    if (area.width == DTT_MAX_TB && area.height == DTT_MAX_TB)
        self->stamp += 4;
    if (fits && at.costs.allowed >> DTT_NO_SPLIT & 1)
        try_unit(self, &at);
    if (at.costs.allowed != 1U << DTT_NO_SPLIT) {
        dtt_split order[DTT_SPLITS - 1];
        dtt_order_splits(&self->rdo, node, &at.costs, order);
        for (int i = 0; i < DTT_SPLITS - 1; i++)
            if (dtt_is_worth_trying(&self->rdo, &at.costs, order[i]))
                try_split(self, &at, order[i]);
    }
    if (fits && (at.costs.best < bound || at.costs.allowed == 1U << DTT_NO_SPLIT))
        remember_cost(known_block(self, node), node, at.costs.best);
    if (at.costs.best >= bound)
        return at.costs.best;
    if (!at.is_in_frame) {
        move_samples(self, &at, true);
        dtt_record_units(&self->units, at.start, &self->rdo.picture->map);
    }
    return at.costs.best;
}

void dtt_search_tree(dtt_tree_search *search, const dtt_tree_node *root) {
    const size_t start = search->units.size;
    search->stamp += 4;
    search_node(search, root, 0, INFINITY);
    adapt_contexts(search, root, start, true);
}
