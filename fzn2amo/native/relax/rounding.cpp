// Mixed-integer rounding of a combination of rows, in exact integers. On a row of the tableau this
// is Gomory's cut, and on one row it rounds a knapsack.
#include <cmath>
#include <numeric>

#include "relax/program.h"

namespace {

// A cut counts in at most this many parts of a unit, so that its weights stay small.
constexpr Wide kResolution = 512;
constexpr size_t kMostDivisors = 6;
constexpr double kInside = 1e-5;

// A column's distance from its nearer bound, or the slack of a row: an integer, at least 0.
struct Distance {
  int index;
  enum { from_low, from_high, slack } kind;
  Wide weight;
  double value;
};

// Superadditive and never above the true rounding function, which is all that validity needs.
struct Rounding {
  Wide divisor, rest, parts;

  Rounding(Wide divisor, Wide limit)
      : divisor(divisor), rest(limit - floor_div(limit, divisor) * divisor),
        parts(std::min(divisor - rest, kResolution)) {}

  Wide operator()(Wide weight) const {
    const Wide whole = floor_div(weight, divisor);
    return whole * parts +
           std::max<Wide>(weight - whole * divisor - rest, 0) * parts / (divisor - rest);
  }
};

double violation(const std::vector<Distance> &terms, Wide limit, Wide divisor) {
  const Rounding round(divisor, limit);
  double excess = -double(round(limit)), norm = 1e-9;
  for (const Distance &term : terms)
    if (term.value > kInside) {
      const double weight = double(round(term.weight));
      excess += weight * term.value;
      norm += weight * weight;
    }
  return excess / std::sqrt(norm);
}

} // namespace

double Program::efficacy(const Row &row) const {
  double excess = -double(row.limit), norm = 1e-9;
  for (const auto [column, weight] : row.entries) {
    excess += double(weight) * columns[column].value;
    norm += double(weight) * double(weight);
  }
  return excess / std::sqrt(norm);
}

void add_rounding_cut(const Program &program, const Combination &combination,
                      std::vector<Row> &cuts, int64_t &work) {
  std::vector<Wide> weights(program.columns.size());
  std::vector<Distance> terms;
  Wide limit = 0;
  for (const auto &[index, factor] : combination) {
    const Row &row = program.rows[index];
    for (const auto [column, weight] : row.entries)
      weights[column] += Wide(factor) * weight;
    limit += Wide(factor) * row.limit;
    if (!row.is_equality)
      terms.push_back({index, Distance::slack, factor, 0});
    work += int64_t(row.entries.size());
  }
  std::vector<Wide> divisors;
  for (int index = 0; index < int(weights.size()); ++index)
    if (const Wide weight = std::exchange(weights[index], 0)) {
      const auto &[var, cost, low, high, value] = program.columns[index];
      const bool is_high = 2 * value > double(low) + double(high);
      limit -= weight * (is_high ? high : low);
      if (low == high)
        continue;
      terms.push_back(is_high ? Distance{index, Distance::from_high, -weight, double(high) - value}
                              : Distance{index, Distance::from_low, weight, value - double(low)});
      if (terms.back().value > kInside)
        divisors.push_back(weight < 0 ? -weight : weight);
    }
  std::ranges::sort(divisors, std::greater());
  divisors.erase(std::unique(divisors.begin(), divisors.end()), divisors.end());
  divisors.resize(std::min(divisors.size(), kMostDivisors));
  work += int64_t(weights.size() + terms.size() * (12 + divisors.size()));

  Wide divisor = 0;
  double most = kInside;
  for (Wide own : divisors)
    for (Wide part : {own, own / 2})
      if (const double found =
              part > 1 && part > divisors[0] >> 10 ? violation(terms, limit, part) : 0;
          found > most)
        most = found, divisor = part;
  if (!divisor)
    return;

  const Rounding round(divisor, limit);
  limit = round(limit);
  for (const Distance &term : terms) {
    const Wide weight = round(term.weight);
    if (std::abs(double(weight)) > kLargestCut)
      return;
    if (term.kind == Distance::slack) {
      limit -= weight * program.rows[term.index].limit;
      for (const auto [column, own] : program.rows[term.index].entries)
        weights[column] -= weight * own;
      continue;
    }
    const Column &column = program.columns[term.index];
    const bool is_high = term.kind == Distance::from_high;
    weights[term.index] += is_high ? -weight : weight;
    limit += is_high ? -weight * column.root_high : weight * column.root_low;
  }

  Row cut{{}, 0, false, true};
  double magnitude = std::abs(double(limit));
  int64_t common = 0;
  for (int index = 0; index < int(weights.size()); ++index)
    if (weights[index]) {
      const Column &column = program.columns[index];
      magnitude += std::abs(double(weights[index])) *
                   std::max({1., -double(column.root_low), double(column.root_high)});
      if (magnitude > kLargestCut)
        return;
      cut.entries.push_back({index, int64_t(weights[index])});
      common = std::gcd(common, cut.entries.back().weight);
    }
  if (cut.entries.empty())
    return;
  for (Row::Entry &entry : cut.entries)
    entry.weight /= common;
  cut.limit = floor_div(int64_t(limit), common);
  cuts.push_back(std::move(cut));
}
