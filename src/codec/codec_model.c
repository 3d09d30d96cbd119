#include "codec/codec_model.h"

#include <string.h>

enum { TRANSFORM_SETS = DTT_SIDES * DTT_SIDES * DTT_MODES, REMEMBERED = 509 };

static const dtt_transform_set *transform_set_at(const dtt_codec_model *codec_model, int at) {
    return codec_model
        ->transform_sets[at / DTT_MODES / DTT_SIDES][at / DTT_MODES % DTT_SIDES][at % DTT_MODES];
}

static void finish(dtt_md5 *md5, uint8_t *fingerprint) {
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5_finish(md5, digest);
    memcpy(fingerprint, digest, DTT_FINGERPRINT_SIZE);
}

static void hash_version_1(dtt_codec_model *codec_model) {
    dtt_md5 md5 = dtt_md5_start();
    dtt_md5_add_integer(&md5, (int)codec_model->code);
    for (int side = 0; side < DTT_SIDES; side++) {
        const dtt_transform_set standard = dtt_mts_set(4 << side, 4 << side);
        for (int mode = 0; mode < DTT_MODES; mode++) {
            const dtt_transform_set *transform_set = codec_model->transform_sets[side][side][mode];
            dtt_transform_set_hash(transform_set ? transform_set : &standard, &md5);
        }
    }
    finish(&md5, codec_model->version_1_fingerprint);
}

// Each kernel's hash is kept, since many candidates share a kernel and hashing is slow.
typedef struct known_kernel {
    const dtt_kernel *kernel;
    uint8_t digest[DTT_MD5_SIZE];
} known_kernel;

static void add_kernel(known_kernel *known, const dtt_kernel *kernel, dtt_md5 *md5) {
    known += (uintptr_t)kernel / alignof(dtt_kernel) % REMEMBERED;
    if (known->kernel != kernel) {
        dtt_md5 own = dtt_md5_start();
        dtt_kernel_hash(kernel, &own);
        dtt_md5_finish(&own, known->digest);
        known->kernel = kernel;
    }
    dtt_md5_add(md5, known->digest, sizeof known->digest);
}

static void hash_version_2(dtt_codec_model *codec_model) {
    known_kernel known[REMEMBERED] = {0};
    dtt_md5 md5 = dtt_md5_start();
    dtt_md5_add_integer(&md5, 2 << 16 | codec_model->replaces << 8 | (int)codec_model->code);
    for (int at = 0; at < TRANSFORM_SETS; at++) {
        const dtt_transform_set *transform_set = transform_set_at(codec_model, at);
        dtt_md5_add_integer(&md5, transform_set ? transform_set->count : 0);
        for (int i = DTT_MTS_PAIRS; transform_set && i < transform_set->count; i++) {
            const dtt_transform *each = &transform_set->transforms[i];
            add_kernel(known, each->row, &md5);
            add_kernel(known, each->column, &md5);
            dtt_md5_add_integer(&md5, each->nonseparable != NULL);
            if (each->nonseparable)
                dtt_nonseparable_hash(each->nonseparable, &md5);
        }
    }
    finish(&md5, codec_model->fingerprint);
}

void dtt_codec_model_seal(dtt_codec_model *codec_model) {
    bool has_rectangles = false;
    codec_model->suits_version_1 = !codec_model->replaces;
    for (int at = 0; at < TRANSFORM_SETS; at++) {
        const dtt_transform_set *transform_set = transform_set_at(codec_model, at);
        for (int i = DTT_MTS_PAIRS; transform_set && i < transform_set->count; i++) {
            has_rectangles |=
                transform_set->transforms[i].row->size != transform_set->transforms[i].column->size;
            codec_model->suits_version_1 &= !transform_set->transforms[i].nonseparable;
        }
    }
    if (codec_model->suits_version_1)
        hash_version_1(codec_model);
    if (codec_model->suits_version_1 && !has_rectangles)
        memcpy(codec_model->fingerprint, codec_model->version_1_fingerprint, DTT_FINGERPRINT_SIZE);
    else
        hash_version_2(codec_model);
}
