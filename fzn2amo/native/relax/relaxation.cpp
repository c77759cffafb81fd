// Loading the program into the simplex method.
#include "relax/relaxation.h"

#include <cmath>

namespace {

// Costs are nudged by about this share, which breaks the ties that make the method stall.
constexpr double kNudge = 2e-7;

} // namespace

Relaxation::Relaxation(Engine &engine, const Terms &objective, int64_t offset, Operand cost)
    : Adviser(engine, kLast), cost_(cost), offset_(offset) {
  if (Row row{{}, 0}; convert(objective, row)) {
    offset_ -= row.limit;
    for (const auto [column, weight] : row.entries)
      program_.columns[column].cost = weight;
  } else {
    offset_ = domains_.lb(cost);
  }
}

int Relaxation::column_of(Var var) {
  const auto [entry, is_new] = columns_by_var_.try_emplace(var, int(program_.columns.size()));
  if (is_new)
    program_.columns.push_back({var, 0, domains_.lb(var), domains_.ub(var), 0});
  return entry->second;
}

// Each variable is one column, by its positive side.
bool Relaxation::convert(const Terms &terms, Row &row) {
  double magnitude = std::abs(double(row.limit));
  for (const auto [var, weight] : terms)
    magnitude += std::abs(double(weight)) *
                 std::max({1., -double(domains_.lb(var)), double(domains_.ub(var))});
  if (magnitude >= double(kMagnitude))
    return false;
  for (const auto [var, weight] : terms) {
    const Var positive = is_integer(var) ? var | 1 : var & ~1;
    if (domains_.is_fixed(var))
      row.limit -= weight * domains_.lb(var);
    else
      row.entries.push_back({column_of(positive), var == positive ? weight : -weight});
  }
  std::ranges::sort(row.entries, {}, &Row::Entry::column);
  size_t size = 0;
  for (const Row::Entry entry : row.entries)
    if (size && row.entries[size - 1].column == entry.column)
      row.entries[size - 1].weight += entry.weight;
    else
      row.entries[size++] = entry;
  row.entries.resize(size);
  std::erase_if(row.entries, [](Row::Entry entry) { return entry.weight == 0; });
  return true;
}

void Relaxation::add_row(const Terms &terms, int64_t limit, bool is_equality) {
  engine_.rewind();
  if (Row row{{}, limit, is_equality}; convert(terms, row) && !row.entries.empty())
    program_.rows.push_back(std::move(row));
}

void Relaxation::add_tour(const std::vector<std::vector<Arc>> &arcs) {
  Tour tour{int(arcs.size()), {}};
  for (int tail = 0; tail < tour.nodes; ++tail)
    for (const auto [head, lit] : arcs[tail])
      if (domains_.value(lit) >= 0)
        tour.arcs.push_back({tail, head, column_of(lit & ~1), bool(lit & 1)});
  program_.tours.push_back(std::move(tour));
}

void Relaxation::load() {
  std::vector<double> peaks(program_.columns.size());
  for (const Row &row : program_.rows) {
    double peak = 0;
    for (const auto [column, weight] : row.entries)
      peak = std::max(peak, std::abs(double(weight)));
    for (const auto [column, weight] : row.entries)
      peaks[column] = std::max(peaks[column], std::abs(double(weight)) / peak);
  }
  loaded_.clear();
  places_.assign(peaks.size(), -1);
  cost_magnitude_ = std::abs(double(offset_)) + std::abs(double(cost_.shift)) +
                    double(cost_.scale) *
                        std::max(-double(domains_.lb(cost_.var)), double(domains_.ub(cost_.var)));
  double dearest = 1;
  for (int index = 0; index < int(peaks.size()); ++index) {
    const Column &column = program_.columns[index];
    cost_magnitude_ += std::abs(double(column.cost)) *
                       std::max({1., -double(column.root_low), double(column.root_high)});
    if (column.root_low == column.root_high)
      continue;
    // A wide column that is light in every row counts in larger units.
    const double width = double(column.root_high - column.root_low);
    const double scale = peaks[index] > 0 ? std::min(1 / peaks[index], width) : 1;
    places_[index] = int(loaded_.size());
    loaded_.push_back({index, scale, column.root_low, column.root_high});
    dearest = std::max(dearest, std::abs(double(column.cost)) * scale);
  }
  cost_scale_ = 1 / dearest;

  std::vector<double> costs, lows, highs;
  std::minstd_rand random;
  for (const auto &[column, scale, low, high] : loaded_) {
    const double cost = double(program_.columns[column].cost) * scale * cost_scale_;
    const double nudge = kNudge * (1 + double(random() % 1024) / 1024) /
                         std::max(double(high - low) / scale / 64, 1.);
    costs.push_back(cost + (cost < 0 ? -nudge : nudge));
    lows.push_back(double(low) / scale);
    highs.push_back(double(high) / scale);
  }
  simplex_.emplace(std::move(costs), std::move(lows), std::move(highs), domains_.work);
  row_scales_.clear();
  row_magnitudes_.clear();
  for (int row = 0; row < int(program_.rows.size()); ++row)
    load_row(row);
  pseudo_costs_.resize(peaks.size());
  status_ = Simplex::Status::stopped;
}

void Relaxation::load_row(int index) {
  const Row &row = program_.rows[index];
  Packed entries;
  double peak = 0, magnitude = std::abs(double(row.limit));
  int64_t limit = row.limit;
  for (const auto [own, weight] : row.entries) {
    const Column &column = program_.columns[own];
    magnitude += std::abs(double(weight)) *
                 std::max({1., -double(column.root_low), double(column.root_high)});
    if (const int place = places_[own]; place >= 0) {
      entries.push_back({place, double(weight) * loaded_[place].scale});
      peak = std::max(peak, std::abs(entries.back().value));
    } else {
      limit -= weight * column.root_low;
    }
  }
  const double scale = peak > 0 ? 1 / peak : 1;
  for (Nonzero &entry : entries)
    entry.value *= scale;
  row_scales_.push_back(scale);
  row_magnitudes_.push_back(magnitude);
  simplex_->add_row(std::move(entries), double(limit) * scale, row.is_equality);
}

// At the root: starts afresh without the fixed columns, once they are much of the program.
bool Relaxation::shed() {
  size_t entries = 0, idle = 0;
  for (Column &column : program_.columns) {
    column.root_low = domains_.lb(column.var);
    column.root_high = domains_.ub(column.var);
  }
  auto is_fixed = [&](Row::Entry entry) {
    return program_.columns[entry.column].root_low == program_.columns[entry.column].root_high;
  };
  for (const Row &row : program_.rows) {
    entries += row.entries.size();
    idle += size_t(std::ranges::count_if(row.entries, is_fixed));
  }
  domains_.work += int64_t(entries);
  if (simplex_ && 3 * idle <= entries)
    return false;
  std::vector<Row> kept;
  for (Row &row : program_.rows) {
    for (const Row::Entry entry : row.entries)
      row.limit -= is_fixed(entry) ? entry.weight * program_.columns[entry.column].root_low : 0;
    std::erase_if(row.entries, is_fixed);
    if (!row.entries.empty())
      kept.push_back(std::move(row));
  }
  program_.rows = std::move(kept);
  for (Column &column : program_.columns)
    if (column.root_low == column.root_high) {
      offset_ += std::exchange(column.cost, 0) * column.root_low;
      column.value = double(column.root_low);
    }
  for (Tour &tour : program_.tours)
    std::erase_if(tour.arcs, [&](const Tour::Arc &arc) {
      return is_fixed({arc.column, 0}) && program_.columns[arc.column].root_low == arc.is_negated;
    });
  load();
  return true;
}

// False if no bound has changed.
bool Relaxation::copy_bounds() {
  bool has_changed = false;
  for (int place = 0; place < int(loaded_.size()); ++place) {
    Loaded &own = loaded_[place];
    const Var var = program_.columns[own.column].var;
    const int64_t low = domains_.lb(var), high = domains_.ub(var);
    if (low != own.low || high != own.high) {
      own.low = low;
      own.high = high;
      simplex_->set_bounds(place, double(low) / own.scale, double(high) / own.scale);
      has_changed = true;
    }
  }
  domains_.work += int64_t(loaded_.size());
  return has_changed;
}

void Relaxation::solve(int64_t work) {
  const double cutoff = (double(domains_.ub(cost_) - offset_) + 0.01) * cost_scale_;
  status_ = simplex_->solve(cutoff + 2 * kNudge * double(loaded_.size()) * 64, work);
  for (int place = 0; place < int(loaded_.size()); ++place)
    program_.columns[loaded_[place].column].value = simplex_->value(place) * loaded_[place].scale;
  domains_.work += int64_t(loaded_.size() / 2);
}

std::vector<std::pair<Var, double>> Relaxation::point() const {
  std::vector<std::pair<Var, double>> values;
  for (const Column &column : program_.columns)
    values.emplace_back(column.var, column.value);
  return values;
}
