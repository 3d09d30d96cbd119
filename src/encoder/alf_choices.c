#include "encoder/alf_choices.h"

#include <math.h>

dtt_alf_outcome dtt_alf_choose(const dtt_alf_picture *picture, dtt_alf_part part, int count,
                               const double *changes, int stride, uint8_t *choices) {
    const int columns = picture->input->ctb_columns;
    dtt_contexts contexts = picture->contexts;
    dtt_alf_outcome outcome = {0};
    for (int ctu = 0; ctu < picture->ctu_count; ctu++, changes += stride) {
        const int neighbours =
            (ctu % columns && choices[ctu - 1]) + (ctu >= columns && choices[ctu - columns]);
        double best = INFINITY;
        // The last luma filters are the likeliest, and spare the pricing of most others.
        for (int choice = count; choice >= 0; choice--) {
            const double change = choice ? changes[choice - 1] : 0;
            if (change >= best)
                continue;
            dtt_bins estimate = {0};
            dtt_code_alf_choice(&estimate, &contexts, part, neighbours, count, choice);
            const double cost = change + (double)estimate.price / DTT_BIT;
            if (cost < best) {
                best = cost;
                choices[ctu] = (uint8_t)choice;
            }
        }
        dtt_bins bins = {.adapts = true};
        dtt_code_alf_choice(&bins, &contexts, part, neighbours, count, choices[ctu]);
        outcome.bits += (double)bins.price / DTT_BIT;
        outcome.error_change += choices[ctu] ? changes[choices[ctu] - 1] : 0;
    }
    return outcome;
}
