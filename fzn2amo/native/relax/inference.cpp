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
  for (const Lp::Loaded &loaded : lp_.loaded())
    weights_[loaded.column] = cost_factor * program.columns[loaded.column].cost;
  std::vector<std::pair<int, int64_t>> multipliers;
  for (const auto [index, factor] : factors)
    if (const int64_t whole = std::llround(factor * unit)) {
      const Row &row = program.rows[index];
      multipliers.emplace_back(index, whole);
      limit += whole * row.limit;
      for (const auto [column, weight] : row.entries)
        if (lp_.is_loaded(column))
          weights_[column] += whole * weight;
        else
          limit -= whole * weight * program.columns[column].root_low;
      domains_.work += int64_t(row.entries.size() / 2);
    }
  audit_.record_multipliers(cost_factor, multipliers);

  // The cost's variable may be a column too, and then stands here twice. That only weakens the sum.
  terms_.clear();
  for (const Lp::Loaded &loaded : lp_.loaded())
    if (const int64_t weight = weights_[loaded.column]) {
      const Var var = program.columns[loaded.column].var;
      terms_.push_back(weight > 0 ? Sums::Term{var, weight} : Sums::Term{var ^ 1, -weight});
    }
  if (has_cost)
    terms_.push_back({cost_.var ^ 1, cost_factor * cost_.scale});
  domains_.work += 2 * std::ssize(lp_.loaded());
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
  auto gain = [&](const Sums::Term &term) {
    return term.weight * (domains_.lb(term.var) - domains_.root_lb(term.var));
  };
  implied.slack = slack;
  implied.raised.clear();
  implied.lows.clear();
  std::ranges::copy_if(terms_, std::back_inserter(implied.raised), gain);
  std::ranges::sort(implied.raised, std::greater(), gain);
  for (const Sums::Term &term : implied.raised)
    implied.lows.push_back(domains_.lb(term.var));
  domains_.work += 10 * int64_t(implied.raised.size());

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
void Inference::explain(int data, Fact fact, Facts &out) const {
  const auto [index, weight] = domains_.notes[data];
  const Implied &implied = implied_[index];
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
