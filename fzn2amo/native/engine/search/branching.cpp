#include "engine/search/branching.h"

#include <ranges>

#include "parameters.h"

namespace {

const int64_t &most_scans = parameter("engine.most_scans");
const int64_t &most_scanned_variables = parameter("engine.most_scanned_variables");
// Updating one rank costs as much as computing this many.
constexpr int kUpdateCost = 8;

Fact at_most(Var var, int64_t value) { return {var ^ 1, -value}; }

} // namespace

std::optional<Fact> Brancher::decide(Cursor &cursor) {
  if (const auto decision = steering.resume())
    return decision;
  for (; cursor.branching < branchings.size(); cursor = {cursor.branching + 1, 0, 0}) {
    const Branching &branching = branchings[cursor.branching];
    if (const auto decision = branching.sets.empty() ? decide_on_integers(branching, cursor)
                                                     : decide_on_sets(branching, cursor))
      return steering.steer(*decision);
  }
  return std::nullopt;
}

std::optional<Fact> Brancher::decide_on_integers(const Branching &branching, Cursor &cursor) {
  const auto &[operands, _, pick, value] = branching;
  if (cursor.chosen && !domains_.is_fixed(operands[cursor.chosen - 1].var))
    return split(operands[cursor.chosen - 1], value);
  for (; cursor.operand < operands.size() && domains_.is_fixed(operands[cursor.operand].var);
       ++cursor.operand)
    ++domains_.work;
  if (cursor.operand == operands.size())
    return std::nullopt;
  const Operand *chosen = &operands[cursor.operand];
  if (pick != Pick::input_order) {
    if (dive_.backtracks != engine_.backtracks || dive_.branching != cursor.branching)
      dive_ = {engine_.backtracks, cursor.branching};
    // The root forgets its events.
    const bool is_ranked = int64_t(operands.size() - cursor.operand) > most_scanned_variables &&
                           domains_.level() > 0 && ++dive_.scans > most_scans;
    chosen = is_ranked ? &best_ranked(cursor.branching) : &scan(branching, cursor.operand);
  }
  if (value == Try::indomain)
    cursor.chosen = size_t(chosen - operands.data()) + 1;
  return split(*chosen, value);
}

const Operand &Brancher::scan(const Branching &branching, size_t first) {
  const Operand *chosen = &branching.operands[first];
  Rank best = rank(*chosen, branching.pick);
  for (const Operand &operand : std::span(branching.operands).subspan(first + 1))
    if (!domains_.is_fixed(operand.var))
      if (const Rank its_rank = rank(operand, branching.pick); its_rank < best)
        best = its_rank, chosen = &operand;
  domains_.work += int64_t(branching.operands.size() - first);
  return *chosen;
}

const Operand &Brancher::best_ranked(size_t branching) {
  const Operands &operands = branchings[branching].operands;
  const int size = int(operands.size());
  auto rank_of = [&](int place) {
    const Operand &operand = operands[place];
    return domains_.is_fixed(operand.var) ? Ranking::kLast
                                          : rank(operand, branchings[branching].pick);
  };
  const int seen = std::exchange(dive_.seen_events, domains_.position());
  if (seen < 0 || domains_.position() - seen > size / kUpdateCost + kUpdateCost) {
    ranking_.rebuild(size, rank_of);
    domains_.work += 2 * size;
    return operands[ranking_.best()];
  }
  places_.resize(branchings.size());
  auto &places = places_[branching];
  for (int place = int(places.size()); place < size; ++place) {
    const Var var = operands[place].var;
    places.emplace((is_integer(var) ? var : domains_.meaning(var).var) | 1, place);
  }
  auto update = [&](Var var) {
    for (auto [place, end] = places.equal_range(var | 1); place != end; ++place) {
      ranking_.update(place->second, rank_of(place->second));
      domains_.work += kUpdateCost;
    }
  };
  for (const Domains::Event &event : std::span(domains_.events).subspan(size_t(seen))) {
    update(event.var);
    if (const Var owner = is_integer(event.var) ? 0 : domains_.equality_of(event.var).var)
      update(owner);
  }
  domains_.work += 2 * (domains_.position() - seen);
  INVARIANT(!domains_.is_fixed(operands[ranking_.best()].var));
  return operands[ranking_.best()];
}

Brancher::Rank Brancher::rank(const Operand &operand, Pick pick) {
  const Var var = operand.var;
  switch (pick) {
  case Pick::first_fail:
    return {domains_.size(var), 0};
  case Pick::anti_first_fail:
    return {-domains_.size(var), 0};
  case Pick::smallest:
    return {domains_.lb(operand), 0};
  case Pick::largest:
    return {-domains_.ub(operand), 0};
  case Pick::occurrence:
    return {-engine_.degree(var), 0};
  case Pick::most_constrained:
    return {domains_.size(var), -engine_.degree(var)};
  case Pick::max_regret:
    return {operand.scale * (domains_.lb(var) - domains_.next_value(var, domains_.lb(var) + 1)), 0};
  case Pick::dom_w_deg:
    return {double(domains_.size(var)) / (kLeastWeight + activity_.of(var)), 0};
  default:
    return {uint32_t(random_()), 0};
  }
}

Fact Brancher::take(Var var, int64_t value) {
  if (value == domains_.lb(var))
    return at_most(var, value);
  return value == domains_.ub(var) ? Fact{var, value} : truth(domains_.equality(var, value));
}

int64_t Brancher::nearest_to_middle(Var var) const {
  const int64_t twice = domains_.lb(var) + domains_.ub(var);
  const int64_t below = -domains_.next_value(var ^ 1, -floor_div<int64_t>(twice, 2));
  const int64_t above = domains_.next_value(var, ceil_div<int64_t>(twice, 2));
  return twice - 2 * below <= 2 * above - twice ? below : above;
}

Fact Brancher::split(const Operand &operand, Try value) {
  const Var var = operand.var;
  const int64_t lo = domains_.lb(var), hi = domains_.ub(var);
  const Fact lower_half = at_most(var, lo + (hi - lo) / 2);
  auto median = [&] { return domains_.nth_value(var, (domains_.size(var) - 1) / 2); };
  auto any = [&] { return domains_.nth_value(var, int64_t(random_() % domains_.size(var))); };
  switch (value) {
  case Try::indomain:
  case Try::indomain_min:
    return take(var, lo);
  case Try::indomain_max:
    return take(var, hi);
  case Try::indomain_middle:
    return take(var, nearest_to_middle(var));
  case Try::indomain_median:
    return take(var, median());
  case Try::indomain_random:
    return take(var, any());
  case Try::indomain_split:
    return lower_half;
  case Try::indomain_reverse_split:
    return ~lower_half;
  case Try::indomain_split_random:
    return random_() & 1 ? lower_half : ~lower_half;
  case Try::indomain_interval: {
    if (operand.scale > 1) // no two of its values are adjacent
      return take(var, lo);
    const int64_t size = domains_.size(var);
    if (size == hi - lo + 1)
      return lower_half;
    const auto ranks = std::views::iota(int64_t(0), size);
    auto is_in_first = [&](int64_t rank) { return domains_.nth_value(var, rank) == lo + rank; };
    return at_most(var,
                   lo + (std::ranges::partition_point(ranks, is_in_first) - ranks.begin()) - 1);
  }
  case Try::outdomain_min:
    return ~take(var, lo);
  case Try::outdomain_max:
    return ~take(var, hi);
  case Try::outdomain_median:
    return ~take(var, median());
  default:
    return ~take(var, any());
  }
}
