// Builds a schedule task by task, by a rule that weighs waiting against urgency.
#pragma once

#include "sequences/schedule.h"

namespace sequences {

class Dispatcher {
public:
  // Each weighs one part of a task's priority against the time at which it could start.
  struct Rule {
    double length = 0.5;        // of its mode
    double worth = 1;           // what its delay costs, for the work that is still to follow it
    double slack = 0.2;         // until a delay costs anything
    double due = 0;             // the time from which a delay costs anything
    std::vector<double> biases; // by job, in typical lengths
  };

  Dispatcher(Shop &shop, int64_t &work);

  Rule first_rule() const;
  // With `boldness` 1 this is a new rule, and below that a nearby one.
  Rule vary(Rule rule, double boldness, Dice &dice) const;
  Score dispatch(const Rule &rule, Schedule &schedule) const;

private:
  struct Urgency {
    double weight = 0, due = std::numeric_limits<double>::infinity();
    double remaining = 0; // its own length, and the longest chain after it
    int job = 0;          // tasks that precedences connect are one job
  };

  void read_costs();
  void pass_backwards();
  void find_jobs();

  Shop &shop_;
  int64_t &work_;
  std::vector<Urgency> urgencies_;
  double typical_length_ = 1;
  int jobs_ = 0;
};

} // namespace sequences
