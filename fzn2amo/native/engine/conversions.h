// The engine's values as Python has them: tuples, and literals as in DIMACS.
#pragma once

#include "bindings.h"
#include "engine/propagators/all.h"

using Variables = std::vector<Var>;
using FactPair = std::pair<Var, int64_t>;
using OperandTuple = std::tuple<Var, int64_t, int64_t>;
using AtomPairs = std::vector<std::pair<int64_t, Literal>>;
using ArcTuples = std::vector<std::vector<std::pair<int, Literal>>>;

template <class Item, class Convert>
auto converted(const std::vector<Item> &items, Convert convert) {
  std::vector<decltype(convert(items[0]))> result;
  result.reserve(items.size());
  for (const Item &item : items)
    result.push_back(convert(item));
  return result;
}

inline Fact as_fact(FactPair pair) { return {pair.first, pair.second}; }
inline FactPair as_pair(Fact fact) { return {fact.var, fact.bound}; }

inline Domains::Atom as_atom(std::pair<int64_t, Literal> pair) {
  return {pair.first, as_lit(pair.second)};
}

inline Operand as_operand(OperandTuple tuple) {
  const auto [var, scale, shift] = tuple;
  return scale > 0 ? Operand{var, scale, shift} : Operand{var ^ 1, -scale, shift};
}

inline std::vector<Sums::Term> as_terms(const Variables &variables, const Weights &weights) {
  std::vector<Sums::Term> terms;
  for (size_t place = 0; place < variables.size(); ++place)
    terms.push_back({variables[place], weights.at(place)});
  return terms;
}

inline std::vector<std::vector<Arc>> as_arcs(const ArcTuples &arcs) {
  return converted(arcs, [](const auto &row) {
    return converted(row, [](auto arc) { return Arc{arc.first, as_lit(arc.second)}; });
  });
}
