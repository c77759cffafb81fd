// Rounds of cuts: which kinds are tried, which cuts are taken, and when to stop.
#include <cmath>

#include "relax/relaxation.h"

namespace {

// Cuts from probing are sparse, so they cost the simplex method less.
constexpr size_t kCutsPerRound = 40, kSparseCutsPerRound = 200, kTableauRowsPerRound = 40;
constexpr int64_t kProbingWorkPerRound = 2'000'000;
constexpr double kLeastEfficacy = 1e-3;
// Cutting ends after this many rounds that lift the bound by less than this share of all its rise.
constexpr int kStalledRounds = 8, kRoundsPerParking = 3;
constexpr double kStall = 0.01;

} // namespace

bool Relaxation::Rounds::goes_on(double bound) {
  if (count++ == 0)
    first = latest = bound;
  stalls += bound - std::exchange(latest, bound) <= kStall * (bound - first) + 1e-6;
  return stalls <= kStalledRounds;
}

void Relaxation::round_combination(const Packed &factors, std::vector<Row> &cuts) {
  double largest = 0, magnitude = 1;
  for (const auto [row, factor] : factors) {
    largest = std::max(largest, std::abs(factor) * row_scales_[row]);
    magnitude += std::abs(factor) * row_scales_[row] * row_magnitudes_[row];
  }
  // A multiple of the small denominators keeps factors such as 1/3 exact.
  const double room = std::min(1e17 / largest, 1e28 / magnitude) / 5040;
  const double unit = 5040 * std::exp2(std::floor(std::log2(std::min(room, 1e9))));
  Combination combination;
  for (const auto [row, factor] : factors)
    if (const int64_t whole = std::llround(factor * row_scales_[row] * unit))
      combination.emplace_back(row, whole);
  add_rounding_cut(program_, combination, cuts, domains_.work);
}

// On single rows, on the rows that bound the objective, and on rows of the tableau.
void Relaxation::add_rounding_cuts(std::vector<Row> &cuts) {
  for (int row = 0; row < int(program_.rows.size()); ++row) {
    auto is_heavy = [](Row::Entry entry) { return std::abs(entry.weight) > 1; };
    const Row &own = program_.rows[row];
    if (simplex_->is_tight(row) && !own.is_cut && std::ranges::any_of(own.entries, is_heavy))
      add_rounding_cut(program_, {{row, 1}}, cuts, domains_.work);
  }
  round_combination(simplex_->multipliers(status_), cuts);
  std::vector<std::pair<double, int>> fractional;
  for (int place : simplex_->basic_columns()) {
    const double value = program_.columns[loaded_[place].column].value;
    if (const double distance = std::abs(value - std::round(value)); distance > 0.02)
      fractional.emplace_back(-distance, place);
  }
  std::ranges::sort(fractional);
  fractional.resize(std::min(fractional.size(), kTableauRowsPerRound));
  for (const auto &[_, place] : fractional)
    round_combination(simplex_->tableau_row(place), cuts);
}

// Loads the deepest ones, and says how many.
size_t Relaxation::take_cuts(const std::vector<Row> &cuts, const char *kind, size_t most) {
  std::vector<std::pair<double, const Row *>> ranked;
  for (const Row &row : cuts)
    if (const double efficacy = program_.efficacy(row); efficacy > kLeastEfficacy)
      ranked.emplace_back(-efficacy / std::sqrt(std::sqrt(double(row.entries.size()))), &row);
  std::ranges::sort(ranked);
  std::vector<const Row *> taken;
  for (const auto &[_, found] : ranked) {
    if (taken.size() == most)
      break;
    if (std::ranges::any_of(taken, [&](const Row *own) { return own->entries == found->entries; }))
      continue;
    taken.push_back(found);
    if (engine_.is_audited) {
      Terms terms;
      for (const auto [column, weight] : found->entries)
        terms.push_back({program_.columns[column].var, weight});
      engine_.cuts.push_back({kind, terms, found->limit});
    }
    program_.rows.push_back(*found);
    load_row(int(program_.rows.size()) - 1);
  }
  return taken.size();
}

bool Relaxation::cut_subtours(bool is_thorough) {
  std::vector<Row> cuts;
  add_subtour_cuts(program_, is_thorough, cuts, domains_.work);
  return take_cuts(cuts, "subtour", kCutsPerRound);
}

// False if no cut was found. Dense cuts wait until the sparse ones run short.
bool Relaxation::cut_at_root() {
  if (cut_subtours(true))
    return true;
  std::vector<Row> implied, covers, rounded;
  if (probes && engine_.settle())
    implications_.add_cuts(implied, kProbingWorkPerRound);
  add_cover_cuts(program_, covers, domains_.work);
  if (implied.size() < kCutsPerRound)
    add_rounding_cuts(rounded);
  const size_t count = take_cuts(covers, "cover", kCutsPerRound / 2);
  return count + take_cuts(rounded, "rounding", kCutsPerRound - count) +
         take_cuts(implied, "implied", kSparseCutsPerRound);
}

bool Relaxation::strengthen(int64_t work) {
  const int64_t last_work = domains_.work + work;
  while (engine_.settle()) {
    if (!shed())
      copy_bounds();
    solve(std::max(last_work - domains_.work, work / 4));
    while (status_ == Simplex::Status::optimal && recall_parked_rows())
      solve(std::max(last_work - domains_.work, work / 4));
    const double bound = simplex_->objective() / cost_scale_ + double(offset_);
    engine_.is_consistent = derive();
    if (status_ != Simplex::Status::optimal || !engine_.is_consistent)
      return !engine_.settle() || domains_.work <= last_work;
    const bool is_cutting = rounds_.goes_on(bound);
    if (!is_cutting || rounds_.count % kRoundsPerParking == 1) {
      park_slack_rows();
      solve(work);
    }
    if (!is_cutting || status_ != Simplex::Status::optimal || !cut_at_root())
      break;
    if (domains_.work > last_work)
      return false;
  }
  rounds_ = {};
  engine_.settle();
  return true;
}
