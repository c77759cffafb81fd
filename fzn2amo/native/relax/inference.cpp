#include "relax/inference.h"

namespace {

constexpr double kRoom = double(kMagnitude) / 4;

} // namespace

double Inference::cost_magnitude() const {
  double magnitude = 1 + std::abs(double(lp_.program.offset)) + std::abs(double(cost_.shift)) +
                     double(cost_.scale) * double(std::max(std::abs(domains_.lb(cost_.var)),
                                                           std::abs(domains_.ub(cost_.var))));
  magnitude += double(cost_.scale) * std::abs(double(domains_.root_lb(cost_.var ^ 1)));
  for (const Column &column : lp_.program.columns)
    if (column.cost)
      magnitude += std::abs(double(column.cost)) * column.reach();
  return magnitude;
}

bool Inference::derive() {
  const Program &program = lp_.program;
  const bool has_cost = lp_.status != Lp::Status::infeasible;
  Packed factors = lp_.multipliers();
  double magnitude = has_cost ? cost_magnitude() : 1e-30;
  for (auto &[row, factor] : factors) {
    if (factor < 0 && !program.rows[row].is_equality)
      factor = 0;
    magnitude += 2 * std::abs(factor) * lp_.magnitude(row); // rounding at most doubles a factor
  }
  const double unit = std::exp2(std::floor(std::log2(kRoom / magnitude)));
  if (!std::isfinite(unit) || !std::isfinite(magnitude) || (has_cost && unit < 1))
    return true;

  const int64_t cost_factor = has_cost ? int64_t(unit) : 0;
  int64_t limit = cost_factor * (cost_.shift - program.offset);
  weights_.resize(program.columns.size());
  for (int column : lp_.live_columns())
    weights_[column] = cost_factor * program.columns[column].cost;
  Combination multipliers;
  for (const auto [index, factor] : factors)
    if (const int64_t whole = std::llround(factor * unit)) {
      const Row &row = program.rows[index];
      multipliers.emplace_back(&row, whole);
      limit += whole * row.limit;
      for (const auto [column, weight] : row.entries)
        weights_[column] += whole * weight;
      domains_.work += int64_t(row.entries.size() / 2);
    }
  audit_.record_multipliers(cost_factor, multipliers);

  // The cost's variable may be a column too, and then stands here twice. That only weakens the sum.
  terms_.clear();
  for (int column : lp_.live_columns())
    if (const int64_t weight = weights_[column]) {
      const Var var = program.columns[column].var;
      terms_.push_back(weight > 0 ? Sums::Term{var, weight} : Sums::Term{var ^ 1, -weight});
    }
  if (has_cost)
    terms_.push_back({cost_.var ^ 1, cost_factor * cost_.scale});
  domains_.work += 3 * std::ssize(lp_.live_columns()) / 2;
  return propagate(limit);
}

bool Inference::propagate(int64_t limit) {
  int64_t slack = limit;
  for (const auto [var, weight] : terms_)
    slack -= weight * domains_.lb(var);
  std::vector<std::pair<Fact, int64_t>> inferences;
  if (slack < 0)
    inferences.emplace_back(truth(kFalseLit), 0);
  else
    for (const auto [var, weight] : terms_)
      if (const int64_t low = domains_.lb(var); weight * (domains_.ub(var) - low) > slack)
        inferences.emplace_back(Fact{var ^ 1, -low - slack / weight}, weight);
  if (inferences.empty())
    return true;

  implied_.resize(std::max(implied_.size(), size_t(implied_count_) + 1));
  Implied &implied = implied_[implied_count_];
  implied.slack = slack;
  implied.rises.clear();
  implied.raised.clear();
  for (const Sums::Term term : terms_)
    if (const int64_t low = domains_.lb(term.var), root = domains_.root_lb(term.var); low > root)
      implied.rises.push_back({term, low, term.weight * (low - root)});
  domains_.work += std::ssize(terms_) / 2;

  const int index = implied_count_;
  if (domains_.level() > 0)
    domains_.change(implied_count_, index + 1);
  for (const auto &[fact, weight] : inferences) {
    domains_.notes.insert(domains_.notes.end(), {{index, weight}, {0, fact.bound}});
    if (!engine_.infer(fact, {source_, int(domains_.notes.size()) - 2}))
      return false;
  }
  return true;
}

// The first note has the implied sum and the weight of the term, and the second its new bound.
void Inference::explain(int data, Fact fact, Facts &out) {
  const auto [index, weight] = domains_.notes[data];
  Implied &implied = implied_[index];
  if (implied.raised.empty()) { // most implied sums are never asked for a reason
    std::ranges::sort(implied.rises, std::greater(), &Rise::gain);
    implied.lows.clear();
    for (const Rise &rise : implied.rises) {
      implied.raised.push_back(rise.term);
      implied.lows.push_back(rise.low);
    }
    domains_.work += 8 * std::ssize(implied.rises);
  }
  if (weight == 0)
    return add_needed_bounds(domains_, implied.raised, implied.lows, -implied.slack - 1, out);
  // The term's rise is part of the slack, and follows from the fact's negation.
  const int64_t steps = implied.slack / weight + 1 + domains_.notes[data + 1].bound - fact.bound;
  Weights lows = implied.lows;
  for (size_t place = 0; place < lows.size(); ++place)
    if (const Sums::Term &term = implied.raised[place]; term.var == (fact.var ^ 1))
      lows[place] = domains_.root_lb(term.var);
  add_needed_bounds(domains_, implied.raised, lows, steps * weight - implied.slack - 1, out);
}
