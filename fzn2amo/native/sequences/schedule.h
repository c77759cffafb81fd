// A list of tasks and a mode for each, and the times that follow: each task in turn goes behind the
// earlier ones on its machine, and into the first room that its resources have.
#pragma once

#include "sequences/annealing.h"
#include "sequences/shop.h"

namespace sequences {

class Schedule {
public:
  struct Placement {
    int64_t time;
    int64_t reach; // neither this task nor one before it on the machine delays another past this
    int mode;      // among all the shop's
    int slot;
    int previous; // on the machine, or -1
    int cause;    // the task that keeps it from being earlier, or -1
  };

  Schedule(Shop &shop, int64_t &work);

  // Forgets the places of the tasks from this one of the list on.
  void rewind(int position);
  // Where a task would go next. Its predecessors have their places.
  Placement earliest(int mode) const;
  void place(int task, const Placement &placement);
  // Places the tasks from this one of the list on, and scores the whole.
  Score decode(int position);
  Score score();
  // The times stay or fall.
  void sort_by_time();
  // Those whose times raise the last score, and those that delay them.
  void list_critical(std::vector<int> &tasks) const;
  Facts facts() const;

  std::vector<int> order;
  std::vector<Placement> placements; // by task

private:
  void fit(const Shop::Mode &mode, Placement &placement) const;

  Shop &shop_;
  int64_t &work_;
  std::vector<int> last_on_; // by machine
  std::vector<Timetable> timetables_;
};

} // namespace sequences
