// A reduced decision diagram for `sum <= bound`, for any number of bounds.
//
// Each layer adds the greatest weight among its true literals. A node says that the layers from
// its own on add up to at most some bound; it serves a whole interval of bounds, so equal nodes are
// never built twice. The sum is monotone, so each edge takes one clause.
#pragma once

#include <map>

#include "encode/cnf.h"

class Mdd {
public:
  struct Layer {
    Weights weights; // positive and ascending
    Literals literals;
    bool ordered; // each literal implies those before it
  };

  struct Edge {
    Literal literal; // kTrue for the branch that any assignment may take
    int child;
  };

  struct Node {
    int layer;
    size_t first_edge, last_edge;
    Literal literal; // 0 until the node is encoded
  };

  static constexpr int kFalseNode = 0, kTrueNode = 1;

  // Other constraints may keep the sum from each layer on within a cap. Nodes that only a greater
  // sum could falsify are then left out.
  Mdd(std::vector<Layer> layers, const Weights &caps);

  // The root for a bound, or -1 once the diagram has more than `edge_limit` edges.
  int build(int64_t bound, size_t edge_limit);
  // Clauses for `guard -> root`. Nodes that were encoded before are reused.
  void encode(Cnf &cnf, int root, Literal guard);

  const std::vector<Node> &nodes() const { return nodes_; }
  const std::vector<Edge> &edges() const { return edges_; }

private:
  struct Interval {
    int64_t lo, hi;
    int node;
  };

  bool find(size_t layer, int64_t bound, Interval &found) const;
  std::span<const Edge> edges_of(int node) const;

  std::vector<Layer> layers_;
  Weights most_;                                      // the greatest sum from each layer on
  std::vector<std::map<int64_t, Interval>> memories_; // by layer, then by the interval's end
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
};
