// Newton's method on the four weights of a fit, none of which may be negative.
#ifndef DTT_LEARN_NEWTON_H
#define DTT_LEARN_NEWTON_H

#include "learn/likelihood.h"

// Moves from the point's weights to the optimum, and leaves its cost. It stops early, with a cost
// above `to_beat`, once it has proved that the optimum is above that too.
bool dtt_minimize_likelihood(const dtt_side *row, const dtt_side *column, double to_beat,
                             dtt_likelihood *point, dtt_error *error);

#endif
