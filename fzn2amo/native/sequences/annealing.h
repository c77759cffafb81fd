// What the searches on routes and on machines share: scores, random numbers and a temperature.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <tuple>

namespace sequences {

struct Score {
  double cost = std::numeric_limits<double>::infinity();
  double excess = std::numeric_limits<double>::infinity(); // by which constraints are broken

  bool operator<(const Score &other) const {
    return std::tie(excess, cost) < std::tie(other.excess, other.cost);
  }
};

// The standard distributions differ between libraries, and a run must repeat on all of them.
class Dice {
public:
  explicit Dice(uint64_t seed) : state_(seed) {}
  int below(int count) { return int((uint64_t(next()) * uint64_t(count)) >> 32); }
  // Strictly between 0 and 1.
  double real() { return (next() + 0.5) / 4294967296.; }
  bool chance(double probability) { return real() < probability; }
  template <class Items> auto &among(Items &items) {
    return items[size_t(below(int(items.size())))];
  }
  template <class Items> void shuffle(Items &items) {
    for (int count = int(items.size()); count > 1; --count)
      std::swap(items[size_t(count - 1)], items[size_t(below(count))]);
  }

private:
  uint32_t next() {
    state_ = state_ * 6364136223846793005u + 1442695040888963407u;
    return uint32_t(((state_ ^ (state_ >> 32)) * 0xd6e8feb86659fd93u) >> 32);
  }

  uint64_t state_;
};

// The time limit is not known, so the search cools in rounds, each longer than the last. Costs have
// no known scale, so the temperature follows the share of worse moves that is to be accepted.
class Cooling {
public:
  Cooling(double first_share, double last_share, int64_t first_length)
      : first_share_(first_share), last_share_(last_share), length_(first_length) {}

  // By how much the next move may be worse.
  double slack(Dice &dice) const { return -temperature_ * std::log(dice.real()); }

  // After a move that was worse by this much.
  void note(double rise, bool is_accepted) {
    if (temperature_ == 0)
      temperature_ = rise / 100;
    temperature_ *= is_accepted ? 1 - kStep : 1 + kStep * share_;
    temperature_ = std::max(temperature_, kColdest);
  }

  // True when a round has just ended.
  bool advance(int64_t work) {
    const bool is_over = (spent_ += work) >= length_;
    if (is_over) {
      spent_ = 0;
      length_ = int64_t(std::min(double(length_) * kGrowth, 1e15));
    }
    share_ = first_share_ * std::pow(last_share_ / first_share_, double(spent_) / double(length_));
    return is_over;
  }

private:
  // Costs are whole numbers, so nothing worse is accepted at `kColdest`.
  static constexpr double kStep = 0.02, kGrowth = 2, kColdest = 0.05;

  double first_share_, last_share_, share_ = first_share_, temperature_ = 0;
  int64_t length_, spent_ = 0;
};

} // namespace sequences
