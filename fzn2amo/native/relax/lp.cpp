#include "relax/lp.h"

#include <random>

#include "parameters.h"

namespace {

const int64_t &most_slack_rows = parameter("lp.most_slack_rows");

// Costs are nudged by about this share, which breaks the ties that make the method stall.
constexpr double kNudge = 2e-7;

} // namespace

Lp::Lp(const Domains &domains, Program stated) : program(std::move(stated)), domains_(domains) {}

void Lp::load() {
  std::vector<double> peaks(program.columns.size());
  for (const std::vector<Row> *rows : {&program.rows, &program.parked})
    for (const Row &row : *rows) {
      double peak = 0;
      for (const auto [column, weight] : row.entries)
        peak = std::max(peak, std::abs(double(weight)));
      for (const auto [column, weight] : row.entries)
        peaks[column] = std::max(peaks[column], std::abs(double(weight)) / peak);
    }
  loaded_.clear();
  places_.assign(peaks.size(), -1);
  fixed_cost_ = double(program.offset);
  double dearest = 1;
  for (int index = 0; index < int(peaks.size()); ++index) {
    Column &column = program.columns[index];
    const int64_t low = domains_.lb(column.var), high = domains_.ub(column.var);
    if (low == high) {
      column.value = double(low);
      fixed_cost_ += double(column.cost) * column.value;
      continue;
    }
    // A wide column that is light in every row counts in larger units.
    const double width = double(high - low);
    const double scale = peaks[index] > 0 ? std::min(1 / peaks[index], width) : 1;
    places_[index] = int(loaded_.size());
    loaded_.push_back({index, scale, low, high});
    dearest = std::max(dearest, std::abs(double(column.cost)) * scale);
  }
  cost_scale_ = 1 / dearest;

  std::vector<double> costs, lows, highs;
  std::minstd_rand random;
  for (const auto &[column, scale, low, high] : loaded_) {
    const double cost = double(program.columns[column].cost) * scale * cost_scale_;
    const double nudge = kNudge * (1 + double(random() % 1024) / 1024) /
                         std::max(double(high - low) / scale / 64, 1.);
    costs.push_back(cost + (cost < 0 ? -nudge : nudge));
    lows.push_back(double(low) / scale);
    highs.push_back(double(high) / scale);
  }
  simplex_.emplace(std::move(costs), std::move(lows), std::move(highs), domains_.work);
  row_scales_.clear();
  row_magnitudes_.clear();
  for (const Row &row : program.rows)
    load_row(row);
  status = Status::stopped;
}

void Lp::load_row(const Row &row) {
  Packed entries;
  double peak = 0;
  double limit = double(row.limit);
  for (const auto [column, weight] : row.entries)
    if (const int place = places_[column]; place >= 0) {
      entries.push_back({place, double(weight) * loaded_[place].scale});
      peak = std::max(peak, std::abs(entries.back().value));
    } else {
      limit -= double(weight) * program.columns[column].value;
    }
  const double scale = peak > 0 ? 1 / peak : 1;
  for (Nonzero &entry : entries)
    entry.value *= scale;
  row_scales_.push_back(scale);
  row_magnitudes_.push_back(program.magnitude(row));
  simplex_->add_row(std::move(entries), limit * scale, row.is_equality);
}

void Lp::refresh() {
  for (Column &column : program.columns) {
    column.root_low = domains_.lb(column.var);
    column.root_high = domains_.ub(column.var);
    if (column.is_fixed())
      column.value = double(column.root_low);
  }
  size_t entries = 0, idle = 0;
  for (const Row &row : program.rows)
    for (const Row::Entry entry : row.entries)
      ++entries, idle += program.columns[entry.column].is_fixed();
  domains_.work += int64_t(entries + program.columns.size());
  if (simplex_ && 3 * idle <= entries) {
    copy_bounds();
    return;
  }

  std::vector<Row> rows = std::exchange(program.rows, {});
  auto is_short = [&](const Row &row) { return is_parkable(row); };
  const bool parks = !simplex_ && std::ranges::count_if(rows, is_short) > most_slack_rows;
  auto is_alive = [&](Row &row) {
    program.drop_fixed(row);
    return row.is_equality ? !row.entries.empty() : program.highest(row) > row.limit;
  };
  parked_entries_ = parked_cut_entries_ = 0;
  for (Row &row : std::exchange(program.parked, {}))
    if (is_alive(row))
      park(std::move(row));
  for (Row &row : rows)
    if (!is_alive(row))
      continue;
    else if (parks && is_parkable(row))
      park(std::move(row));
    else
      program.rows.push_back(std::move(row));
  for (Column &column : program.columns)
    if (column.is_fixed())
      program.offset += std::exchange(column.cost, 0) * column.root_low;
  for (Tour &tour : program.tours)
    std::erase_if(tour.arcs, [&](const Tour::Arc &arc) {
      const Column &column = program.columns[arc.column];
      return column.is_fixed() && column.root_low == arc.is_negated;
    });
  load();
  live_columns_.clear();
  for (const Loaded &loaded : loaded_)
    live_columns_.push_back(loaded.column);
}

void Lp::focus(const Lp &whole) {
  program.columns = whole.program.columns;
  program.offset = whole.program.offset;
  program.tours = whole.program.tours;
  live_columns_ = whole.live_columns_;
  auto is_alive = [&](const Row &row) {
    int64_t highest = 0;
    bool is_open = false;
    for (const auto [column, weight] : row.entries) {
      const Var var = program.columns[column].var;
      highest += weight * (weight > 0 ? domains_.ub(var) : domains_.lb(var));
      is_open = is_open || !domains_.is_fixed(var);
    }
    domains_.work += 3 + std::ssize(row.entries);
    return is_open && (row.is_equality || highest > row.limit);
  };
  program.rows.clear();
  program.parked.clear();
  parked_entries_ = parked_cut_entries_ = 0;
  for (const Row &row : whole.program.rows)
    if (is_alive(row))
      program.rows.emplace_back(row).idle = 0;
  for (const Row &row : whole.program.parked)
    if (is_alive(row))
      park(row);
  domains_.work += 4 * std::ssize(program.columns);
  load();
}

bool Lp::copy_bounds() {
  bool has_changed = false;
  for (int place = 0; place < int(loaded_.size()); ++place) {
    Loaded &loaded = loaded_[place];
    const Var var = program.columns[loaded.column].var;
    const int64_t low = domains_.lb(var), high = domains_.ub(var);
    if (low != loaded.low || high != loaded.high) {
      loaded.low = low;
      loaded.high = high;
      simplex_->set_bounds(place, double(low) / loaded.scale, double(high) / loaded.scale);
      has_changed = true;
    }
  }
  domains_.work += int64_t(loaded_.size() / 2);
  return has_changed;
}

void Lp::solve(int64_t ceiling, int64_t work) {
  const double cutoff = (double(ceiling) - fixed_cost_ + 0.01) * cost_scale_;
  status = simplex_->solve(cutoff + 2 * kNudge * double(loaded_.size()) * 64, work);
  for (int place = 0; place < int(loaded_.size()); ++place)
    program.columns[loaded_[place].column].value = simplex_->value(place) * loaded_[place].scale;
  domains_.work += int64_t(loaded_.size() / 3);
}

std::vector<int> Lp::basic_columns() const {
  std::vector<int> columns = simplex_->basic_columns();
  for (int &column : columns)
    column = loaded_[column].column;
  return columns;
}

Packed Lp::multipliers() const {
  Packed factors = simplex_->multipliers(status);
  for (auto &[row, factor] : factors)
    factor *= row_scales_[row] / (status == Status::infeasible ? 1 : cost_scale_);
  return factors;
}

Packed Lp::tableau_row(int column) {
  Packed factors = simplex_->tableau_row(places_[column]);
  for (auto &[row, factor] : factors)
    factor *= row_scales_[row];
  return factors;
}
