#include "dsp/tables.h"

#include <string.h>

#include "base/integer.h"

static bool is_mirrored(const dtt_matrix *matrix) {
    for (int k = 0; k < matrix->size; k++)
        for (int x = 0; x < matrix->size / 2; x++)
            if (matrix->entries[k][matrix->size - 1 - x] !=
                (k % 2 ? -1 : 1) * matrix->entries[k][x])
                return false;
    return true;
}

void dtt_matrix_prepare(dtt_matrix *matrix) {
    for (int p = 0; p < matrix->size / 2; p++)
        for (int i = 0, k = dtt_inverse_pair(p); i < matrix->size; i++) {
            matrix->forward[p][i] =
                (dtt_pair){matrix->entries[i][2 * p], matrix->entries[i][2 * p + 1]};
            matrix->inverse[p][i] = (dtt_pair){matrix->entries[k][i], matrix->entries[k + 2][i]};
        }
    for (int k = 0; k < matrix->size; k++)
        for (int x = 0; x < matrix->size; x++)
            matrix->transposed[x][k] = matrix->entries[k][x];
    matrix->mirrored = is_mirrored(matrix);
}

// Returns how many pairs of terms the row has. An odd one out is paired with a zero factor.
static int list_terms(const dtt_sparse *sparse, bool transposed, int row, dtt_terms *terms) {
    int count = 0;
    bool mixes = false;
    for (int j = 0; j < sparse->size; j++) {
        const int entry = transposed ? sparse->offdiagonal[j][row] : sparse->offdiagonal[row][j];
        const int16_t factor = (int16_t)(entry + ((j == row) << sparse->offdiagonal_shift));
        const uint16_t line = (uint16_t)(j * DTT_MAX_SIDE);
        mixes |= entry != 0;
        if (factor == 0 && j != row)
            continue;
        dtt_terms *pair = &terms[count / 2];
        *pair = count++ % 2 ? (dtt_terms){pair->first, line, {pair->factors.first, factor}}
                            : (dtt_terms){line, line, {factor, 0}};
    }
    return mixes ? (count + 1) / 2 : 0;
}

static void list_mixing(const dtt_sparse *sparse, bool transposed, dtt_mixing *mixing) {
    for (int row = 0, used = 0; row < sparse->size; used += mixing->counts[row++])
        mixing->counts[row] = (uint8_t)list_terms(sparse, transposed, row, mixing->terms + used);
}

static void find_excess(dtt_sparse *sparse) {
    const int one = 1 << sparse->diagonal_shift;
    sparse->near_one = true;
    for (int i = 0; i < sparse->size; i++) {
        const int16_t excess = (int16_t)((sparse->diagonal[i] - one) * ((1 << 15) / one));
        sparse->excess[i] = (dtt_pair){excess, excess};
        sparse->near_one &= sparse->diagonal[i] > 0 && sparse->diagonal[i] < 2 * one;
    }
}

void dtt_sparse_prepare(dtt_sparse *sparse) {
    sparse->span = 0;
    for (int i = 0; i < sparse->size; i++)
        for (int j = 0; j < sparse->size; j++)
            if (sparse->offdiagonal[i][j])
                sparse->span = dtt_max(sparse->span, dtt_max(i, j) + 1);
    list_mixing(sparse, false, &sparse->forward);
    list_mixing(sparse, true, &sparse->inverse);
    find_excess(sparse);
}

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

static void build_network(dtt_lifting *lifting, const int *layer_of) {
    const int slots = lifting->size == 8 ? 8 : DTT_NETWORK_SPAN;
    uint8_t slot_of[DTT_NETWORK_SPAN], held[DTT_NETWORK_SPAN] = {0};
    memset(lifting->network, 0, sizeof *lifting->network * (size_t)(lifting->layers + 1));
    for (int i = 0; i < slots; i++)
        slot_of[i] = (uint8_t)i;
    for (int layer = 0; layer < lifting->layers; layer++) {
        seat_layer(lifting, layer_of, layer, slots, held, &lifting->network[layer]);
        route(held, slots, slot_of, &lifting->network[layer]);
    }
    for (int i = 0; i < slots; i++)
        held[i] = i < lifting->size ? lifting->order[i] : (uint8_t)i;
    route(held, slots, slot_of, &lifting->network[lifting->layers]);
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
