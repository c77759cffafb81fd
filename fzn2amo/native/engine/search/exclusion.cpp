// Ruling out a solution, so that a search can list the others.
#include "engine/search/search.h"

// The decisions that fixed the variables cannot all hold again. A clause on them takes back only
// the last, so the search goes on in the order of its branchings. If they were decisions on these
// variables alone, that clause says it all; otherwise one on the values does.
bool Search::exclude(const std::vector<Var> &variables) {
  Facts values, decisions;
  int level = 0;
  for (Var var : variables)
    for (Var side : {var, var ^ 1})
      if (const Fact fact{side, domains_.lb(side)}; domains_.locate(fact) >= 0) {
        values.push_back(fact);
        level = std::max(level, domains_.events[domains_.locate(fact)].level);
      }
  std::vector<Var> shown;
  for (Var var : variables)
    shown.push_back(var | 1);
  std::ranges::sort(shown);
  bool are_shown = true;
  for (int below = 0; below < level; ++below) {
    const Domains::Event &event = domains_.events[domains_.first_event_above(below)];
    auto is_shown = [&](Var var) { return var && std::ranges::binary_search(shown, var | 1); };
    are_shown =
        are_shown && (is_shown(event.var) ||
                      (!is_integer(event.var) && is_shown(domains_.equality_of(event.var).var)));
    decisions.push_back({event.var, event.bound});
  }

  auto level_of = [&](Lit lit) {
    return domains_.events[domains_.meaning(lit ^ 1).position].level;
  };
  auto denial = [&](const Facts &facts) {
    std::vector<Lit> clause;
    for (Fact fact : facts)
      clause.push_back(domains_.literal_of(fact, true) ^ 1);
    std::ranges::sort(clause, std::greater(),
                      [&](Lit lit) { return std::pair(level_of(lit), lit); });
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    return clause;
  };
  std::vector<Lit> clause = denial(are_shown ? decisions : values);
  if (!are_shown && !uses_activity && clause.size() > 1) {
    engine_.clauses.attach(clause, Clauses::kStated); // the next clause frees its first literal
    clause = denial(decisions);
  }
  domains_.work += 10 * int64_t(values.size());
  if (clause.empty())
    return engine_.is_consistent = false;
  if (clause.size() == 1) {
    backtrack(0);
    return domains_.assign(clause[0], {Reason::kDecision, 0});
  }
  const bool is_asserting = level_of(clause[1]) < level;
  backtrack(is_asserting ? level_of(clause[1]) : level - 1);
  const Reason reason = engine_.clauses.attach(clause, Clauses::kStated);
  return !is_asserting || domains_.assign(clause[0], reason);
}
