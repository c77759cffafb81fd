#include "anneal/tracer.h"

namespace anneal {
namespace {

// Entries of a table that are tried for a better one.
constexpr int kTableDraws = 6;
// A prime, by which a scan of a long sum skips so as not to favour the terms after a gap.
constexpr size_t kStride = 101;

} // namespace

std::optional<Change> Tracer::trace(Wish wish) {
  for (;;) {
    const Node &node = graph_.nodes[wish.node];
    const int64_t present = state_.value(wish.node);
    if (node.kind == Kind::decision) {
      const Domain &domain = graph_.decisions[node.decision].domain;
      const int64_t value = domain.nearest(wish.value);
      return Change{node.decision, value == present ? domain.draw_other(present, random_) : value};
    }
    state_.work += 4;
    const std::optional<Wish> next = node.kind == Kind::sum
                                         ? through_sum(node, wish.value - present)
                                         : through_operation(node, present, wish.value);
    if (!next)
      return std::nullopt;
    wish = *next;
  }
}

// The values that a node could have after a move.
Range Tracer::reach(int index) const {
  const Node &node = graph_.nodes[index];
  if (node.kind != Kind::decision)
    return node.bounds;
  if (stamps_[node.decision] == stamp_)
    return {state_.value(index), state_.value(index)};
  return graph_.decisions[node.decision].domain.hull();
}

std::optional<Tracer::Wish> Tracer::toward(int node, int64_t value) const {
  value = reach(node).nearest(value);
  return value == state_.value(node) ? std::nullopt : std::optional(Wish{node, value});
}

std::optional<Tracer::Wish> Tracer::elsewhere(int node) {
  const Range range = reach(node);
  if (range.size() < 2)
    return std::nullopt;
  const int64_t value = random_.between(range.lo, range.hi - 1);
  return Wish{node, value == state_.value(node) ? range.hi : value};
}

std::optional<Tracer::Wish> Tracer::through_sum(const Node &node, int64_t change) {
  const size_t size = node.terms.size();
  if (size == 0)
    return std::nullopt;
  const size_t stride = size % kStride ? kStride % size : 1;
  size_t place = size_t(random_.below(size)), seen = 0;
  std::optional<Wish> wish;
  for (; seen < size && !wish; ++seen) {
    wish = through_term(node.terms[place], change);
    place += stride - (place + stride >= size ? size : 0);
  }
  state_.work += int64_t(seen * 2 / 3);
  return wish;
}

inline std::optional<Tracer::Wish> Tracer::through_term(const Term &term, int64_t change) {
  const int64_t input = state_.value(term.node);
  const bool rises = (change > 0) == (term.weight > 0);
  if (term.shape == Shape::within) {
    const Range inside{term.first, term.last};
    if (rises == inside.contains(input))
      return std::nullopt;
    if (rises)
      return toward(term.node, inside.nearest(input));
    const std::optional<Wish> wish = elsewhere(term.node);
    if (!wish || (!inside.contains(wish->value) && (inside.size() == 1 || random_.coin())))
      return wish;
    const bool is_below = inside.hi >= reach(term.node).hi ||
                          (inside.lo > reach(term.node).lo && wish->value < input);
    return toward(term.node, is_below ? inside.lo - 1 : inside.hi + 1);
  }
  if (term.shape == Shape::table) {
    const int64_t entry = graph_.entries[size_t(term.first + input)];
    for (int draw = 0; draw < kTableDraws; ++draw) {
      const std::optional<Wish> wish = elsewhere(term.node);
      const int64_t other = wish ? graph_.entries[size_t(term.first + wish->value)] : entry;
      if (other != entry && rises == (other > entry))
        return wish;
    }
    state_.work += kTableDraws;
    return std::nullopt;
  }
  if (term.shape == Shape::hinge && !rises && input <= term.first)
    return std::nullopt;
  const Range range = graph_.nodes[term.node].bounds;
  if (input == (rises ? range.hi : range.lo))
    return std::nullopt;
  const int64_t from = term.shape == Shape::hinge ? std::max(input, term.first) : input;
  const int64_t steps = ceil_div(std::abs(change), std::abs(term.weight));
  return toward(term.node, rises ? from + steps : from - steps);
}

std::optional<Tracer::Wish> Tracer::through_operation(const Node &node, int64_t present,
                                                      int64_t wanted) {
  const size_t size = node.terms.size();
  if (node.kind == Kind::element) {
    const int index = node.terms[0].node;
    const int64_t place = Range{1, int64_t(size) - 1}.nearest(state_.value(index));
    const std::optional<Wish> wish =
        random_.coin() ? toward(node.terms[size_t(place)].node, wanted) : std::nullopt;
    return wish ? wish : elsewhere(index);
  }
  const bool is_extreme = node.kind == Kind::maximum || node.kind == Kind::minimum;
  const bool needs_the_extreme = (node.kind == Kind::maximum) == (wanted < present);
  for (size_t seen = 0, first = size_t(random_.below(size)); seen < size; ++seen) {
    const int input = node.terms[(first + seen) % size].node;
    if (is_extreme && needs_the_extreme && state_.value(input) != present)
      continue;
    if (const std::optional<Wish> wish = is_extreme ? toward(input, wanted) : elsewhere(input))
      return wish;
  }
  return std::nullopt;
}

} // namespace anneal
