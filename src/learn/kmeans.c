#include "learn/kmeans.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"

enum { STARTS = 32, MAX_STEPS = 300, POINTS_A_CHECK = 16 };

// Squared distances between values up to this stay finite, even when summed.
static const double LARGEST_VALUE = 1e100;

typedef struct search {
    const dtt_job *job;
    const dtt_points *points;
    uint64_t seed;
    size_t most_clusters;
    double spreads[STARTS];
} search;

// One start. `distances` holds each point's squared distance to its centre.
typedef struct attempt {
    const dtt_job *job;
    const dtt_points *points;
    dtt_clusters clusters;
    double *distances;
    size_t *sizes;
} attempt;

static const double *point_at(const attempt *self, size_t i) {
    return self->points->values + i * self->points->dimensions;
}

static double *centre_at(const attempt *self, size_t cluster) {
    return self->clusters.centres + cluster * self->points->dimensions;
}

static double squared_distance(const attempt *self, size_t i, size_t cluster) {
    const double *point = point_at(self, i), *centre = centre_at(self, cluster);
    double sum = 0;
    for (size_t d = 0; d < self->points->dimensions; d++)
        sum += (point[d] - centre[d]) * (point[d] - centre[d]);
    return sum;
}

// Moves a point to a cluster if that is nearer than its own.
static bool offer(attempt *self, size_t i, size_t cluster) {
    const double distance = squared_distance(self, i, cluster);
    if (distance >= self->distances[i])
        return false;
    self->distances[i] = distance;
    self->clusters.labels[i] = cluster;
    return true;
}

static double spread_of(const attempt *self) {
    double sum = 0;
    for (size_t i = 0; i < self->points->count; i++)
        sum += self->distances[i];
    return sum;
}

// Draws a point with odds by its squared distance, or gives the count if all are on centres.
static size_t draw_far_point(const attempt *self, dtt_random *random) {
    double left = dtt_random_unit(random) * spread_of(self);
    size_t drawn = self->points->count;
    for (size_t i = 0; i < self->points->count && left >= 0; i++)
        if (self->distances[i] > 0) {
            drawn = i;
            left -= self->distances[i];
        }
    return drawn;
}

static bool seed_centres(attempt *self, size_t most, dtt_random *random, dtt_error *error) {
    const size_t count = self->points->count;
    if (count == 0 || most == 0)
        return dtt_fail(error, "k-means needs at least one point and one cluster");
    for (size_t i = 0; i < count; i++)
        self->distances[i] = INFINITY;
    self->clusters.count = 0;
    for (size_t drawn = dtt_random_below(random, count);
         drawn < count && self->clusters.count < most; drawn = draw_far_point(self, random)) {
        const size_t cluster = self->clusters.count++;
        memcpy(centre_at(self, cluster), point_at(self, drawn),
               self->points->dimensions * sizeof(double));
        for (size_t i = 0; i < count; i++)
            offer(self, i, cluster);
        if (!dtt_job_continue(self->job, error))
            return false;
    }
    return true;
}

// An empty cluster takes the point that is worst served among those that have company.
static void fill_empty_clusters(attempt *self) {
    size_t *labels = self->clusters.labels, *sizes = self->sizes;
    memset(sizes, 0, self->clusters.count * sizeof *sizes);
    for (size_t i = 0; i < self->points->count; i++)
        sizes[labels[i]]++;
    for (size_t cluster = 0; cluster < self->clusters.count; cluster++) {
        if (sizes[cluster] > 0)
            continue;
        size_t worst = 0;
        for (size_t i = 1; i < self->points->count; i++)
            if (sizes[labels[worst]] < 2 ||
                (sizes[labels[i]] > 1 && self->distances[i] > self->distances[worst]))
                worst = i;
        sizes[labels[worst]]--;
        labels[worst] = cluster;
        sizes[cluster] = 1;
    }
}

// Running means, so that equal points give exactly that point.
static void move_centres(attempt *self) {
    const size_t dimensions = self->points->dimensions;
    memset(self->sizes, 0, self->clusters.count * sizeof *self->sizes);
    memset(self->clusters.centres, 0, self->clusters.count * dimensions * sizeof(double));
    for (size_t i = 0; i < self->points->count; i++) {
        double *centre = centre_at(self, self->clusters.labels[i]);
        const double size = (double)++self->sizes[self->clusters.labels[i]];
        for (size_t d = 0; d < dimensions; d++)
            centre[d] += (point_at(self, i)[d] - centre[d]) / size;
    }
    for (size_t i = 0; i < self->points->count; i++)
        self->distances[i] = squared_distance(self, i, self->clusters.labels[i]);
}

static bool settle(attempt *self, dtt_error *error) {
    move_centres(self);
    bool moved = true;
    for (int step = 0; moved && step < MAX_STEPS; step++) {
        moved = false;
        for (size_t i = 0; i < self->points->count; i++) {
            for (size_t cluster = 0; cluster < self->clusters.count; cluster++)
                moved |= offer(self, i, cluster);
            if (i % POINTS_A_CHECK == 0 && !dtt_job_continue(self->job, error))
                return false;
        }
        fill_empty_clusters(self);
        move_centres(self);
    }
    return true;
}

static void renumber(attempt *self) {
    size_t *numbers = self->sizes, used = 0; // from 1, with 0 for a cluster not yet met
    memset(numbers, 0, self->clusters.count * sizeof *numbers);
    for (size_t i = 0; i < self->points->count; i++) {
        size_t *label = &self->clusters.labels[i];
        if (!numbers[*label])
            numbers[*label] = ++used;
        *label = numbers[*label] - 1;
    }
    move_centres(self);
}

static bool run_start(search *self, size_t start, dtt_clusters *clusters, dtt_error *error) {
    attempt run = {self->job, self->points, *clusters,
                   dtt_allocate(self->points->count, sizeof(double), error),
                   dtt_allocate(self->most_clusters, sizeof(size_t), error)};
    dtt_random random = {dtt_mix(self->seed, start)};
    const bool ok = run.distances && run.sizes &&
                    seed_centres(&run, self->most_clusters, &random, error) && settle(&run, error);
    if (ok) {
        renumber(&run);
        self->spreads[start] = spread_of(&run);
        *clusters = run.clusters;
    }
    free(run.distances);
    free(run.sizes);
    return ok;
}

// Keeps only the spread, so that memory does not grow with the starts. The best is run again.
static bool try_start(void *context, size_t start, dtt_error *error) {
    search *self = context;
    dtt_clusters clusters = {
        0, dtt_allocate(self->points->count, sizeof(size_t), error),
        dtt_allocate(self->most_clusters * self->points->dimensions, sizeof(double), error)};
    const bool ok = clusters.labels && clusters.centres && run_start(self, start, &clusters, error);
    free(clusters.labels);
    free(clusters.centres);
    return ok;
}

bool dtt_kmeans(const dtt_job *job, const dtt_points *points, uint64_t seed, dtt_clusters *clusters,
                dtt_error *error) {
    for (size_t i = 0; i < points->count * points->dimensions; i++)
        if (!(fabs(points->values[i]) <= LARGEST_VALUE))
            return dtt_fail(error, "point %zu is out of range: valid are -1e100 to 1e100",
                            i / points->dimensions + 1);
    search self = {job, points, seed, clusters->count, {0}};
    if (!dtt_parallel_for(job, STARTS, try_start, &self, error))
        return false;
    size_t best = 0;
    for (size_t start = 1; start < STARTS; start++)
        if (self.spreads[start] < self.spreads[best])
            best = start;
    return run_start(&self, best, clusters, error);
}
