// Ties capacities to the fixed charges that open them. If a row has room to spare whenever some
// charge is unpaid, as a closed depot has, then that room is only there in step with the charge.
#include <unordered_set>

#include "parameters.h"
#include "relax/rows/linearisation.h"

namespace {

const int64_t &guard_probing_work = parameter("lp.guard_probing_work");

constexpr int kDeepestTotal = 3;

using Uses = std::unordered_map<Var, std::vector<Sums::Weighted>>;

// The literals that cost something, in the objective or in a total that it names.
std::vector<Lit> find_charges(const Terms &objective, const std::vector<Statement> &statements,
                              const Uses &uses) {
  std::vector<Var> costly;
  std::unordered_set<Var> seen;
  auto note = [&](Var var) {
    if (!seen.contains(var ^ 1) && seen.insert(var).second)
      costly.push_back(var);
  };
  for (const Sums::Term &term : objective)
    note(term.var);
  size_t next = 0;
  for (int depth = 0; depth < kDeepestTotal; ++depth)
    for (const size_t end = costly.size(); next < end; ++next)
      for (const Var total = costly[next]; int side : {0, 1})
        if (const auto found = uses.find(total ^ side); is_integer(total) && found != uses.end())
          for (const Sums::Weighted use : found->second)
            if (const Statement &naming = statements[use.sum]; naming.is_equality)
              for (const Sums::Term &term : naming.terms)
                note(term.var ^ side ^ 1);
  std::erase_if(costly, is_integer);
  return costly;
}

} // namespace

void tie_to_charges(Engine &engine, const Terms &objective, std::vector<Statement> &statements) {
  Domains &domains = engine.domains;
  Uses uses;
  Weights excesses, falls(statements.size()); // by statement, of its highest total
  for (int index = 0; index < int(statements.size()); ++index) {
    excesses.push_back(-statements[index].limit);
    for (const auto [var, weight] : statements[index].terms) {
      uses[var].push_back({index, weight});
      excesses.back() += weight * domains.ub(var);
    }
    domains.work += 5 * std::ssize(statements[index].terms);
  }
  std::vector<bool> is_tied(statements.size());
  std::vector<int> touched;
  auto lower = [&](Var var, int64_t step) {
    if (const auto found = uses.find(var); found != uses.end()) {
      for (const auto [index, weight] : found->second) {
        touched.push_back(index);
        falls[index] += weight * step;
      }
      domains.work += std::ssize(found->second);
    }
    domains.work += 3;
  };
  const int64_t last_work = domains.work + guard_probing_work;
  for (Lit charge : find_charges(objective, statements, uses)) {
    if (domains.work > last_work)
      return;
    if (domains.value(charge) != 0)
      continue;
    engine.decide(truth(charge ^ 1));
    if (engine.propagate()) {
      for (Lit lit : domains.literals)
        lower(lit ^ 1, 1);
      for (const Domains::Event &event : domains.events)
        if (is_integer(event.var))
          lower(event.var ^ 1, event.bound - event.old);
    }
    engine.backtrack(0);
    for (int index : std::exchange(touched, {})) {
      Statement &row = statements[index];
      const int64_t spare = std::exchange(falls[index], 0) - excesses[index];
      auto is_charge = [&](Sums::Term term) { return term.var >> 1 == charge >> 1; };
      if (spare > 0 && excesses[index] > 0 && !row.is_equality && !is_tied[index] &&
          std::ranges::none_of(row.terms, is_charge)) {
        is_tied[index] = true;
        row.terms.push_back({charge ^ 1, spare});
        row.limit -= charge & 1 ? 0 : spare;
      }
    }
  }
}
