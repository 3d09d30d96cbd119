// Generated pictures with the edges, gradients and textures of photographs.
#ifndef DTT_IO_SCENE_H
#define DTT_IO_SCENE_H

#include "base/job.h"
#include "base/samples.h"

// Fills the picture, in integer arithmetic: a seed gives the same samples on every platform.
bool dtt_draw_scene(const dtt_job *job, uint64_t seed, dtt_picture *picture, dtt_error *error);

#endif
