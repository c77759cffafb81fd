#include "sequences/shop_planner.h"

#include "parameters.h"

namespace sequences {

namespace {

const int64_t &rule_work = parameter("sequences.rule_work");
const int64_t &first_round = parameter("sequences.first_round");
const double &first_share = real_parameter("sequences.first_shop_acceptance");
const double &last_share = real_parameter("sequences.last_shop_acceptance");
const double &critical_share = real_parameter("sequences.critical_share");

constexpr int kRandomRules = 40, kMovesPerSort = 200;

void copy(const Schedule &from, Schedule &to) {
  to.order = from.order;
  to.placements = from.placements;
}

} // namespace

ShopPlanner::ShopPlanner(Engine &engine, Shop shop, uint64_t seed)
    : engine_(engine), work_(engine.domains.work), shop_(std::move(shop)), dice_(seed),
      dispatcher_(shop_, work_), rule_(dispatcher_.first_rule()),
      rule_work_left_(rule_work * size()), cooling_(first_share, last_share, first_round * size()),
      schedule_(shop_, work_), saved_(shop_, work_), best_schedule_(shop_, work_),
      positions_(shop_.tasks.size()), is_dragged_(shop_.tasks.size()),
      is_held_(shop_.machines.size() + 1) {
  rule_score_ = dispatcher_.dispatch(rule_, schedule_);
  keep_if_best(schedule_, rule_score_);
  resume(best_schedule_);
  penalty_ = std::max(1., std::abs(best.cost - shop_.formula.nodes[shop_.cost].floor) / size());
}

void ShopPlanner::keep_if_best(const Schedule &schedule, Score score) {
  was_feasible_ = was_feasible_ || score.excess == 0;
  if (score < best) {
    best = score;
    copy(schedule, best_schedule_);
  }
}

void ShopPlanner::resume(const Schedule &schedule) {
  copy(schedule, schedule_);
  schedule_.sort_by_time();
  score_ = schedule_.decode(0);
  schedule_.list_critical(critical_);
  renumber(0);
  copy(schedule_, saved_);
  keep_if_best(schedule_, score_);
}

void ShopPlanner::renumber(int from) {
  for (int position = from; position < size(); ++position)
    positions_[schedule_.order[position]] = position;
}

void ShopPlanner::adopt_best() {
  auto is_met = [&](Fact fact) { return engine_.best.meets(fact); };
  Schedule adopted(shop_, work_);
  for (int index = 0; index < std::ssize(shop_.modes); ++index)
    if (const Shop::Mode &mode = shop_.modes[index];
        index == shop_.tasks[mode.task].first_mode || std::ranges::all_of(mode.facts, is_met)) {
      adopted.placements[mode.task].mode = index;
      adopted.placements[mode.task].time = engine_.best.values[integer_index(mode.clock)];
    }
  adopted.sort_by_time();
  const Score score = adopted.decode(0);
  keep_if_best(adopted, score);
}

void ShopPlanner::improve(int64_t work) {
  for (const int64_t last_work = work_ + work; work_ < last_work;) {
    const int64_t start = work_;
    if (rule_work_left_ > 0) {
      try_rule();
      if ((rule_work_left_ -= work_ - start) <= 0)
        resume(best_schedule_);
      continue;
    }
    for (int count = 0; count < kMovesPerSort && work_ < last_work; ++count)
      try_move();
    if (cooling_.advance(work_ - start)) {
      penalty_ *= was_feasible_ ? 1 : 8;
      was_feasible_ = false;
      resume(best_schedule_);
    } else {
      resume(schedule_);
    }
  }
}

void ShopPlanner::try_rule() {
  const double boldness = ++rules_tried_ <= kRandomRules ? 1 : dice_.real();
  Dispatcher::Rule rule = dispatcher_.vary(rule_, boldness, dice_);
  const Score score = dispatcher_.dispatch(rule, schedule_);
  keep_if_best(schedule_, score);
  if (!(rule_score_ < score)) {
    rule_ = std::move(rule);
    rule_score_ = score;
  }
}

void ShopPlanner::try_move() {
  changed_from_ = size();
  work_ += 8;
  pick_move();
  if (changed_from_ == size())
    return;
  const Score score = schedule_.decode(changed_from_);
  const double rise = value(score) - value(score_);
  const bool is_accepted = rise <= 0 || rise <= cooling_.slack(dice_);
  if (rise > 0)
    cooling_.note(rise, is_accepted);
  work_ += 5 + size() / 12;
  if (!is_accepted)
    return copy(saved_, schedule_);
  score_ = score;
  schedule_.list_critical(critical_);
  renumber(changed_from_);
  copy(schedule_, saved_);
  keep_if_best(schedule_, score_);
}

void ShopPlanner::pick_move() {
  const bool is_critical = !critical_.empty() && dice_.chance(critical_share);
  const int task = is_critical ? dice_.among(critical_) : dice_.below(size());
  const double kind = dice_.real();
  if (kind < 0.3 && shop_.tasks[task].modes > 1)
    change_mode(task);
  else if (kind > 0.75)
    swap_tasks(task);
  else if (machine_of(task) >= 0 && kind < 0.7)
    shift_on_machine(task);
  else if (const int cause = schedule_.placements[task].cause; cause >= 0 && kind < 0.2)
    dice_.chance(0.5) ? shift(task, positions_[cause], false)
                      : shift(cause, positions_[task], false);
  else
    shift(task, nearby(positions_[task]), false);
}

// Each scale of distance is as likely as another.
int ShopPlanner::nearby(int position) {
  const double scale = 1 + double(shop_.machines.size()) / 2;
  const int distance = int(scale * (std::pow(size() / scale + 1, dice_.real()) - 1)) + 1;
  return std::clamp(position + (dice_.chance(0.5) ? distance : -distance), 0, size() - 1);
}

void ShopPlanner::set_mode(int task, int mode) {
  int twin = task;
  do {
    schedule_.placements[twin].mode = shop_.tasks[twin].first_mode + mode;
    changed_from_ = std::min(changed_from_, positions_[twin]);
  } while ((twin = shop_.tasks[twin].twin) != task);
}

// Moves a task just past the one at the target. It drags along what must stay on that side of it:
// by precedences, and if asked for by the orders of the other machines.
void ShopPlanner::shift(int task, int target, bool keeps_machines) {
  std::vector<int> &order = schedule_.order;
  const int source = positions_[task], step = target > source ? 1 : -1;
  if (source == target)
    return;
  auto is_dragged = [&](int other) { return is_dragged_[other] != 0; };
  dragged_.assign(1, task);
  is_dragged_[task] = 1;
  int hole = source;
  for (int position = source + step; position != target + step; position += step) {
    const int other = order[position];
    const Shop::Item &item = shop_.tasks[other];
    uint8_t &is_held = is_held_[machine_of(other) + 1];
    if (is_held ||
        (step > 0 ? std::ranges::any_of(item.predecessors, is_dragged, &Shop::Precedence::task)
                  : std::ranges::any_of(item.successors, is_dragged))) {
      dragged_.push_back(other);
      is_dragged_[other] = 1;
      is_held = keeps_machines && machine_of(other) >= 0;
    } else {
      order[hole] = other;
      hole += step;
    }
  }
  if (hole != source)
    changed_from_ = std::min({changed_from_, source, target});
  for (int other : dragged_) {
    order[hole] = other;
    hole += step;
    is_dragged_[other] = is_held_[machine_of(other) + 1] = 0;
  }
  work_ += std::abs(target - source) / 2;
}

// Either the task goes before an earlier one on its machine, or that one goes after it.
void ShopPlanner::shift_on_machine(int task) {
  int other = schedule_.placements[task].previous;
  if (other < 0)
    return;
  while (schedule_.placements[other].previous >= 0 && dice_.chance(0.5))
    other = schedule_.placements[other].previous;
  if (dice_.chance(0.5))
    std::swap(task, other);
  shift(task, positions_[other], dice_.chance(0.7));
}

void ShopPlanner::change_mode(int task) {
  const Shop::Item &item = shop_.tasks[task];
  const int present = schedule_.placements[task].mode - item.first_mode;
  set_mode(task, (present + 1 + dice_.below(item.modes - 1)) % item.modes);
  if (dice_.chance(0.7)) {
    int first = 0, last = size() - 1;
    for (const Shop::Precedence &each : item.predecessors)
      first = std::max(first, positions_[each.task] + 1);
    for (int successor : item.successors)
      last = std::min(last, positions_[successor] - 1);
    shift(task, std::clamp(nearby(positions_[task]), first, last), false);
  }
}

// Two tasks trade their places in the list, and their machines if each can use the other's.
void ShopPlanner::swap_tasks(int task) {
  auto mode_on = [&](int mover, int machine) {
    const Shop::Item &item = shop_.tasks[mover];
    if (machine_of(mover) == machine)
      return schedule_.placements[mover].mode - item.first_mode;
    for (int mode = 0; mode < item.modes; ++mode)
      if (shop_.modes[item.first_mode + mode].machine == machine)
        return mode;
    return -1;
  };
  for (int attempt = 0; attempt < 8; ++attempt, work_ += 5) {
    const int other = schedule_.order[nearby(positions_[task])];
    const auto [first, last] = std::minmax({positions_[task], positions_[other]});
    auto is_between = [&](int each) {
      return first <= positions_[each] && positions_[each] <= last;
    };
    const int early = schedule_.order[first], late = schedule_.order[last];
    const int modes[2] = {mode_on(early, machine_of(late)), mode_on(late, machine_of(early))};
    if (first == last || std::min(modes[0], modes[1]) < 0 ||
        std::ranges::any_of(shop_.tasks[early].successors, is_between) ||
        std::ranges::any_of(shop_.tasks[late].predecessors, is_between, &Shop::Precedence::task))
      continue;
    set_mode(early, modes[0]);
    set_mode(late, modes[1]);
    return std::swap(schedule_.order[first], schedule_.order[last]);
  }
}

} // namespace sequences
