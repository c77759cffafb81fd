// Rewrites a program's rows so that its relaxation is smaller and tighter. No solution is lost.
#include <numeric>

#include "relax/rows/linearisation.h"

namespace {

// Totals that name totals are written out to this depth.
constexpr int kDeepestTotal = 3;

Row negated(Row row) {
  for (Row::Entry &entry : row.entries)
    entry.weight = -entry.weight;
  row.limit = -row.limit;
  return row;
}

// A Boolean needs no more weight than makes the row idle. False if the row is idle already.
bool tighten(const Program &program, Row &row) {
  const int64_t excess = program.highest(row) - row.limit;
  if (excess <= 0)
    return false;
  int64_t common = 0;
  for (auto &[index, weight] : row.entries) {
    if (const Column &column = program.columns[index]; column.is_binary()) {
      const int64_t kept = std::clamp(weight, -excess, excess);
      row.limit -= (weight - kept) * (weight > 0 ? column.root_high : column.root_low);
      weight = kept;
    }
    common = std::gcd(common, weight);
  }
  for (Row::Entry &entry : row.entries)
    entry.weight /= common;
  row.limit = floor_div(row.limit, common);
  return true;
}

// The same for a row and its negation.
uint64_t fingerprint(const Row &row) {
  const int64_t sign = row.entries[0].weight > 0 ? 1 : -1;
  uint64_t hash = uint64_t(sign * row.limit);
  for (const auto [column, weight] : row.entries)
    hash = (hash * 0x9e3779b97f4a7c15 + uint64_t(column)) * 0x100000001b3 + uint64_t(sign * weight);
  return hash;
}

// Two inequalities from opposite sides make an equality.
void merge_repeats(Program &program) {
  std::unordered_map<uint64_t, size_t> places;
  std::vector<Row> kept;
  auto is_same = [](const Row &a, const Row &b) {
    return a.limit == b.limit && a.entries == b.entries;
  };
  for (Row &row : program.rows) {
    const auto [entry, is_new] = places.try_emplace(fingerprint(row), kept.size());
    if (!is_new && is_same(kept[entry->second], row))
      kept[entry->second].is_equality |= row.is_equality;
    else if (!is_new && is_same(kept[entry->second], negated(row)))
      kept[entry->second].is_equality = true;
    else
      kept.push_back(std::move(row));
  }
  program.rows = std::move(kept);
}

// Takes a named total out of its equality and the objective. Its bounds are left to the row.
bool spell_out(Program &program, size_t index, Row::Entry named, bool keeps_bounds) {
  Row row = named.weight > 0 ? program.rows[index] : negated(program.rows[index]);
  Column &total = program.columns[named.column];
  const int64_t cost = total.cost;
  double magnitude = std::abs(double(program.offset));
  for (const auto [column, weight] : row.entries)
    magnitude += std::abs(double(program.columns[column].cost)) * program.columns[column].reach();
  if (magnitude + std::abs(double(cost)) * program.magnitude(row) >= double(kMagnitude) / 4)
    return false;
  program.offset += cost * row.limit;
  for (const auto [column, weight] : row.entries)
    program.columns[column].cost -= cost * weight;
  std::erase_if(row.entries, [&](Row::Entry entry) { return entry.column == named.column; });
  program.rows[index].entries.clear();
  if (keeps_bounds) {
    program.rows.push_back({row.entries, row.limit - total.root_low});
    program.rows.push_back(negated({row.entries, row.limit - total.root_high}));
  }
  return true;
}

// With only a named total in the objective, its own lower bound would hide all reduced costs.
void spell_out_objective(Program &program, Var cost) {
  std::vector<int> uses(program.columns.size());
  for (const Row &row : program.rows)
    for (const Row::Entry entry : row.entries)
      ++uses[entry.column];
  auto has_cost = [&](Row::Entry entry) { return program.columns[entry.column].cost != 0; };
  for (int depth = 0; depth < kDeepestTotal; ++depth)
    for (size_t index = program.rows.size(); index-- > 0;) {
      const Row &row = program.rows[index];
      if (!row.is_equality || std::ranges::count_if(row.entries, has_cost) != 1)
        continue;
      const Row::Entry named = *std::ranges::find_if(row.entries, has_cost);
      const Column &total = program.columns[named.column];
      if (uses[named.column] != 1 || std::abs(named.weight) != 1 || total.is_binary())
        continue;
      const std::vector<Row::Entry> entries = row.entries;
      if (spell_out(program, index, named, total.var != cost))
        for (const Row::Entry entry : entries)
          uses[entry.column] -= total.var == cost;
    }
}

void drop_unused_columns(Program &program) {
  auto for_each_use = [&](auto visit) {
    for (Row &row : program.rows)
      for (Row::Entry &entry : row.entries)
        visit(entry.column);
    for (Tour &tour : program.tours)
      for (Tour::Arc &arc : tour.arcs)
        visit(arc.column);
  };
  std::vector<bool> is_used(program.columns.size());
  for_each_use([&](int column) { is_used[column] = true; });
  std::vector<int> places;
  program.columns_by_var.clear();
  for (const Column &column : std::exchange(program.columns, {})) {
    places.push_back(int(program.columns.size()));
    if (is_used[places.size() - 1] || column.cost) {
      program.columns_by_var[column.var] = places.back();
      program.columns.push_back(column);
    }
  }
  for_each_use([&](int &column) { column = places[column]; });
}

} // namespace

void simplify(Program &program, Var cost) {
  spell_out_objective(program, cost);
  std::erase_if(program.rows, [&](Row &row) {
    return row.entries.empty() || !(row.is_equality || tighten(program, row));
  });
  merge_repeats(program);
  drop_unused_columns(program);
}
