#include "encoder/tree_search.h"

// One node's search.
typedef struct node_search {
    const dtt_tree_node *node;
    int depth;
    unsigned allowed;
    size_t start; // of its decisions in the list
    float best_cost, bound;
    dtt_split best_split;
    bool is_in_frame; // the best choice's samples, which are otherwise saved
    float costs[DTT_SPLITS];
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
    dtt_code_split(&bins, &self->rdo.entropy.vvc, &self->rdo.picture->map, at->node, at->allowed,
                   split);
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
    known->unit_cost = cost;
    at->best_cost = at->costs[DTT_NO_SPLIT] = cost + flags;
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
                              .bank = rdo->bank,
                              .list = &self->units,
                              .position = start,
                              .marks_edges = is_final};
    const dtt_tree_visitor visitor = dtt_list_visitor(&writer);
    if (!self->units.failed)
        dtt_code_tree(&writer.syntax, node, &visitor);
    dtt_refresh_prices(rdo);
}

static float search_node(dtt_tree_search *self, const dtt_tree_node *node, int depth, float bound);

// The least that a child is likely to cost.
static float least_cost(dtt_tree_search *self, const node_search *at, const dtt_tree_node *child) {
    const dtt_tree_effort *effort = &self->rdo.settings->tree;
    const dtt_area area = child->location.area, whole = at->node->location.area;
    if (at->best_cost == INFINITY || child->tree_type != at->node->tree_type)
        return 0;
    const dtt_known_block *known = known_block(self, child);
    if (known->best_cost > 0)
        return effort->known_share * known->best_cost;
    return effort->unknown_share * at->best_cost * (float)(area.width * area.height) /
           (float)(whole.width * whole.height);
}

static float search_children(dtt_tree_search *self, const node_search *at, dtt_split split,
                             float bound) {
    dtt_tree_node children[DTT_MAX_CHILDREN];
    float least[DTT_MAX_CHILDREN + 1] = {0};
    const int count = dtt_split_node(self->rdo.slice, at->node, split, children);
    for (int i = count - 1; i >= 0; i--)
        least[i] = least[i + 1] + least_cost(self, at, &children[i]);
    const bool adapts = split == DTT_SPLIT_QT &&
                        children[0].location.area.width >= self->rdo.settings->tree.adapt_size;
    if (adapts)
        self->saved_contexts[at->depth] = self->rdo.entropy;
    float cost = split_cost(self, at, split);
    for (int i = 0; i < count && cost < INFINITY; i++) {
        const size_t start = self->units.size;
        cost += cost + least[i] < bound
                    ? search_node(self, &children[i], at->depth + 1, bound - cost - least[i + 1])
                    : INFINITY;
        if (adapts && cost < INFINITY && i < count - 1)
            adapt_contexts(self, &children[i], start, false);
    }
    if (adapts) {
        self->rdo.entropy = self->saved_contexts[at->depth];
        dtt_refresh_prices(&self->rdo);
    }
    return cost;
}

static void try_split(dtt_tree_search *self, node_search *at, dtt_split split) {
    if (at->is_in_frame)
        move_samples(self, at, false);
    const size_t start = self->units.size;
    dtt_append_split(&self->units, split);
    const float cost = at->costs[split] =
        search_children(self, at, split, at->best_cost < at->bound ? at->best_cost : at->bound);
    at->is_in_frame = cost < at->best_cost;
    if (at->is_in_frame) {
        at->best_cost = cost;
        at->best_split = split;
        dtt_drop_units(&self->units, at->start, start);
    } else {
        self->units.size = start;
    }
}

static bool is_worth_trying(dtt_tree_search *self, const node_search *at, dtt_split split) {
    const dtt_tree_effort *effort = &self->rdo.settings->tree;
    (void)split;
    return at->best_cost > effort->least_split_bits * self->rdo.lambda;
}

// Returns the cost, or infinity if nothing comes under the bound. The picture's state then means
// nothing within the node.
static float search_node(dtt_tree_search *self, const dtt_tree_node *node, int depth, float bound) {
    static const dtt_split order[] = {DTT_SPLIT_BT_HOR, DTT_SPLIT_BT_VER, DTT_SPLIT_QT,
                                      DTT_SPLIT_TT_HOR, DTT_SPLIT_TT_VER};
    const dtt_area area = node->location.area;
    const bool fits = dtt_max(area.width, area.height) <= self->rdo.slice->tools.max_tb_size;
    node_search at = {.node = node,
                      .depth = depth,
                      .allowed = dtt_allowed_splits(self->rdo.slice, node),
                      .start = self->units.size,
                      .best_cost = INFINITY,
                      .bound = bound};
    if (area.width == DTT_MAX_TB && area.height == DTT_MAX_TB)
        self->stamp += 4;
    if (fits && at.allowed >> DTT_NO_SPLIT & 1)
        try_unit(self, &at);
    for (int i = 0; i < DTT_SPLITS - 1; i++)
        if (at.allowed >> order[i] & 1 && is_worth_trying(self, &at, order[i]))
            try_split(self, &at, order[i]);
    if (fits && at.best_cost < INFINITY) {
        dtt_known_block *known = known_block(self, node);
        const float found = at.best_cost < bound ? at.best_cost : bound;
        if (at.best_cost < bound && (known->best_cost == 0 || found < known->best_cost))
            known->best_cost = found;
    }
    if (at.best_cost >= bound)
        return INFINITY;
    if (!at.is_in_frame) {
        move_samples(self, &at, true);
        dtt_record_units(&self->units, at.start, &self->rdo.picture->map);
    }
    return at.best_cost;
}

void dtt_search_tree(dtt_tree_search *search, const dtt_tree_node *root) {
    const size_t start = search->units.size;
    search->stamp += 4;
    search_node(search, root, 0, INFINITY);
    adapt_contexts(search, root, start, true);
}
