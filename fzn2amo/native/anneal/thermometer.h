// Finds temperatures that suit a model, from a sample of the moves that would raise its cost.
#pragma once

#include <cmath>

#include "anneal/domain.h"

namespace anneal {

class Thermometer {
public:
  // A reservoir, so that all moves since the last `age` are as likely to be in the sample.
  void record(double rise, Random &random) {
    const size_t place =
        ++count_ <= rises_.size() ? count_ - 1 : size_t(random.between(0, int64_t(count_) - 1));
    if (place < rises_.size())
      rises_[place] = rise;
  }
  void age() { count_ = std::min(count_, rises_.size()); }
  bool has_samples() const { return count_ > 0; }

  // At which this share of the sampled moves would be taken.
  double temperature(double acceptance) const {
    const auto rises = std::span(rises_).first(std::min(count_, rises_.size()));
    if (rises.empty())
      return 1;
    const auto [least, greatest] = std::ranges::minmax(rises);
    double low = least / -std::log(acceptance), high = greatest / -std::log(acceptance);
    while (high > 1.05 * low) {
      const double middle = std::sqrt(low * high);
      double taken = 0;
      for (double rise : rises)
        taken += std::exp(-rise / middle);
      (taken > acceptance * double(rises.size()) ? high : low) = middle;
    }
    return low;
  }

private:
  std::vector<double> rises_ = std::vector<double>(1024);
  size_t count_ = 0;
};

} // namespace anneal
