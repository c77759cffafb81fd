// The set builtins, member by member.

#include "anneal/translator.h"

namespace anneal {
namespace {

// For each possible member of either set, whether `first + weight * second` lies in the range.
Members merged(Translator &t, const Call &c, int64_t weight, Range range) {
  Members members = t.members(c[0]);
  for (const auto &[member, holds] : t.members(c[1]))
    members[member].add(weight, holds);
  for (auto &[member, holds] : members)
    holds = t.within(holds, range);
  return members;
}

Expr size_of(const Members &members) {
  Expr size;
  for (const auto &[member, holds] : members)
    size.add(1, holds);
  return size;
}

template <int64_t weight, Range range> void operation(Translator &t, const Call &c) {
  t.bind(c[2], merged(t, c, weight, range));
}

// A count that is positive just if the Boolean holds. A chain of unions thus becomes one sum.
Expr witnesses(Translator &t, const Expr &holds) {
  if (holds.terms.size() != 1 || holds.terms[0].shape != Shape::within)
    return holds;
  const Term &term = holds.terms[0];
  const int64_t least = t.graph.nodes[term.node].bounds.lo;
  const bool is_above_least = term.weight < 0 && term.first == least && term.last == least;
  return is_above_least ? Expr(Term{term.node}, -least) : holds;
}

void set_union(Translator &t, const Call &c) {
  Members members;
  for (int side : {0, 1})
    for (const auto &[member, holds] : t.members(c[side]))
      members[member].add(1, witnesses(t, holds));
  for (auto &[member, count] : members)
    count = t.within(count, {1, kOpen});
  t.bind(c[2], members);
}

// That no member is in just one of the sets, in the way that `weight` and the range say.
template <int64_t weight, Range range, bool is_negated = false>
Condition none(Translator &t, const Call &c) {
  return {size_of(merged(t, c, weight, range)), {0, 0}, is_negated};
}

Condition membership(Translator &t, const Call &c) {
  const Expr value = t.value(c[0]);
  if (c[1].set)
    return {t.member(value, *c[1].set), {1, 1}};
  if (value.terms.empty())
    return {t.has_member(c[1], value.constant), {1, 1}};
  const Range reach = t.bounds(value) & t.domain(c[1]).hull();
  if (reach.size() <= 0)
    return {0, {1, 1}};
  t.spend(reach.size());
  std::vector<int> nodes{t.node_of(0)};
  for (int64_t member = reach.lo; member <= reach.hi; ++member)
    nodes.push_back(t.node_of(t.has_member(c[1], member)));
  nodes.push_back(nodes[0]);
  return {t.element(value - reach.lo + 2, nodes), {1, 1}};
}

void element(Translator &t, const Call &c) {
  const Expr index = t.value(c[0]);
  const size_t count = c.array(1).size();
  t.require(index, {1, int64_t(count)});
  std::map<int64_t, std::vector<int>> columns;
  const int absent = t.node_of(0);
  for (size_t place = 0; place < count; ++place)
    for (const auto &[member, holds] : t.members(c.array(1)[place]))
      columns.try_emplace(member, count, absent).first->second[place] = t.node_of(holds);
  Members members;
  for (const auto &[member, nodes] : columns) {
    t.spend(int64_t(count) / 4);
    std::vector<int64_t> entries;
    for (int node : nodes)
      entries.push_back(node != absent);
    members[member] = c.array(1).has_variables ? t.element(index, nodes)
                                               : t.lookup(index - 1, t.add_table(entries));
  }
  t.bind(c[2], members);
}

void set_of(Translator &t, const Call &c) {
  Members members;
  for (size_t place = 0; place < c.array(0).size(); ++place) {
    const Expr is_present = t.value(c.array(0)[place]), value = t.value(c.array(1)[place]);
    const Domain domain = t.domain(c.array(1)[place]);
    t.spend(domain.size());
    domain.for_each([&](int64_t member) {
      members[member].add(1, t.product(is_present, t.equals(value, member)));
    });
  }
  for (auto &[member, count] : members)
    count = t.within(count, {1, kOpen});
  t.bind(c[2], members);
}

} // namespace

void add_set_rules(Rules &rules) {
  constexpr Range kOne{1, 1};
  rules["set_in"] = {membership};
  rules["set_eq"] = {none<1, kOne>, [](Translator &t, const Call &c) {
                       const int result = t.can_define(c[0]) ? 0 : 1;
                       t.bind(c[result], t.members(c[1 - result]));
                     }};
  rules["set_ne"] = {none<1, kOne, true>};
  rules["set_subset"] = {none<-1, kOne>};
  rules["set_superset"] = {none<-1, Range{-1, -1}>};
  rules["set_card"] = {
      nullptr, [](Translator &t, const Call &c) { t.bind(c[1], size_of(t.members(c[0]))); }, 1};
  rules["set_union"] = {nullptr, set_union, 2};
  rules["set_intersect"] = {nullptr, operation<1, Range{2, 2}>, 2};
  rules["set_diff"] = {nullptr, operation<-1, kOne>, 2};
  rules["set_symdiff"] = {nullptr, operation<1, kOne>, 2};
  rules["array_set_element"] = rules["array_var_set_element"] = {nullptr, element, 2};
  rules["fzn2amo_set_of"] = {nullptr, set_of, 2};
}

} // namespace anneal
