// Finds the cycle behind a bound that keeps rising.
//
// With its other terms at their bounds, a sum says `pushed >= source + offset` of any two integers
// of equal weight. If such steps lead from a variable back to itself and the offsets add up to more
// than 0, then their guards and those bounds cannot all hold.
#include <bit>

#include "engine/engine.h"
#include "wide.h"

bool Sums::check_for_cycle(Var var) {
  const unsigned repeats = unsigned(domains_.repeats(var));
  if (repeats < 2 || !std::has_single_bit(repeats))
    return true;
  // Most repeats are harmless, so long sums are looked into only after many.
  const size_t longest = repeats < 8 ? 3 : SIZE_MAX;
  const int earliest = domains_.events[domains_.last_event(var)].previous;

  auto walk = [&](Facts *facts) {
    Wide total = 0;
    for (int position = domains_.last_event(var); position > earliest;) {
      const Domains::Event &event = domains_.events[position];
      if (event.reason.source != Reason::kSum || event.asked)
        return false;
      const Sum &sum = sums_[event.reason.data];
      if (sum.terms.size() > longest)
        return false;
      domains_.work += 2 * int64_t(sum.terms.size());
      const Term *pushed = &*std::ranges::find(sum.terms, event.var ^ 1, &Term::var);
      const Term *source = nullptr;
      int latest = -1;
      for (const Term &term : sum.terms)
        if (&term != pushed && is_integer(term.var) && term.weight == pushed->weight)
          if (const int own = domains_.locate({term.var, domains_.lb_at(term.var, position)});
              own > latest)
            latest = own, source = &term;
      if (!source)
        return false;
      int64_t rest = -sum.limit;
      for (const Term &term : sum.terms)
        if (&term != pushed && &term != source) {
          const int64_t low = domains_.lb_at(term.var, position);
          rest += term.weight * low;
          if (facts)
            facts->push_back({term.var, low});
        }
      if (facts)
        facts->push_back(truth(states_[event.reason.data].guard));
      total += ceil_div(rest, pushed->weight);
      if (source->var == var)
        return total > 0;
      position = latest;
    }
    return false;
  };

  if (!walk(nullptr))
    return true;
  Facts facts;
  walk(&facts);
  return engine_.refute(std::move(facts));
}
