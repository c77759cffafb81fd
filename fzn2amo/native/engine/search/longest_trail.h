// The longest trail that a search has had without a conflict: the likeliest part of a solution.
#pragma once

#include "engine/domains.h"
#include "parameters.h"

inline const int64_t &trail_conflicts = parameter("search.trail_conflicts");

class LongestTrail {
public:
  // At a conflict above the root.
  void offer(const Domains &domains) {
    if (++conflicts_ > trail_conflicts * (round_ + 1)) {
      ++round_;
      conflicts_ = length_ = 0;
      signs_.clear();
    }
    const size_t length =
        domains.literals.size() - domains.literals_above(domains.level() - 1).size();
    // Every third round has no trail, which lets the search drift elsewhere.
    if (length <= length_ || round_ % 3 == 2)
      return;
    length_ = length;
    signs_.resize(size_t(domains.boolean_count()));
    for (Lit lit : std::span(domains.literals).first(length))
      signs_[lit >> 1] = lit & 1 ? -1 : 1;
  }

  // Of a Boolean; 0 if no trail of this round had it.
  int sign(size_t index) const { return index < signs_.size() ? signs_[index] : 0; }

private:
  std::vector<int8_t> signs_;
  size_t length_ = 0;
  int64_t conflicts_ = 0, round_ = 0;
};
