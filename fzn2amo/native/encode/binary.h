// Circuits on binary numbers, whose bits come least significant first.
#pragma once

#include "encode/cnf.h"

// The bits of the sum in which each literal of column i counts 2^i.
Literals add_columns(Cnf &cnf, std::vector<Literals> columns);

// guard -> left <= right. Either side may hold constants.
void post_at_most(Cnf &cnf, Literals left, Literals right, Literal guard);

// Ties bits to a whole order encoding: `thresholds[i]` says that the number is at most `values[i]`.
void channel(Cnf &cnf, const Weights &values, const Literals &thresholds, const Literals &bits);
