#include "relax/cuts/separator.h"

#include "parameters.h"

namespace {

const int64_t &dense_cuts = parameter("lp.dense_cuts");
const int64_t &sparse_cuts = parameter("lp.sparse_cuts");
const int64_t &longest_sparse_cut = parameter("lp.longest_sparse_cut");
const int64_t &separation_work = parameter("lp.separation_work");

constexpr size_t kTableauRowsPerRound = 40;
// Small weights keep the next basis well conditioned.
constexpr int64_t kResolution = 512;
constexpr double kLeastEfficacy = 1e-3;
// A cut is passed over if its angle to a deeper one has a greater cosine.
constexpr double kParallel = 0.95;

// The cuts of one round, by column.
class Directions {
public:
  // False if the row is nearly parallel to an earlier one.
  bool admit(const Row &row, int64_t &work) {
    double norm = 0;
    for (const auto [column, weight] : row.entries)
      norm += double(weight) * double(weight);
    const double scale = 1 / std::sqrt(norm);
    cosines_.clear();
    for (const auto [column, weight] : row.entries)
      if (const auto found = by_column_.find(column); found != by_column_.end()) {
        cosines_.add(found->second, double(weight) * scale);
        work += std::ssize(found->second) / 4;
      }
    work += 4 * std::ssize(row.entries);
    if (std::ranges::any_of(cosines_.indices(), [&](int it) { return cosines_[it] > kParallel; }))
      return false;
    for (const auto [column, weight] : row.entries)
      by_column_[column].push_back({count_, double(weight) * scale});
    cosines_.resize(size_t(++count_));
    return true;
  }

private:
  std::unordered_map<int, Packed> by_column_;
  Scattered cosines_;
  int count_ = 0;
};

} // namespace

void Separator::offer(std::vector<Row> cuts, const char *kind) {
  for (Row &row : cuts)
    if (const double efficacy = program_.efficacy(row); efficacy > kLeastEfficacy) {
      program_.drop_fixed(row);
      const double score = efficacy / std::sqrt(std::sqrt(double(row.entries.size())));
      if (!row.entries.empty())
        candidates_.push_back({std::move(row), kind, score});
    }
}

// Sparse cuts cost the simplex method little, so many more of them are taken.
bool Separator::take_best(size_t most_dense, size_t most_sparse) {
  std::ranges::stable_sort(candidates_, std::greater(), &Candidate::score);
  Directions directions;
  const size_t before = program_.rows.size();
  for (auto &[row, kind, _] : candidates_) {
    size_t &room = std::ssize(row.entries) > longest_sparse_cut ? most_dense : most_sparse;
    if (room > 0 && directions.admit(row, engine_.domains.work)) {
      --room;
      audit_.record(kind, row);
      lp_.add_row(std::move(row));
    }
  }
  candidates_.clear();
  return program_.rows.size() > before;
}

void Separator::round_combination(const Packed &factors, std::vector<Row> &cuts) {
  double largest = 0, magnitude = 1;
  for (const auto [row, factor] : factors) {
    largest = std::max(largest, std::abs(factor));
    magnitude += std::abs(factor) * lp_.magnitude(row);
  }
  if (!std::isfinite(magnitude))
    return;
  // A multiple of the small denominators keeps factors such as 1/3 exact.
  const double room = std::min(1e17 / largest, 1e28 / magnitude) / 5040;
  const double unit = 5040 * std::exp2(std::floor(std::log2(std::min(room, 1e9))));
  Combination combination;
  for (const auto [row, factor] : factors)
    if (const int64_t whole = std::llround(factor * unit))
      combination.emplace_back(&program_.rows[row], whole);
  add_rounding_cut(program_, combination, kResolution, cuts, engine_.domains.work);
}

// Rounds the rows that bound the objective, and rows of the tableau.
void Separator::offer_tableau_cuts() {
  std::vector<Row> cuts;
  round_combination(lp_.multipliers(), cuts);
  std::vector<std::tuple<bool, double, int>> fractional;
  for (int index : lp_.basic_columns())
    if (const Column &column = program_.columns[index]; column.fractionality() > 0.02)
      fractional.emplace_back(!column.is_binary(), -column.fractionality(), index);
  std::ranges::sort(fractional);
  fractional.resize(std::min(fractional.size(), kTableauRowsPerRound));
  for (const auto &entry : fractional)
    round_combination(lp_.tableau_row(std::get<int>(entry)), cuts);
  offer(std::move(cuts), "rounding");
}

void Separator::offer_sparse_cuts(int64_t most_work) {
  int64_t &work = engine_.domains.work;
  std::vector<Row> covers, flow_covers, paths, halves, rounded;
  add_cover_cuts(program_, covers, work);
  add_flow_cuts(program_, flow_covers, paths, next_start_, work, most_work);
  add_zero_half_cuts(program_, halves, work);
  auto is_heavy = [](Row::Entry entry) { return std::abs(entry.weight) > 1; };
  for (int index = 0; index < int(program_.rows.size()); ++index)
    if (const Row &row = program_.rows[index];
        lp_.is_tight(index) && !row.is_cut && std::ranges::any_of(row.entries, is_heavy))
      add_rounding_cut(program_, {{&row, 1}}, kResolution, rounded, work);
  offer(std::move(covers), "cover");
  offer(std::move(paths), "path");
  offer(std::move(flow_covers), "flow cover");
  offer(std::move(halves), "zero-half");
  offer(std::move(rounded), "rounding");
}

bool Separator::cut_subtours(bool is_thorough) {
  std::vector<Row> cuts;
  add_subtour_cuts(program_, is_thorough, cuts, engine_.domains.work);
  offer(std::move(cuts), "subtour");
  return take_best(size_t(dense_cuts), size_t(dense_cuts));
}

// Dense cuts wait until the sparse ones run short.
bool Separator::cut_at_root() {
  if (cut_subtours(true))
    return true;
  if (std::vector<Row> implied; probes_ && engine_.settle()) {
    implications_.add_cuts(implied, separation_work);
    offer(std::move(implied), "implied");
  }
  offer_sparse_cuts(separation_work);
  if (std::ssize(candidates_) < sparse_cuts / 2)
    offer_tableau_cuts();
  return take_best(size_t(dense_cuts), size_t(sparse_cuts) + program_.rows.size() / 4);
}

bool Separator::cut_at_node(bool is_thorough) {
  offer_sparse_cuts(separation_work / 8);
  if (is_thorough && std::ssize(candidates_) < sparse_cuts / 20)
    offer_tableau_cuts();
  return take_best(size_t(dense_cuts) / 8, size_t(sparse_cuts) / 4);
}
