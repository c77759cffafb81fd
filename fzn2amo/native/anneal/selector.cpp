#include "anneal/selector.h"

#include "parameters.h"

namespace anneal {
namespace {

const double &least_move_share = real_parameter("anneal.least_move_share");

constexpr int64_t kRunsPerUpdate = 200;
constexpr double kFade = 0.9; // of an arm's record, at each update

} // namespace

Selector::Selector(const std::vector<Move> &moves) {
  for (const Move move : moves)
    arms_.push_back({move});
}

void Selector::end_run() {
  Arm &arm = arms_[current_];
  arm.work += double(run_);
  arm.debt += double(std::exchange(run_, 0)) / arm.share;
  if (++runs_ % kRunsPerUpdate == 0)
    update_shares();
  current_ = size_t(std::ranges::min_element(arms_, {}, &Arm::debt) - arms_.begin());
}

void Selector::update_shares() {
  const auto rate = [](const Arm &arm) { return arm.gain / (arm.work + 1); };
  const double best = rate(std::ranges::max(arms_, {}, rate));
  for (Arm &arm : arms_) {
    arm.share = best > 0 ? std::max(rate(arm) / best, least_move_share) : 1;
    arm.gain *= kFade, arm.work *= kFade;
  }
}

} // namespace anneal
