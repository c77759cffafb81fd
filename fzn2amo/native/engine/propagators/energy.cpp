// Cumulative's overload rule: the tasks that lie within a window must fit its area. It is redundant
// beside the time table, which sees nothing until the windows of tasks are narrow.
#include "engine/propagators/registration.h"
#include "wide.h"

namespace {

class Energy : public Propagator {
public:
  Energy(Engine &engine, std::vector<Task> tasks, Operand capacity)
      : Propagator(engine, kCostly), capacity_(capacity) {
    for (const Task &task : tasks) {
      watch_bounds(task.start);
      for (Var var : {task.duration.var, task.usage.var, task.present})
        watch(var);
      windows_.push_back({task, 0, 0, 0, 0});
    }
    watch(capacity.var ^ 1);
  }

  bool propagate() override {
    if (!throttle_.is_due(domains_))
      return true;
    const bool holds = check();
    throttle_.record(!holds);
    return holds;
  }

private:
  struct Window {
    Task task;
    int64_t start, end, length, usage;

    // What must lie between `start` and this time.
    int64_t length_before(int64_t time) const {
      return std::clamp<int64_t>(time - end + length, 0, length);
    }
  };

  bool check() {
    ends_.clear();
    for (Window &own : windows_) {
      const Task &task = own.task;
      own.length = std::max<int64_t>(domains_.lb(task.duration), 0);
      own.usage =
          domains_.value(task.present) > 0 ? std::max<int64_t>(domains_.lb(task.usage), 0) : 0;
      own.start = domains_.lb(task.start);
      own.end = domains_.ub(task.start) + own.length;
      if (own.length && own.usage && !domains_.is_fixed(task.start.var))
        ends_.push_back(own.end);
    }
    resort(
        windows_, [](const Window &own) { return -own.start; }, domains_.work);
    std::ranges::sort(ends_);
    ends_.erase(std::unique(ends_.begin(), ends_.end()), ends_.end());
    domains_.work += int64_t(windows_.size() * (4 + ends_.size()));
    const int64_t room = std::max<int64_t>(domains_.ub(capacity_), 0);
    for (int64_t end : ends_) {
      Wide energy = 0;
      for (const Window &own : windows_) {
        energy += Wide(own.usage) * own.length_before(end);
        if (own.start < end && energy > Wide(room) * (end - own.start))
          return overload(own.start, end, energy - Wide(room) * (end - own.start) - 1, room);
      }
    }
    return true;
  }

  bool overload(int64_t start, int64_t end, Wide spare, int64_t room) {
    because_ = {capacity_.at_most(room)};
    for (const Window &own : windows_) {
      const int64_t inside = own.start < start ? 0 : own.length_before(end);
      if (const Wide energy = Wide(own.usage) * inside; energy <= spare) {
        spare -= energy;
        continue;
      }
      const Task &task = own.task;
      because_.insert(because_.end(),
                      {task.start.at_least(start - own.length + inside),
                       task.start.at_most(end - inside), task.duration.at_least(own.length),
                       task.usage.at_least(own.usage), truth(task.present)});
    }
    return refute();
  }

  const Operand capacity_;
  std::vector<Window> windows_; // by descending start
  Weights ends_;
  Throttle throttle_;
};

const Registration<Energy, std::vector<Task>, Operand> registration("add_energy");

} // namespace
