// What the SIMD versions derive from a list of rotations.
#include <stdlib.h>
#include <string.h>

#include "base/integer.h"
#include "dsp/tables.h"

// (f v + 128) >> 8 is (128 f v + 2^14) >> 15, and 128 f fits 16 bits.
static int16_t high_factor(int factor) {
    return (int16_t)(factor * (1 << (15 - DTT_LIFTING_SHIFT)));
}

// Sorts by layer, so that neighbours in the schedule seldom wait for each other.
static void schedule_lines(dtt_lifting *lifting, const int *layer_of) {
    int next[DTT_MAX_ROTATIONS + 1] = {0};
    for (int i = 0; i < lifting->count; i++)
        next[layer_of[i] + 1]++;
    for (int layer = 1; layer < lifting->layers; layer++)
        next[layer] += next[layer - 1];
    for (int i = 0; i < lifting->count; i++) {
        const dtt_rotation *rotation = &lifting->rotations[i];
        const int16_t tangent = high_factor(rotation->tangent), sine = high_factor(rotation->sine);
        lifting->schedule[next[layer_of[i]]++] = (dtt_line_rotation){rotation->a * DTT_MAX_SIDE,
                                                                     rotation->b * DTT_MAX_SIDE,
                                                                     {tangent, tangent},
                                                                     {sine, sine}};
    }
}

// Fills in a stage's moves. `held` lists the coefficient in each slot after them, and `slot_of`
// gives the slot of each coefficient before them, and is updated.
static void route(const uint8_t *held, int slots, uint8_t *slot_of, dtt_stage *stage) {
    const int cells = DTT_NETWORK_SPAN / slots;
    for (int cell = 0; cell < DTT_NETWORK_SPAN; cell++) {
        const int source = slot_of[held[cell / cells]] * cells + cell % cells;
        stage->sources[cell] = source;
        stage->targets[source] = cell;
    }
    for (int slot = 0; slot < slots; slot++)
        slot_of[held[slot]] = (uint8_t)slot;
}

// Seats the rotations of one layer, and then the idle coefficients.
static void seat_layer(const dtt_lifting *lifting, const int *layer_of, int layer, int slots,
                       uint8_t *held, dtt_stage *stage) {
    const int half = slots / 2, lines = 32 / half;
    bool busy[DTT_NETWORK_SPAN] = {false};
    int seated = 0;
    for (int i = 0; i < lifting->count; i++) {
        const dtt_rotation *rotation = &lifting->rotations[i];
        if (layer_of[i] != layer)
            continue;
        for (int line = 0; line < lines; line++) {
            stage->tangents[seated * lines + line] = high_factor(rotation->tangent);
            stage->sines[seated * lines + line] = high_factor(rotation->sine);
        }
        busy[rotation->a] = busy[rotation->b] = true;
        held[seated] = rotation->a;
        held[half + seated++] = rotation->b;
    }
    for (int coefficient = 0, idle = 0; coefficient < slots; coefficient++)
        if (!busy[coefficient]) {
            held[idle % 2 * half + seated + idle / 2] = (uint8_t)coefficient;
            idle++;
        }
}

// Where a slot of one of the whole lines within 8 values stands, facing its partner or not.
static int line_place(int size, bool facing, int line, int slot) {
    return facing ? slot / (size / 2) * 4 + line * 2 + slot % (size / 2) : line * size + slot;
}

// Size 4 uses two cells of each vector while they face each other.
static int cell_of(int size, bool facing, int slot) {
    return size == 8 ? 2 * slot : facing ? slot / 2 * 8 + slot % 2 : slot;
}

// Derives a stage's form for short lines from its form for cells.
static void shorten(int size, bool faced, bool facing, dtt_stage *stage) {
    for (int i = 0; i < 8; i++) {
        const int line = i / size, slot = i % size, cell = cell_of(size, facing, slot);
        int source = 0;
        while (cell_of(size, faced, source) != stage->sources[cell])
            source++;
        const int from = line_place(size, faced, line, source),
                  to = line_place(size, facing, line, slot);
        for (int byte = 0; byte < 2; byte++) {
            stage->line_sources[2 * to + byte] = (uint8_t)(2 * from + byte);
            stage->line_targets[2 * from + byte] = (uint8_t)(2 * to + byte);
        }
        if (facing && to < 4) {
            stage->line_tangents[to] = stage->tangents[4 * cell];
            stage->line_sines[to] = stage->sines[4 * cell];
        }
    }
}

static int transposed_place(int size, int place) {
    return place < size * size ? place % size * size + place / size : place;
}

static int moved_place(const int64_t *cells, int place) {
    return (int)cells[place / 4] * 4 + place % 4;
}

// With no layers, the first move is also the last, and is made only once.
static void build_turns(int size, const int64_t *first, const int64_t *last, dtt_turns *turns) {
    for (int place = 0; place < 64; place++) {
        const int turned = transposed_place(size, place);
        turns->entry[place] = (int16_t)transposed_place(size, moved_place(first, place));
        turns->exit[place] = (int16_t)(first == last ? turned : moved_place(last, turned));
    }
}

static void build_network(dtt_lifting *lifting, const int *layer_of) {
    const int size = lifting->size, layers = lifting->layers,
              slots = size == 8 ? 8 : DTT_NETWORK_SPAN;
    dtt_stage *stages = lifting->network;
    uint8_t slot_of[DTT_NETWORK_SPAN], held[DTT_NETWORK_SPAN];
    memset(stages, 0, sizeof *stages * (size_t)(layers + 1));
    for (int i = 0; i < DTT_NETWORK_SPAN; i++)
        slot_of[i] = held[i] = (uint8_t)i;
    for (int layer = 0; layer < layers; layer++) {
        seat_layer(lifting, layer_of, layer, slots, held, &stages[layer]);
        route(held, slots, slot_of, &stages[layer]);
    }
    for (int i = 0; i < slots; i++)
        held[i] = i < size ? lifting->order[i] : (uint8_t)i;
    route(held, slots, slot_of, &stages[layers]);
    if (size > 8)
        return;
    for (int i = 0; i <= layers; i++)
        shorten(size, i > 0, i < layers, &stages[i]);
    build_turns(size, stages[0].sources, stages[layers].sources, &lifting->turns[0]);
    build_turns(size, stages[layers].targets, stages[0].targets, &lifting->turns[1]);
}

void dtt_lifting_prepare(dtt_lifting *lifting) {
    int depth[DTT_MAX_SIDE] = {0}, layer_of[DTT_MAX_ROTATIONS];
    lifting->span = lifting->layers = 0;
    for (int i = 0; i < lifting->count; i++) {
        const int a = lifting->rotations[i].a, b = lifting->rotations[i].b;
        layer_of[i] = dtt_max(depth[a], depth[b]);
        depth[a] = depth[b] = layer_of[i] + 1;
        lifting->layers = dtt_max(lifting->layers, depth[a]);
        lifting->span = dtt_max(lifting->span, dtt_max(a, b) + 1);
    }
    for (int i = 0; i < lifting->size; i++)
        if (lifting->order[i] != i)
            lifting->span = dtt_max(lifting->span, i + 1);
    schedule_lines(lifting, layer_of);
    lifting->has_network =
        lifting->span <= DTT_NETWORK_SPAN && lifting->layers <= DTT_NETWORK_LAYERS;
    if (lifting->has_network)
        build_network(lifting, layer_of);
}

dtt_rotation dtt_rotation_of(int a, int b, int tangent) {
    const int unit = 1 << DTT_LIFTING_SHIFT, denominator = unit * unit + tangent * tangent;
    const int sine = (2 * unit * unit * abs(tangent) + denominator / 2) / denominator;
    return (dtt_rotation){(uint8_t)a, (uint8_t)b, (int16_t)tangent,
                          (int16_t)(tangent < 0 ? -sine : sine)};
}
