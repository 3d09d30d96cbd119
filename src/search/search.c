#include <string.h>

#include "search/trainer.h"

double sknobs[32];
__attribute__((constructor)) static void init_sknobs(void){ double d[]={0,0,3,0,1.0, 3000, 0.1,0.5,0.05, 0.1, 1, 2,3,8, 0, 0.96,2}; memcpy(sknobs,d,sizeof d); for(int i=0;i<32;i++){char n[8]; __builtin_sprintf(n,"S%d",i); if(getenv(n)) sknobs[i]=atof(getenv(n));}}

static bool train(dtt_trainer *self, dtt_error *error) {
    const dtt_search *search = self->search;
    const int selections = search->rounds ? (int)S(2) : 1, steps = search->rounds / selections;
    double worth[DTT_MAX_DICTIONARY];
    for (self->round = 0; self->round < selections; self->round++) {
        const dtt_job phase = dtt_job_part(self->job, (double)self->round / selections, (self->round + 1.0) / selections);
        const dtt_job selecting = dtt_job_part(&phase, 0, 0.5);
        if (!dtt_select_pairs(self, &selecting, error))
            return false;
        for (int step = 0; step <= steps; step++) {
            const dtt_job tuning = dtt_job_part(&phase, 0.5 + 0.5 * step / (steps + 1), 0.5 + 0.5 * (step + 1) / (steps + 1));
            if (!dtt_tune_dictionary(self, &tuning, step < steps, worth, error))
                return false;
        }
    }
    return true;
}

bool dtt_run_search(const dtt_job *job, dtt_search *search, dtt_error *error) {
    dtt_trainer self = {.job = job, .search = search,
                        .rates = dtt_allocate((size_t)search->qps.count, sizeof(dtt_rates), error),
                        .examples = dtt_allocate((size_t)search->group_count, sizeof(dtt_examples), error)};
    const bool done = self.rates && self.examples && dtt_seed_dictionary(search, error) && dtt_prepare_examples(&self, error) && train(&self, error);
    for (int g = 0; self.examples && g < search->group_count; g++)
        free(self.examples[g].items);
    free(self.examples);
    free(self.rates);
    return done;
}
