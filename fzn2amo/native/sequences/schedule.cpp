#include "sequences/schedule.h"

namespace sequences {

Schedule::Schedule(Shop &shop, int64_t &work)
    : order(shop.topological), placements(shop.tasks.size()), shop_(shop), work_(work),
      last_on_(shop.machines.size()) {}

void Schedule::rewind(int position) {
  std::ranges::fill(last_on_, -1);
  timetables_ = shop_.timetables;
  for (int task : std::span(order).first(size_t(position)))
    place(task, placements[task]);
  work_ += position / 3;
}

Schedule::Placement Schedule::earliest(int index) const {
  const Shop::Mode &mode = shop_.modes[index];
  const Shop::Item &item = shop_.tasks[mode.task];
  Placement result{mode.earliest, 0, index, mode.slot, -1, -1};
  auto follow = [&](int task, int32_t gap) {
    const int64_t time = placements[task].time + gap;
    const bool is_later = (time > result.time) & (gap != Shop::kNoGap);
    result.time = is_later ? time : result.time;
    result.cause = is_later ? task : result.cause;
  };
  for (const auto [task, gaps] : item.predecessors) {
    const int earlier = placements[task].mode - shop_.tasks[task].first_mode;
    follow(task, shop_.gaps[gaps + earlier * item.modes + index - item.first_mode]);
  }
  if (mode.machine >= 0) {
    const Shop::Machine &machine = shop_.machines[mode.machine];
    const int32_t *gaps = &machine.gaps[size_t(mode.slot) * size_t(machine.size)];
    int task = result.previous = last_on_[mode.machine], steps = 0;
    for (; task >= 0 && (steps == 0 || placements[task].reach > result.time); ++steps) {
      follow(task, gaps[placements[task].slot]);
      task = placements[task].previous;
    }
    work_ += steps / 2;
  }
  if (!mode.usages.empty() || !mode.breaks.empty())
    fit(mode, result);
  result.reach = result.time + mode.reach;
  if (result.previous >= 0)
    result.reach = std::max(result.reach, placements[result.previous].reach);
  work_ += 1 + std::ssize(item.predecessors) / 2;
  return result;
}

// Goes round the resources and the breaks until all of them have room at one time.
void Schedule::fit(const Shop::Mode &mode, Placement &placement) const {
  const size_t count = mode.usages.size() + 1;
  for (size_t turn = 0, agreed = 0; agreed < count; turn = turn + 1 < count ? turn + 1 : 0) {
    int64_t time = placement.time;
    if (turn < mode.usages.size()) {
      const auto [resource, offset, duration, amount] = mode.usages[turn];
      time = timetables_[resource].fit(time + offset, duration, amount, placement.cause, work_);
      time -= offset;
    } else {
      for (const auto [first, last] : mode.breaks)
        time = first <= time && time <= last ? last + 1 : time;
      work_ += std::ssize(mode.breaks) / 4;
    }
    agreed = time == placement.time ? agreed + 1 : 1;
    placement.time = time;
  }
}

void Schedule::place(int task, const Placement &placement) {
  const Shop::Mode &mode = shop_.modes[placement.mode];
  placements[task] = placement;
  if (mode.machine >= 0)
    last_on_[mode.machine] = task;
  for (const auto [resource, offset, duration, amount] : mode.usages)
    timetables_[resource].take(placement.time + offset, duration, amount, task, work_);
}

Score Schedule::decode(int position) {
  rewind(position);
  for (int task : std::span(order).subspan(size_t(position)))
    place(task, earliest(placements[task].mode));
  return score();
}

Score Schedule::score() {
  Formula &formula = shop_.formula;
  for (const Shop::Input &input : shop_.inputs) {
    const Placement &placement = placements[input.task];
    const Tasks::Cell cell = input.cells[placement.mode - shop_.tasks[input.task].first_mode];
    formula.values[input.node] = double(cell.slope * placement.time + cell.offset);
  }
  formula.evaluate();
  int64_t overtime = 0;
  for (const Placement &placement : placements)
    overtime += std::max<int64_t>(placement.time - shop_.modes[placement.mode].latest, 0);
  Score result{formula.values[shop_.cost], double(overtime)};
  for (int node : shop_.excesses)
    result.excess += formula.values[node];
  work_ += 4 + formula.size() / 5 + std::ssize(placements) / 8;
  return result;
}

// A gap may be negative in some modes, so a task counts as no earlier than its predecessors.
void Schedule::sort_by_time() {
  std::vector<int64_t> keys(order.size());
  for (int task : order) {
    keys[task] = placements[task].time;
    for (const Shop::Precedence &each : shop_.tasks[task].predecessors)
      keys[task] = std::max(keys[task], keys[each.task]);
  }
  std::ranges::stable_sort(order, {}, [&](int task) { return keys[task]; });
  work_ += 3 * std::ssize(order);
}

void Schedule::list_critical(std::vector<int> &tasks) const {
  std::vector<uint8_t> is_listed(placements.size());
  tasks.clear();
  auto list_from = [&](int task) {
    for (; task >= 0 && !std::exchange(is_listed[task], 1); task = placements[task].cause)
      tasks.push_back(task);
  };
  std::vector<uint8_t> is_binding(shop_.formula.nodes.size());
  is_binding[shop_.cost] = 1;
  for (int node : shop_.excesses)
    is_binding[node] = 1;
  shop_.formula.mark_binding(is_binding);
  for (const Shop::Input &input : shop_.inputs)
    if (is_binding[input.node])
      list_from(input.task);
  for (int task : order)
    if (placements[task].time > shop_.modes[placements[task].mode].latest)
      list_from(task);
  work_ += 10 + shop_.formula.size() / 4 + std::ssize(placements) / 3;
}

Facts Schedule::facts() const {
  Facts facts;
  for (int task : order) {
    const Shop::Mode &mode = shop_.modes[placements[task].mode];
    facts.insert(facts.end(), mode.facts.begin(), mode.facts.end());
    facts.push_back({mode.clock, placements[task].time});
    facts.push_back({mode.clock ^ 1, -placements[task].time});
  }
  return facts;
}

} // namespace sequences
