#include "relax/regions.h"

#include <stdexcept>
#include <unordered_set>

#include "parameters.h"

namespace {

const int64_t &most_switch_values = parameter("lp.most_switch_values");

// Rows this short tie a switch to its amount or its twin. Longer ones give a model its shape.
constexpr size_t kLongestTie = 2, kShortestShape = 3;
constexpr double kWhole = 1e-4;
constexpr int kTieDepth = 2;
constexpr size_t kMostTies = 4;

bool is_narrow(const Column &column) {
  return column.root_high - column.root_low < most_switch_values;
}

// Whether the row says that exactly one of some literals holds.
bool is_partition(const Program &program, const Row &row) {
  int64_t limit = row.limit;
  for (const auto [index, weight] : row.entries) {
    if (is_integer(program.columns[index].var) && !program.columns[index].is_binary())
      return false;
    if (std::abs(weight) != 1)
      return false;
    limit += weight < 0;
  }
  return row.is_equality && (limit == 1 || limit == std::ssize(row.entries) - 1);
}

} // namespace

Regions::Regions(Engine &engine, const Program &program, const std::vector<double> &root_point,
                 const std::vector<Var> &decisions, uint64_t seed)
    : engine_(engine), program_(program), root_point_(root_point), random_(seed) {
  find_units(decisions);
  if (4 * units_.size() < decisions.size() / 4 || units_.size() < 4)
    find_units({});
  index_rows();
}

// Without decisions, every Boolean that nothing defines is a switch.
void Regions::find_units(const std::vector<Var> &decisions) {
  const Domains &domains = engine_.domains;
  std::unordered_set<Var> wanted;
  for (Var var : decisions) {
    wanted.insert(positive(var));
    if (!is_integer(var) && is_integer(domains.meaning(var).var))
      wanted.insert(positive(domains.meaning(var).var));
  }
  auto is_switch = [&](int index) {
    const Column &column = program_.columns[index];
    if (column.is_fixed() || !is_narrow(column))
      return false;
    return decisions.empty() ? column.is_binary() && !column.is_defined
                             : wanted.contains(column.subject) || wanted.contains(column.var);
  };
  units_.clear();
  unit_of_.assign(program_.columns.size(), -1);
  auto join = [&](int index, int unit) {
    if (unit_of_[index] >= 0 || !is_switch(index))
      return;
    units_.resize(std::max(units_.size(), size_t(unit) + 1));
    units_[unit_of_[index] = unit].push_back(index);
  };
  std::unordered_map<Var, int> by_subject;
  for (int index = 0; index < int(unit_of_.size()); ++index)
    if (const Column &column = program_.columns[index];
        is_integer(column.subject) && !(column.is_binary() && column.subject == column.var) &&
        is_switch(index))
      join(index, by_subject.try_emplace(column.subject, unit_count()).first->second);
  for (const Row &row : program_.rows)
    if (const int unit = unit_count(); is_partition(program_, row))
      for (const Row::Entry entry : row.entries)
        join(entry.column, unit);
  for (int index = 0; index < int(unit_of_.size()); ++index)
    join(index, unit_count());
}

void Regions::index_rows() {
  std::vector<const Row *> stated;
  for (const std::vector<Row> *rows : {&program_.rows, &program_.parked})
    for (const Row &row : *rows)
      if (!row.is_cut)
        stated.push_back(&row);
  std::ranges::sort(stated, {}, &Row::serial);
  rows_of_.resize(program_.columns.size());
  for (const Row *row : stated) {
    std::vector<int> &columns = rows_.emplace_back();
    for (const Row::Entry entry : row->entries) {
      columns.push_back(entry.column);
      rows_of_[entry.column].push_back(int(rows_.size()) - 1);
    }
    engine_.domains.work += 30 + 5 * std::ssize(columns);
  }
}

// The solution may be older than the literals of an integer.
int64_t Regions::best_value(const Column &column) const {
  const Solution &best = engine_.best;
  const Domains &domains = engine_.domains;
  if (is_integer(column.var)) {
    const size_t index = size_t(integer_index(column.var));
    return index < best.values.size() ? best.values[index] : column.root_low;
  }
  if (const auto [var, value] = domains.equality_of(column.var); var)
    return best.meets({var, value}) && best.meets({var ^ 1, -value});
  return best.meets({domains.meaning(column.var).var, domains.meaning(column.var).bound});
}

void Regions::reach(int column) {
  auto mark = [&](int index) {
    if (is_reached_[index])
      return;
    const int unit = unit_of_[index];
    freed_ += unit >= 0;
    for (int member : unit < 0 ? std::span(&index, 1) : std::span(units_[unit])) {
      is_reached_[member] = true;
      reached_.push_back(member);
    }
  };
  size_t next = reached_.size();
  mark(column);
  for (int depth = 0; depth < kTieDepth; ++depth)
    for (const size_t end = reached_.size(); next < end; ++next) {
      const int index = reached_[next];
      engine_.domains.work += 4 + std::ssize(rows_of_[index]);
      auto is_tie = [&](int row) { return rows_[row].size() <= kLongestTie; };
      const bool is_grouped = unit_of_[index] >= 0 && units_[unit_of_[index]].size() > 1;
      if (is_grouped || size_t(std::ranges::count_if(rows_of_[index], is_tie)) > kMostTies)
        continue;
      for (int row : rows_of_[index])
        if (is_tie(row))
          std::ranges::for_each(rows_[row], mark);
    }
}

void Regions::reach_row(int row) {
  const std::vector<int> &columns = rows_[row];
  auto is_taken = [&](int index) {
    const Column &column = program_.columns[index];
    return best_value(column) > column.root_low;
  };
  // A row that meets most groups, such as a depot's capacity, frees only those that use it.
  const bool is_wide = columns.size() > wanted_;
  for (size_t count = 0, place = draw(columns.size()); count < columns.size(); ++count)
    if (const int index = columns[(place + count) % columns.size()];
        !is_enough() && (!is_wide || is_taken(index)))
      reach(index);
  engine_.domains.work += 2 * std::ssize(columns);
}

void Regions::free_by_point(bool has_solution) {
  std::vector<std::pair<double, int>> ranked;
  for (const std::vector<int> &unit : units_) {
    double distance = 0;
    for (int index : unit) {
      const Column &column = program_.columns[index];
      const double value = root_point_[index];
      const double target = has_solution ? double(best_value(column)) : std::round(value);
      distance = std::max(distance, std::abs(value - target));
    }
    const double noise = double(draw(1 << 20)) / (1 << 20);
    if (!has_solution && distance > kWhole)
      reach(unit[0]);
    else
      ranked.emplace_back(-(std::sqrt(distance) + 0.01) * noise, unit[0]);
  }
  wanted_ += has_solution ? 0 : freed_;
  std::ranges::sort(ranked);
  for (const auto &[_, index] : ranked)
    if (!is_enough())
      reach(index);
}

void Regions::free_nearby() {
  for (size_t tries = 0; !is_enough() && tries < 20 * wanted_; ++tries) {
    const size_t before = reached_.size();
    for (int attempt = 0; attempt < 20 && before > 0 && reached_.size() == before; ++attempt)
      if (const std::vector<int> &rows = rows_of_[reached_[draw(before)]]; !rows.empty())
        reach_row(rows[draw(rows.size())]);
    if (reached_.size() == before)
      reach(units_[draw(units_.size())][0]);
  }
}

void Regions::free_rows(bool is_run) {
  // The first row is drawn by its length, through one of its columns.
  size_t length = 0, first = 0;
  for (int attempt = 0; attempt < 50 && length < kShortestShape + (attempt < 25) * 3; ++attempt)
    if (const std::vector<int> &rows = rows_of_[draw(rows_of_.size())]; !rows.empty())
      length = rows_[first = size_t(rows[draw(rows.size())])].size();
  std::vector<int> alike;
  for (size_t count = 0; count < rows_.size(); ++count)
    if (const size_t row = (first + count) % rows_.size(), size = rows_[row].size();
        4 * size >= 3 * length && 3 * size <= 4 * length)
      alike.push_back(int(row));
  for (size_t place = 0; place < alike.size() && !is_enough(); ++place) {
    if (!is_run)
      std::swap(alike[place], alike[place + draw(alike.size() - place)]);
    reach_row(alike[place]);
  }
  free_nearby();
}

void Regions::choose(Kind kind, double share) {
  is_reached_.assign(program_.columns.size(), false);
  reached_.clear();
  freed_ = 0;
  if (root_point_.empty() || units_.empty())
    throw std::logic_error("a region needs a point and a switch");
  wanted_ = std::min(std::max(size_t(share * double(units_.size())), size_t(2)), units_.size());
  if (kind == Kind::fractional || kind == Kind::disagreement)
    free_by_point(kind == Kind::disagreement);
  else if (kind == Kind::nearby)
    free_nearby();
  else
    free_rows(kind == Kind::run_of_rows);

  // A unit stays free if the root has ruled out its value since.
  const Domains &domains = engine_.domains;
  auto target = [&](int index) -> int64_t {
    const Column &column = program_.columns[index];
    return kind == Kind::fractional ? std::llround(root_point_[index]) : best_value(column);
  };
  auto is_possible = [&](int index) {
    const Var var = program_.columns[index].var;
    return domains.root_lb(var) <= target(index) && target(index) <= -domains.root_lb(var ^ 1);
  };
  fixed_.assign(program_.columns.size(), std::nullopt);
  for (const std::vector<int> &unit : units_)
    if (!is_reached_[unit[0]] && std::ranges::all_of(unit, is_possible))
      for (int index : unit)
        fixed_[index] = target(index);
  engine_.domains.work += 8 * std::ssize(fixed_) + std::ssize(rows_);
}

void Regions::add_facts(int index, int64_t value, Facts &out) const {
  const Column &column = program_.columns[index];
  if (value > column.root_low)
    out.push_back({column.var, value});
  if (value < column.root_high)
    out.push_back({column.var ^ 1, -value});
}

Facts Regions::fixings() const {
  Facts facts;
  for (int index = 0; index < int(fixed_.size()); ++index)
    if (fixed_[index])
      add_facts(index, *fixed_[index], facts);
  std::ranges::stable_partition(facts, [](Fact fact) { return fact.var == positive(fact.var); });
  return facts;
}
