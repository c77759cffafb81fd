// A local search on sequences. It only proposes: the engine must find a solution that agrees.
#pragma once

#include "engine/engine.h"
#include "sequences/annealing.h"

namespace sequences {

class Planner {
public:
  virtual ~Planner() = default;
  virtual void improve(int64_t work) = 0;
  // Keeps the engine's best solution as its best plan, if it is better.
  virtual void adopt_best() = 0;
  // Of the best plan.
  virtual Facts facts() const = 0;

  // The cost is that of the variable that the planner was given, as far as it could be read.
  Score best;
};

} // namespace sequences
