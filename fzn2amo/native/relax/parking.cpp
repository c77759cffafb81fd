// Which rows the simplex method has.
#include "parameters.h"
#include "relax/lp.h"

namespace {

const int64_t &most_slack_rows = parameter("lp.most_slack_rows");
const int64_t &most_parked_cut_entries = parameter("lp.most_parked_cut_entries");

constexpr size_t kLongestParkedRow = 100;
constexpr double kLeastViolation = 1e-4;
// Rows that one point violates tend to say the same, so only the deepest are loaded at once.
constexpr size_t kFewestRecalls = 300;

} // namespace

bool Lp::is_parkable(const Row &row) const {
  return !row.is_equality && row.entries.size() <= kLongestParkedRow;
}

void Lp::add_row(Row row) {
  row.idle = 0;
  load_row(row);
  program.rows.push_back(std::move(row));
}

void Lp::park(Row row) {
  parked_entries_ += 3 + std::ssize(row.entries);
  parked_cut_entries_ += row.is_cut * (3 + std::ssize(row.entries));
  program.parked.push_back(std::move(row));
}

// The oldest go first.
void Lp::forget_cuts() {
  std::erase_if(program.parked, [&](const Row &row) {
    if (!row.is_cut || 2 * parked_cut_entries_ <= most_parked_cut_entries)
      return false;
    parked_entries_ -= 3 + std::ssize(row.entries);
    parked_cut_entries_ -= 3 + std::ssize(row.entries);
    return true;
  });
}

bool Lp::park_rows(int patience) {
  std::vector<Row> &rows = program.rows;
  for (int index = 0; index < int(rows.size()); ++index)
    rows[index].idle = rows[index].is_equality || is_tight(index) ? 0 : rows[index].idle + 1;
  domains_.work += std::ssize(rows) / 2;
  auto is_idle = [&](const Row &row) { return row.idle > patience; };
  const bool is_crowded = std::ranges::count_if(rows, is_idle) > most_slack_rows;
  std::vector<bool> leaves;
  for (const Row &row : rows)
    leaves.push_back(is_idle(row) && (row.is_cut || (is_crowded && is_parkable(row))));
  // Removing rows costs as much as loading all of them.
  if (20 * size_t(std::ranges::count(leaves, true)) <= rows.size())
    return false;
  size_t kept = 0;
  for (size_t index = 0; index < leaves.size(); ++index) {
    Row row = std::move(rows[index]);
    if (!leaves[index]) {
      row_scales_[kept] = row_scales_[index];
      row_magnitudes_[kept] = row_magnitudes_[index];
      rows[kept++] = std::move(row);
    } else if (is_parkable(row)) {
      park(std::move(row));
    }
  }
  rows.resize(kept);
  row_scales_.resize(kept);
  row_magnitudes_.resize(kept);
  simplex_->remove_rows(leaves);
  if (parked_cut_entries_ > most_parked_cut_entries)
    forget_cuts();
  return true;
}

bool Lp::recall_rows() {
  std::vector<std::pair<double, size_t>> violated;
  for (size_t index = 0; index < program.parked.size(); ++index)
    if (const Row &row = program.parked[index]; program.excess(row) > kLeastViolation)
      if (const double efficacy = program.efficacy(row); efficacy > kLeastViolation)
        violated.emplace_back(-efficacy, index);
  domains_.work += recall_work();
  if (violated.empty())
    return false;
  std::ranges::sort(violated);
  violated.resize(std::min(violated.size(), kFewestRecalls + program.rows.size()));
  for (const auto &[_, index] : violated) {
    Row &row = program.parked[index];
    parked_entries_ -= 3 + std::ssize(row.entries);
    parked_cut_entries_ -= row.is_cut * (3 + std::ssize(row.entries));
    add_row(row);
    row.idle = -1;
  }
  std::erase_if(program.parked, [](const Row &row) { return row.idle < 0; });
  return true;
}
