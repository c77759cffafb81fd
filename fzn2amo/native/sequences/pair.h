// Which distances two tasks may keep, by the rows that link them and the clauses near those rows.
//
// A distance breaks some of the rows, so their conditions must fail. If unit propagation from there
// contradicts the two modes, the distance is ruled out. That reads a disjunction, an implication
// and a big-M row alike.
#pragma once

#include "sequences/tasks.h"

namespace sequences {

class Pair {
public:
  static constexpr int64_t kNone = -(int64_t(1) << 62);

  Pair(const Statement &statement, const Tasks &tasks);

  // The earlier and the later task of a row that puts one before the other in some modes.
  std::optional<std::pair<int, int>> tasks_of(const Statement::Row &row) const;

  // A side is 0 for the first task and 1 for the second.
  void load(int first, int second, std::span<const int> rows);
  void set_modes(int first, int second);
  // The gap by which this side precedes the other whatever else is decided, or `kNone`.
  int64_t certain_gap(int side) const;
  // Whether this side may come this long before the other.
  bool allows(int side, int64_t distance);
  // The least positive distance that is allowed, or `kNone`.
  int64_t least_gap(int side);

private:
  // If its conditions hold, the time of `side` plus the gap is at most the other's.
  struct Order {
    int side;
    int64_t scale, constant;
    size_t parts[2];        // where each task's part of the gap begins in `parts_`, by mode
    size_t conditions, end; // in `conditions_`
    int64_t gap;            // in the present modes
  };

  int8_t value(Lit lit) const;
  bool require(std::span<const Lit> clause, bool is_negated);
  bool is_broken(const Statement::Row &row) const;
  bool follow(Lit lit);

  const Statement &statement_;
  const Tasks &tasks_;
  int task_[2] = {0, 0}, mode_[2] = {0, 0};
  std::vector<Order> orders_;
  Weights parts_, candidates_;
  std::vector<Lit> conditions_, trail_;
  std::vector<int8_t> assumed_; // by literal
};

} // namespace sequences
