// Vectors that are mostly zero.
#pragma once

#include <cmath>
#include <span>
#include <vector>

struct Nonzero {
  int index;
  double value;
};
using Packed = std::vector<Nonzero>;

// Has a place for every index, and lists the places that were touched.
class Scattered {
public:
  void resize(size_t size) {
    clear();
    values_.resize(size);
    indices_.resize(size + 1);
  }
  void clear() {
    for (int index : indices())
      values_[index] = 0;
    count_ = 0;
  }
  double operator[](int index) const { return values_[index]; }
  std::span<const int> indices() const { return {indices_.data(), count_}; }

  // It has no branch, which would be the simplex method's largest cost.
  void set(int index, double value) {
    indices_[count_] = index;
    count_ += values_[index] == 0;
    values_[index] = value + std::copysign(kListed, value);
  }
  void add(std::span<const Nonzero> entries, double factor) {
    for (const auto [index, value] : entries)
      set(index, values_[index] + factor * value);
  }

private:
  static constexpr double kListed = 1e-100; // keeps a listed place from being zero
  std::vector<double> values_;
  std::vector<int> indices_;
  size_t count_ = 0;
};
