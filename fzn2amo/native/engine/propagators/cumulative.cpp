// Cumulative, by the time table: the parts of tasks that are certain leave no room for others.
//
// A reason speaks of one point in time, or of the shortest stretch that a short task must cross.
// It is built only when it is asked for.
#include "engine/propagators/registration.h"

namespace {

class Cumulative : public Propagator {
public:
  Cumulative(Engine &engine, std::vector<Task> tasks, Operand capacity)
      : Propagator(engine, kScan), tasks_(std::move(tasks)), capacity_(capacity),
        parts_(tasks_.size()) {
    std::ranges::stable_sort(tasks_, std::greater(),
                             [&](const Task &task) { return domains_.ub(task.usage); });
    for (const Task &task : tasks_) {
      watch_bounds(task.start);
      for (Var var : {task.duration.var, task.usage.var, task.present})
        watch(var);
    }
    watch(capacity.var ^ 1);
  }

  bool propagate() override {
    build_profile();
    room_ = domains_.ub(capacity_);
    const auto peak = std::ranges::max_element(profile_, {}, &Step::height);
    if (peak->height > domains_.lb(capacity_)) {
      const int64_t height = std::min(peak->height, room_ + 1);
      const int64_t time = peak->time + (peak[1].time - peak->time) / 2;
      because_.clear();
      name_tasks(-1, time, time, height, domains_.position(), because_);
      if (!infer(capacity_.at_least(height)))
        return false;
    }
    for (int task = 0; task < int(tasks_.size()); ++task)
      if (!narrow(task, peak->height))
        return false;
    return true;
  }

  void explain(int data, Fact fact, int position, Facts &out) override {
    if (data >= 0)
      return Propagator::explain(data, fact, position, out);
    // The note has the task, and the near end of the step that it passed.
    const auto [own, edge] = domains_.notes[~data];
    const Task &task = tasks_[own];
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
    name_crowd(own, first, last, domains_.lb_at(task.usage, position), position, out);
  }

private:
  // The height from this time until the next step's.
  struct Step {
    int64_t time, height;
  };
  struct Part {
    int64_t first, end, height;
  };

  void build_profile() {
    changes_.clear();
    for (size_t own = 0; own < tasks_.size(); ++own) {
      const Task &task = tasks_[own];
      Part &part = parts_[own] = {domains_.ub(task.start),
                                  domains_.lb(task.start) + domains_.lb(task.duration),
                                  domains_.value(task.present) > 0 ? domains_.lb(task.usage) : 0};
      if (part.first >= part.end || part.height <= 0)
        part = {0, 0, 0};
      else
        changes_.insert(changes_.end(), {{part.first, part.height}, {part.end, -part.height}});
    }
    std::ranges::sort(changes_, {}, &Step::time);
    profile_ = {{-2 * kMagnitude, 0}};
    for (const auto [time, change] : changes_)
      if (time == profile_.back().time)
        profile_.back().height += change;
      else
        profile_.push_back({time, profile_.back().height + change});
    profile_.push_back({2 * kMagnitude, 0});
    domains_.work += 3 * int64_t(tasks_.size() + changes_.size());
  }

  // Names other tasks that cover `first..last` and have this height together.
  void name_tasks(int except, int64_t first, int64_t last, int64_t height, int position,
                  Facts &out) {
    for (int own = 0; height > 0; ++own, domains_.work += 2) {
      const Task &task = tasks_.at(own);
      if (own == except || domains_.ub_at(task.start, position) > first)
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
  void name_crowd(int own, int64_t first, int64_t last, int64_t usage, int position, Facts &out) {
    const int64_t room = domains_.ub_at(capacity_, position);
    out.insert(out.end(), {capacity_.at_most(room), tasks_[own].usage.at_least(usage)});
    name_tasks(own, first, last, room - usage + 1, position, out);
  }

  const Step *step_at(int64_t time) const {
    domains_.work += 3;
    return &std::ranges::upper_bound(profile_, time, {}, &Step::time)[-1];
  }

  int64_t others_height(int own, const Step *step) const {
    const Part &part = parts_[own];
    return step->height - (part.first <= step->time && step->time < part.end ? part.height : 0);
  }

  bool pass(int own, Fact fact, int64_t edge) {
    domains_.notes.push_back({own, edge});
    return infer_lazily(fact, ~int(domains_.notes.size() - 1));
  }

  bool narrow(int own, int64_t peak) {
    const Task &task = tasks_[own];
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
      return length <= 0 || usage <= 0 || check_fit(own, length, usage);
    if (length > 0 && usage > 0 && !domains_.is_fixed(task.start.var) &&
        !(delay(own, length, usage) && advance(own, length, usage)))
      return false;
    return (domains_.is_fixed(task.usage.var) || limit_usage(own)) &&
           (domains_.is_fixed(task.duration.var) || usage <= 0 || limit_duration(own, usage));
  }

  bool delay(int own, int64_t length, int64_t usage) {
    const Operand &start = tasks_[own].start;
    for (const Step *step = step_at(domains_.lb(start)); step->time < domains_.lb(start) + length;
         ++step, ++domains_.work)
      if (others_height(own, step) + usage > room_ && step[1].time > domains_.lb(start) &&
          !pass(own, start.at_least(step[1].time), step->time))
        return false;
    return true;
  }

  bool advance(int own, int64_t length, int64_t usage) {
    const Operand &start = tasks_[own].start;
    for (const Step *step = step_at(domains_.ub(start) + length - 1);
         step > profile_.data() && step[1].time > domains_.ub(start); --step, ++domains_.work)
      if (others_height(own, step) + usage > room_ && step->time < domains_.ub(start) + length &&
          !pass(own, start.at_most(step->time - length), step[1].time - 1))
        return false;
    return true;
  }

  // The bounds of a task that may be absent must stay, so the sweep only looks for a place.
  bool check_fit(int own, int64_t length, int64_t usage) {
    const Task &task = tasks_[own];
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
      name_crowd(own, first, last, usage, domains_.position(), because_);
    return infer(truth(task.present ^ 1));
  }

  bool limit_usage(int own) {
    const Task &task = tasks_[own];
    const int64_t length = domains_.lb(task.duration), first = domains_.ub(task.start);
    const int64_t end = domains_.lb(task.start) + length;
    for (const Step *step = step_at(first); first < end && step->time < end; ++step) {
      const int64_t height = others_height(own, step), time = std::max(step->time, first);
      if (height + domains_.ub(task.usage) <= room_)
        continue;
      because_ = {task.start.at_most(time), task.start.at_least(time - length + 1),
                  task.duration.at_least(length), truth(task.present), capacity_.at_most(room_)};
      name_tasks(own, time, time, height, domains_.position(), because_);
      if (!infer(task.usage.at_most(room_ - height)))
        return false;
    }
    return true;
  }

  bool limit_duration(int own, int64_t usage) {
    const Task &task = tasks_[own];
    const int64_t earliest = domains_.lb(task.start), latest = domains_.ub(task.start);
    const int64_t end = earliest + domains_.ub(task.duration);
    for (const Step *step = step_at(latest); std::max(step->time, latest) < end; ++step)
      if (others_height(own, step) + usage > room_) {
        const int64_t time = std::max(step->time, latest);
        because_ = {task.start.at_least(earliest), task.start.at_most(time), truth(task.present)};
        name_crowd(own, time, time, usage, domains_.position(), because_);
        return infer(task.duration.at_most(time - earliest));
      }
    return true;
  }

  std::vector<Task> tasks_; // the tallest first, which keeps reasons short
  const Operand capacity_;
  std::vector<Part> parts_;
  std::vector<Step> changes_, profile_;
  std::vector<std::pair<int64_t, int64_t>> blocked_;
  int64_t room_ = 0;
};

const Registration<Cumulative, std::vector<Task>, Operand> registration("add_cumulative");

} // namespace
