// A directed graph that is cheap to build anew.
#pragma once

#include <span>
#include <vector>

// Arcs by tail: those of a node are `heads[starts[node]]` up to `heads[starts[node + 1]]`.
struct Digraph {
  std::vector<int> starts{0}, heads;

  int size() const { return int(starts.size()) - 1; }
  std::span<const int> heads_of(int node) const {
    return {heads.data() + starts[node], heads.data() + starts[node + 1]};
  }
  void clear() { starts.resize(1), heads.clear(); }
  // After the heads of its arcs have been added.
  void close_node() { starts.push_back(int(heads.size())); }

  void assign_reverse_of(const Digraph &graph) {
    starts.assign(size_t(graph.size()) + 1, 0);
    heads.resize(graph.heads.size());
    for (int head : graph.heads)
      ++starts[head];
    for (int node = 0; node < size(); ++node)
      starts[node + 1] += starts[node];
    for (int tail = 0; tail < size(); ++tail)
      for (int head : graph.heads_of(tail))
        heads[--starts[head]] = tail;
  }
};
