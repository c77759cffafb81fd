// The choice of pivots. kernel.cpp keeps the inverse.
#include "relax/simplex.h"

#include <algorithm>
#include <cmath>

namespace {

constexpr double kFeasible = 1e-7, kSmallestPivot = 1e-7, kNoise = 1e-11;
// Among ratios this close, the largest pivot wins.
constexpr double kTie = 1e-9;
constexpr int64_t kPivotsPerRefactor = 400;

} // namespace

Simplex::Simplex(std::vector<double> costs, std::vector<double> lows, std::vector<double> highs,
                 int64_t &work)
    : costs_(std::move(costs)), slopes_(costs_.size()), next_refactor_(kPivotsPerRefactor),
      work_(work) {
  for (size_t index = 0; index < costs_.size(); ++index) {
    const double cost = costs_[index], value = cost < 0 ? highs[index] : lows[index];
    columns_.push_back({lows[index], highs[index], value, cost, -1, {}});
    objective_ += cost * value;
  }
}

void Simplex::add_row(Vector entries, double limit, bool is_equality) {
  double activity = 0;
  for (const auto [column, value] : entries) {
    columns_[column].entries.push_back({int(rows_.size()), value});
    activity += value * columns_[column].value;
  }
  work_ += 2 * int64_t(entries.size());
  rows_.push_back({is_equality ? limit : -INFINITY, limit, activity, 0, -1, std::move(entries)});
}

void Simplex::shift(int column, double step) {
  Line &own = columns_[column];
  own.value += step;
  objective_ += costs_[column] * step;
  for (const auto [row, value] : own.entries)
    rows_[row].value += value * step;
  work_ += 1 + int64_t(own.entries.size() / 3);
}

void Simplex::set_bounds(int column, double low, double high) {
  Line &own = columns_[column];
  const bool is_high =
      std::abs(own.reduced_cost) > kNoise ? own.reduced_cost < 0 : own.value >= high;
  own.low = low;
  own.high = high;
  if (const double value = is_high ? high : low; own.place < 0 && value != own.value)
    shift(column, value - own.value);
}

// Moves the basic columns so that every tight row is at its limit. Rounding errors go too.
void Simplex::settle_basics() {
  steps_.assign(basics_.size(), 0);
  for (size_t place = 0; place < tights_.size(); ++place)
    if (const Line &row = rows_[tights_[place]]; std::abs(row.value - row.high) > kNoise)
      subtract(steps_, inverse_[place], row.value - row.high);
  for (size_t place = 0; place < basics_.size(); ++place)
    if (std::abs(steps_[place]) > kNoise * kNoise)
      shift(basics_[place], steps_[place]);
}

bool Simplex::find_leaving(Name &leaving) {
  double worst = 0;
  auto weigh = [&](Name name, const Line &own) {
    const double excess = std::max(own.low - own.value, own.value - own.high);
    if (excess > worst && excess > kFeasible * (1 + std::abs(own.value) * 1e-3))
      worst = excess, leaving = name;
  };
  for (int column : basics_)
    weigh(column, columns_[column]);
  for (size_t row = 0; row < rows_.size(); ++row)
    if (rows_[row].place < 0)
      weigh(~int(row), rows_[row]);
  work_ += 20 + int64_t(basics_.size() + rows_.size()) / 2;
  return worst > 0;
}

void Simplex::express(Name leaving) {
  for (int column : sloped_)
    slopes_[column] = 0;
  sloped_.clear();
  auto add = [&](const Vector &entries, double factor) {
    for (const auto [column, value] : entries) {
      if (slopes_[column] == 0)
        sloped_.push_back(column);
      if ((slopes_[column] += factor * value) == 0)
        slopes_[column] = 1e-300; // it is listed already
    }
    work_ += int64_t(entries.size() / 2);
  };
  row_slopes_.assign(tights_.size(), 0);
  auto add_basic = [&](int column, double factor) {
    const int place = columns_[column].place;
    for (size_t tight = 0; tight < tights_.size(); ++tight)
      row_slopes_[tight] += factor * inverse_[tight][place];
    work_ += int64_t(tights_.size() / 2);
  };
  if (leaving >= 0) {
    add_basic(leaving, 1);
  } else {
    add(rows_[~leaving].entries, 1);
    for (const auto [column, value] : rows_[~leaving].entries)
      if (columns_[column].place >= 0)
        add_basic(column, value);
  }
  for (size_t tight = 0; tight < tights_.size(); ++tight)
    if (std::abs(row_slopes_[tight]) > kNoise)
      add(rows_[tights_[tight]].entries, -row_slopes_[tight]);
    else
      row_slopes_[tight] = 0;
}

// The leaving line must move by `excess` in `direction`. Columns that cannot do that alone flip to
// their other bound, in the order of their ratios.
bool Simplex::find_entering(double direction, double excess, Candidate &entering) {
  candidates_.clear();
  auto consider = [&](Name name, const Line &own, double slope, bool can_rise) {
    if (own.low < own.high && direction * (can_rise ? slope : -slope) > kSmallestPivot)
      candidates_.push_back(
          {std::max(can_rise ? own.reduced_cost : -own.reduced_cost, 0.) / std::abs(slope), slope,
           name});
  };
  for (int column : sloped_)
    if (const Line &own = columns_[column]; own.place < 0)
      consider(column, own, slopes_[column], 2 * own.value < own.low + own.high);
  for (size_t tight = 0; tight < tights_.size(); ++tight)
    consider(~tights_[tight], rows_[tights_[tight]], row_slopes_[tight], false);
  work_ += int64_t(sloped_.size() + candidates_.size());

  auto is_later = [](const Candidate &a, const Candidate &b) { return a.ratio > b.ratio; };
  std::ranges::make_heap(candidates_, is_later);
  auto end = candidates_.end();
  for (; end != candidates_.begin(); std::pop_heap(candidates_.begin(), end--, is_later)) {
    const Line &own = line(candidates_[0].name);
    if ((excess -= std::abs(candidates_[0].slope) * (own.high - own.low)) <= kFeasible)
      break;
  }
  if (end == candidates_.begin())
    return false;
  entering = candidates_[0];
  for (auto rival = candidates_.begin(); rival != end; ++rival)
    if (rival->ratio <= candidates_[0].ratio + kTie &&
        std::abs(rival->slope) > std::abs(entering.slope))
      entering = *rival;
  for (; end != candidates_.end(); ++end) {
    const Line &own = columns_[end->name];
    shift(end->name, (2 * own.value < own.low + own.high ? own.high : own.low) - own.value);
  }
  return true;
}

void Simplex::update_duals(Name leaving, Name entering, double slope) {
  const double step = line(entering).reduced_cost / slope;
  for (int column : sloped_)
    if (columns_[column].place < 0)
      columns_[column].reduced_cost -= step * slopes_[column];
  for (size_t tight = 0; tight < tights_.size(); ++tight)
    rows_[tights_[tight]].reduced_cost -= step * row_slopes_[tight];
  line(entering).reduced_cost = 0;
  line(leaving).reduced_cost = step;
  work_ += int64_t(sloped_.size() / 2);
}

Simplex::Status Simplex::solve(double cutoff, int64_t work) {
  const int64_t last_work = work_ + work;
  while (true) {
    if (pivots_ >= next_refactor_) {
      refactor();
      next_refactor_ = pivots_ + kPivotsPerRefactor + 4 * int64_t(basics_.size());
    }
    settle_basics();
    Name leaving = 0;
    if (!find_leaving(leaving))
      return Status::optimal;
    if (objective_ > cutoff || work_ > last_work || is_full())
      return Status::stopped;
    const Line &own = line(leaving);
    const double target = own.value < own.low ? own.low : own.high;
    const double direction = own.value < own.low ? 1 : -1;
    express(leaving);
    Candidate entering;
    if (!find_entering(direction, std::abs(target - own.value), entering)) {
      ray_.clear();
      if (leaving < 0)
        ray_.push_back({~leaving, -direction});
      for (size_t tight = 0; tight < tights_.size(); ++tight)
        ray_.push_back({tights_[tight], direction * row_slopes_[tight]});
      return Status::infeasible;
    }
    update_duals(leaving, entering.name, entering.slope);
    exchange(leaving, entering.name, entering.slope);
    if (leaving >= 0)
      shift(leaving, target - own.value);
    ++pivots_;
  }
}

Simplex::Vector Simplex::multipliers(Status status) const {
  if (status == Status::infeasible)
    return ray_;
  Vector duals;
  for (int row : tights_)
    duals.push_back({row, -rows_[row].reduced_cost});
  return duals;
}

Simplex::Vector Simplex::tableau_row(int column) const {
  Vector factors;
  for (size_t tight = 0; tight < tights_.size(); ++tight)
    if (const double factor = inverse_[tight][columns_[column].place]; std::abs(factor) > kNoise)
      factors.push_back({tights_[tight], factor});
  return factors;
}
