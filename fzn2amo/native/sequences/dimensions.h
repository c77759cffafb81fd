// Finds what accumulates along a tour, such as a time, a load or the number of the vehicle.
//
// Integers that arcs link by differences form one quantity. Each node stands for the integer of it
// that its own arcs mention most, and all else on an arc folds into one step between two of those.
#pragma once

#include <limits>

#include "sequences/effects.h"

namespace sequences {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// On an arc, the tail's value is at most `latest`, and the head's is no less than `earliest` or the
// tail's plus `transit`.
struct Step {
  double transit = -kInfinity, earliest = -kInfinity, latest = kInfinity;

  double after(double value) const { return std::max(earliest, value + transit); }
  bool carries() const { return transit > -kInfinity; }
};

// The lower bounds of one quantity, or of its negative.
struct Dimension {
  std::vector<Var> variables; // by node, signed; `kNoVar` if it has none
  std::vector<Step> steps;    // by arc
};

struct Quantity {
  Dimension signs[2];
  std::vector<Difference> rules; // between the variables of nodes, whatever the arcs
};

// At most this many, those on the most arcs first.
std::vector<Quantity> find_quantities(const Statement &statement, const Effects &effects, int nodes,
                                      size_t most);

} // namespace sequences
