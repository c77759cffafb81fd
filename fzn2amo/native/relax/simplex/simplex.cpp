// The choice of pivots.
#include "relax/simplex/simplex.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace {

constexpr double kSmallestPivot = 1e-7;
// Among ratios this close, the largest pivot wins.
constexpr double kTie = 1e-9;
// A pivot is found from its row and from its column. They may differ by this share.
constexpr double kMismatch = 1e-6;
constexpr double kLeastWeight = 1e-4;

} // namespace

// -1 if every variable is within its bounds.
int Simplex::find_leaving() {
  int leaving = -1;
  double steepest = 0;
  work_ += 20 + int64_t(suspects_.size() / 2);
  std::erase_if(suspects_, [&](int variable) {
    Variable &state = variables_[variable];
    const double excess = state.place == kAtBound ? 0 : state.excess();
    if (excess > 0 && (leaving < 0 || excess * excess > steepest * state.weight))
      steepest = excess * excess / state.weight, leaving = variable;
    state.is_suspect = excess > 0;
    return !state.is_suspect;
  });
  return leaving;
}

Packed Simplex::tableau_row(int variable) {
  inverse_row_.clear();
  inverse_row_.set(variables_[variable].place, 1);
  factors_.solve_transposed(inverse_row_);
  Packed factors;
  for (int row : inverse_row_.indices())
    if (std::abs(inverse_row_[row]) > kNoise)
      factors.push_back({row, inverse_row_[row]});
  return factors;
}

void Simplex::express(int leaving) {
  slopes_.clear();
  double &weight = variables_[leaving].weight = 0;
  for (const auto [row, factor] : ray_ = tableau_row(leaving)) {
    weight += factor * factor;
    slopes_.add(rows_[row], -factor);
    slopes_.set(slack_of(row), -factor);
    work_ += 2 + int64_t(rows_[row].size() / 4);
  }
}

// The leaving variable must move by `excess` in `direction`. Columns that cannot do that alone are
// to flip to their other bound, in the order of their ratios.
bool Simplex::find_entering(double direction, double excess, Candidate &entering) {
  candidates_.clear();
  for (int variable : slopes_.indices()) {
    const Variable &state = variables_[variable];
    const double slope = slopes_[variable], sign = state.is_low() ? 1 : -1;
    if (state.place == kAtBound && state.low < state.high &&
        direction * sign * slope > kSmallestPivot)
      candidates_.push_back(
          {std::max(sign * state.reduced_cost, 0.) / std::abs(slope), slope, variable});
  }
  work_ += int64_t(slopes_.indices().size() / 2 + candidates_.size());

  auto is_later = [](const Candidate &a, const Candidate &b) { return a.ratio > b.ratio; };
  std::ranges::make_heap(candidates_, is_later);
  auto end = candidates_.end();
  for (; end != candidates_.begin(); std::pop_heap(candidates_.begin(), end--, is_later)) {
    const Variable &state = variables_[candidates_[0].variable];
    if ((excess -= std::abs(candidates_[0].slope) * (state.high - state.low)) <= kFeasible)
      break;
  }
  if (end == candidates_.begin())
    return false;
  entering = candidates_[0];
  for (auto rival = candidates_.begin(); rival != end; ++rival)
    if (rival->ratio <= candidates_[0].ratio + kTie &&
        std::abs(rival->slope) > std::abs(entering.slope))
      entering = *rival;
  flipped_.clear();
  for (; end != candidates_.end(); ++end)
    flipped_.push_back(end->variable);
  return true;
}

// Forrest and Goldfarb's recurrence. It uses up `inverse_row_`.
void Simplex::update_weights(int leaving, int entering) {
  const Variable &left = variables_[leaving];
  const double pivot = image_[left.place], weight = left.weight;
  factors_.solve(inverse_row_);
  for (int place : image_.indices()) {
    double &norm = variables_[basis_[place]].weight;
    const double ratio = image_[place] / pivot;
    norm = std::max(norm + ratio * (ratio * weight - 2 * inverse_row_[place]), kLeastWeight);
  }
  variables_[entering].weight = std::max(weight / (pivot * pivot), kLeastWeight);
  work_ += int64_t(image_.indices().size() / 2);
}

void Simplex::pivot(int leaving, double target, Candidate entering) {
  for (int variable : flipped_) {
    const Variable &state = variables_[variable];
    move_to(variable, state.is_low() ? state.high : state.low);
  }
  settle_basics();
  Variable &left = variables_[leaving], &entered = variables_[entering.variable];
  const double step = (left.value - target) / image_[left.place];
  objective_ += entered.reduced_cost * step;
  move_basics(image_, step);
  entered.value += step;
  left.value = target;

  const double dual_step = entered.reduced_cost / entering.slope;
  for (int variable : slopes_.indices())
    if (variables_[variable].place == kAtBound)
      variables_[variable].reduced_cost -= dual_step * slopes_[variable];
  entered.reduced_cost = 0;
  left.reduced_cost = dual_step;
  work_ += int64_t(slopes_.indices().size() / 3);

  update_weights(leaving, entering.variable);
  factors_.exchange(left.place, image_);
  entered.place = std::exchange(left.place, kAtBound);
  basis_[entered.place] = entering.variable;
  suspect(entering.variable);
  ++pivots_;
}

Simplex::Status Simplex::solve(double cutoff, int64_t work) {
  const int64_t last_work = work_ + work;
  while (true) {
    if (!is_factorised_ || factors_.is_stale())
      refactor();
    settle_basics();
    const int leaving = find_leaving();
    if (leaving < 0)
      return std::isfinite(objective_) ? Status::optimal : Status::stopped;
    if (objective_ > cutoff || work_ > last_work)
      return objective_ > cutoff ? Status::stopped : Status::paused;
    const Variable &state = variables_[leaving];
    const double target = state.value < state.low ? state.low : state.high;
    const double direction = state.value < state.low ? 1 : -1;
    express(leaving);
    Candidate entering;
    if (!find_entering(direction, std::abs(target - state.value), entering)) {
      for (Nonzero &factor : ray_)
        factor.value *= direction;
      return Status::infeasible;
    }
    image_.clear();
    image_.add(columns_[entering.variable], 1);
    factors_.solve(image_);
    if (std::abs(image_[state.place] / entering.slope + 1) <
        (factors_.is_fresh() ? 0.5 : kMismatch))
      pivot(leaving, target, entering);
    else if (factors_.is_fresh())
      return Status::stopped;
    else
      is_factorised_ = false;
  }
}
