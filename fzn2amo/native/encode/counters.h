// Adding numbers in unary. A one-way counter only forces its outputs up; a two-way counter defines
// them exactly.
#pragma once

#include "encode/cnf.h"

// `literals[i]` says that the number is at least `weights[i]`. Weights are positive and ascending.
struct Ladder {
  Weights weights;
  Literals literals;
};

// A totalizer node, with a clause for each pair of inputs. Sums above `cap` count as `cap`, and
// sums below `floor` as 0.
Ladder add_ladders(Cnf &cnf, const Ladder &a, const Ladder &b, int64_t floor, int64_t cap,
                   bool two_way);

// guard -> a + b <= bound, or with `exceeds` guard -> a + b > bound. One clause for each step of a.
void bound_ladders(Cnf &cnf, const Ladder &a, const Ladder &b, int64_t bound, bool exceeds,
                   Literal guard);

// Merges two sorted runs and keeps the first `cap` outputs: by Batcher's odd-even merge while the
// runs are long, and by a totalizer node where that is smaller.
Literals merge_runs(Cnf &cnf, Literals a, Literals b, size_t cap, bool two_way);
