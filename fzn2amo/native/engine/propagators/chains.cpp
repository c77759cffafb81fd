// Passes bounds along chains of sums once, from their starts on.
//
// In the order in which a model happens to state a chain, each link could send a new wave down the
// rest of it, which takes quadratic time.
#include "engine/components.h"
#include "engine/engine.h"
#include "parameters.h"

namespace {

const int64_t &fewest_chained_sums = parameter("engine.fewest_chained_sums");

// A link is a sum of two times and a few lags.
constexpr size_t kLongestLink = 4;

} // namespace

bool Sums::follow_chains() {
  INVARIANT(domains_.level() == 0);
  if (unordered_ < fewest_chained_sums || 4 * size_t(unordered_) < sums_.size())
    return true;
  unordered_ = 0;
  // By signed integer, the sums that raise it, and the other wide term of each.
  std::vector<std::vector<std::pair<int, Var>>> links(2 * size_t(domains_.integer_count()));
  for (int index = 0; index < int(sums_.size()); ++index)
    if (const auto &terms = sums_[index].terms;
        domains_.value(states_[index].guard) > 0 && terms.size() >= 2 &&
        terms.size() <= kLongestLink && is_integer(terms[0].var) && is_integer(terms[1].var))
      for (int side : {0, 1})
        links[~(terms[side].var ^ 1)].emplace_back(index, terms[!side].var);
  Digraph needs;
  for (const auto &entering : links) {
    for (const auto &[_, source] : entering)
      needs.heads.push_back(~source);
    needs.close_node();
  }
  Components components;
  components.find(needs);
  domains_.work += 10 * int64_t(links.size() + needs.heads.size());
  for (int component = 0; component < components.count(); ++component) {
    const std::span<const int> members = components.members(component);
    // An equality makes a small cycle, which a second pass settles.
    for (size_t pass = 0; pass < std::min<size_t>(members.size(), 2); ++pass)
      for (int node : members)
        for (const auto &[index, _] : links[node])
          if (!raise_by(index, ~node))
            return false;
  }
  return true;
}

bool Sums::raise_by(int index, Var var) {
  int64_t room = sums_[index].limit, weight = 1;
  for (const Term &term : sums_[index].terms)
    if (term.var == (var ^ 1))
      weight = term.weight;
    else
      room -= term.weight * domains_.lb(term.var);
  // A conflict is left to the sum itself.
  return engine_.infer({var, std::min(-floor_div(room, weight), domains_.ub(var))},
                       {Reason::kSum, index});
}
