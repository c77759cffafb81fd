// Cuts from probing. If each literal of a group lifts a variable by some step, then the variable
// rises by at least the sum of those steps. On a Boolean, this is a clique cut.
//
// So whatever propagates has a linear form, and only where the relaxation's point needs one.
#pragma once

#include "engine/engine.h"
#include "relax/cuts/cuts.h"

class Implications {
public:
  Implications(Engine &engine, const Program &program) : engine_(engine), program_(program) {}

  // At the root. Probing takes about this much work at most, and fixes the literals that fail.
  void add_cuts(std::vector<Row> &cuts, int64_t work);

private:
  // Twice a column for its rise from its root's low end, and one more for its fall from the high.
  // With two values it is a literal, whose negation is `side ^ 1`.
  using Side = int;
  struct Effect {
    Side side;
    int64_t bound; // on `var_of(side)`
  };
  struct Step {
    Side literal;
    int64_t size;
  };

  Var var_of(Side side) const { return program_.columns[side >> 1].var ^ (side & 1); }
  int64_t floor_of(Side side) const;
  double rise(Side side) const;
  bool is_literal(Side side) const { return floor_of(side) + floor_of(side ^ 1) == -1; }

  void probe(Side literal);
  int64_t step_of(Side literal, Side target) const;
  bool exclude_each_other(Side one, Side other) const;
  std::vector<Step> heavy_group(Side target, std::vector<Step> &steps) const;
  void extend(Side target, std::vector<Step> &group);
  void add_cut(Side target, const std::vector<Step> &group, std::vector<Row> &cuts) const;

  Engine &engine_;
  const Program &program_;
  std::vector<std::vector<Effect>> effects_; // by literal, in the order of their sides
  std::vector<bool> is_probed_;
  int64_t last_work_ = 0, effect_count_ = 0;
};
