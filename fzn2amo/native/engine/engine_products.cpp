// Bounds of products. Their bits decide them exactly, but say little until most bits are known.
#include <algorithm>

#include "engine/engine.h"

namespace {

struct Range {
  int64_t lo, hi;
  bool operator==(const Range &) const = default;
};

int64_t floor_div(int64_t number, int64_t divisor) {
  return number / divisor - (number % divisor != 0 && (number < 0) != (divisor < 0));
}

int64_t ceil_div(int64_t number, int64_t divisor) { return -floor_div(-number, divisor); }

int64_t saturated_product(int64_t left, int64_t right) {
  int64_t product;
  return __builtin_mul_overflow(left, right, &product) ? INT64_MAX : product;
}

void narrow_factor(Range &factor, const Range &other, const Range &product) {
  if (other.lo > 0)
    factor.hi = std::min(factor.hi, product.hi / other.lo);
  if (other.hi > 0)
    factor.lo = std::max(factor.lo, ceil_div(product.lo, other.hi));
}

} // namespace

void Engine::add_product(const std::array<Operand, 3> &operands) {
  const int index = int(products_.size());
  products_.push_back({operands, false});
  for (const auto &[integer, scale, shift] : operands)
    if (integer >= 0)
      integers_[integer].products.push_back(index);
  wake_product(index);
}

void Engine::wake_product(int index) {
  if (!std::exchange(products_[index].queued, true))
    queue_.push_front(~index);
}

bool Engine::propagate_product(const Product &product) {
  std::array<Range, 3> ranges;
  for (size_t i = 0; i < ranges.size(); ++i) {
    const auto &[integer, scale, shift] = product.operands[i];
    ranges[i] = {shift, shift};
    if (integer >= 0)
      std::tie(ranges[i].lo, ranges[i].hi) = std::minmax(
          {scale * integers_[integer].lo + shift, scale * integers_[integer].hi + shift});
  }
  // Two factors may narrow each other many thousands of times, so that is done off the trail.
  auto &[left, right, result] = ranges;
  for (std::array<Range, 3> before{}; before != ranges && !out_of_work(); work += 4) {
    before = ranges;
    result.lo = std::max(result.lo, saturated_product(left.lo, right.lo));
    result.hi = std::min(result.hi, saturated_product(left.hi, right.hi));
    narrow_factor(left, right, result);
    narrow_factor(right, left, result);
    if (std::ranges::any_of(ranges, [](const Range &range) { return range.lo > range.hi; }))
      return false;
  }
  for (size_t i = 0; i < ranges.size(); ++i) {
    const auto &[integer, scale, shift] = product.operands[i];
    if (integer < 0)
      continue;
    const auto [first, last] = scale > 0 ? ranges[i] : Range{ranges[i].hi, ranges[i].lo};
    if (!raise(integer, ceil_div(first - shift, scale)) ||
        !reduce(integer, floor_div(last - shift, scale)))
      return false;
  }
  return true;
}
