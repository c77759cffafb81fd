// Most short rows are slack at any point, and only slow each pivot. They wait outside the simplex
// method until a point violates them.
#include "parameters.h"
#include "relax/relaxation.h"

static const int64_t &most_slack_rows = parameter("lp.most_slack_rows");

namespace {

constexpr size_t kLongestParkedRow = 30;
constexpr double kLeastViolation = 1e-4;

} // namespace

// At the root, with an optimal point. Long cuts that are slack go for good.
void Relaxation::park_slack_rows() {
  std::vector<bool> leaves;
  for (const Row &row : program_.rows)
    leaves.push_back(!row.is_equality && !simplex_->is_tight(int(leaves.size())));
  const bool is_crowded = std::ranges::count(leaves, true) > most_slack_rows;
  size_t kept = 0;
  for (size_t index = 0; index < leaves.size(); ++index) {
    Row row = std::move(program_.rows[index]);
    const bool is_short = row.entries.size() <= kLongestParkedRow;
    leaves[index] = leaves[index] && (row.is_cut || (is_short && is_crowded));
    if (!leaves[index]) {
      row_scales_[kept] = row_scales_[index];
      row_magnitudes_[kept] = row_magnitudes_[index];
      program_.rows[kept++] = std::move(row);
    } else if (is_short) {
      parked_.push_back(std::move(row));
    }
  }
  program_.rows.resize(kept);
  row_scales_.resize(kept);
  row_magnitudes_.resize(kept);
  simplex_->remove_rows(leaves);
}

// False if the point violates none.
bool Relaxation::recall_parked_rows() {
  const size_t count = parked_.size();
  for (size_t index = count; index-- > 0;) {
    domains_.work += 1 + int64_t(parked_[index].entries.size() / 3);
    if (program_.efficacy(parked_[index]) > kLeastViolation) {
      std::swap(parked_[index], parked_.back());
      program_.rows.push_back(std::move(parked_.back()));
      parked_.pop_back();
      load_row(int(program_.rows.size()) - 1);
    }
  }
  return parked_.size() < count;
}
