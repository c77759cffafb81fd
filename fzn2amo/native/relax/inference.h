// From the simplex method's multipliers to bounds, in exact integers.
//
// Floating point only proposes multipliers. They are rounded, the rows are combined in exact
// integers, and that one implied sum is propagated and explained like any other. It bounds the
// cost, fixes variables by their reduced costs, and refutes nodes.
#pragma once

#include "relax/audit.h"
#include "relax/lp.h"

class Inference {
public:
  // `source` is the propagator that passes `explain` on.
  Inference(Engine &engine, const Lp &lp, Audit &audit, Operand cost, int source)
      : engine_(engine), domains_(engine.domains), lp_(lp), audit_(audit), cost_(cost),
        source_(source) {}

  // False on a conflict.
  bool derive();
  void explain(int data, Fact fact, Facts &out);

private:
  struct Rise {
    Sums::Term term;
    int64_t low, gain;
  };
  // What a reason needs of an implied sum: the terms that had risen, and the slack that they left.
  struct Implied {
    std::vector<Rise> rises;
    std::vector<Sums::Term> raised; // with `lows`, the same by descending gain
    Weights lows;
    int64_t slack;
  };

  double cost_magnitude() const;
  bool propagate(int64_t limit);

  Engine &engine_;
  Domains &domains_;
  const Lp &lp_;
  Audit &audit_;
  const Operand cost_;
  const int source_;

  std::vector<Sums::Term> terms_;
  Weights weights_; // by column
  std::vector<Implied> implied_;
  int implied_count_ = 0; // on the trail
};
