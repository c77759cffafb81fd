// From the simplex method's multipliers to bounds, in exact integers.
#include <cmath>

#include "relax/relaxation.h"

namespace {

// A node gets this much work, and this much for each loaded column.
constexpr int64_t kNodeWork = 300'000, kNodeWorkPerColumn = 200;
constexpr int kNodeCutRounds = 3;
constexpr double kRoom = double(kMagnitude) / 4;

} // namespace

bool Relaxation::is_stale() const {
  if (!simplex_ || engine_.backtracks != seen_backtracks_)
    return bool(simplex_);
  return unfixed_.empty() &&
         (engine_.decisions != seen_decisions_ || domains_.position() != seen_position_);
}

bool Relaxation::propagate() {
  if (!simplex_)
    return true;
  const bool is_same_node =
      engine_.backtracks == seen_backtracks_ && engine_.decisions == seen_decisions_;
  seen_backtracks_ = engine_.backtracks;
  seen_decisions_ = engine_.decisions;
  seen_position_ = domains_.position();
  unfixed_.clear();
  const int64_t pivots = simplex_->pivots();
  if (!copy_bounds() && is_same_node)
    return true;
  const int64_t work = kNodeWork + kNodeWorkPerColumn * int64_t(loaded_.size());
  solve(work);
  learn_pseudo_cost();
  for (int round = 0; round < kNodeCutRounds && status_ == Simplex::Status::optimal; ++round) {
    if (!recall_parked_rows() && !cut_subtours(false))
      break;
    solve(work);
  }
  const bool is_known =
      is_same_node && simplex_->pivots() == pivots && status_ == Simplex::Status::optimal;
  if (!is_known && !derive())
    return false;
  if (domains_.level() == 0)
    seen_position_ = 0; // the root keeps no trail
  return true;
}

bool Relaxation::derive() {
  const bool has_cost = status_ != Simplex::Status::infeasible;
  Packed factors = simplex_->multipliers(status_);
  double magnitude = has_cost ? cost_magnitude_ + 1 : 1e-30;
  for (auto &[row, factor] : factors) {
    factor *= row_scales_[row] / (has_cost ? cost_scale_ : 1);
    if (factor < 0 && !program_.rows[row].is_equality)
      factor = 0;
    magnitude += 2 * std::abs(factor) * row_magnitudes_[row]; // rounding at most doubles a factor
  }
  const double unit = std::exp2(std::floor(std::log2(kRoom / magnitude)));
  if (!std::isfinite(unit) || !std::isfinite(magnitude) || (has_cost && unit < 1))
    return true;

  const int64_t cost_factor = has_cost ? int64_t(unit) : 0;
  int64_t limit = cost_factor * (cost_.shift - offset_);
  weights_.resize(program_.columns.size());
  for (const Loaded &own : loaded_)
    weights_[own.column] = cost_factor * program_.columns[own.column].cost;
  for (const auto [index, factor] : factors)
    if (const int64_t whole = std::llround(factor * unit)) {
      const Row &row = program_.rows[index];
      limit += whole * row.limit;
      for (const auto [column, weight] : row.entries)
        if (places_[column] >= 0)
          weights_[column] += whole * weight;
        else
          limit -= whole * weight * program_.columns[column].root_low;
      domains_.work += int64_t(row.entries.size() / 2);
    }

  // The cost's variable may be a column too, and then stands here twice. That only weakens the sum.
  implied_terms_.clear();
  for (const Loaded &own : loaded_)
    if (const int64_t weight = weights_[own.column]) {
      const Var var = program_.columns[own.column].var;
      implied_terms_.push_back(weight > 0 ? Sums::Term{var, weight} : Sums::Term{var ^ 1, -weight});
    }
  if (has_cost)
    implied_terms_.push_back({cost_.var ^ 1, cost_factor * cost_.scale});
  domains_.work += 2 * int64_t(loaded_.size());
  return propagate_implied(limit);
}

bool Relaxation::propagate_implied(int64_t limit) {
  int64_t slack = limit;
  for (const auto [var, weight] : implied_terms_)
    slack -= weight * domains_.lb(var);
  std::vector<std::pair<Fact, int64_t>> inferences;
  if (slack < 0)
    inferences.emplace_back(truth(kFalseLit), 0);
  else
    for (const auto [var, weight] : implied_terms_)
      if (const int64_t low = domains_.lb(var); weight * (domains_.ub(var) - low) > slack)
        inferences.emplace_back(Fact{var ^ 1, -low - slack / weight}, weight);
  if (inferences.empty())
    return true;

  implied_.resize(std::max(implied_.size(), size_t(implied_count_) + 1));
  Implied &implied = implied_[implied_count_];
  auto gain = [&](const Sums::Term &term) {
    return term.weight * (domains_.lb(term.var) - domains_.root_lb(term.var));
  };
  implied.slack = slack;
  implied.raised.clear();
  implied.lows.clear();
  std::ranges::copy_if(implied_terms_, std::back_inserter(implied.raised), gain);
  std::ranges::sort(implied.raised, std::greater(), gain);
  for (const Sums::Term &term : implied.raised)
    implied.lows.push_back(domains_.lb(term.var));
  domains_.work += 10 * int64_t(implied.raised.size());

  const int own = implied_count_;
  if (domains_.level() > 0)
    domains_.change(implied_count_, own + 1);
  for (const auto &[fact, weight] : inferences) {
    domains_.notes.insert(domains_.notes.end(), {{own, weight}, {0, fact.bound}});
    if (!infer_lazily(fact, int(domains_.notes.size()) - 2))
      return false;
  }
  return true;
}

// The first note has the implied sum and the weight of the term, and the second its new bound.
void Relaxation::explain(int data, Fact fact, int, Facts &out) {
  const auto [own, weight] = domains_.notes[data];
  const Implied &implied = implied_[own];
  if (weight == 0)
    return add_needed_bounds(domains_, implied.raised, implied.lows, -implied.slack - 1, out);
  // The term's own rise is part of the slack, and follows from the fact's negation.
  const int64_t steps = implied.slack / weight + 1 + domains_.notes[data + 1].bound - fact.bound;
  Weights lows = implied.lows;
  for (size_t place = 0; place < lows.size(); ++place)
    if (const Sums::Term &term = implied.raised[place]; term.var == (fact.var ^ 1))
      lows[place] = domains_.root_lb(term.var);
  add_needed_bounds(domains_, implied.raised, lows, steps * weight - implied.slack - 1, out);
}
