// Probing: assuming one fact at the root, to see what propagation makes of it.
#pragma once

#include "engine/engine.h"

// Calls `look` while the fact and its consequences hold. A fact that fails is ruled out for good
// instead, and the result is false.
template <class Look> bool probe(Engine &engine, Fact fact, Look look) {
  if (!engine.settle() || engine.domains.holds(~fact))
    return false;
  engine.domains.open_level();
  engine.domains.set(fact, {Reason::kDecision, 0});
  if (!engine.propagate()) {
    engine.require(~fact);
    engine.settle();
    return false;
  }
  look();
  engine.backtrack(0);
  return true;
}

// Raises the variable's lower bound as far as probing can, by bisection.
void shave(Engine &engine, Var var);

// No fewer than the most literals that can hold together, by trying their subsets. If that is more
// than `limit`, or would take more work, the result is `limit + 1`.
int most_true(Engine &engine, std::span<const Lit> literals, int limit, int64_t work);

// The lower bounds of the variables if `var` has this value. None if it cannot.
Weights bounds_under(Engine &engine, Var var, int64_t value, const std::vector<Var> &variables);
