// Shortlists a unit's intra modes by Hadamard cost.
#ifndef DTT_CODEC_MODE_SEARCH_H
#define DTT_CODEC_MODE_SEARCH_H

#include "codec/coder.h"
#include "codec/ranking.h"
#include "vvc/intra.h"

enum { DTT_SHORTLIST = 8 };

uint32_t dtt_price_mode(dtt_contexts *contexts, const dtt_probable_modes *probable, int mode);

// Fills `modes`, best first, and returns how many there are.
int dtt_shortlist_modes(const dtt_coder *coder, dtt_contexts *contexts, const dtt_edges *edges,
                        const dtt_probable_modes *probable, const int16_t *source,
                        int modes[DTT_SHORTLIST]);

#endif
