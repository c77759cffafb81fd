#include "detect/probing.h"

namespace {

int most_true_from_here(Engine &engine, std::span<const Lit> literals, int limit,
                        int64_t last_work) {
  Domains &domains = engine.domains;
  const int level = domains.level();
  int most = 0;
  for (size_t next = 0; next < literals.size() && most <= limit; ++next) {
    if (domains.work++ > last_work)
      return limit + 1;
    if (domains.value(literals[next]) < 0)
      continue;
    domains.open_level();
    if (domains.set(truth(literals[next]), {Reason::kDecision, 0}) && engine.propagate())
      most = std::max(most, limit == 0 ? 1
                                       : 1 + most_true_from_here(engine, literals.subspan(next + 1),
                                                                 limit - 1, last_work));
    engine.backtrack(level);
  }
  return most;
}

} // namespace

int most_true(Engine &engine, std::span<const Lit> literals, int limit, int64_t work) {
  return engine.settle() ? most_true_from_here(engine, literals, limit, engine.domains.work + work)
                         : 0;
}

void shave(Engine &engine, Var var) {
  const Domains &domains = engine.domains;
  auto can_be_at_most = [&](int64_t value) { return probe(engine, {var ^ 1, -value}, [] {}); };
  if (!engine.settle() || can_be_at_most(domains.lb(var)))
    return;
  for (int64_t possible = domains.ub(var); engine.is_consistent && domains.lb(var) < possible;)
    if (const int64_t middle = domains.lb(var) + (possible - domains.lb(var)) / 2;
        can_be_at_most(middle))
      possible = middle;
}

Weights bounds_under(Engine &engine, Var var, int64_t value, const std::vector<Var> &variables) {
  Weights bounds;
  probe(engine, {var, value}, [&] {
    if (engine.domains.set({var ^ 1, -value}, {Reason::kDecision, 0}) && engine.propagate())
      for (Var other : variables)
        bounds.push_back(engine.domains.lb(other));
  });
  return bounds;
}
