// Cumulative's rules on areas: overload, and time-table edge finding (Vilím, 2011). They are
// redundant beside the time table, which sees nothing until the windows of tasks are narrow.
//
// A window must hold the certain parts of all tasks, and what the tasks that cannot start before it
// must do by its end. A task that would take more than the rest at its earliest start is delayed.
// Both rules run forwards and on mirrored time.
#include "engine/propagators/registration.h"
#include "wide.h"

namespace {

class Energy : public Propagator {
public:
  Energy(Engine &engine, std::vector<Task> tasks, Operand capacity)
      : Propagator(engine, kCostly), tasks_(std::move(tasks)), capacity_(capacity) {
    for (const Task &task : tasks_) {
      watch_bounds(task.start);
      for (Var var : {task.duration.var, task.usage.var, task.present})
        watch(var);
      for (auto &jobs : sides_)
        jobs.push_back({&task, task.start, 0, 0, 0, 0, 0});
    }
    watch(capacity.var ^ 1);
  }

  bool propagate() override {
    if (!throttle_.is_due(domains_))
      return true;
    const bool holds = sweep(false) && sweep(true);
    // Small delays are common and seldom pay for a sweep, so only a conflict counts as a success.
    throttle_.record(!holds);
    return holds;
  }

private:
  struct Window {
    int64_t start, end;
  };
  struct Job {
    const Task *task;
    Operand begin; // in this direction of time
    int64_t earliest, latest, length, usage;
    Wide later; // the area of all certain parts from its earliest start on

    int64_t certain_from(int64_t time) const {
      return std::max<int64_t>(earliest + length - std::max(latest, time), 0);
    }
    int64_t inside(Window window) const {
      return earliest < window.start ? certain_from(window.start) - certain_from(window.end)
                                     : std::clamp<int64_t>(window.end - latest, 0, length);
    }
  };

  bool sweep(bool is_mirrored) {
    std::vector<Job> &all = sides_[is_mirrored];
    for (Job &job : all) {
      const Task &task = *job.task;
      job.length = std::max<int64_t>(domains_.lb(task.duration), 0);
      job.usage = domains_.value(task.present) > 0 ? domains_.lb(task.usage) : 0;
      job.begin = is_mirrored ? -task.start + -job.length : task.start;
      job.earliest = domains_.lb(job.begin);
      job.latest = domains_.ub(job.begin);
    }
    resort(
        all, [](const Job &job) { return -job.earliest; }, domains_.work);
    open_.clear();
    certain_.clear();
    ends_.clear();
    for (Job &job : all)
      if (job.length > 0 && job.usage > 0) {
        if (job.latest < job.earliest + job.length)
          certain_.push_back(&job);
        if (job.earliest < job.latest) {
          open_.push_back(&job);
          ends_.push_back(job.latest + job.length);
        }
      }
    for (Job *job : open_)
      job->later = certain_area_from(job->earliest);
    std::ranges::sort(ends_);
    ends_.erase(std::unique(ends_.begin(), ends_.end()), ends_.end());
    domains_.work += int64_t(4 * all.size() + open_.size() * (certain_.size() + ends_.size()));
    room_ = std::max<int64_t>(domains_.ub(capacity_), 0);
    return std::ranges::all_of(ends_, [&](int64_t end) { return check_windows(all, end); });
  }

  Wide certain_area_from(int64_t time) const {
    Wide area = 0;
    for (const Job *job : certain_)
      area += Wide(job->usage) * job->certain_from(time);
    return area;
  }

  bool check_windows(const std::vector<Job> &all, int64_t end) {
    Wide area = -certain_area_from(end), most_wanted = 0;
    const Job *greediest = nullptr;
    for (const Job *job : open_) {
      if (job->earliest >= end)
        continue;
      const Window window{job->earliest, end};
      const int64_t inside = job->inside(window);
      area +=
          Wide(job->usage) * (inside - job->certain_from(window.start) + job->certain_from(end));
      const Wide wanted = Wide(job->usage) * (std::min(job->length, end - job->earliest) - inside);
      if (wanted > most_wanted)
        most_wanted = wanted, greediest = job;
      const Wide slack = Wide(room_) * (end - window.start) - area - job->later;
      if (slack < 0) {
        name_others(all, window, nullptr, -slack - 1);
        return refute();
      }
      if (most_wanted > slack && !delay(all, *greediest, window, slack))
        return false;
    }
    return true;
  }

  bool delay(const std::vector<Job> &all, const Job &job, Window window, Wide slack) {
    const int64_t more = int64_t(slack / job.usage) + 1, too_much = job.inside(window) + more;
    const Fact later = job.begin.at_least(window.end - too_much + 1);
    if (domains_.holds(later))
      return true;
    name_others(all, window, &job, Wide(job.usage) * more - slack - 1);
    name(job, window.start - job.length + too_much);
    return infer(later);
  }

  void name(const Job &job, int64_t earliest) {
    const Task &task = *job.task;
    because_.insert(because_.end(),
                    {job.begin.at_least(earliest), task.duration.at_least(job.length),
                     task.usage.at_least(job.usage), truth(task.present)});
  }

  // Names what fills the window, but for an area of `spare`.
  void name_others(const std::vector<Job> &all, Window window, const Job *except, Wide spare) {
    because_ = {capacity_.at_most(room_)};
    domains_.work += 2 * std::ssize(all);
    for (const Job &job : all) {
      if (&job == except || job.usage <= 0)
        continue;
      const int64_t inside = job.inside(window);
      if (const Wide area = Wide(job.usage) * inside; area <= spare) {
        spare -= area;
        continue;
      }
      name(job, window.start - job.length + inside);
      because_.push_back(job.begin.at_most(window.end - inside));
    }
  }

  const std::vector<Task> tasks_;
  const Operand capacity_;
  std::vector<Job> sides_[2];         // by descending earliest start
  std::vector<Job *> open_, certain_; // those that are not fixed, and those with a certain part
  Weights ends_;
  int64_t room_ = 0;
  Throttle throttle_;
};

const Registration<Energy, std::vector<Task>, Operand> registration("add_energy");

} // namespace
