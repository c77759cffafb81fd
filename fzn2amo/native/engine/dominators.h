// What a root reaches, and through which nodes. One node dominates another if every path from the
// root to that other passes it. The method is Georgiadis's variant of Lengauer and Tarjan's.
#pragma once

#include <algorithm>
#include <numeric>

#include "engine/digraph.h"

class Dominators {
public:
  // Numbers the nodes in depth-first order.
  void reach(const Digraph &graph, int root) {
    ranks_.assign(size_t(graph.size()), -1);
    reached_.clear();
    parents_.clear();
    auto enter = [&](int node, int parent) {
      ranks_[node] = int(reached_.size());
      reached_.push_back(node);
      parents_.push_back(parent);
      path_.push_back({node, graph.starts[node]});
    };
    for (enter(root, 0); !path_.empty();) {
      auto &[node, arc] = path_.back();
      while (arc < graph.starts[node + 1] && is_reached(graph.heads[arc]))
        ++arc;
      if (arc < graph.starts[node + 1])
        enter(graph.heads[arc], ranks_[node]);
      else
        path_.pop_back();
    }
  }
  bool is_reached(int node) const { return ranks_[node] >= 0; }
  // Each comes after its dominators.
  const std::vector<int> &reached() const { return reached_; }

  // After `reach`, with the same arcs reversed.
  void dominate(const Digraph &reverse) {
    const int count = int(reached_.size());
    semis_.resize(size_t(count));
    std::iota(semis_.begin(), semis_.end(), 0);
    lowest_ = semis_;
    links_ = parents_;
    for (int rank = count - 1; rank > 0; --rank) {
      for (int tail : reverse.heads_of(reached_[rank]))
        if (is_reached(tail))
          semis_[rank] = std::min(semis_[rank], lowest_above(ranks_[tail], rank));
      lowest_[rank] = semis_[rank];
    }
    for (int rank = 1; rank < count; ++rank)
      while (parents_[rank] > semis_[rank])
        parents_[rank] = parents_[parents_[rank]];
    number_subtrees();
  }

  // These are for reached nodes. A node dominates itself, and the root is its own parent.
  int parent(int node) const { return reached_[parents_[ranks_[node]]]; }
  bool is_leaf(int node) const { return sizes_[ranks_[node]] == 1; }
  bool dominates(int above, int node) const {
    const int offset = firsts_[ranks_[node]] - firsts_[ranks_[above]];
    return 0 <= offset && offset < sizes_[ranks_[above]];
  }

private:
  // The least semidominator on the way up from a rank, among those after `done`.
  int lowest_above(int rank, int done) {
    for (int step = rank; step > done && links_[step] > done; step = links_[step])
      climbed_.push_back(step);
    for (; !climbed_.empty(); climbed_.pop_back()) {
      const int step = climbed_.back();
      lowest_[step] = std::min(lowest_[step], lowest_[links_[step]]);
      links_[step] = links_[links_[step]];
    }
    return lowest_[rank];
  }

  // Each gets a range of numbers.
  void number_subtrees() {
    const size_t count = reached_.size();
    sizes_.assign(count, 1);
    for (size_t rank = count - 1; rank > 0; --rank)
      sizes_[parents_[rank]] += sizes_[rank];
    firsts_.assign(count, 0);
    taken_.assign(count, 1);
    for (size_t rank = 1; rank < count; ++rank) {
      firsts_[rank] = firsts_[parents_[rank]] + taken_[parents_[rank]];
      taken_[parents_[rank]] += sizes_[rank];
    }
  }

  std::vector<int> ranks_, reached_, climbed_;
  std::vector<int> parents_, semis_, lowest_, links_, sizes_, firsts_, taken_; // by rank
  std::vector<std::pair<int, int>> path_; // a node, and its next arc
};
