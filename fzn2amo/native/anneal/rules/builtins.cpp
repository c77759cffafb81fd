// The integer and Boolean builtins of FlatZinc.

#include "anneal/translator.h"

namespace anneal {
namespace {

constexpr Range kZero{0, 0}, kAtMostZero{-kOpen, 0}, kNegative{-kOpen, -1}, kPositive{1, kOpen};

template <Range range, bool is_negated = false> Condition comparison(Translator &t, const Call &c) {
  const Expr left = t.value(c[0]);
  return {left - t.value(c[1]), range, is_negated};
}

Expr total(Translator &t, Argument atoms) {
  Expr sum;
  for (const Atom &atom : atoms)
    sum.add(1, t.value(atom));
  return sum;
}

// Without the term at `skipped`.
Expr weighted(Translator &t, const Call &c, size_t skipped = SIZE_MAX) {
  Expr sum;
  for (size_t place = 0; place < c.array(0).size(); ++place)
    if (place != skipped)
      sum.add(c.array(0)[place].value, t.value(c.array(1)[place]));
  return sum;
}

template <Range range, bool is_negated = false> Condition linear(Translator &t, const Call &c) {
  Expr sum = weighted(t, c);
  return {std::move(sum) - t.value(c[2]), range, is_negated};
}

void linear_equation(Translator &t, const Call &c) {
  const Argument weights = c.array(0), atoms = c.array(1);
  for (size_t place = 0; place < atoms.size(); ++place)
    if (t.can_define(atoms[place]) && std::abs(weights[place].value) == 1)
      return t.bind(atoms[place], weights[place].value * (c[2].value - weighted(t, c, place)));
  t.require(weighted(t, c) - c[2].value, kZero);
}

template <bool is_negated> void equation(Translator &t, const Call &c) {
  const int result = t.can_define(c[0]) ? 0 : 1;
  const Expr other = t.value(c[1 - result]);
  t.bind(c[result], is_negated ? 1 - other : other);
}

Condition clause(Translator &t, const Call &c) {
  const Expr positive = total(t, c.array(0));
  return {positive + std::ssize(c.array(1)) - total(t, c.array(1)), kPositive};
}

template <Range range> Condition pair_count(Translator &t, const Call &c) {
  const Expr left = t.value(c[0]);
  return {left + t.value(c[1]), range};
}

Condition parity(Translator &t, const Call &c) {
  return {t.division(Kind::remainder, total(t, c.array(0)), 2), {1, 1}};
}

void absolute(Translator &t, const Call &c) {
  const Expr input = t.value(c[0]);
  if (const auto table = t.mapped(input, [](int64_t value) { return std::abs(value); }))
    return t.bind(c[1], *table);
  const Range reach = t.bounds(input);
  const int node = t.new_sum(2 * t.positive_part(input) - input);
  t.graph.nodes[node].bounds = {reach.distance(0), std::max(-reach.lo, reach.hi)};
  t.bind(c[1], Expr(Term{node}));
}

template <Kind kind> void divide(Translator &t, const Call &c) {
  const Expr dividend = t.value(c[0]), divisor = t.value(c[1]);
  t.require(t.equals(divisor, 0), kZero);
  t.bind(c[2], t.division(kind, dividend, divisor));
}

void power(Translator &t, const Call &c) {
  constexpr int64_t kLargestExponent = 62;
  const Expr base = t.value(c[0]), exponent = t.value(c[1]);
  const Range exponents = t.bounds(exponent);
  if (!Range{0, kLargestExponent}.covers(exponents))
    throw Unsupported{"an exponent may be negative or large"};
  std::vector<Expr> powers{1};
  while (std::ssize(powers) <= exponents.hi)
    powers.push_back(powers.size() == 1 ? base : t.product(powers.back(), base));
  std::vector<int> nodes;
  for (const Expr &each : powers)
    nodes.push_back(t.node_of(each));
  t.bind(c[2], exponents.size() == 1 ? powers.back() : t.element(exponent + 1, nodes));
}

template <Kind kind> void extreme_of_two(Translator &t, const Call &c) {
  t.bind(c[2], t.extreme(kind, {t.value(c[0]), t.value(c[1])}));
}

template <Kind kind> void extreme_of_array(Translator &t, const Call &c) {
  t.bind(c[0], t.extreme(kind, t.values(c.array(1))));
}

void element(Translator &t, const Call &c) {
  const Expr index = t.value(c[0]);
  t.require(index, {1, std::ssize(c.array(1))});
  if (c.array(1).has_variables)
    t.bind(c[2], t.element(index, t.nodes_of(c.array(1))));
  else
    t.bind(c[2], t.lookup(index - 1, t.table_of(c.array(1))));
}

// `open[site]` as clauses, from which what is open can be worked out.
void boolean_element(Translator &t, const Call &c) {
  if (c[2].variable >= 0 || !c.array(1).has_variables)
    return element(t, c);
  const Expr index = t.value(c[0]);
  const Range places{1, std::ssize(c.array(1))}, reach = t.bounds(index) & places;
  t.require(index, places);
  for (int64_t place = reach.lo; place <= reach.hi; ++place) {
    const Expr agrees = t.equals(t.value(c.array(1)[place - 1]), c[2].value);
    t.require(t.equals(index, place) - agrees, kAtMostZero);
  }
}

} // namespace

void add_builtin_rules(Rules &rules) {
  const auto relation = [&](std::string_view name, decltype(Rule::condition) condition,
                            int result = -1) {
    rules[name] = {condition, nullptr, result};
  };
  const auto function = [&](std::string_view name, int result, decltype(Rule::post) post) {
    rules[name] = {nullptr, post, result};
  };
  rules["int_eq"] = rules["bool_eq"] = rules["bool2int"] = {comparison<kZero>, equation<false>};
  rules["bool_not"] = {comparison<kZero, true>, equation<true>};
  rules["int_lin_eq"] = {linear<kZero>, linear_equation};
  relation("int_ne", comparison<kZero, true>);
  for (auto name : {"int_le", "bool_le"})
    relation(name, comparison<kAtMostZero>);
  for (auto name : {"int_lt", "bool_lt"})
    relation(name, comparison<kNegative>);
  for (auto name : {"int_lin_le", "bool_lin_le"})
    relation(name, linear<kAtMostZero>);
  relation("int_lin_ne", linear<kZero, true>);
  relation("bool_lin_eq", linear<kZero>);
  relation("bool_clause", clause);
  relation("array_bool_xor", parity);

  // These have their result without a suffix.
  relation("bool_and", pair_count<Range{2, 2}>, 2);
  relation("bool_or", pair_count<kPositive>, 2);
  relation("bool_xor", pair_count<Range{1, 1}>, 2);
  relation(
      "array_bool_or",
      [](Translator &t, const Call &c) {
        return Condition{total(t, c.array(0)), kPositive};
      },
      1);
  relation(
      "array_bool_and",
      [](Translator &t, const Call &c) {
        return Condition{total(t, c.array(0)), {std::ssize(c.array(0)), kOpen}};
      },
      1);

  function("int_abs", 1, absolute);
  function("int_plus", 2, [](Translator &t, const Call &c) {
    const Expr left = t.value(c[0]);
    t.bind(c[2], left + t.value(c[1]));
  });
  function("int_times", 2, [](Translator &t, const Call &c) {
    const Expr left = t.value(c[0]);
    t.bind(c[2], t.product(left, t.value(c[1])));
  });
  function("int_div", 2, divide<Kind::quotient>);
  function("int_mod", 2, divide<Kind::remainder>);
  for (auto name : {"int_pow", "int_pow_fixed"})
    function(name, 2, power);
  function("int_max", 2, extreme_of_two<Kind::maximum>);
  function("int_min", 2, extreme_of_two<Kind::minimum>);
  function("array_int_maximum", 0, extreme_of_array<Kind::maximum>);
  function("array_int_minimum", 0, extreme_of_array<Kind::minimum>);
  for (auto name : {"array_int_element", "array_var_int_element", "array_bool_element"})
    function(name, 2, element);
  function("array_var_bool_element", 2, boolean_element);
}

} // namespace anneal
