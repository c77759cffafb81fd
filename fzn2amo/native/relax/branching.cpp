#include "relax/branching.h"

#include "parameters.h"

namespace {

const double &dive_batch_share = real_parameter("lp.dive_batch_share");

constexpr double kWhole = 1e-5, kLeastRise = 1e-6, kSure = 0.6;
// A fraction above this is rounded up: a value that is taken decides more than one that is not.
constexpr double kRoundsUp = 0.35;
// A dive rounds a column of this much influence before the others.
constexpr double kDominant = 4;
// Wider integers wait, since they often follow from the narrow ones.
constexpr int64_t kNarrow = 30;

double fraction_of(const Column &column) { return column.value - std::floor(column.value); }

bool rounds_up(const Column &column) {
  return fraction_of(column) > (is_integer(column.var) ? 0.5 : kRoundsUp);
}

bool is_switch(const Column &column) {
  return column.is_binary() && (!column.is_defined || column.cost);
}

} // namespace

// A column with a high cost or many rows, such as a fixed charge, tends to decide much.
PointBrancher::PointBrancher(Domains &domains, const Lp &lp, Operand cost, const Program &whole)
    : domains_(domains), lp_(lp), cost_(cost), pseudo_costs_(whole.columns.size()),
      influences_(whole.columns.size()) {
  double entries = 1, costs = 1;
  for (const std::vector<Row> *rows : {&whole.rows, &whole.parked})
    for (const Row &row : *rows)
      for (const Row::Entry entry : row.entries)
        influences_[entry.column] += !row.is_cut, entries += !row.is_cut;
  for (const Column &column : whole.columns)
    costs += std::abs(double(column.cost));
  const double count = double(influences_.size());
  for (size_t index = 0; index < influences_.size(); ++index) {
    const double cost_share = std::abs(double(whole.columns[index].cost)) / costs;
    influences_[index] = (1 + count * (influences_[index] / entries + cost_share)) / 3;
  }
}

void PointBrancher::observe() {
  const int column = std::exchange(branch_.column, -1);
  if (column < 0)
    return;
  const double cutoff = double(domains_.ub(cost_)) + 1;
  if (lp_.status == Lp::Status::infeasible && cutoff > 2 * std::abs(branch_.objective) + 1e3)
    return; // with no good solution yet, a failure would outweigh all else
  const double reached = lp_.status == Lp::Status::infeasible ? cutoff : lp_.objective();
  const double rise = std::max(std::min(reached, cutoff) - branch_.objective, 0.);
  for (PseudoCost *cost : {&pseudo_costs_[column], &mean_cost_}) {
    cost->sums[branch_.is_up] += rise / std::max(branch_.distance, 0.01);
    cost->counts[branch_.is_up] += 1;
  }
}

double PointBrancher::expected_rise(int column, bool is_up) const {
  const double fraction = fraction_of(lp_.program.columns[column]);
  const bool is_known = pseudo_costs_[column].counts[is_up] > 0;
  const PseudoCost &cost = is_known ? pseudo_costs_[column] : mean_cost_;
  return (is_up ? 1 - fraction : fraction) * (is_known ? 1 : influences_[column]) *
         (cost.sums[is_up] / (cost.counts[is_up] + 1e-9) + kLeastRise);
}

double PointBrancher::dive_score(int column) const {
  return fraction_of(lp_.program.columns[column]) * (influences_[column] > kDominant ? 10 : 1);
}

// A fractional column, or -1.
int PointBrancher::choose_column() const {
  std::pair<int, double> best{-1, 0};
  int chosen = -1;
  for (int index : lp_.basic_columns()) {
    const Column &column = lp_.program.columns[index];
    if (column.fractionality() < kWhole || column.value < double(domains_.lb(column.var)) ||
        column.value > double(domains_.ub(column.var)))
      continue;
    const int rank = column.root_high - column.root_low < kNarrow;
    const std::pair score =
        dives ? std::pair(rank + is_switch(column), dive_score(index))
              : std::pair(rank, expected_rise(index, false) * expected_rise(index, true));
    if (score > best)
      best = score, chosen = index;
  }
  return chosen;
}

std::optional<Fact> PointBrancher::branch_on(int index, const Solution *best) {
  const Column &column = lp_.program.columns[index];
  const Fact up{column.var, int64_t(std::floor(column.value)) + 1};
  bool is_up = rounds_up(column) || (dives && column.is_binary());
  if (best && (best->meets(up) || best->meets(~up)))
    is_up = best->meets(up);
  const double fraction = fraction_of(column);
  branch_ = {index, is_up, is_up ? 1 - fraction : fraction, lp_.objective()};
  if (domains_.holds(up) || domains_.holds(~up))
    return std::nullopt;
  return is_up ? up : ~up;
}

std::optional<Fact> PointBrancher::complete() {
  const std::vector<Column> &columns = lp_.program.columns;
  if (unfixed_.empty()) {
    is_batch_ = false;
    for (const Lp::Loaded &loaded : lp_.loaded())
      if (loaded.low < loaded.high)
        unfixed_.push_back(loaded.column);
    // The last go first. The point may be wrong about a defined column, which the others decide.
    std::ranges::stable_sort(unfixed_, {}, [&](int index) {
      const Column &column = columns[index];
      return std::pair(!column.is_defined, column.value > double(column.root_low) + 0.5);
    });
    domains_.work += 4 * std::ssize(lp_.loaded());
  }
  for (; !unfixed_.empty(); unfixed_.pop_back()) {
    const Column &column = columns[unfixed_.back()];
    const int64_t low = domains_.lb(column.var), high = domains_.ub(column.var);
    const int64_t value = std::clamp<int64_t>(std::llround(column.value), low, high);
    if (low < high)
      return value > low ? Fact{column.var, value} : Fact{column.var ^ 1, -low};
  }
  return std::nullopt;
}

// The Booleans that are nearest to 1. A few at a time need far fewer pivots than one at a time.
void PointBrancher::choose_batch() {
  const std::vector<Column> &columns = lp_.program.columns;
  size_t count = 0;
  for (int index : lp_.basic_columns())
    if (const Column &column = columns[index];
        column.is_binary() && column.fractionality() > kWhole && !domains_.is_fixed(column.var)) {
      ++count;
      if (is_switch(column) && fraction_of(column) > kSure)
        unfixed_.push_back(index);
    }
  std::ranges::sort(unfixed_, {}, [&](int index) { return dive_score(index); });
  const size_t size = std::min(unfixed_.size(), size_t(dive_batch_share * double(count)));
  unfixed_.erase(unfixed_.begin(), unfixed_.end() - std::ptrdiff_t(size));
  is_batch_ = true;
}

bool PointBrancher::is_completing() const {
  auto is_open = [&](int index) { return !domains_.is_fixed(lp_.program.columns[index].var); };
  return is_batch_ ? std::ranges::any_of(unfixed_, is_open) : !unfixed_.empty();
}

std::optional<Fact> PointBrancher::decide(const Solution *best) {
  if (!is_completing()) {
    unfixed_.clear();
    if (dives && !best)
      choose_batch();
  }
  const int index = is_completing() ? -1 : choose_column();
  return index >= 0 ? branch_on(index, best) : complete();
}
