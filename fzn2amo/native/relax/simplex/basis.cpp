// The simplex method's program, and the values and duals that its basis gives.
#include <algorithm>
#include <cmath>
#include <utility>

#include "relax/simplex/simplex.h"

namespace {

// Updates gather rounding errors.
constexpr int64_t kPivotsPerRecompute = 200;

} // namespace

double Simplex::Variable::excess() const {
  const double distance = std::max(low - value, value - high);
  return distance > kFeasible * (1 + std::abs(value) * 1e-3) ? distance : 0;
}

Simplex::Simplex(std::vector<double> costs, std::vector<double> lows, std::vector<double> highs,
                 int64_t &work)
    : costs_(std::move(costs)), columns_(costs_.size()), factors_(work), work_(work) {
  for (size_t index = 0; index < costs_.size(); ++index)
    variables_.push_back(
        {lows[index], highs[index], lows[index], costs_[index], 1, kAtBound, false});
}

void Simplex::add_row(Packed entries, double limit, bool is_equality) {
  const int row = int(rows_.size());
  for (const auto [column, value] : entries)
    columns_[column].push_back({row, value});
  work_ += 10 + 2 * int64_t(entries.size());
  variables_.push_back({-limit, is_equality ? -limit : INFINITY, 0, 0, 1, row, false});
  columns_.push_back({{row, 1}});
  rows_.push_back(std::move(entries));
  is_factorised_ = false;
}

void Simplex::remove_rows(const std::vector<bool> &is_removed) {
  const std::vector<Variable> slacks(variables_.begin() + slack_of(0), variables_.end());
  std::vector<Packed> rows = std::exchange(rows_, {});
  variables_.resize(costs_.size());
  columns_.assign(costs_.size(), {});
  is_factorised_ = false;
  for (size_t row = 0; row < rows.size(); ++row)
    if (!is_removed[row]) {
      add_row(std::move(rows[row]), 0, false);
      variables_.back() = slacks[row];
    }
}

void Simplex::suspect(int variable) {
  if (Variable &state = variables_[variable]; !state.is_suspect && state.excess() > 0) {
    state.is_suspect = true;
    suspects_.push_back(variable);
  }
}

// For a variable at a bound. `settle_basics` completes the move.
void Simplex::move_to(int variable, double value) {
  Variable &state = variables_[variable];
  const double step = value - std::exchange(state.value, value);
  if (step == 0 || !is_factorised_)
    return;
  objective_ += state.reduced_cost * step;
  moved_.add(columns_[variable], step);
  work_ += 2 + int64_t(columns_[variable].size() / 4);
}

void Simplex::set_bounds(int column, double low, double high) {
  Variable &state = variables_[column];
  const bool is_high =
      std::abs(state.reduced_cost) > kNoise ? state.reduced_cost < 0 : state.value >= high;
  state.low = low;
  state.high = high;
  if (state.place == kAtBound)
    move_to(column, is_high ? high : low);
  else
    suspect(column);
}

void Simplex::move_basics(const Scattered &image, double factor) {
  for (int place : image.indices()) {
    variables_[basis_[place]].value -= factor * image[place];
    suspect(basis_[place]);
  }
  work_ += int64_t(image.indices().size() / 2);
}

void Simplex::settle_basics() {
  if (moved_.indices().empty())
    return;
  factors_.solve(moved_);
  move_basics(moved_, 1);
  moved_.clear();
}

void Simplex::refactor() {
  std::vector<int> basics = basic_columns();
  std::vector<const Packed *> columns;
  for (int column : basics)
    columns.push_back(&columns_[column]);
  std::vector<bool> tights(rows_.size());
  for (int row = 0; row < int(rows_.size()); ++row)
    tights[row] = is_tight(row);
  const std::vector<int> places = factors_.factorise(columns, tights);
  if (places.size() < basics.size()) { // start again with no tight row
    for (int variable = 0; variable < int(variables_.size()); ++variable) {
      variables_[variable].place = variable < slack_of(0) ? kAtBound : 0;
      variables_[variable].weight = 1;
    }
    is_factorised_ = false;
    return refactor();
  }
  basis_.resize(rows_.size());
  for (int row = 0; row < int(rows_.size()); ++row)
    if (!tights[row])
      variables_[basis_[row] = slack_of(row)].place = row;
  for (size_t index = 0; index < basics.size(); ++index)
    variables_[basis_[places[index]] = basics[index]].place = places[index];
  if (!is_factorised_ || pivots_ >= next_recompute_)
    recompute();
}

void Simplex::recompute() {
  is_factorised_ = false; // so that moves are not tracked
  next_recompute_ = pivots_ + kPivotsPerRecompute;
  for (Scattered *vector : {&moved_, &inverse_row_, &image_})
    vector->resize(rows_.size());
  slopes_.resize(variables_.size());

  Scattered &duals = inverse_row_;
  for (int column : basic_columns())
    duals.set(variables_[column].place, costs_[column]);
  factors_.solve_transposed(duals);
  for (int variable = 0; variable < int(variables_.size()); ++variable) {
    Variable &state = variables_[variable];
    const bool is_column = variable < slack_of(0);
    state.reduced_cost = 0;
    if (state.place != kAtBound) {
      state.value = 0;
      continue;
    }
    state.reduced_cost = is_column ? costs_[variable] : 0;
    for (const auto [row, value] : columns_[variable])
      state.reduced_cost -= duals[row] * value;
    if (is_column)
      set_bounds(variable, state.low, state.high);
    if (state.value != 0)
      moved_.add(columns_[variable], state.value);
    work_ += 2 + int64_t(columns_[variable].size() / 3);
  }
  settle_basics();
  suspects_.clear();
  objective_ = 0;
  for (int variable = 0; variable < int(variables_.size()); ++variable) {
    variables_[variable].is_suspect = false;
    suspect(variable);
    objective_ += variable < slack_of(0) ? costs_[variable] * value(variable) : 0;
  }
  work_ += int64_t(variables_.size());
  is_factorised_ = true;
}

std::vector<int> Simplex::basic_columns() const {
  std::vector<int> columns;
  for (int column = 0; column < slack_of(0); ++column)
    if (variables_[column].place != kAtBound)
      columns.push_back(column);
  work_ += slack_of(0) / 6;
  return columns;
}

Packed Simplex::multipliers(Status status) const {
  if (status == Status::infeasible)
    return ray_;
  Packed duals;
  for (int row = 0; row < int(rows_.size()); ++row)
    if (const double dual = variables_[slack_of(row)].reduced_cost; dual != 0)
      duals.push_back({row, dual});
  work_ += int64_t(rows_.size() / 6);
  return duals;
}
