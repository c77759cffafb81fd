// Shares the work in one grid among its moves, by what each has gained of late for its work.
#pragma once

#include "anneal/moves.h"

namespace anneal {

class Selector {
public:
  explicit Selector(const std::vector<Move> &moves);

  Move move() const { return arms_[current_].move; }
  void record(int64_t work, double gain) {
    arms_[current_].gain += gain;
    if ((run_ += work) >= kRun)
      end_run();
  }

private:
  struct Arm {
    Move move;
    double gain = 0, work = 0, share = 1, debt = 0;
  };
  // One move has its turn for this much work, which keeps the processor's branches predictable.
  static constexpr int64_t kRun = 600;

  void end_run();
  void update_shares();

  std::vector<Arm> arms_;
  size_t current_ = 0;
  int64_t run_ = 0, runs_ = 0;
};

} // namespace anneal
