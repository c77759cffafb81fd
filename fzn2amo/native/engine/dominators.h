// What a root reaches, and through which nodes. One node dominates another if every path from the
// root to that other passes it.
//
// The tree of a breadth-first search is made flatter until every arc agrees with it, after Cooper,
// Harvey and Kennedy.
#pragma once

#include <algorithm>
#include <cstdint>

#include "engine/digraph.h"

class Dominators {
public:
  void reach(const Digraph &graph, int root) {
    ranks_.assign(size_t(graph.size()), -1);
    ranks_[root] = 0;
    reached_ = {root};
    parents_ = {0};
    for (int rank = 0; rank < int(reached_.size()); ++rank)
      for (int head : graph.heads_of(reached_[rank]))
        if (ranks_[head] < 0) {
          ranks_[head] = int(reached_.size());
          reached_.push_back(head);
          parents_.push_back(rank);
        }
  }
  bool is_reached(int node) const { return ranks_[node] >= 0; }
  // Each comes after its dominators.
  const std::vector<int> &reached() const { return reached_; }

  // After `reach`, with the same arcs reversed. Gives the work that it took.
  int64_t dominate(const Digraph &reverse) {
    const int count = int(reached_.size());
    int64_t work = 0;
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (int rank = 1; rank < count; ++rank) {
        int common = parents_[rank];
        for (int tail : reverse.heads_of(reached_[rank])) {
          if (common == 0)
            break;
          for (int other = ranks_[tail]; other >= 0 && other != common; ++work)
            (other > common ? other : common) = parents_[std::max(other, common)];
        }
        has_changed |= common != parents_[rank];
        parents_[rank] = common;
      }
      work += count;
    }
    // Each subtree gets a range of numbers.
    sizes_.assign(size_t(count), 1);
    for (int rank = count - 1; rank > 0; --rank)
      sizes_[parents_[rank]] += sizes_[rank];
    firsts_.assign(size_t(count), 0);
    taken_.assign(size_t(count), 1);
    for (int rank = 1; rank < count; ++rank) {
      firsts_[rank] = firsts_[parents_[rank]] + taken_[parents_[rank]];
      taken_[parents_[rank]] += sizes_[rank];
    }
    return work + 2 * count;
  }

  // These are for reached nodes. A node dominates itself, and the root is its own parent.
  int parent(int node) const { return reached_[parents_[ranks_[node]]]; }
  bool is_leaf(int node) const { return sizes_[ranks_[node]] == 1; }
  bool dominates(int above, int node) const {
    const int offset = firsts_[ranks_[node]] - firsts_[ranks_[above]];
    return 0 <= offset && offset < sizes_[ranks_[above]];
  }

private:
  std::vector<int> ranks_, reached_;
  std::vector<int> parents_, sizes_, firsts_, taken_; // by rank
};
