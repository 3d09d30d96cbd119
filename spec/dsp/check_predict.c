// Cases for intra prediction.
#include "check.h"

#include <stdlib.h>

// What follows the samples that matter is any value at all.
static const int16_t *draw_edge(check_state *check, int size, int depth) {
    int16_t *edge = check_input(check, DTT_EDGE_LENGTH, INT16_MIN, INT16_MAX);
    check_fill(check, edge, 2 * size + 1, 0, (1 << depth) - 1);
    edge[2 * size + 1] = edge[2 * size + 2] = edge[2 * size];
    return edge;
}

// Any angle, and not only those of VVC's modes.
static dtt_direction draw_direction(check_state *check, int size) {
    dtt_direction direction = {.angle = check_between(check, -32, 32)};
    int widest_blend = 2;
    if (direction.angle) {
        direction.inverse_angle = (32768 / abs(direction.angle) + 1) / 2;
        widest_blend = dtt_log2(size) - dtt_log2(3 * direction.inverse_angle - 2) + 8;
    }
    direction.smooth = check_between(check, 0, 1);
    direction.blending_scale = dtt_min(check_between(check, -1, 2), widest_blend);
    return direction;
}

typedef void (*undirected)(const int16_t *top, const int16_t *left, int size, int16_t *out);

static void undirected_case(check_state *check, undirected scalar, undirected tested) {
    const int size = check_side(check), depth = check_depth(check);
    const int16_t *top = draw_edge(check, size, depth), *left = draw_edge(check, size, depth);
    const check_pair out = check_output(check, size * size, sizeof(int16_t));
    check_describe(check, "size %d, depth %d", size, depth);
    scalar(top, left, size, out.expected);
    tested(top, left, size, out.actual);
}

static void planar_case(check_state *check) {
    undirected_case(check, check->scalar->predict_planar, check->tested->predict_planar);
}

static void dc_case(check_state *check) {
    undirected_case(check, check->scalar->predict_dc, check->tested->predict_dc);
}

static void angular_case(check_state *check) {
    const int size = check_side(check), depth = check_depth(check);
    const dtt_direction direction = draw_direction(check, size);
    const int16_t *above = draw_edge(check, size, depth), *side = draw_edge(check, size, depth);
    const check_pair out = check_output(check, size * size, sizeof(int16_t));
    check_describe(check, "size %d, depth %d, angle %d, smooth %d, blending scale %d", size, depth,
                   direction.angle, direction.smooth, direction.blending_scale);
    check->scalar->predict_angular(above, side, &direction, size, depth, out.expected);
    check->tested->predict_angular(above, side, &direction, size, depth, out.actual);
}

void check_predict(check_state *check) {
    CHECK_FUNCTION(check, predict_planar, 3000, planar_case);
    CHECK_FUNCTION(check, predict_dc, 3000, dc_case);
    CHECK_FUNCTION(check, predict_angular, 30000, angular_case);
}
