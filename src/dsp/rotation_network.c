// Lays out the rotations of a vector for the SIMD versions.
#include <string.h>

#include "base/integer.h"
#include "dsp/nonseparable.h"

enum { MULTIPLIER_SCALE = 1 << (15 - DTT_LIFTING_SHIFT) };

// Returns the layer of the next rotation, given how many layers have reached each value.
static int take_layer(int *reached, const dtt_rotation *rotation) {
    const int layer = dtt_max(reached[rotation->a], reached[rotation->b]);
    reached[rotation->a] = reached[rotation->b] = layer + 1;
    return layer;
}

int dtt_count_layers(const dtt_rotation *list, int count) {
    int reached[DTT_MAX_VECTOR] = {0}, layers = 0;
    for (int i = 0; i < count; i++)
        layers = dtt_max(layers, take_layer(reached, &list[i]) + 1);
    return layers;
}

static int slots_for(int inputs) {
    return inputs <= DTT_MAX_SLOTS / 2 ? DTT_MAX_SLOTS / 2
           : inputs <= DTT_MAX_SLOTS   ? DTT_MAX_SLOTS
                                       : 0;
}

size_t dtt_rotations_storage(int inputs, int layers) {
    return sizeof(int16_t) * 3 * (size_t)slots_for(inputs) *
           (size_t)(dtt_min(layers, DTT_MAX_SLOT_LAYERS) + 1);
}

// `wanted` is the working value of each slot, or -1 where any will do. `slot_of` follows the move.
static void fill_moves(int slots, int *wanted, int *slot_of, int16_t *stage) {
    bool placed[DTT_MAX_SLOTS] = {0};
    for (int slot = 0; slot < slots; slot++)
        if (wanted[slot] >= 0)
            placed[wanted[slot]] = true;
    for (int slot = 0, spare = 0; slot < slots; slot++) {
        while (wanted[slot] < 0 && placed[spare])
            spare++;
        const int value = wanted[slot] < 0 ? spare++ : wanted[slot];
        stage[slot] = (int16_t)(slot_of[value] * 0x0202 + 0x0100);
        stage[slots + slot_of[value]] = (int16_t)(slot * 0x0202 + 0x0100);
        slot_of[value] = slot;
    }
}

void dtt_rotations_prepare(dtt_rotations *rotations, int16_t *storage) {
    const int layers = rotations->layers = dtt_count_layers(rotations->list, rotations->count);
    const int slots = rotations->slots =
        layers <= DTT_MAX_SLOT_LAYERS ? slots_for(rotations->inputs) : 0;
    rotations->network = storage;
    if (!slots)
        return;
    int wanted[DTT_MAX_SLOT_LAYERS + 1][DTT_MAX_SLOTS], used[DTT_MAX_SLOT_LAYERS] = {0};
    int reached[DTT_MAX_SLOTS] = {0}, slot_of[DTT_MAX_SLOTS];
    memset(wanted, -1, sizeof wanted);
    memset(storage, 0, dtt_rotations_storage(slots, layers));
    for (int i = 0; i < rotations->count; i++) {
        const dtt_rotation *each = &rotations->list[i];
        const int layer = take_layer(reached, each), slot = used[layer]++;
        int16_t *factors = storage + (3 * layer + 2) * slots;
        wanted[layer][slot] = each->a;
        wanted[layer][slots / 2 + slot] = each->b;
        factors[slot] = (int16_t)(each->tangent * MULTIPLIER_SCALE);
        factors[slots / 2 + slot] = (int16_t)(each->sine * MULTIPLIER_SCALE);
    }
    for (int k = 0; k < rotations->outputs; k++)
        wanted[layers][k] = rotations->order[k];
    for (int slot = 0; slot < slots; slot++)
        slot_of[slot] = slot;
    for (int layer = 0; layer <= layers; layer++)
        fill_moves(slots, wanted[layer], slot_of, storage + 3 * layer * slots);
}
