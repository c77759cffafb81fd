// Mixed-integer rounding of a combination of rows, in exact integers. On a row of the tableau this
// is Gomory's cut, and on one row it rounds a knapsack.
#include <cmath>
#include <numeric>

#include "relax/cuts/cuts.h"

namespace {

constexpr size_t kMostDivisors = 6;
constexpr double kInside = 1e-5;

// A column's distance from its nearer bound, or the slack of a row: an integer, at least 0.
struct Distance {
  int index; // of the column, or in the combination
  enum { from_low, from_high, slack } kind;
  Wide weight;
  double value;
};

// Superadditive and never above the true rounding function, which is all that validity needs.
struct Rounding {
  Wide divisor, rest, parts;

  Rounding(Wide divisor, Wide limit, Wide resolution)
      : divisor(divisor), rest(limit - floor_div(limit, divisor) * divisor),
        parts(std::min(divisor - rest, resolution)) {}

  Wide operator()(Wide weight) const {
    const Wide whole = floor_div(weight, divisor);
    return whole * parts +
           std::max<Wide>(weight - whole * divisor - rest, 0) * parts / (divisor - rest);
  }
};

double violation(const std::vector<Distance> &terms, Wide limit, const Rounding &round) {
  double excess = -double(round(limit)), norm = 1e-9;
  for (const Distance &term : terms)
    if (term.value > kInside) {
      const double weight = double(round(term.weight));
      excess += weight * term.value;
      norm += weight * weight;
    }
  return excess / std::sqrt(norm);
}

// Weights by column, of which few are in use at a time.
class Total {
public:
  void add(int column, Wide weight) { entries_.emplace_back(column, weight); }
  void add(const Row &row, Wide factor) {
    for (const auto [column, weight] : row.entries)
      add(column, factor * weight);
  }
  // In the order of the columns, and without zeros. It leaves the total empty.
  std::vector<std::pair<int, Wide>> take(size_t columns, int64_t &work) {
    std::vector<std::pair<int, Wide>> merged;
    if (8 * entries_.size() > columns) {
      for (int column = 0; column < int(columns); ++column)
        merged.emplace_back(column, 0);
      for (const auto &[column, weight] : entries_)
        merged[column].second += weight;
    } else {
      std::ranges::sort(entries_, {}, &std::pair<int, Wide>::first);
      for (const auto &entry : entries_)
        if (!merged.empty() && merged.back().first == entry.first)
          merged.back().second += entry.second;
        else
          merged.push_back(entry);
    }
    work += 10 + 2 * std::ssize(entries_) + std::ssize(merged) / 2;
    entries_.clear();
    std::erase_if(merged, [](const auto &entry) { return entry.second == 0; });
    return merged;
  }

private:
  std::vector<std::pair<int, Wide>> entries_;
};

// 0 if none gives a violated cut.
Wide best_divisor(const std::vector<Distance> &terms, Wide limit, Wide resolution, int64_t &work) {
  std::vector<Wide> divisors;
  std::vector<Distance> inside;
  for (const Distance &term : terms)
    if (term.value > kInside) {
      inside.push_back(term);
      if (term.kind != Distance::slack)
        divisors.push_back(term.weight < 0 ? -term.weight : term.weight);
    }
  std::ranges::sort(divisors, std::greater());
  divisors.erase(std::unique(divisors.begin(), divisors.end()), divisors.end());
  divisors.resize(std::min(divisors.size(), kMostDivisors));
  work += int64_t(2 * terms.size() + inside.size() * (2 + 4 * divisors.size()));
  Wide best = 0;
  double most = kInside;
  for (Wide whole : divisors)
    for (Wide part : {whole, whole / 2})
      if (part > 1 && part > divisors[0] >> 10)
        if (const double found = violation(inside, limit, {part, limit, resolution}); found > most)
          most = found, best = part;
  return best;
}

void add_cut(const Program &program, const std::vector<std::pair<int, Wide>> &entries, Wide limit,
             std::vector<Row> &cuts) {
  Row cut{{}, 0, false, true};
  double magnitude = std::abs(double(limit));
  int64_t common = 0;
  for (const auto &[column, weight] : entries) {
    magnitude += std::abs(double(weight)) * program.columns[column].reach();
    if (magnitude > kLargestCut)
      return;
    cut.entries.push_back({column, int64_t(weight)});
    common = std::gcd(common, cut.entries.back().weight);
  }
  if (cut.entries.empty())
    return;
  for (Row::Entry &entry : cut.entries)
    entry.weight /= common;
  cut.limit = floor_div(int64_t(limit), common);
  cuts.push_back(std::move(cut));
}

} // namespace

void add_rounding_cut(const Program &program, const Combination &combination, int64_t resolution,
                      std::vector<Row> &cuts, int64_t &work, int64_t given_divisor) {
  Total total;
  std::vector<Distance> terms;
  Wide limit = 0;
  for (int index = 0; index < int(combination.size()); ++index) {
    const auto &[row, factor] = combination[index];
    total.add(*row, factor);
    limit += Wide(factor) * row->limit;
    if (!row->is_equality)
      terms.push_back({index, Distance::slack, factor, -program.excess(*row)});
  }
  for (const auto &[index, weight] : total.take(program.columns.size(), work)) {
    const Column &column = program.columns[index];
    const double low = double(column.root_low), high = double(column.root_high);
    const bool is_high = 2 * column.value > low + high;
    limit -= weight * (is_high ? column.root_high : column.root_low);
    if (!column.is_fixed())
      terms.push_back(is_high ? Distance{index, Distance::from_high, -weight, high - column.value}
                              : Distance{index, Distance::from_low, weight, column.value - low});
  }
  const Wide divisor = given_divisor ? given_divisor : best_divisor(terms, limit, resolution, work);
  if (!divisor)
    return;

  const Rounding round(divisor, limit, resolution);
  limit = round(limit);
  work += 4 * std::ssize(terms);
  for (const Distance &term : terms) {
    const Wide weight = round(term.weight);
    if (std::abs(double(weight)) > kLargestCut)
      return;
    if (weight == 0)
      continue;
    if (term.kind == Distance::slack) {
      const Row &row = *combination[term.index].first;
      limit -= weight * row.limit;
      total.add(row, -weight);
      continue;
    }
    const Column &column = program.columns[term.index];
    const bool is_high = term.kind == Distance::from_high;
    total.add(term.index, is_high ? -weight : weight);
    limit += is_high ? -weight * column.root_high : weight * column.root_low;
  }
  add_cut(program, total.take(program.columns.size(), work), limit, cuts);
}
