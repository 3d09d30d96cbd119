// Groups of classes are merged in pairs, from 25 down to one. The best groupings are then refined
// by moving single classes.
#include "encoder/alf_merging.h"

#include <math.h>
#include <string.h>

#include "base/linear_algebra.h"
#include "encoder/alf_quantizer.h"

enum {
    CLASSES = DTT_ALF_CLASSES,
    MOST_PASSES = 4,
    FILTER_BITS = 60, // few filters that are worth having take less
};

// A group is the classes that share a filter. One without members is not in use.
typedef struct group {
    int members;
    double *moments;
    dtt_alf_design filter;
    double change; // in the error, from real coefficients
    double cost;   // of the quantised filter
    bool is_quantized;
} group;

typedef struct grouping {
    dtt_alf_classes classes;
    size_t length; // of one set of moments
    uint8_t of_class[CLASSES];
    group groups[CLASSES];
} grouping;

static const double *class_moments(const grouping *self, int class_idx) {
    return self->classes.moments + (size_t)class_idx * self->length;
}

static void start_grouping(grouping *self, dtt_alf_classes classes,
                           const dtt_alf_luma_filters *from) {
    classes.shape.clip_flag = from->clip_flag;
    *self = (grouping){.classes = classes, .length = (size_t)dtt_alf_moment_count(classes.shape)};
    memset(classes.scratch, 0, (size_t)from->count * self->length * sizeof(double));
    for (int i = 0; i < from->count; i++)
        self->groups[i] = (group){.moments = classes.scratch + (size_t)i * self->length,
                                  .filter = from->filters[i]};
    for (int i = 0; i < CLASSES; i++) {
        self->of_class[i] = from->of_class[i];
        group *home = &self->groups[from->of_class[i]];
        home->members++;
        dtt_add_multiple(self->length, 1, class_moments(self, i), home->moments);
    }
}

static void write_out(const grouping *self, dtt_alf_luma_filters *out) {
    *out = (dtt_alf_luma_filters){.clip_flag = self->classes.shape.clip_flag};
    uint8_t numbers[CLASSES];
    for (int i = 0; i < CLASSES; i++) {
        const group *each = &self->groups[i];
        numbers[i] = (uint8_t)out->count;
        if (!each->members)
            continue;
        out->filters[out->count++] = each->filter;
        out->bits += dtt_alf_filter_bits(self->classes.shape, &each->filter);
        out->cost += each->cost;
    }
    for (int i = 0; i < CLASSES; i++)
        out->of_class[i] = numbers[self->of_class[i]];
    // The clipping flag, the number of filters, and each class's index.
    const int bits = 1 + 2 * dtt_log2(out->count) + 1 + CLASSES * dtt_bits_for(out->count);
    out->bits += bits;
    out->cost += bits;
}

static void fit_clips(const grouping *self, group *each) {
    each->change = dtt_alf_fit_clips(self->classes.shape, each->moments, each->filter.clip_idx);
}

static void quantize(const grouping *self, group *each) {
    each->cost = dtt_alf_quantize(self->classes.shape, each->moments, &each->filter);
    each->is_quantized = true;
}

// The group's change in error, were `factor` times other moments added to its own.
static double change_with(const grouping *self, const group *each, const double *moments,
                          double factor) {
    dtt_alf_system system;
    dtt_alf_system_of(self->classes.shape, each->moments, each->filter.clip_idx, &system);
    dtt_alf_add_to_luma_system(self->classes.shape, moments, factor, each->filter.clip_idx,
                               &system);
    return dtt_alf_factor(&system);
}

// What is lost if group `from` joins group `to` and takes its clipping indices. Without those, the
// order does not matter, and only one is tried.
static double merging_loss(const grouping *self, int to, int from) {
    const group *a = &self->groups[to], *b = &self->groups[from];
    if (to == from || !a->members || !b->members || (to > from && !self->classes.shape.clip_flag))
        return INFINITY;
    return change_with(self, a, b->moments, 1) - a->change - b->change;
}

typedef struct pair {
    int to, from;
} pair;

static pair cheapest_pair(double (*losses)[CLASSES]) {
    pair best = {0, 0};
    for (int i = 0; i < CLASSES; i++)
        for (int j = 0; j < CLASSES; j++)
            if (losses[i][j] < losses[best.to][best.from])
                best = (pair){i, j};
    return best;
}

static void merge(grouping *self, int to, int from, double (*losses)[CLASSES]) {
    group *kept = &self->groups[to];
    dtt_add_multiple(self->length, 1, self->groups[from].moments, kept->moments);
    kept->members += self->groups[from].members;
    self->groups[from].members = 0;
    fit_clips(self, kept);
    kept->is_quantized = false;
    for (int i = 0; i < CLASSES; i++) {
        if (self->of_class[i] == from)
            self->of_class[i] = (uint8_t)to;
        losses[i][from] = losses[from][i] = INFINITY;
        losses[i][to] = merging_loss(self, i, to);
        losses[to][i] = merging_loss(self, to, i);
    }
}

// by_count[n - 1] gets the grouping with n filters, or an infinite cost if it has one to spare.
static void merge_in_pairs(dtt_alf_classes classes, dtt_alf_luma_filters *by_count) {
    dtt_alf_luma_filters apart = {.count = CLASSES, .clip_flag = classes.shape.clip_flag};
    for (int i = 0; i < CLASSES; i++) {
        apart.of_class[i] = (uint8_t)i;
        memset(apart.filters[i].clip_idx, apart.clip_flag ? 1 : 0, DTT_ALF_LUMA_TAPS);
    }
    grouping self;
    start_grouping(&self, classes, &apart);
    for (int i = 0; i < CLASSES; i++)
        fit_clips(&self, &self.groups[i]);
    double losses[CLASSES][CLASSES];
    for (int i = 0; i < CLASSES; i++)
        for (int j = 0; j < CLASSES; j++)
            losses[i][j] = merging_loss(&self, i, j);
    for (int count = CLASSES; count > 0; count--) {
        const pair next = cheapest_pair(losses);
        by_count[count - 1].cost = INFINITY;
        if (losses[next.to][next.from] > FILTER_BITS) {
            for (group *each = self.groups; each < self.groups + CLASSES; each++)
                if (each->members && !each->is_quantized)
                    quantize(&self, each);
            write_out(&self, &by_count[count - 1]);
        }
        if (count > 1)
            merge(&self, next.to, next.from, losses);
    }
}

static void move_class(grouping *self, int class_idx, int to) {
    group *old_home = &self->groups[self->of_class[class_idx]], *home = &self->groups[to];
    dtt_add_multiple(self->length, -1, class_moments(self, class_idx), old_home->moments);
    dtt_add_multiple(self->length, 1, class_moments(self, class_idx), home->moments);
    old_home->members--;
    home->members++;
    self->of_class[class_idx] = (uint8_t)to;
}

// Moves a class to where it does best once both groups' real coefficients have followed it.
static bool move_by_real_filters(grouping *self, int class_idx) {
    const double *moments = class_moments(self, class_idx);
    group *home = &self->groups[self->of_class[class_idx]];
    if (home->members == 1)
        return false;
    double best = home->change - change_with(self, home, moments, -1) - 1;
    int to = -1;
    for (int i = 0; i < CLASSES; i++) {
        const group *other = &self->groups[i];
        if (other == home || !other->members)
            continue;
        const double change = change_with(self, other, moments, 1) - other->change;
        if (change < best) {
            best = change;
            to = i;
        }
    }
    if (to < 0)
        return false;
    move_class(self, class_idx, to);
    fit_clips(self, home);
    fit_clips(self, &self->groups[to]);
    return true;
}

static void requantize(const grouping *self, group *each) {
    dtt_alf_design trial = each->filter;
    const double cost = dtt_alf_quantize(self->classes.shape, each->moments, &trial);
    if (cost < each->cost) {
        each->cost = cost;
        each->filter = trial;
    }
}

// Moves a class to the quantised filter that suits it best.
static bool move_by_quantized_filters(grouping *self, int class_idx) {
    const int from = self->of_class[class_idx];
    double changes[CLASSES] = {0};
    for (int i = 0; i < CLASSES; i++)
        if (self->groups[i].members)
            changes[i] = dtt_alf_error_change(self->classes.shape, class_moments(self, class_idx),
                                              &self->groups[i].filter);
    int to = from;
    for (int i = 0; i < CLASSES; i++)
        if (self->groups[i].members && changes[i] < changes[to] - DTT_ALF_NEGLIGIBLE)
            to = i;
    if (to == from)
        return false;
    move_class(self, class_idx, to);
    self->groups[from].cost -= changes[from];
    self->groups[to].cost += changes[to];
    requantize(self, &self->groups[from]);
    requantize(self, &self->groups[to]);
    return true;
}

static void move_classes(grouping *self, bool (*move)(grouping *self, int class_idx)) {
    for (int i = 0, settled = 0; i < MOST_PASSES * CLASSES && settled < CLASSES; i++)
        settled = move(self, i % CLASSES) ? 0 : settled + 1;
}

void dtt_alf_refit_classes(dtt_alf_classes classes, dtt_alf_luma_filters *filters) {
    grouping self;
    start_grouping(&self, classes, filters);
    for (int i = 0; i < filters->count; i++)
        fit_clips(&self, &self.groups[i]);
    move_classes(&self, move_by_real_filters);
    for (int i = 0; i < filters->count; i++)
        quantize(&self, &self.groups[i]);
    move_classes(&self, move_by_quantized_filters);
    write_out(&self, filters);
}

void dtt_alf_polish_classes(dtt_alf_classes classes, dtt_alf_luma_filters *filters) {
    grouping self;
    start_grouping(&self, classes, filters);
    for (group *each = self.groups; each < self.groups + filters->count; each++)
        each->cost = dtt_alf_quantize_with_clips(self.classes.shape, each->moments, &each->filter);
    move_classes(&self, move_by_quantized_filters);
    write_out(&self, filters);
}

static void keep_cheaper(dtt_alf_luma_filters *best, const dtt_alf_luma_filters *trial) {
    if (trial->cost < best->cost)
        *best = *trial;
}

static void merge_and_refine(dtt_alf_classes classes, int refined, dtt_alf_luma_filters *best) {
    dtt_alf_luma_filters by_count[CLASSES];
    merge_in_pairs(classes, by_count);
    for (int round = 0; round < refined; round++) {
        dtt_alf_luma_filters *cheapest = by_count;
        for (int i = 1; i < CLASSES; i++)
            cheapest = by_count[i].cost < cheapest->cost ? &by_count[i] : cheapest;
        if (cheapest->cost == INFINITY)
            return;
        keep_cheaper(best, cheapest);
        dtt_alf_refit_classes(classes, cheapest);
        keep_cheaper(best, cheapest);
        cheapest->cost = INFINITY;
    }
}

void dtt_alf_merge_classes(dtt_alf_classes classes, bool thorough, dtt_alf_luma_filters *out) {
    const int refined = thorough ? 4 : 1;
    out->cost = INFINITY;
    merge_and_refine(classes, refined, out);
    if (thorough) {
        classes.shape.clip_flag = false;
        merge_and_refine(classes, refined, out);
    }
}
