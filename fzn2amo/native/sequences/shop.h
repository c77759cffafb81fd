// A scheduling problem, as far as it can be read off the engine: tasks with modes, precedences,
// machines with a gap for each ordered pair, cumulative resources, and a formula for the cost.
#pragma once

#include <limits>

#include "sequences/formula.h"
#include "sequences/tasks.h"
#include "sequences/timetable.h"

namespace sequences {

struct Shop {
  // The gap of a pair that may run in any way, and of one that may not take this order.
  static constexpr int32_t kNoGap = std::numeric_limits<int32_t>::min(), kForbidden = 1 << 30;

  struct Usage {
    int resource;
    int64_t offset, duration, amount;
  };
  struct Interval {
    int64_t first, last;
  };
  struct Mode {
    int64_t earliest, latest;
    int machine = -1, slot = 0;
    int32_t reach = 0; // its largest gap on the machine
    int task;
    double length = 0; // how long it typically keeps others waiting
    std::vector<Usage> usages;
    std::vector<Interval> breaks; // times that it cannot take, ascending
    Var clock;
    Facts facts;
  };
  struct Precedence {
    int task;
    int gaps; // where they begin in `gaps`: a row for each mode of the earlier task
  };
  struct Item {
    int first_mode, modes;
    int twin; // the next task in the ring of those that share their choice of mode
    std::vector<Precedence> predecessors;
    std::vector<int> successors;
  };
  // Modes that exclude one another, directly or through others. Usually all pairs do.
  struct Machine {
    int size = 0;
    std::vector<int32_t> gaps; // by the later slot, then the earlier
  };
  struct Input {
    int node, task;
    std::vector<Tasks::Cell> cells; // by mode
  };

  std::vector<Item> tasks;
  std::vector<Mode> modes;
  std::vector<int32_t> gaps;
  std::vector<Machine> machines;
  std::vector<Timetable> timetables; // with the tasks that cannot move
  std::vector<int> topological;

  Formula formula;
  std::vector<Input> inputs;
  int cost = 0;              // its node
  std::vector<int> excesses; // the nodes of the constraints that no decoder keeps
};

// Nothing if tasks do not compete, or if reading takes more than this work.
std::optional<Shop> read_shop(const Statement &statement, const std::vector<Resource> &resources,
                              Var cost, int64_t work);

} // namespace sequences
