// The interface of every propagator.
#pragma once

#include "engine/domains.h"

class Engine;

// A variable is at least `var + offset`. The variable of a constant is `kTrueLit`.
struct Source {
  Var var;
  int64_t offset;
};

class Propagator {
public:
  // Cheaper propagators reach their fixed point first.
  enum Priority { kCheap, kScan, kCostly, kLast, kPriorities };

  Propagator(Engine &engine, Priority priority);
  virtual ~Propagator() = default;

  // False on a conflict. With all its variables fixed, it must fail unless the constraint holds.
  virtual bool propagate() = 0;
  // A watched bound has risen. Returns whether to propagate. The change may be undone before that.
  virtual bool notice(int /*tag*/) { return true; }
  // Adds facts that held at the position, and imply this one. It may be weaker than what was set.
  virtual void explain(int data, Fact fact, int position, Facts &out);
  // For `Cycles`: sources of which the variable passes at least one, and the facts that this needs.
  virtual void name_sources(Var, std::vector<Source> &, Facts & /*conditions*/) {}
  // For `Steering`: no solution gives the watched variable a value from this one up to the result.
  virtual int64_t next_free(int /*tag*/, Var, int64_t value) { return value; }

  const Priority priority;
  const int index;
  bool is_queued = false;

protected:
  void watch(Var var, int tag = 0);
  void watch_bounds(const Operand &x, int tag = 0) {
    watch(x.var, tag);
    watch(x.var ^ 1, tag);
  }
  // With a reason that `explain` builds if it is needed.
  bool infer_lazily(Fact fact, int data);
  // With the reason in `because_`, which `explain` finds under a `data` of 0 or more.
  bool infer(Fact fact);
  // After `infer` or `infer_lazily` of a bound for which `name_sources` answers.
  bool check_cycles(Var var, int position_before);
  // Adds what `result >= operand` says of the result's variable.
  void add_source(const Operand &result, const Operand &operand, std::vector<Source> &sources,
                  Facts &conditions) const;
  bool refute() { return infer(truth(kFalseLit)); }

  Engine &engine_;
  Domains &domains_;
  Facts because_;
};

// Lets a redundant rule run less often while it finds nothing.
class Throttle {
public:
  bool is_due(const Domains &domains) { return domains.level() == 0 || skips_-- <= 0; }
  void record(bool has_pruned) {
    misses_ = has_pruned ? misses_ / 2 : std::min(misses_ + 1, kMostMisses);
    skips_ = misses_ / kMissesPerSkip;
  }

private:
  static constexpr int kMissesPerSkip = 4, kMostMisses = 400;
  int misses_ = 0, skips_ = 0;
};
