// The weights of the constraints. One that stays broken grows heavier until a move mends it, and
// all weights fade again, so the heavy ones are those that are hard to keep (Morris, 1993).
#pragma once

#include "anneal/state.h"

namespace anneal {

class Weights {
public:
  explicit Weights(State &state) : state_(state) {}

  // Each broken constraint gains this much of its first weight.
  void bump(float step) {
    for (int node : state_.violated) {
      State::Penalty &penalty = state_.penalties[node];
      if (penalty.weight == penalty.base)
        heavy_.push_back(node);
      penalty.weight += step * penalty.base;
    }
    state_.work += std::ssize(state_.violated) / 2;
  }

  // Each keeps this share of what it has gained.
  void fade(float share) {
    state_.work += std::ssize(heavy_) / 2;
    std::erase_if(heavy_, [&](int node) {
      State::Penalty &penalty = state_.penalties[node];
      const float gained = share * (penalty.weight - penalty.base);
      penalty.weight = penalty.base + (gained > kNegligible * penalty.base ? gained : 0);
      return penalty.weight == penalty.base;
    });
  }

  double total_penalty() const {
    double total = 0;
    for (int node : state_.violated)
      total += state_.penalty_of(node);
    return total;
  }

private:
  static constexpr float kNegligible = 0.01f;

  State &state_;
  std::vector<int> heavy_;
};

} // namespace anneal
