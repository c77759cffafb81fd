// Half of a sum of rows, rounded down. It cuts if the limit is odd, and if the rows' slacks and the
// columns of odd weight add up to less than 1. Gauss's elimination modulo 2 finds such sums, among
// them the odd cycles of mutexes and the blossoms of matchings.
#include "relax/cuts/cuts.h"

namespace {

constexpr double kMostLoss = 0.9, kInside = 1e-5;
constexpr size_t kMostRows = 40, kMostOddColumns = 200, kMostCuts = 300;
constexpr int64_t kMostWork = 2'000'000;

using Indices = std::vector<int>; // ascending

struct Parity {
  Indices columns, rows;
  bool is_odd;
  double slack;
};

Indices either(const Indices &one, const Indices &other) {
  Indices result;
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(result));
  return result;
}

bool is_high(const Column &column) {
  return 2 * column.value > double(column.root_low) + double(column.root_high);
}

double distance(const Column &column) {
  return std::abs(column.value - double(is_high(column) ? column.root_high : column.root_low));
}

// Columns count from their nearer bound, so those at a bound lose nothing.
std::vector<Parity> nearly_tight_rows(const Program &program, int64_t &work) {
  std::vector<Parity> parities;
  for (int index = 0; index < int(program.rows.size()); ++index) {
    const Row &row = program.rows[index];
    work += 3 + std::ssize(row.entries);
    Parity parity{{}, {index}, bool(row.limit & 1), std::max(-program.excess(row), 0.)};
    if (parity.slack > kMostLoss || (row.is_cut && row.entries.size() > kMostRows))
      continue;
    for (const auto [place, weight] : row.entries)
      if (const Column &column = program.columns[place]; weight & 1) {
        parity.is_odd ^= (is_high(column) ? column.root_high : column.root_low) & 1;
        if (distance(column) > kInside)
          parity.columns.push_back(place);
      }
    std::ranges::sort(parity.columns);
    if (parity.columns.size() <= kMostOddColumns && (parity.is_odd || !parity.columns.empty()))
      parities.push_back(std::move(parity));
  }
  return parities;
}

} // namespace

void add_zero_half_cuts(const Program &program, std::vector<Row> &cuts, int64_t &work) {
  std::vector<Parity> parities = nearly_tight_rows(program, work);
  const int64_t last_work = work + kMostWork;
  // True if the sum is used up.
  auto cut = [&](const Parity &parity) {
    double loss = parity.slack;
    for (int column : parity.columns)
      loss += distance(program.columns[column]);
    if (!parity.is_odd || loss > kMostLoss)
      return false;
    Combination combination;
    for (int row : parity.rows)
      combination.emplace_back(&program.rows[row], 1);
    add_rounding_cut(program, combination, 1, cuts, work, 2);
    return true;
  };
  std::vector<Indices> holders(program.columns.size()); // some no longer have the column
  Indices order;
  for (int index = 0; index < int(parities.size()); ++index)
    if (!cut(parities[index]))
      for (int column : parities[index].columns) {
        if (holders[column].empty())
          order.push_back(column);
        holders[column].push_back(index);
      }
  std::ranges::stable_sort(order, {}, [&](int it) { return -distance(program.columns[it]); });

  for (int column : order) {
    if (work > last_work || cuts.size() >= kMostCuts)
      return;
    Indices rows = std::move(holders[column]);
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    work += 10 + 4 * std::ssize(rows);
    std::erase_if(
        rows, [&](int it) { return !std::ranges::binary_search(parities[it].columns, column); });
    if (rows.empty())
      continue;
    const int chosen = std::ranges::min(rows, {}, [&](int it) {
      const Parity &parity = parities[it];
      return parity.slack + 1e-3 * double(parity.columns.size() + parity.rows.size());
    });
    const Parity pivot = std::exchange(parities[chosen], {});
    for (int index : rows) {
      if (index == chosen)
        continue;
      Parity &parity = parities[index];
      parity = {either(parity.columns, pivot.columns), either(parity.rows, pivot.rows),
                parity.is_odd != pivot.is_odd, parity.slack + pivot.slack};
      work += 30 + std::ssize(parity.columns) + std::ssize(parity.rows);
      if (parity.slack > kMostLoss || parity.rows.size() > kMostRows ||
          parity.columns.size() > kMostOddColumns || cut(parity))
        parity = {};
      else
        for (int other : pivot.columns)
          holders[other].push_back(index);
    }
  }
}
