// A model as an acyclic graph of integers: the decisions, and all that they define.
//
// Nearly every node is a sum, and each of its terms is a function of one other node. So a chain of
// comparisons, conversions and look-ups on one variable is a single term, a clause is a sum with a
// least value, and a count is a sum of indicators. A constraint is a range that a node must lie in.
#pragma once

#include <tuple>

#include "anneal/domain.h"

namespace anneal {

enum class Shape : uint8_t {
  line,   // the value itself
  within, // 1 if it lies in `first..last`, else 0
  hinge,  // how far it exceeds `first`
  table,  // the entry of the graph at `first` plus the value
};

struct Term {
  int node;
  Shape shape = Shape::line;
  int64_t weight = 1, first = 0, last = 0;

  auto function() const { return std::tie(node, shape, first, last); }
  bool operator==(const Term &) const = default;
};

enum class Kind : uint8_t {
  sum,
  decision,
  maximum,
  minimum,
  product,
  quotient,
  remainder,
  element, // the first term says which term is the value
};

struct Node {
  Kind kind;
  Range bounds; // that it keeps whatever the decisions are
  Range required = kAnything;
  int64_t constant = 0;
  std::vector<Term> terms = {}; // plain lines, unless it is a sum
  int decision = -1;

  bool is_constraint() const { return !required.covers(bounds); }
};

struct Decision {
  int node;
  Domain domain;
  int grid = -1, offset = 0;
};

// Decisions that are alike, laid out as the modeller's array has them.
struct Grid {
  std::vector<int> sizes;
  std::vector<int> cells; // row by row: a decision, or -1

  int stride(int axis) const {
    int stride = 1;
    for (size_t later = size_t(axis) + 1; later < sizes.size(); ++later)
      stride *= sizes[later];
    return stride;
  }
};

// A decision that stands for Booleans of which at most one holds.
struct Group {
  struct Member {
    int node;
    int64_t label; // the decision's value if it holds
  };
  static constexpr int64_t kNoMember = -1;

  int node;
  std::vector<Member> members;
};

// A decision that takes the place of a node, and that constraints keep from being better than it.
struct StandIn {
  int decision, original; // both are nodes
};

struct Graph {
  std::vector<Node> nodes;
  std::vector<int64_t> entries; // of all tables
  std::vector<Decision> decisions;
  std::vector<Grid> grids;
  std::vector<Group> groups;
  int cost = -1; // a sum, to be minimised
  std::vector<StandIn> stand_ins;

  int64_t value_of(const Term &term, int64_t input) const {
    switch (term.shape) {
    case Shape::line:
      return term.weight * input;
    case Shape::within:
      return term.first <= input && input <= term.last ? term.weight : 0;
    case Shape::hinge:
      return term.weight * std::max<int64_t>(input - term.first, 0);
    default:
      return term.weight * entries[size_t(term.first + input)];
    }
  }

  // From scratch, for a node that is no decision.
  template <class Values> int64_t compute(const Node &node, Values value) const {
    const auto input = [&](size_t place) { return value(node.terms[place].node); };
    int64_t result = node.kind == Kind::sum ? node.constant : input(0);
    switch (node.kind) {
    case Kind::maximum:
      for (const Term &term : node.terms)
        result = std::max(result, value(term.node));
      return result;
    case Kind::minimum:
      for (const Term &term : node.terms)
        result = std::min(result, value(term.node));
      return result;
    case Kind::product:
      return result * input(1);
    case Kind::quotient:
      return input(1) ? result / input(1) : 0;
    case Kind::remainder:
      return input(1) ? result % input(1) : 0;
    case Kind::element:
      return input(size_t(std::clamp<int64_t>(result, 1, std::ssize(node.terms) - 1)));
    default:
      for (const Term &term : node.terms)
        result += value_of(term, value(term.node));
      return result;
    }
  }

  // The roots and all that they depend on, inputs first.
  std::vector<int> sorted(const std::vector<int> &roots) const;
  // Those that the cost and the constraints depend on, inputs first.
  std::vector<int> live_nodes() const;
};

} // namespace anneal
