// Finds the tasks of a model by probing: what moves with a point in time, and what a mode decides.
//
// A clock is an integer that a resource takes as a start, or that some condition puts before
// another. Its task has a mode for each option of one group: a narrow integer, an at-most-one or a
// literal. In each mode the clock is set early and late, which shows the integers that follow it.
// So end times, optional copies and tables of durations all read alike.
#pragma once

#include <optional>
#include <unordered_map>

#include "engine/propagators/all.h"
#include "sequences/statement.h"

namespace sequences {

// So that no sum of times overflows.
constexpr int64_t kLatestTime = int64_t(1) << 40, kLargestScale = 1 << 16;

// Tasks that use at most the capacity at any time.
struct Resource {
  std::vector<Task> tasks;
  Operand capacity;
};

// Whether some condition puts one integer well before another. It is quick to tell.
bool has_orders(const Engine &engine);

class Tasks {
public:
  // A variable's value in one mode: `slope * time + offset`.
  struct Cell {
    int64_t offset = 0;
    int slope = 0;
    bool is_known = false;
  };
  // Of a variable with the model's sign, by mode.
  struct Reading {
    int task;
    std::vector<Cell> cells;
    bool is_whole; // known in every mode
  };
  struct Mode {
    Facts facts;
    Var clock; // the task's time is this integer
    int64_t earliest, latest;
  };
  struct Item {
    int group; // tasks of one group take the mode of the same number; -1 if there is no choice
    std::vector<Mode> modes;
  };

  // It finds none if probing takes more than this work.
  Tasks(const Statement &statement, const std::vector<Resource> &resources, int64_t work);

  const Reading *reading(Var var) const;
  // Of a signed variable. What is not known stays at its lower bound.
  Cell cell(Var var, int task, int mode) const;
  // 1 or -1 if the mode decides the literal, and otherwise 0.
  int value_in(Lit lit, int task, int mode) const;

  std::vector<Item> items;

private:
  struct Group {
    std::vector<Facts> options;
  };
  struct Implication {
    int group, option;
  };
  using Values = std::vector<std::pair<Var, int64_t>>; // ascending

  bool is_spent() const { return domains_.work > last_work_; }
  bool is_clock(Var var) const { return is_integer(var) && gates_.contains(unsigned_var(var)); }
  void find_clocks();
  void find_groups();
  int add_group(std::vector<Facts> options);
  Values fixed_variables() const;
  void reach(Var var, int steps, std::vector<Var> &reached) const;
  int group_of(Var clock);
  void add_task(Var clock, int group, const std::vector<Var> &relatives);
  Mode read_mode(Var clock, const Facts &facts, size_t mode, size_t modes);
  std::optional<Values> values_near_end(Var side);
  void note(Var var, size_t mode, size_t modes, Cell cell);

  const Statement &statement_;
  Engine &engine_;
  Domains &domains_;
  const std::vector<Resource> &resources_;
  const int64_t last_work_;

  std::vector<Var> clocks_;
  std::unordered_map<Var, Lit> gates_;                 // by clock: it counts only if this holds
  std::unordered_map<Var, std::vector<Var>> features_; // by clock: what resources say of its task
  std::vector<Group> groups_;
  std::vector<int> deciders_; // by key: the group that fixes the variable in every option, or -1
  std::vector<std::vector<Implication>> implications_; // by literal: the options that make it true
  std::vector<int> reading_of_;                        // by key
  std::vector<Reading> readings_;
  int group_in_hand_ = -1; // of the task that is being read
};

} // namespace sequences
