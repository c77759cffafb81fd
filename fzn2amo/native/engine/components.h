// Strongly connected components, by Tarjan's method without recursion.
#pragma once

#include <algorithm>

#include "engine/digraph.h"

// They are numbered so that no arc leads to a component with a greater number.
class Components {
public:
  void find(const Digraph &graph) {
    of_.assign(size_t(graph.size()), kOpen);
    low_.assign(size_t(graph.size()), kUnseen);
    nodes_.clear();
    starts_ = {0};
    for (int root = 0; root < graph.size(); ++root)
      if (low_[root] == kUnseen)
        explore(graph, root);
  }

  int count() const { return int(starts_.size()) - 1; }
  int of(int node) const { return of_[node]; }
  std::span<const int> members(int component) const {
    return {nodes_.data() + starts_[component], nodes_.data() + starts_[component + 1]};
  }

private:
  static constexpr int kOpen = -1, kUnseen = -1;
  struct Visit {
    int node, arc, place; // its place in `open_`
  };

  void explore(const Digraph &graph, int root) {
    auto enter = [&](int node) {
      low_[node] = int(open_.size());
      path_.push_back({node, graph.starts[node], low_[node]});
      open_.push_back(node);
    };
    for (enter(root); !path_.empty();) {
      auto &[node, arc, place] = path_.back();
      for (; arc < graph.starts[node + 1] && low_[graph.heads[arc]] != kUnseen; ++arc)
        if (const int head = graph.heads[arc]; of_[head] == kOpen)
          low_[node] = std::min(low_[node], low_[head]);
      if (arc < graph.starts[node + 1]) {
        enter(graph.heads[arc]);
        continue;
      }
      if (low_[node] == place)
        close(place);
      path_.pop_back();
    }
  }

  void close(int place) {
    for (; int(open_.size()) > place; open_.pop_back()) {
      of_[open_.back()] = count();
      nodes_.push_back(open_.back());
    }
    starts_.push_back(int(nodes_.size()));
  }

  std::vector<int> of_, low_, open_, nodes_, starts_{0};
  std::vector<Visit> path_;
};
