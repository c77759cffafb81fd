// The numbers that all of annealing shares: sets of integers, and random draws.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace anneal {

// No value of a graph reaches this, so a few can be added, and it stands for an open end.
constexpr int64_t kOpen = int64_t(1) << 60;

// Thrown for a model that annealing cannot state, or not within its budget.
struct Unsupported {
  const char *cause;
};

inline int64_t floor_div(int64_t a, int64_t b) {
  return a / b - (a % b != 0 && (a < 0) != (b < 0));
}
inline int64_t ceil_div(int64_t a, int64_t b) { return -floor_div(-a, b); }

// SplitMix64 (Steele, Lea and Flood, 2014). Unlike <random>, it draws alike on every platform.
class Random {
public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t bits() {
    uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return mixed ^ mixed >> 31;
  }
  int below(size_t count) { return int((bits() >> 32) * count >> 32); }
  int64_t between(int64_t lo, int64_t hi) {
    const uint64_t count = uint64_t(hi - lo) + 1;
    return lo + int64_t(count >> 31 ? bits() % count : uint64_t(below(size_t(count))));
  }
  bool coin() { return bits() & 1; }
  double fraction() { return double(bits() >> 11) * 0x1p-53; }
  template <class Items> auto &pick(Items &items) { return items[below(items.size())]; }

private:
  uint64_t state_;
};

struct Range {
  int64_t lo, hi;

  int64_t size() const { return hi - lo + 1; }
  bool contains(int64_t value) const { return lo <= value && value <= hi; }
  bool covers(Range other) const { return lo <= other.lo && other.hi <= hi; }
  int64_t nearest(int64_t value) const { return std::clamp(value, lo, hi); }
  int64_t distance(int64_t value) const { return std::max({lo - value, value - hi, int64_t(0)}); }
  Range operator&(Range other) const { return {std::max(lo, other.lo), std::min(hi, other.hi)}; }
  bool operator==(const Range &) const = default;
};

constexpr Range kAnything{-kOpen, kOpen};

class Domain {
public:
  Domain() = default;
  explicit Domain(Range range) { append(range); }

  // Above all that it has so far.
  void append(Range range) {
    if (range.size() <= 0)
      return;
    if (!ranges_.empty() && ranges_.back().hi + 1 == range.lo) {
      ranges_.back().hi = range.hi;
    } else {
      ranges_.push_back(range);
      ranks_.push_back(size_);
    }
    size_ += range.size();
  }

  int64_t size() const { return size_; }
  std::span<const Range> ranges() const { return ranges_; }
  bool has_holes() const { return ranges_.size() > 1; }
  Range hull() const { return size_ ? Range{ranges_[0].lo, ranges_.back().hi} : Range{1, 0}; }
  bool contains(int64_t value) const { return size_ && nearest(value) == value; }
  // The next member from the value on, or else the last.
  int64_t nearest(int64_t value) const {
    return std::ranges::lower_bound(ranges_.begin(), ranges_.end() - 1, value, {}, &Range::hi)
        ->nearest(value);
  }
  int64_t at(int64_t rank) const {
    const auto place =
        std::upper_bound(ranks_.begin() + 1, ranks_.end(), rank) - ranks_.begin() - 1;
    return ranges_[place].lo + rank - ranks_[place];
  }
  // Any member but this one, which must not be the only one.
  int64_t draw_other(int64_t value, Random &random) const {
    const int64_t drawn = at(random.between(0, size_ - 2));
    return drawn == value ? ranges_.back().hi : drawn;
  }
  template <class Visit> void for_each(Visit visit) const {
    for (const Range range : ranges_)
      for (int64_t value = range.lo; value <= range.hi; ++value)
        visit(value);
  }

private:
  std::vector<Range> ranges_;
  std::vector<int64_t> ranks_; // of each range's first member
  int64_t size_ = 0;
};

} // namespace anneal
