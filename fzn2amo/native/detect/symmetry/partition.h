// An ordered partition of a graph's vertices that stays equitable: two vertices of one cell have
// the same edges into every cell. Splits can be undone.
//
// Where a cell comes to lie depends only on the structure, never on the names of vertices. So two
// partitions that an automorphism maps to each other still are after matching splits.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

struct LabelledEdge {
  int head, label;
  auto operator<=>(const LabelledEdge &) const = default;
};
using Adjacency = std::vector<std::vector<LabelledEdge>>;

class Partition {
public:
  Partition(const Adjacency &edges, const std::vector<int> &colours);

  // A cell is named by the place of its first vertex.
  int cell_of(int vertex) const { return cells_[vertex]; }
  std::span<const int> members(int cell) const {
    return std::span(order_).subspan(cell, ends_[cell] - cell);
  }
  void individualise(int vertex);
  // The cells that were split off since the first refinement, in order.
  const std::vector<int> &splits() const { return splits_; }
  void undo_splits();

  int64_t work = 0;

private:
  void refine();
  void split(int cell, std::span<const int> touched);
  void move(int vertex, int place);
  void enqueue(int cell);

  const Adjacency &edges_;
  std::vector<int> order_, places_, cells_, ends_, splits_, queue_;
  std::vector<bool> is_queued_;
  std::vector<uint64_t> keys_; // a hash of the edges into one cell; 0 without any
};
