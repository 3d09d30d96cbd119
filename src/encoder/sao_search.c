#include "encoder/sao_search.h"

#include "encoder/sao_offsets.h"

typedef struct ctu_tallies {
    dtt_sao_tallies ctbs[DTT_COMPONENTS];
} ctu_tallies;

typedef struct search {
    const dtt_frame *frame;
    const double *lambdas;
    ctu_tallies *tallies;
    dtt_sao_slice slice;
    dtt_contexts contexts;
    dtt_sao_ctu *ctus;
} search;

// Puts the parameters in the CTU's place, and returns their cost in bits.
static double try_ctu(search *self, int index, const dtt_sao_ctu *ctu, bool adapts) {
    const int columns = self->frame->ctb_columns;
    dtt_bins bins = {.adapts = adapts};
    self->ctus[index] = *ctu;
    dtt_code_sao(&bins, &self->contexts, &self->slice, self->frame, self->ctus, index % columns,
                 index / columns);
    double cost = (double)bins.price / DTT_BIT;
    for (int c = 0; c < dtt_component_count(self->frame->colour); c++)
        cost += (double)dtt_sao_error_change(&self->tallies[index].ctbs[c],
                                             &self->ctus[index].ctbs[c]) /
                self->lambdas[c];
    return cost;
}

typedef struct choice {
    dtt_sao_ctu ctu;
    double cost;
} choice;

static void consider(search *self, int index, const dtt_sao_ctu *ctu, choice *best) {
    const double cost = try_ctu(self, index, ctu, false);
    if (cost < best->cost)
        *best = (choice){*ctu, cost};
}

// Tries each edge class and the bands, on components that share their type.
static void consider_types(search *self, int index, dtt_component first, dtt_component last,
                           choice *best) {
    const int depth = self->frame->depth;
    dtt_sao_ctu ctu = best->ctu;
    for (int type = 0; type <= DTT_SAO_EO_CLASSES; type++) {
        for (dtt_component c = first; c <= last; c++) {
            const dtt_sao_tallies *tallies = &self->tallies[index].ctbs[c];
            ctu.ctbs[c] = type < DTT_SAO_EO_CLASSES
                              ? dtt_best_edge_offsets(tallies, type, self->lambdas[c], depth)
                              : dtt_best_band_offsets(tallies, self->lambdas[c], depth);
        }
        consider(self, index, &ctu, best);
    }
}

static double choose_ctus(search *self, dtt_sao_slice slice, int slice_qp) {
    const int columns = self->frame->ctb_columns;
    self->slice = slice;
    dtt_contexts_start(&self->contexts, slice_qp);
    double total = 0;
    for (int i = 0; i < columns * self->frame->ctb_rows; i++) {
        choice best = {0};
        best.cost = try_ctu(self, i, &best.ctu, false);
        if (slice.luma_used_flag)
            consider_types(self, i, DTT_Y, DTT_Y, &best);
        if (slice.chroma_used_flag)
            consider_types(self, i, DTT_CB, DTT_CR, &best);
        if (i % columns > 0)
            consider(self, i, &(dtt_sao_ctu){.merge_left_flag = true}, &best);
        if (i >= columns)
            consider(self, i, &(dtt_sao_ctu){.merge_up_flag = true}, &best);
        total += try_ctu(self, i, &best.ctu, true);
    }
    return total;
}

bool dtt_search_sao(const dtt_dsp *dsp, const dtt_frame *source, const dtt_frame *input,
                    const double lambdas[DTT_COMPONENTS], int slice_qp, dtt_sao_slice *slice,
                    dtt_sao_ctu *ctus, dtt_error *error) {
    const int columns = input->ctb_columns, count = columns * input->ctb_rows;
    search self = {.frame = input, .lambdas = lambdas, .ctus = ctus};
    self.tallies = dtt_allocate((size_t)count, sizeof *self.tallies, error);
    if (!self.tallies)
        return false;
    for (int i = 0; i < count; i++)
        for (int c = 0; c < dtt_component_count(input->colour); c++)
            dtt_tally_sao(dsp, source, input, c, i % columns, i / columns,
                          &self.tallies[i].ctbs[c]);
    static const dtt_sao_slice choices[] = {{true, false}, {false, true}, {true, true}};
    double least = 0;
    *slice = (dtt_sao_slice){0};
    for (int i = 0; i < (input->colour ? 3 : 1); i++) {
        const double cost = choose_ctus(&self, choices[i], slice_qp);
        if (cost < least) {
            least = cost;
            *slice = choices[i];
        }
    }
    choose_ctus(&self, *slice, slice_qp);
    free(self.tallies);
    return true;
}
