// Keeps a dive through a large constraint from taking quadratic time.
//
// Fixing one member may move the bounds of all the others, and on an easy dive that work is wasted.
// So once a propagator has spent its budget without a backtrack, it only checks what gets fixed,
// and answers `next_free` for the member that is about to be. What it keeps meanwhile needs no
// undoing, since the next backtrack ends the haste.
#pragma once

#include "engine/engine.h"
#include "parameters.h"

class Haste {
public:
  Haste(Engine &engine, size_t members)
      : engine_(engine), is_possible_(int64_t(members) > most_eager_members) {
    engine.has_free_values |= is_possible_;
  }

  bool is_on() const { return dive_ == engine_.backtracks && spent_ > eager_work; }

  // Counts the work since `start`. True if that begins the haste.
  bool charge(int64_t start) {
    if (!is_possible_ || engine_.domains.level() == 0)
      return false;
    if (std::exchange(dive_, engine_.backtracks) != engine_.backtracks)
      spent_ = 0;
    spent_ += engine_.domains.work - start;
    return is_on();
  }

private:
  static inline const int64_t &most_eager_members = parameter("engine.most_eager_members");
  static inline const int64_t &eager_work = parameter("engine.eager_work");

  const Engine &engine_;
  const bool is_possible_;
  int64_t dive_ = -1, spent_ = 0;
};
