// Layered decision diagrams: the common form of table, regular and mdd.
#pragma once

#include <unordered_map>
#include <utility>

#include "literal.h"

// Pruned to its paths from root to terminal, with no two nodes that have the same future.
//
// Nodes and edges get support clauses in both directions, and so does each value. Unit propagation
// then removes every value that lies on no path, at about three clauses an edge.
class Diagram {
public:
  // A child, and a symbol that leads to it. The arcs to one child make up an edge.
  using Arc = std::pair<int, int>;
  using Node = std::vector<Arc>; // sorted

  // The nodes before one variable. They are numbered from 0, and so are their children.
  struct Layer {
    std::vector<Node> nodes;
    std::vector<int> read; // for each symbol of the arcs, its position in the variable's domain
  };

  std::vector<Layer> layers;

  // Clauses that each end with 0. `symbols` has a literal for each entry of each layer's `read`.
  // New variables are counted in `variable_count`.
  Literals encode(const std::vector<Literals> &symbols, Literal &variable_count) const;
};

// It need not be deterministic.
class Automaton {
public:
  using State = int64_t;
  using States = std::vector<State>;
  using Symbols = std::vector<int64_t>;

  // Each transition has an entry in the last three.
  Automaton(State root, States accepting, const States &tails, const Symbols &symbols,
            const States &heads);

  // The trie of a table, whose rows come one after another.
  static Automaton of_rows(const Symbols &cells, size_t width);

  // The diagram of the words over these sorted domains. False if there is no such word.
  bool unroll(const std::vector<Symbols> &domains, Diagram &diagram) const;

private:
  // Calls `visit(head, position of the symbol in the domain)`.
  template <class Visit> void for_each_move(State state, const Symbols &domain, Visit visit) const;

  State root_;
  States accepting_; // sorted
  std::unordered_map<State, std::vector<std::pair<int64_t, State>>> moves_;
};
