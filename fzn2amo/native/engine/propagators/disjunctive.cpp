// What sets of tasks on one machine imply: overload, edge finding and detectable precedences.
//
// It is redundant: the orders of pairs, or a time table, keep tasks apart. Each task counts with
// its least duration, and each rule runs forwards and on mirrored time.
#include <ranges>

#include "engine/propagators/registration.h"

namespace {

constexpr int64_t kNever = -2 * kMagnitude;

class Disjunctive : public Propagator {
public:
  Disjunctive(Engine &engine, std::vector<Task> tasks)
      : Propagator(engine, kCostly), tasks_(std::move(tasks)) {
    for (const Task &task : tasks_) {
      watch_bounds(task.start);
      watch(task.duration.var);
      watch(task.present);
      for (auto &jobs : sides_)
        jobs.push_back({&task, task.start, 0, 0, 0, false, {}});
    }
  }

  bool propagate() override {
    if (!throttle_.is_due(domains_))
      return true;
    const int start = domains_.position();
    const bool holds = sweep(false) && sweep(true);
    throttle_.record(!holds || domains_.position() > start);
    return holds;
  }

private:
  // The earliest end of some jobs, which those from `start` on decide.
  struct Block {
    int64_t start, end;
  };
  struct Job {
    const Task *task;
    Operand begin; // in this direction of time
    int64_t earliest, deadline, length;
    bool is_present;
    Block later; // of the jobs within a deadline that start no earlier than this one
  };

  bool sweep(bool is_mirrored) {
    std::vector<Job> &all = sides_[is_mirrored];
    for (Job &job : all) {
      const Task &task = *job.task;
      job.length = domains_.value(task.present) < 0 ? 0 : domains_.lb(task.duration);
      job.is_present = domains_.value(task.present) > 0;
      job.begin = is_mirrored ? -task.start + -job.length : task.start;
      job.earliest = domains_.lb(job.begin);
      job.deadline = domains_.ub(job.begin) + job.length;
    }
    resort(
        all, [](const Job &job) { return job.earliest; }, domains_.work);
    domains_.work += 4 * int64_t(all.size());
    // Jobs whose windows do not touch have nothing to say to each other.
    int64_t reach = kNever;
    jobs_.clear();
    for (const Job &job : all) {
      if (job.length <= 0)
        continue;
      if (job.earliest >= reach && !narrow())
        return false;
      jobs_.push_back(job);
      reach = std::max(reach, job.deadline);
    }
    return narrow();
  }

  bool narrow() {
    if (jobs_.size() > 2) {
      domains_.work += 2 * int64_t(jobs_.size() * jobs_.size());
      for (const Job &job : jobs_)
        if ((job.is_present && !find_edges(job.deadline)) || !detect_precedences(job))
          return false;
    }
    jobs_.clear();
    return true;
  }

  void name(const Job &job, int64_t earliest, int64_t latest_start) {
    because_.insert(because_.end(),
                    {job.begin.at_least(earliest), job.begin.at_most(latest_start),
                     job.task->duration.at_least(job.length), truth(job.task->present)});
  }

  bool delay(const Job &job, int64_t time) {
    because_.push_back(job.task->duration.at_least(job.length));
    if (job.is_present) {
      because_.push_back(truth(job.task->present));
      return infer(job.begin.at_least(time));
    }
    because_.push_back(job.begin.at_most(time - 1));
    return infer(truth(job.task->present ^ 1));
  }

  bool is_delayed(const Job &job, int64_t time) const {
    if (job.is_present)
      return time > domains_.lb(job.begin);
    return time > domains_.ub(job.begin) && domains_.value(job.task->present) == 0;
  }

  bool find_edges(int64_t deadline) {
    auto is_within = [&](const Job &job) { return job.is_present && job.deadline <= deadline; };
    int64_t total = 0;
    Block block{kNever, kNever};
    for (Job &job : std::views::reverse(jobs_)) {
      if (is_within(job) && job.earliest + (total += job.length) > block.end)
        block = {job.earliest, job.earliest + total};
      job.later = block;
    }
    auto name_window = [&](int64_t start, int64_t end, Block last) {
      because_.clear();
      for (const Job &job : jobs_)
        if (is_within(job) && job.earliest >= start)
          name(job, job.earliest >= last.start ? last.start : start, end - job.length);
    };
    if (block.end > deadline) {
      name_window(block.start, block.end - 1, block);
      return refute();
    }
    Block before{kNever, kNever};
    for (const Job &job : jobs_) {
      if (is_within(job)) {
        if (job.earliest + total > before.end)
          before = {job.earliest, job.earliest + total};
        total -= job.length;
        continue;
      }
      // If the job does not fit a window beside those within it, it follows them all.
      const bool is_wide = before.end + job.length > deadline;
      Block window = is_wide ? before : Block{job.earliest, job.earliest + total};
      const Block last = is_wide ? block : job.later;
      if (window.end + job.length <= deadline || !is_delayed(job, last.end))
        continue;
      if (last.start < window.start)
        window = last;
      name_window(window.start, window.end + job.length - 1, last);
      because_.push_back(job.begin.at_least(window.start));
      if (!delay(job, last.end))
        return false;
    }
    return true;
  }

  bool detect_precedences(const Job &job) {
    const int64_t end = job.earliest + job.length;
    auto precedes = [&](const Job &other) {
      return other.is_present && &other != &job && other.deadline - other.length < end;
    };
    Block block{kNever, kNever};
    for (const Job &other : jobs_)
      if (precedes(other))
        block = other.earliest >= block.end ? Block{other.earliest, other.earliest + other.length}
                                            : Block{block.start, block.end + other.length};
    if (!is_delayed(job, block.end))
      return true;
    because_ = {job.begin.at_least(job.earliest)};
    for (const Job &other : jobs_)
      if (precedes(other) && other.earliest >= block.start)
        name(other, block.start, end - 1);
    return delay(job, block.end);
  }

  const std::vector<Task> tasks_;
  std::vector<Job> sides_[2], jobs_; // by earliest start
  Throttle throttle_;
};

const Registration<Disjunctive, std::vector<Task>> registration("add_disjunctive");

} // namespace
