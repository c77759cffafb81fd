#include "relax/relaxation.h"

#include "parameters.h"

namespace {

const int64_t &nodes_per_parking = parameter("lp.nodes_per_parking");
const int64_t &idle_parkings = parameter("lp.idle_parkings");
const int64_t &stalled_rounds = parameter("lp.stalled_rounds");
const int64_t &local_rounds = parameter("lp.local_rounds");
const double &node_cut_share = real_parameter("lp.node_cut_share");

// A node gets this much work, and this much for each loaded column, up to so many times.
constexpr int64_t kNodeWork = 300'000, kNodeWorkPerColumn = 200;
constexpr int kMostResumptions = 5, kNodeRounds = 3, kRoundsPerParking = 3;
// A round stalls if it lifts the bound by less than this share of all its rise.
constexpr double kStall = 0.01;
// Cuts at a node succeed if they close this share of its gap.
constexpr double kUsefulRise = 0.02;

} // namespace

Relaxation::Relaxation(Engine &engine, Program program, Operand cost, bool probes)
    : Adviser(engine, kLast), cost_(cost), lp_(domains_, std::move(program)),
      audit_(std::make_shared<Audit>(engine, lp_.program, cost)),
      separator_(engine, lp_, *audit_, probes), inference_(engine, lp_, *audit_, cost, index),
      brancher_(domains_, lp_, cost, lp_.program) {}

Relaxation::Relaxation(Engine &engine, Relaxation &whole)
    : Adviser(engine, kLast), cost_(whole.cost_),
      lp_(domains_, {whole.lp_.program.columns, {}, 0, {}, {}, {}}), whole_(&whole),
      audit_(whole.audit_), separator_(engine, lp_, *audit_, false),
      inference_(engine, lp_, *audit_, cost_, index),
      brancher_(domains_, lp_, cost_, whole.lp_.program) {}

bool Relaxation::Rounds::goes_on(double bound) {
  if (count++ == 0)
    first = latest = bound;
  stalls += bound - std::exchange(latest, bound) <= kStall * (bound - first) + 1e-6;
  return stalls <= stalled_rounds;
}

void Relaxation::solve_root(int64_t work) {
  solve(work);
  root_point_.clear();
  for (const Column &column : lp_.program.columns)
    root_point_.push_back(column.value);
}

bool Relaxation::strengthen(int64_t work) {
  const int64_t last_work = domains_.work + work;
  auto left = [&] { return std::max(last_work - domains_.work, work / 8); };
  while (engine_.settle()) {
    lp_.refresh();
    solve_root(left());
    while (is_optimal() && lp_.recall_rows()) {
      lp_.status = Lp::Status::paused;
      if (domains_.work > last_work)
        break;
      solve_root(left());
    }
    engine_.is_consistent = inference_.derive();
    if (!is_optimal() || !engine_.is_consistent)
      return !engine_.settle() || lp_.status != Lp::Status::paused;
    ++root_solves_;
    const bool is_cutting = rounds_.goes_on(lp_.objective());
    if ((!is_cutting || rounds_.count % kRoundsPerParking == 0) && lp_.park_rows(0))
      solve(work);
    if (!is_cutting || !is_optimal() || !separator_.cut_at_root())
      break;
    lp_.status = Lp::Status::paused;
    if (domains_.work > last_work)
      return false;
  }
  rounds_ = {};
  engine_.settle();
  return true;
}

bool Relaxation::is_stale() const {
  if (!is_focused_)
    return true;
  if (!lp_.is_loaded() || engine_.backtracks != seen_backtracks_)
    return lp_.is_loaded();
  if (lp_.status == Lp::Status::paused && resumptions_ < kMostResumptions)
    return true;
  return !brancher_.is_completing() &&
         (engine_.decisions != seen_decisions_ || domains_.position() != seen_position_);
}

// The share of the work that cuts get follows how often they have helped.
void Relaxation::cut_node(int64_t work) {
  const int64_t start = domains_.work;
  const double before = lp_.objective(), gap = double(domains_.ub(cost_)) + 1 - before;
  bool has_helped = false;
  if (separator_.cut_at_node(false)) {
    solve(work);
    has_helped =
        lp_.status == Lp::Status::infeasible || lp_.objective() - before > kUsefulRise * gap;
  }
  cut_success_ += (has_helped - cut_success_) / 8;
  cut_credit_ -= double(domains_.work - start);
}

void Relaxation::solve_node() {
  const int64_t start = domains_.work;
  const int64_t work = kNodeWork + kNodeWorkPerColumn * std::ssize(lp_.loaded());
  solve(work);
  brancher_.observe();
  if (is_optimal() && ++nodes_ % nodes_per_parking == 0 && lp_.park_rows(int(idle_parkings)))
    solve(work);
  recall_credit_ += 2 * (domains_.work - start);
  for (int round = 0; round < kNodeRounds && is_optimal(); ++round) {
    const bool may_recall = recall_credit_ >= 0;
    recall_credit_ = std::min(recall_credit_, work) - may_recall * lp_.recall_work();
    if (!(may_recall && lp_.recall_rows()) && !separator_.cut_subtours(false))
      break;
    solve(work);
  }
  if (brancher_.dives)
    return;
  cut_credit_ = std::min(cut_credit_, 0.) +
                node_cut_share * (0.05 + cut_success_) * double(domains_.work - start);
  if (cut_credit_ > 0 && is_optimal())
    cut_node(work);
}

void Relaxation::enter_neighbourhood() {
  is_focused_ = true;
  lp_.focus(whole_->lp_);
  const int64_t work =
      kMostResumptions * (kNodeWork + kNodeWorkPerColumn * std::ssize(lp_.loaded()));
  for (int round = 0;; ++round) {
    solve(work);
    while (is_optimal() && lp_.recall_rows())
      solve(work);
    if (round == local_rounds || !is_optimal() || !separator_.cut_at_node(true))
      return;
  }
}

bool Relaxation::propagate() {
  if (!is_focused_)
    enter_neighbourhood();
  if (!lp_.is_loaded())
    return true;
  const bool is_same_node =
      engine_.backtracks == seen_backtracks_ && engine_.decisions == seen_decisions_;
  seen_backtracks_ = engine_.backtracks;
  seen_decisions_ = engine_.decisions;
  seen_position_ = domains_.position();
  resumptions_ = is_same_node ? resumptions_ + (lp_.status == Lp::Status::paused) : 0;
  brancher_.forget_point();
  const int64_t pivots = lp_.pivots();
  if (lp_.copy_bounds() || !is_same_node || lp_.status == Lp::Status::paused) {
    solve_node();
    const bool is_known = is_same_node && lp_.pivots() == pivots && is_optimal();
    if (!is_known && !inference_.derive())
      return false;
  }
  if (domains_.level() == 0)
    seen_position_ = 0; // the root keeps no trail
  return true;
}

std::optional<Fact> Relaxation::advise(const Solution *best) {
  return lp_.is_loaded() && is_optimal() ? brancher_.decide(best) : std::nullopt;
}
