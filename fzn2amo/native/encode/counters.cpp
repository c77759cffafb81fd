#include "encode/counters.h"

#include <algorithm>
#include <numeric>

namespace {

// A totalizer node propagates in one step, which is worth some more clauses.
constexpr size_t kDirectPairsPerInput = 8;

// Steps count from 1, and step 0 is the value 0.
int64_t weight(const Ladder &ladder, size_t step) { return step ? ladder.weights[step - 1] : 0; }

Literal reached(const Ladder &ladder, size_t step) {
  return step == 0 ? kTrue : step > ladder.literals.size() ? kFalse : ladder.literals[step - 1];
}

Ladder unit_ladder(const Literals &run) {
  Ladder ladder{Weights(run.size()), run};
  std::iota(ladder.weights.begin(), ladder.weights.end(), 1);
  return ladder;
}

Literals every_other(const Literals &run, size_t first) {
  Literals result;
  for (size_t i = first; i < run.size(); i += 2)
    result.push_back(run[i]);
  return result;
}

} // namespace

Ladder add_ladders(Cnf &cnf, const Ladder &a, const Ladder &b, int64_t floor, int64_t cap,
                   bool two_way) {
  auto for_each_pair = [&](auto visit) {
    for (size_t i = 0; i <= a.weights.size(); ++i)
      for (size_t j = 0; j <= b.weights.size(); ++j) {
        const int64_t sum = std::min(weight(a, i) + weight(b, j), cap);
        visit(i, j, sum);
        if (sum == cap)
          break;
      }
  };

  Ladder result;
  Weights &sums = result.weights;
  for_each_pair([&](size_t, size_t, int64_t sum) {
    if (sum > 0 && sum >= floor)
      sums.push_back(sum);
  });
  std::ranges::sort(sums);
  sums.erase(std::unique(sums.begin(), sums.end()), sums.end());
  result.literals.resize(sums.size());
  std::iota(result.literals.begin(), result.literals.end(), cnf.fresh(int(sums.size())));

  for (size_t i = 1; i < sums.size(); ++i)
    cnf.add({-result.literals[i], result.literals[i - 1]});
  for_each_pair([&](size_t i, size_t j, int64_t sum) {
    const size_t k = size_t(std::ranges::upper_bound(sums, sum) - sums.begin());
    cnf.add({-reached(a, i), -reached(b, j), reached(result, k)});
    if (two_way)
      cnf.add({reached(a, i + 1), reached(b, j + 1), -reached(result, k + 1)});
  });
  return result;
}

void bound_ladders(Cnf &cnf, const Ladder &a, const Ladder &b, int64_t bound, bool exceeds,
                   Literal guard) {
  for (size_t i = 0; i <= a.weights.size(); ++i) {
    const int64_t room = bound - weight(a, i);
    const size_t fitting = size_t(std::ranges::upper_bound(b.weights, room) - b.weights.begin());
    const Literal over = room < 0 ? kTrue : reached(b, fitting + 1);
    if (exceeds)
      cnf.add({-guard, reached(a, i + 1), over});
    else
      cnf.add({-guard, -reached(a, i), -over});
    if (room < 0)
      break;
  }
}

Literals merge_runs(Cnf &cnf, Literals a, Literals b, size_t cap, bool two_way) {
  a.resize(std::min(a.size(), cap));
  b.resize(std::min(b.size(), cap));
  if (a.empty() || b.empty())
    return a.empty() ? b : a;
  if (a.size() * b.size() <= kDirectPairsPerInput * (a.size() + b.size()))
    return add_ladders(cnf, unit_ladder(a), unit_ladder(b), 0, int64_t(cap), two_way).literals;

  const Literals odd = merge_runs(cnf, every_other(a, 0), every_other(b, 0), cap / 2 + 1, two_way);
  const Literals even = merge_runs(cnf, every_other(a, 1), every_other(b, 1), cap / 2, two_way);
  const size_t size = std::min(cap, a.size() + b.size());
  Literals result{odd[0]};
  for (size_t i = 0; result.size() < size; ++i) {
    const Literals left = i + 1 < odd.size() ? Literals{odd[i + 1]} : Literals{};
    const Literals right = i < even.size() ? Literals{even[i]} : Literals{};
    for (Literal literal : merge_runs(cnf, left, right, size - result.size(), two_way))
      result.push_back(literal);
  }
  return result;
}
