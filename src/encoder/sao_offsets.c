#include "encoder/sao_offsets.h"

// A count and a sum share a word, so that a sample takes one addition. Neighbours are often in the
// same band, so they take different tables and need not wait for each other.
static void tally_bands(const dtt_plane *source, const dtt_plane *input, dtt_area area, int depth,
                        dtt_sao_tally *bands) {
    enum { TABLES = 4, COUNT_BITS = 16 };
    int64_t tables[TABLES][DTT_SAO_BANDS] = {{0}};
    for (int y = area.y; y < area.y + area.height; y++) {
        const int16_t *wanted = dtt_sample_at(source, area.x, y);
        const int16_t *row = dtt_sample_at(input, area.x, y);
        for (int x = 0; x < area.width; x += TABLES)
            for (int i = 0; i < TABLES; i++)
                tables[i][row[x + i] >> (depth - 5)] +=
                    (wanted[x + i] - row[x + i]) * (1 << COUNT_BITS) + 1;
    }
    for (int i = 0; i < TABLES; i++)
        for (int band = 0; band < DTT_SAO_BANDS; band++) {
            bands[band].count += tables[i][band] & ((1 << COUNT_BITS) - 1);
            bands[band].error += tables[i][band] >> COUNT_BITS;
        }
}

void dtt_tally_sao(const dtt_dsp *dsp, const dtt_frame *source, const dtt_frame *input,
                   dtt_component component, int column, int row, dtt_sao_tallies *tallies) {
    const dtt_plane *wanted = &source->planes[component], *plane = &input->planes[component];
    const dtt_area ctb = dtt_ctb_area(input, component, column, row);
    tally_bands(wanted, plane, ctb, input->depth, tallies->bands);
    for (int eo_class = 0; eo_class < DTT_SAO_EO_CLASSES; eo_class++) {
        const dtt_area area = dtt_sao_edge_area(plane, ctb, eo_class);
        const dtt_plane part = {dtt_sample_at(plane, area.x, area.y), plane->stride, area.width,
                                area.height};
        dsp->filters.sao_tally_edges(dtt_sample_at(wanted, area.x, area.y), &part, eo_class,
                                     tallies->edges[eo_class]);
    }
}

static int64_t error_change(const dtt_sao_tally *tally, int offset) {
    return (tally->count * offset - 2 * tally->error) * offset;
}

int64_t dtt_sao_error_change(const dtt_sao_tallies *tallies, const dtt_sao_ctb *ctb) {
    int64_t change = 0;
    for (int i = 0; i < 4 && ctb->type_idx != DTT_SAO_OFF; i++)
        change += error_change(ctb->type_idx == DTT_SAO_EDGE
                                   ? &tallies->edges[ctb->eo_class][i]
                                   : &tallies->bands[(ctb->band_position + i) % DTT_SAO_BANDS],
                               ctb->offsets[i]);
    return change;
}

// The cost is in squared error, and is relative to that of an offset of 0.
typedef struct choice {
    int8_t offset;
    double cost;
} choice;

// The best offset of the given sign. Its magnitude is truncated unary.
static choice best_offset(const dtt_sao_tally *tally, int sign, int sign_bits, double lambda,
                          int depth) {
    const int largest = dtt_sao_largest_offset(depth);
    choice best = {0, 0};
    for (int size = 1; size <= largest && tally->count * (2 * size - 1) < 2 * tally->error * sign;
         size++) {
        const int bits = dtt_min(size, largest - 1) + sign_bits;
        const double cost = (double)error_change(tally, sign * size) + lambda * bits;
        if (cost < best.cost)
            best = (choice){(int8_t)(sign * size), cost};
    }
    return best;
}

dtt_sao_ctb dtt_best_band_offsets(const dtt_sao_tallies *tallies, double lambda, int depth) {
    choice choices[DTT_SAO_BANDS];
    for (int band = 0; band < DTT_SAO_BANDS; band++) {
        const dtt_sao_tally *tally = &tallies->bands[band];
        choices[band] = best_offset(tally, tally->error < 0 ? -1 : 1, 1, lambda, depth);
    }
    dtt_sao_ctb best = {.type_idx = DTT_SAO_BAND};
    double least = 0;
    for (int position = 0; position < DTT_SAO_BANDS; position++) {
        dtt_sao_ctb ctb = {.type_idx = DTT_SAO_BAND, .band_position = (uint8_t)position};
        double cost = 0;
        for (int i = 0; i < 4; i++) {
            ctb.offsets[i] = choices[(position + i) % DTT_SAO_BANDS].offset;
            cost += choices[(position + i) % DTT_SAO_BANDS].cost;
        }
        if (cost < least) {
            least = cost;
            best = ctb;
        }
    }
    return best;
}

dtt_sao_ctb dtt_best_edge_offsets(const dtt_sao_tallies *tallies, int eo_class, double lambda,
                                  int depth) {
    dtt_sao_ctb ctb = {.type_idx = DTT_SAO_EDGE, .eo_class = (uint8_t)eo_class};
    for (int i = 0; i < 4; i++)
        ctb.offsets[i] =
            best_offset(&tallies->edges[eo_class][i], i < 2 ? 1 : -1, 0, lambda, depth).offset;
    return ctb;
}
