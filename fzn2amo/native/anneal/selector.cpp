#include "anneal/selector.h"

#include <cmath>

#include "parameters.h"

namespace anneal {
namespace {

const double &least_move_share = real_parameter("anneal.least_move_share");
const double &share_power = real_parameter("anneal.share_power");

constexpr int64_t kRunsPerUpdate = 200;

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
    arm.share = best > 0 ? std::max(std::pow(rate(arm) / best, share_power), least_move_share) : 1;
    arm.gain *= 0.9, arm.work *= 0.9;
  }
}

} // namespace anneal
