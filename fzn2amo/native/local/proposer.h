// A local search. It only proposes: the engine must find a solution that agrees.
#pragma once

#include "engine/engine.h"

class Proposer {
public:
  virtual ~Proposer() = default;
  // Goes on from the engine's best solution.
  virtual void adopt_best() = 0;
  // The best that this much work finds with a cost of at most the ceiling, or nothing.
  virtual Facts propose(int64_t work, int64_t ceiling) = 0;
};
