// The choices on sets. A set's domain is its open members, and to take a value is to include it.
#include "engine/search/branching.h"

std::optional<Fact> Brancher::decide_on_sets(const Branching &branching, Cursor &cursor) {
  Domains::Atoms chosen, open;
  Rank best;
  for (size_t place = cursor.operand; place < branching.sets.size(); ++place) {
    const Domains::Atoms &members = branching.sets[place];
    open.clear();
    std::ranges::copy_if(members, std::back_inserter(open),
                         [&](const Domains::Atom &atom) { return domains_.value(atom.lit) == 0; });
    domains_.work += 1 + int64_t(members.size());
    if (open.empty()) {
      cursor.operand += place == cursor.operand;
      continue;
    }
    if (const Rank score = rank(open, branching.pick); chosen.empty() || score < best)
      best = score, chosen.swap(open);
    if (branching.pick == Pick::input_order)
      break;
  }
  return chosen.empty() ? std::nullopt : std::optional(split(chosen, branching.value));
}

Brancher::Rank Brancher::rank(const Domains::Atoms &open, Pick pick) {
  const double size = double(open.size());
  auto total = [&](auto measure) {
    double sum = 0;
    for (const Domains::Atom &member : open)
      sum += measure(member.lit);
    return sum;
  };
  auto degree = [&](Lit lit) { return engine_.degree(lit); };
  switch (pick) {
  case Pick::first_fail:
    return {size, 0};
  case Pick::anti_first_fail:
    return {-size, 0};
  case Pick::smallest:
    return {open.front().value, 0};
  case Pick::largest:
    return {-double(open.back().value), 0};
  case Pick::occurrence:
    return {-total(degree), 0};
  case Pick::most_constrained:
    return {size, -total(degree)};
  case Pick::max_regret:
    return {open.size() > 1 ? double(open[0].value) - double(open[1].value) : 0, 0};
  case Pick::dom_w_deg:
    return {size / (kLeastWeight + total([&](Lit lit) { return activity_.of(lit); })), 0};
  default:
    return {uint32_t(random_()), 0};
  }
}

Fact Brancher::split(const Domains::Atoms &open, Try value) {
  auto include = [&](size_t place) { return truth(open[place].lit); };
  const size_t last = open.size() - 1;
  switch (value) {
  case Try::indomain_max:
  case Try::indomain_reverse_split:
    return include(last);
  case Try::indomain_middle: {
    const double middle = (double(open.front().value) + double(open.back().value)) / 2;
    auto distance = [&](const Domains::Atom &atom) {
      return std::abs(double(atom.value) - middle);
    };
    return truth(std::ranges::min(open, {}, distance).lit);
  }
  case Try::indomain_median:
    return include(last / 2);
  case Try::indomain_random:
  case Try::indomain_split_random:
    return include(random_() % open.size());
  case Try::outdomain_min:
    return ~include(0);
  case Try::outdomain_max:
    return ~include(last);
  case Try::outdomain_median:
    return ~include(last / 2);
  case Try::outdomain_random:
    return ~include(random_() % open.size());
  default:
    return include(0);
  }
}
