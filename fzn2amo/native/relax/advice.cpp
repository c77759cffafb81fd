// Branching on the relaxation's point, by pseudo-costs.
#include <cmath>

#include "relax/relaxation.h"

namespace {

constexpr double kWhole = 1e-5, kLeastRise = 1e-6;
// A fraction above this is rounded up: a value that is taken decides more than one that is not.
constexpr double kRoundsUp = 0.35;

} // namespace

void Relaxation::learn_pseudo_cost() {
  const int column = std::exchange(branch_.column, -1);
  if (column < 0)
    return;
  const double cutoff = double(domains_.ub(cost_) - offset_ + 1) * cost_scale_;
  const double reached = status_ == Simplex::Status::infeasible ? cutoff : simplex_->objective();
  const double rise = std::clamp(reached - branch_.objective, 0., 1e3) / branch_.distance;
  for (PseudoCost *own : {&pseudo_costs_[column], &mean_cost_}) {
    own->sums[branch_.is_up] += rise;
    own->counts[branch_.is_up] += 1;
  }
}

// A fractional column, or -1. Booleans come before integers, which often follow from them.
int Relaxation::most_promising() const {
  std::pair<bool, double> best{false, 0};
  int chosen = -1;
  for (int place : simplex_->basic_columns()) {
    const int index = loaded_[place].column;
    const Column &column = program_.columns[index];
    const double fraction = column.value - std::floor(column.value);
    if (std::min(fraction, 1 - fraction) < kWhole ||
        column.value < double(domains_.lb(column.var)) ||
        column.value > double(domains_.ub(column.var)))
      continue;
    auto rise = [&](bool is_up) {
      const PseudoCost &own =
          pseudo_costs_[index].counts[is_up] ? pseudo_costs_[index] : mean_cost_;
      return (is_up ? 1 - fraction : fraction) *
             (own.sums[is_up] / (own.counts[is_up] + 1e-9) + kLeastRise);
    };
    const std::pair score{column.root_high - column.root_low < 1000, rise(false) * rise(true)};
    if (score > best)
      best = score, chosen = index;
  }
  return chosen;
}

std::optional<Fact> Relaxation::advise(const Solution *best) {
  if (!simplex_ || status_ != Simplex::Status::optimal)
    return std::nullopt;
  if (const int index = unfixed_.empty() ? most_promising() : -1; index >= 0) {
    const Column &column = program_.columns[index];
    const Var var = column.var;
    const double below = std::floor(column.value), fraction = column.value - below;
    bool is_up = fraction > (is_integer(var) ? 0.5 : kRoundsUp);
    if (const size_t own = size_t(is_integer(var) ? integer_index(var) : var >> 1);
        best && own < (is_integer(var) ? best->values.size() : best->truths.size()))
      is_up = double(is_integer(var) ? best->values[own] : best->truths[own]) > below;
    branch_ = {index, is_up, is_up ? 1 - fraction : fraction, simplex_->objective()};
    const Fact up{var, int64_t(below) + 1};
    if (!domains_.holds(up) && !domains_.holds(~up))
      return is_up ? up : ~up;
    return std::nullopt;
  }
  if (unfixed_.empty()) {
    for (const Loaded &own : loaded_)
      if (own.low < own.high)
        unfixed_.push_back(own.column);
    auto is_low = [&](int own) {
      return program_.columns[own].value < double(program_.columns[own].root_low) + 0.5;
    };
    std::ranges::stable_partition(unfixed_, is_low);
    domains_.work += int64_t(loaded_.size());
  }
  for (; !unfixed_.empty(); unfixed_.pop_back()) {
    const Column &column = program_.columns[unfixed_.back()];
    const int64_t low = domains_.lb(column.var), high = domains_.ub(column.var);
    const int64_t value = std::clamp<int64_t>(std::llround(column.value), low, high);
    if (low < high)
      return value > low ? Fact{column.var, value} : Fact{column.var ^ 1, -low};
  }
  return std::nullopt;
}
