// The members' first bases. Each is the KLT of blocks that resemble one example, and the examples
// are spread over the modes by their use.
#include "base/memory.h"
#include "base/random.h"
#include "pool/trainer.h"

enum { SEED_LESSONS = 1500 };

static const double PLANAR_SHARE = 0.7;

typedef struct seeding {
    const dtt_pool_trainer *trainer;
    uint8_t modes[DTT_MAX_POOL];
} seeding;

// Members' modes lie evenly along the line of all the modes' weights. Planar gets no more members
// than its list holds, and less than its weight, since every direction's members suit it too.
static void deal_modes(seeding *self) {
    const dtt_pool_trainer *trainer = self->trainer;
    const dtt_pool_training *training = trainer->training;
    double weights[DTT_MODES] = {0};
    for (size_t i = 0; i < trainer->count; i++)
        weights[trainer->examples[i].mode] += trainer->examples[i].weight;
    const double planar_most = (double)training->planar_candidates / training->member_count;
    double total = 0;
    for (int mode = 1; mode < DTT_MODES; mode++)
        total += weights[mode];
    if (total > 0 && planar_most < 1)
        weights[DTT_PLANAR] =
            fmin(weights[DTT_PLANAR] * PLANAR_SHARE, total * planar_most / (1 - planar_most));
    total += weights[DTT_PLANAR];
    double passed = 0;
    for (int member = 0, mode = 0; member < training->member_count; member++) {
        while (passed + weights[mode] < total * (member + 0.5) / training->member_count)
            passed += weights[mode++];
        self->modes[member] = (uint8_t)mode;
    }
}

static float likeness(const int16_t *a, const int16_t *b, int area) {
    int64_t product = 0, energy = 1;
    for (int i = 0; i < area; i++) {
        product += a[i] * b[i];
        energy += b[i] * b[i];
    }
    return (float)product * (float)product / (float)energy;
}

static size_t gather_lessons(const seeding *self, int member, dtt_lesson *lessons) {
    const dtt_pool_trainer *trainer = self->trainer;
    const int mode = self->modes[member], area = trainer->pricer->width * trainer->pricer->height;
    dtt_random random = {dtt_mix(~trainer->training->seed, (uint64_t)member)};
    const size_t own = trainer->starts[mode + 1] - trainer->starts[mode];
    const int16_t *drawn =
        trainer->examples[trainer->starts[mode] + dtt_random_below(&random, own)].residual;
    const float most = likeness(drawn, drawn, area);
    float kinship[DTT_MODES];
    dtt_mode_kinship(trainer, mode, SEED_LESSONS, SEED_LESSONS, kinship);
    size_t count = 0;
    for (int other = 0; other < DTT_MODES; other++)
        for (size_t i = trainer->starts[other];
             kinship[other] > 0 && i < trainer->starts[other + 1] &&
             i < trainer->starts[other] + SEED_LESSONS;
             i++) {
            const int16_t *residual = trainer->examples[i].residual;
            const float weight = likeness(drawn, residual, area) / most;
            if (residual != drawn || own == 1)
                lessons[count++] = (dtt_lesson){residual, kinship[other] * (weight + 0.001F), 0};
        }
    return count;
}

static bool seed_member(void *context, size_t member, dtt_error *error) {
    const seeding *self = context;
    const dtt_pool_trainer *trainer = self->trainer;
    dtt_pricer *pricer = dtt_copy_pricer(trainer->pricer, error);
    dtt_lesson *lessons =
        pricer ? dtt_allocate((size_t)SEED_LESSONS * DTT_MODES, sizeof *lessons, error) : NULL;
    const bool seeded = lessons && dtt_fit_klt(trainer, pricer, (int)member, lessons,
                                               gather_lessons(self, (int)member, lessons), error);
    free(lessons);
    free(pricer);
    return seeded && dtt_job_continue(trainer->job, error);
}

bool dtt_seed_members(dtt_pool_trainer *trainer, dtt_error *error) {
    seeding self = {.trainer = trainer};
    deal_modes(&self);
    return dtt_parallel_for(trainer->job, (size_t)trainer->training->member_count, seed_member,
                            &self, error);
}
