// Cumulative, by the time table: the parts of tasks that are certain leave no room for others.
//
// A reason speaks of one point in time, or of the shortest stretch that a short task must cross.
// It is built only when it is asked for. The profile changes only where a task's part does.
#include <map>

#include "engine/propagators/haste.h"
#include "engine/propagators/registration.h"

namespace {

class Cumulative : public Propagator {
public:
  Cumulative(Engine &engine, std::vector<Task> tasks, Operand capacity)
      : Propagator(engine, kScan), tasks_(std::move(tasks)), capacity_(capacity),
        parts_(tasks_.size()), is_dirty_(tasks_.size()), haste_(engine, tasks_.size()) {
    std::ranges::stable_sort(tasks_, std::greater(),
                             [&](const Task &task) { return domains_.ub(task.usage); });
    for (int place = 0; place < size(); ++place) {
      const Task &task = tasks_[place];
      watch_bounds(task.start, place);
      for (Var var : {task.duration.var, task.usage.var, task.present})
        watch(var, place);
    }
    watch(capacity.var ^ 1, kCapacity);
  }

  bool notice(int place) override {
    if (place != kCapacity && !std::exchange(is_dirty_[place], true))
      dirty_.push_back(place);
    return true;
  }

  bool propagate() override {
    const int64_t work = domains_.work;
    const bool is_hasty = haste_.is_on();
    const Range risen = update_profile();
    const bool has_shrunk = domains_.ub(capacity_) < room_;
    room_ = domains_.ub(capacity_);
    const Step *peak = is_hasty && !has_shrunk ? highest(risen) : highest(kAllTime);
    if (peak->height > domains_.lb(capacity_)) {
      const int64_t height = std::min(peak->height, room_ + 1);
      const int64_t time = peak->time + (peak[1].time - peak->time) / 2;
      because_.clear();
      name_tasks(-1, time, time, height, domains_.position(), because_);
      if (!infer(capacity_.at_least(height)))
        return false;
    }
    if (is_hasty)
      return true;
    domains_.work += 2 * size();
    for (int place = 0; place < size(); ++place)
      if (!narrow(place, peak->height))
        return false;
    if (haste_.charge(work))
      full_.clear();
    return true;
  }

  int64_t next_free(int place, Var var, int64_t value) override {
    if (!haste_.is_on() || place == kCapacity)
      return value;
    const Task &task = tasks_[place];
    const int64_t length = domains_.lb(task.duration), usage = domains_.lb(task.usage);
    if (var != task.start.var || domains_.value(task.present) <= 0 || length <= 0 || usage <= 0)
      return value;
    const int64_t from = task.start.scale * value + task.start.shift;
    // What was full for a task of the same size is still full, unless this task helped to fill it.
    Range unshared{}, &full = parts_[place].height ? unshared : full_[{length, usage}];
    if (from < full.first || from >= full.end)
      full = {from, from};
    const int64_t latest = domains_.ub(task.start);
    for (const Step *step = step_at(full.end); full.end <= latest && step->time < full.end + length;
         ++step, ++domains_.work)
      if (others_height(place, step) + usage > room_)
        full.end = step[1].time;
    return task.start.at_least(std::min(full.end, latest + 1)).bound;
  }

  void explain(int data, Fact fact, int position, Facts &out) override {
    if (data >= 0)
      return Propagator::explain(data, fact, position, out);
    // The note has the task, and the near end of the step that it passed.
    const auto [place, edge] = domains_.notes[~data];
    const Task &task = tasks_[place];
    const Operand start = fact.var == task.start.var ? task.start : -task.start;
    const int64_t needed = start.scale * (fact.bound - 1) + start.shift + 1;
    const int64_t length = domains_.lb_at(task.duration, position);
    int64_t first, last;
    if (fact.var == task.start.var) {
      last = std::max(needed - 1, edge);
      first = std::min(last, domains_.lb_at(start, position) + length - 1);
      out.push_back(task.start.at_least(first - length + 1));
    } else {
      first = std::min(length - needed, edge);
      last = std::max(first, domains_.ub_at(task.start, position));
      out.push_back(task.start.at_most(last));
    }
    out.insert(out.end(), {task.duration.at_least(length), truth(task.present)});
    name_crowd(place, first, last, domains_.lb_at(task.usage, position), position, out);
  }

private:
  // The height from this time until the next step's, and how many parts start or end here.
  struct Step {
    int64_t time, height;
    int edges;
  };
  struct Part {
    int64_t first, end, height;

    bool operator==(const Part &) const = default;
  };
  struct Range {
    int64_t first, end;
  };
  static constexpr Range kAllTime{-2 * kMagnitude, 2 * kMagnitude};
  static constexpr int kCapacity = -1;
  // With more changed parts, it is cheaper to sort them all.
  static constexpr size_t kMostUpdates = 16;

  int size() const { return int(tasks_.size()); }

  Part part_of(const Task &task) const {
    const Part part{domains_.ub(task.start), domains_.lb(task.start) + domains_.lb(task.duration),
                    domains_.value(task.present) > 0 ? domains_.lb(task.usage) : 0};
    return part.first < part.end && part.height > 0 ? part : Part{0, 0, 0};
  }

  // Gives a range outside which the profile has not risen.
  Range update_profile() {
    if (std::exchange(dive_, engine_.backtracks) != engine_.backtracks)
      for (int place = 0; place < size(); ++place)
        notice(place);
    domains_.work += 2 * std::ssize(dirty_);
    std::erase_if(dirty_, [&](int place) {
      is_dirty_[place] = false;
      return part_of(tasks_[place]) == parts_[place];
    });
    const bool rebuilds = dirty_.size() > kMostUpdates;
    Range risen{kAllTime.end - 1, kAllTime.first};
    for (int place : dirty_) {
      const Part part = part_of(tasks_[place]), old = std::exchange(parts_[place], part);
      if (part.height)
        risen = {std::min(risen.first, part.first), std::max(risen.end, part.end)};
      if (!rebuilds) {
        stack(part, 1);
        stack(old, -1);
      }
    }
    dirty_.clear();
    if (rebuilds)
      build_profile();
    return risen;
  }

  // Adds a part to the profile, or with a sign of -1 takes it off.
  void stack(const Part &part, int sign) {
    if (!part.height)
      return;
    auto split = [&](int64_t time) {
      const size_t step = size_t(step_at(time) - profile_.data());
      if (profile_[step].time == time)
        return step;
      profile_.insert(profile_.begin() + std::ptrdiff_t(step + 1),
                      {time, profile_[step].height, 0});
      return step + 1;
    };
    const size_t first = split(part.first), end = split(part.end);
    for (size_t step = first; step < end; ++step)
      profile_[step].height += sign * part.height;
    for (size_t step : {end, first})
      if ((profile_[step].edges += sign) == 0)
        profile_.erase(profile_.begin() + std::ptrdiff_t(step));
    domains_.work +=
        int64_t((end - first) / 4 + (profile_.size() - std::min(first, profile_.size())) / 16);
  }

  void build_profile() {
    changes_.clear();
    for (const Part &part : parts_)
      if (part.height)
        changes_.insert(changes_.end(),
                        {{part.first, part.height, 1}, {part.end, -part.height, 1}});
    std::ranges::sort(changes_, {}, &Step::time);
    profile_.resize(1);
    for (const Step &change : changes_) {
      if (change.time != profile_.back().time)
        profile_.push_back({change.time, profile_.back().height, 0});
      profile_.back().height += change.height;
      ++profile_.back().edges;
    }
    profile_.push_back({kAllTime.end, 0, 1});
    domains_.work += size() + 3 * std::ssize(changes_);
  }

  const Step *highest(Range range) const {
    const Step *peak = step_at(range.first), *step = peak;
    const Step *first = step;
    for (; step->time < range.end; ++step)
      if (step->height > peak->height)
        peak = step;
    domains_.work += (step - first) / 4;
    return peak;
  }

  // Names other tasks that cover `first..last` and have this height together.
  void name_tasks(int except, int64_t first, int64_t last, int64_t height, int position,
                  Facts &out) {
    for (int place = 0; height > 0; ++place, domains_.work += 2) {
      const Task &task = tasks_.at(place);
      if (place == except || domains_.ub_at(task.start, position) > first)
        continue;
      const int64_t length = domains_.lb_at(task.duration, position);
      const int64_t usage = std::min(domains_.lb_at(task.usage, position), height);
      if (usage <= 0 || domains_.lb_at(task.start, position) + length <= last ||
          !domains_.held_at(truth(task.present), position))
        continue;
      out.insert(out.end(), {task.start.at_most(first), task.start.at_least(last - length + 1)});
      for (Fact fact :
           {task.duration.at_least(length), task.usage.at_least(usage), truth(task.present)})
        if (fact.bound > domains_.root_lb(fact.var))
          out.push_back(fact);
      height -= usage;
    }
  }

  // Names why a task of this usage has no room in `first..last`.
  void name_crowd(int place, int64_t first, int64_t last, int64_t usage, int position, Facts &out) {
    const int64_t room = domains_.ub_at(capacity_, position);
    out.insert(out.end(), {capacity_.at_most(room), tasks_[place].usage.at_least(usage)});
    name_tasks(place, first, last, room - usage + 1, position, out);
  }

  const Step *step_at(int64_t time) const {
    domains_.work += 3;
    return &std::ranges::upper_bound(profile_, time, {}, &Step::time)[-1];
  }

  int64_t others_height(int place, const Step *step) const {
    const Part &part = parts_[place];
    return step->height - (part.first <= step->time && step->time < part.end ? part.height : 0);
  }

  bool pass(int place, Fact fact, int64_t edge) {
    domains_.notes.push_back({place, edge});
    return infer_lazily(fact, ~int(domains_.notes.size() - 1));
  }

  bool narrow(int place, int64_t peak) {
    const Task &task = tasks_[place];
    if (domains_.value(task.present) < 0 || peak + domains_.ub(task.usage) <= room_)
      return true;
    const int64_t length = domains_.lb(task.duration), usage = domains_.lb(task.usage);
    if (usage > room_) {
      because_ = {task.usage.at_least(room_ + 1), capacity_.at_most(room_),
                  length > 0 ? task.duration.at_least(1) : truth(task.present)};
      if (length > 0)
        return infer(truth(task.present ^ 1));
      return domains_.value(task.present) == 0 || infer(task.duration.at_most(0));
    }
    if (domains_.value(task.present) == 0)
      return length <= 0 || usage <= 0 || check_fit(place, length, usage);
    if (length > 0 && usage > 0 && !domains_.is_fixed(task.start.var) &&
        !(delay(place, length, usage) && advance(place, length, usage)))
      return false;
    return (domains_.is_fixed(task.usage.var) || limit_usage(place)) &&
           (domains_.is_fixed(task.duration.var) || usage <= 0 || limit_duration(place, usage));
  }

  bool delay(int place, int64_t length, int64_t usage) {
    const Operand &start = tasks_[place].start;
    for (const Step *step = step_at(domains_.lb(start)); step->time < domains_.lb(start) + length;
         ++step, ++domains_.work)
      if (others_height(place, step) + usage > room_ && step[1].time > domains_.lb(start) &&
          !pass(place, start.at_least(step[1].time), step->time))
        return false;
    return true;
  }

  bool advance(int place, int64_t length, int64_t usage) {
    const Operand &start = tasks_[place].start;
    for (const Step *step = step_at(domains_.ub(start) + length - 1);
         step > profile_.data() && step[1].time > domains_.ub(start); --step, ++domains_.work)
      if (others_height(place, step) + usage > room_ && step->time < domains_.ub(start) + length &&
          !pass(place, start.at_most(step->time - length), step[1].time - 1))
        return false;
    return true;
  }

  // The bounds of a task that may be absent must stay, so the sweep only looks for a place.
  bool check_fit(int place, int64_t length, int64_t usage) {
    const Task &task = tasks_[place];
    const int64_t earliest = domains_.lb(task.start), latest = domains_.ub(task.start);
    blocked_.clear();
    int64_t time = earliest;
    for (const Step *step = step_at(time); time <= latest && step->time < time + length; ++step)
      if (step->height + usage > room_) {
        const int64_t last = std::max(std::min(step[1].time - 1, latest), step->time);
        blocked_.emplace_back(std::min(last, time + length - 1), last);
        time = step[1].time;
      }
    if (time <= latest)
      return true;
    because_ = {task.start.at_least(blocked_.front().first - length + 1),
                task.start.at_most(blocked_.back().second), task.duration.at_least(length)};
    for (const auto &[first, last] : blocked_)
      name_crowd(place, first, last, usage, domains_.position(), because_);
    return infer(truth(task.present ^ 1));
  }

  bool limit_usage(int place) {
    const Task &task = tasks_[place];
    const int64_t length = domains_.lb(task.duration), first = domains_.ub(task.start);
    const int64_t end = domains_.lb(task.start) + length;
    for (const Step *step = step_at(first); first < end && step->time < end; ++step) {
      const int64_t height = others_height(place, step), time = std::max(step->time, first);
      if (height + domains_.ub(task.usage) <= room_)
        continue;
      because_ = {task.start.at_most(time), task.start.at_least(time - length + 1),
                  task.duration.at_least(length), truth(task.present), capacity_.at_most(room_)};
      name_tasks(place, time, time, height, domains_.position(), because_);
      if (!infer(task.usage.at_most(room_ - height)))
        return false;
    }
    return true;
  }

  bool limit_duration(int place, int64_t usage) {
    const Task &task = tasks_[place];
    const int64_t earliest = domains_.lb(task.start), latest = domains_.ub(task.start);
    const int64_t end = earliest + domains_.ub(task.duration);
    for (const Step *step = step_at(latest); std::max(step->time, latest) < end; ++step)
      if (others_height(place, step) + usage > room_) {
        const int64_t time = std::max(step->time, latest);
        because_ = {task.start.at_least(earliest), task.start.at_most(time), truth(task.present)};
        name_crowd(place, time, time, usage, domains_.position(), because_);
        return infer(task.duration.at_most(time - earliest));
      }
    return true;
  }

  std::vector<Task> tasks_; // the tallest first, which keeps reasons short
  const Operand capacity_;
  std::vector<Part> parts_;
  std::vector<Step> changes_, profile_{{kAllTime.first, 0, 1}, {kAllTime.end, 0, 1}};
  std::vector<int> dirty_; // the tasks whose parts may have changed
  std::vector<char> is_dirty_;
  std::vector<std::pair<int64_t, int64_t>> blocked_;
  int64_t room_ = 0, dive_ = -1;
  Haste haste_;
  std::map<std::pair<int64_t, int64_t>, Range> full_; // in haste, by length and usage
};

const Registration<Cumulative, std::vector<Task>, Operand> registration("add_cumulative");

} // namespace
