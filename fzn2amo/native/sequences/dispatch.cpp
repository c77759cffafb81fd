#include "sequences/dispatch.h"

#include <queue>

namespace sequences {

namespace {

// Of the tasks that could go next, only this many of the most urgent are tried.
constexpr size_t kMostCandidates = 48, kMostCandidatesOnTimetables = 6;
// The costs of a larger formula are read for all tasks at once.
constexpr int64_t kMostReadingWork = 20'000'000;

} // namespace

Dispatcher::Dispatcher(Shop &shop, int64_t &work)
    : shop_(shop), work_(work), urgencies_(shop.tasks.size()) {
  double total = 0;
  for (const Shop::Mode &mode : shop.modes) {
    urgencies_[mode.task].remaining += mode.length / shop.tasks[mode.task].modes;
    total += mode.length;
  }
  typical_length_ = std::max(total / double(shop.modes.size()), 1.);
  read_costs();
  pass_backwards();
  find_jobs();
}

// With all else at its earliest, a task is delayed: from when does that cost, and how much?
void Dispatcher::read_costs() {
  Formula &formula = shop_.formula;
  std::vector<std::vector<const Shop::Input *>> inputs(shop_.tasks.size());
  for (const Shop::Input &input : shop_.inputs)
    inputs[input.task].push_back(&input);
  auto first_mode = [&](size_t task) -> auto & {
    return shop_.modes[shop_.tasks[task].first_mode];
  };
  auto set_time = [&](size_t task, double time) {
    for (const Shop::Input *input : inputs[task])
      formula.values[input->node] = input->cells[0].slope * time + double(input->cells[0].offset);
  };
  auto cost = [&] {
    formula.evaluate();
    work_ += formula.size() / 5;
    return formula.values[shop_.cost];
  };
  for (size_t task = 0; task < inputs.size(); ++task)
    set_time(task, double(first_mode(task).earliest));
  const double base = cost();
  const bool is_large = formula.size() * std::ssize(shop_.inputs) / 2 > kMostReadingWork;
  const double far = std::ceil(typical_length_ * double(shop_.tasks.size()));
  for (size_t task = 0; task < inputs.size(); ++task) {
    Urgency &urgency = urgencies_[task];
    const double earliest = double(first_mode(task).earliest);
    urgency.due = double(first_mode(task).latest);
    if (inputs[task].empty() || is_large)
      continue;
    auto rise = [&](double delay) { return set_time(task, earliest + delay), cost() - base; };
    const double most = rise(2 * far), slope = (most - rise(far)) / far;
    double free = slope > 0 ? std::max(2 * far - most / slope, 0.) : 0;
    for (double step = far; slope <= 0 && most > 0 && step > typical_length_ / 4; step /= 2)
      free += rise(std::floor(free + step)) > 0 ? 0 : step;
    if (most > 0) {
      urgency.weight = slope > 0 ? slope : most / typical_length_;
      urgency.due = std::min(urgency.due, earliest + free);
    }
    set_time(task, earliest);
  }
}

void Dispatcher::pass_backwards() {
  double least_weight = std::numeric_limits<double>::infinity();
  for (auto task = shop_.topological.rbegin(); task != shop_.topological.rend(); ++task) {
    Urgency &urgency = urgencies_[*task];
    const double length = urgency.remaining, weight = urgency.weight;
    for (int successor : shop_.tasks[*task].successors) {
      const Urgency &later = urgencies_[successor];
      urgency.due = std::min(urgency.due, later.due - length);
      urgency.weight = std::max(urgency.weight, weight + later.weight);
      urgency.remaining = std::max(urgency.remaining, length + later.remaining);
    }
    if (urgency.weight > 0)
      least_weight = std::min(least_weight, urgency.weight);
  }
  for (Urgency &urgency : urgencies_)
    if (urgency.weight <= 0)
      urgency.weight = std::isinf(least_weight) ? 1 : least_weight / 10;
}

// If precedences connect most tasks, each task counts as a job.
void Dispatcher::find_jobs() {
  std::vector<uint8_t> is_seen(shop_.tasks.size());
  for (int first : shop_.topological) {
    std::vector<int> job;
    auto visit = [&](int task) {
      if (!std::exchange(is_seen[task], 1))
        job.push_back(task);
    };
    visit(first);
    for (size_t next = 0; next < job.size(); ++next) {
      std::ranges::for_each(shop_.tasks[job[next]].successors, visit);
      std::ranges::for_each(shop_.tasks[job[next]].predecessors, visit, &Shop::Precedence::task);
    }
    const bool is_large = 3 * job.size() > shop_.tasks.size();
    for (int task : job)
      urgencies_[task].job = is_large ? jobs_++ : jobs_;
    jobs_ += !is_large && !job.empty();
  }
}

Dispatcher::Rule Dispatcher::first_rule() const {
  Rule rule;
  rule.biases.resize(size_t(jobs_));
  return rule;
}

Dispatcher::Rule Dispatcher::vary(Rule rule, double boldness, Dice &dice) const {
  auto noise = [&] { return 2 * dice.real() - 1; };
  if (boldness >= 1) {
    rule = first_rule();
    rule.length = 1.5 * dice.real();
    rule.worth = dice.chance(0.3) ? 0 : std::exp(2 * noise());
    rule.slack = dice.chance(0.3) ? 0 : std::exp(2.5 * noise() - 1.5);
    rule.due = dice.chance(0.5) ? 0 : std::exp(3 * noise() - 1);
  } else if (dice.chance(0.2)) {
    for (double *part : {&rule.length, &rule.worth, &rule.slack, &rule.due})
      *part *= std::exp(boldness * noise() / 2);
  } else {
    for (int count = 1 + dice.below(1 + jobs_ / 25); count > 0; --count)
      dice.among(rule.biases) += boldness * noise() * (1 + rule.worth);
  }
  return rule;
}

Score Dispatcher::dispatch(const Rule &rule, Schedule &schedule) const {
  std::vector<double> keys;
  for (const Urgency &each : urgencies_) {
    const double burden = std::log(std::max(each.remaining, 1.) / each.weight);
    keys.push_back(typical_length_ * (rule.worth * burden + rule.biases[each.job]) +
                   rule.due * each.due);
  }
  auto priority = [&](int task, double time) {
    return time + keys[task] + rule.slack * std::max(urgencies_[task].due - time, 0.);
  };
  using Waiting = std::pair<double, int>;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> ready;
  auto release = [&](int task, int64_t time) {
    time = std::max(time, shop_.modes[shop_.tasks[task].first_mode].earliest);
    ready.emplace(priority(task, double(time)), task);
  };
  std::vector<size_t> waiting;
  std::vector<int> candidates, chosen_modes(shop_.tasks.size(), -1);
  for (int task = 0; task < std::ssize(shop_.tasks); ++task)
    if (waiting.emplace_back(shop_.tasks[task].predecessors.size()) == 0)
      release(task, std::numeric_limits<int64_t>::min());

  const size_t width = shop_.timetables.empty() ? kMostCandidates : kMostCandidatesOnTimetables;
  schedule.rewind(0);
  for (int &next : schedule.order) {
    for (; !ready.empty() && candidates.size() < width; ready.pop())
      candidates.push_back(ready.top().second);
    std::pair<int64_t, double> least{std::numeric_limits<int64_t>::max(), 0};
    Schedule::Placement best{};
    for (int task : candidates) {
      const Shop::Item &item = shop_.tasks[task];
      const int chosen = chosen_modes[task];
      for (int mode = std::max(chosen, 0); mode < (chosen < 0 ? item.modes : chosen + 1); ++mode) {
        const Schedule::Placement placement = schedule.earliest(item.first_mode + mode);
        const Shop::Mode &taken = shop_.modes[placement.mode];
        const std::pair rank(int64_t(placement.time > taken.latest),
                             priority(task, double(placement.time)) + rule.length * taken.length);
        if (rank < least)
          least = rank, best = placement;
      }
    }
    next = shop_.modes[best.mode].task;
    schedule.place(next, best);
    std::erase(candidates, next);
    for (int twin = shop_.tasks[next].twin; chosen_modes[twin] < 0; twin = shop_.tasks[twin].twin)
      chosen_modes[twin] = best.mode - shop_.tasks[next].first_mode;
    for (int successor : shop_.tasks[next].successors)
      if (--waiting[successor] == 0)
        release(successor, best.time);
    work_ += 15 + std::ssize(candidates) / 2;
  }
  return schedule.score();
}

} // namespace sequences
