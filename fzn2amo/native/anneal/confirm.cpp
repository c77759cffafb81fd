// The quick way for the engine to confirm a whole plan. A search would propagate after each fact,
// and so go through a long sum once for each of its variables.

#include "engine/conversions.h"

namespace {

// Fixes what is still open, with no search: to its least value, or else to its greatest.
bool complete(Engine &engine) {
  Domains &domains = engine.domains;
  const auto holds_with = [&](Fact fact) {
    engine.decide(fact);
    if (engine.propagate())
      return true;
    engine.backtrack(domains.level() - 1);
    return false;
  };
  const auto fix = [&](Var var) {
    ++domains.work;
    return domains.is_fixed(var) || holds_with({var ^ 1, -domains.lb(var)}) ||
           holds_with({var, domains.ub(var)});
  };
  for (int integer = 0; integer < domains.integer_count(); ++integer)
    if (!fix(integer_var(integer)))
      return false;
  for (int boolean = 1; boolean < domains.boolean_count(); ++boolean)
    if (const Lit lit = 2 * boolean;
        !is_integer(domains.meaning(lit).var) && !domains.equality_of(lit).var && !fix(lit))
      return false;
  return true;
}

// If true, the engine's best solution has the facts. False proves nothing.
bool confirm(Engine &engine, const std::vector<FactPair> &facts) {
  if (!engine.settle())
    return false;
  engine.domains.open_level();
  const auto take = [&](FactPair fact) {
    return engine.domains.set(as_fact(fact), {Reason::kDecision, 0});
  };
  const bool holds = std::ranges::all_of(facts, take) && engine.propagate() && complete(engine);
  if (holds)
    engine.record_solution();
  engine.backtrack(0);
  return holds;
}

} // namespace

void bind_confirmation(nb::module_ &module) { module.def("confirm", &confirm); }
