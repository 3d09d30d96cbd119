// k-means: Lloyd's method from several k-means++ starts.
#ifndef DTT_LEARN_KMEANS_H
#define DTT_LEARN_KMEANS_H

#include <stdint.h>

#include "base/job.h"

typedef struct dtt_points {
    size_t count, dimensions;
    const double *values; // one point after another
} dtt_points;

// The caller provides a label for each point, and room for the centres that it asks for.
typedef struct dtt_clusters {
    size_t count;
    size_t *labels;
    double *centres;
} dtt_clusters;

// Makes `clusters->count` clusters, or lowers that if there are fewer distinct points. None is
// empty, and they are numbered in order of first appearance.
bool dtt_kmeans(const dtt_job *job, const dtt_points *points, uint64_t seed, dtt_clusters *clusters,
                dtt_error *error);

#endif
