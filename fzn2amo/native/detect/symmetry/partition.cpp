#include "detect/symmetry/partition.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace {

// Odd and below 2^32, so that no sum of them is 0. A collision only leaves a cell unsplit.
uint64_t hashed(int label) {
  const uint64_t mixed = (uint64_t(label) + 1) * 0x9e3779b97f4a7c15;
  return (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9 >> 32 | 1;
}

} // namespace

Partition::Partition(const Adjacency &edges, const std::vector<int> &colours)
    : edges_(edges), order_(edges.size()), places_(edges.size()), cells_(edges.size()),
      ends_(edges.size(), int(edges.size())), is_queued_(edges.size()), keys_(edges.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  places_ = order_;
  std::vector<int> vertices = order_;
  for (int vertex : vertices)
    keys_[vertex] = uint64_t(colours[vertex]) + 1;
  std::ranges::stable_sort(vertices, {}, [&](int vertex) { return keys_[vertex]; });
  enqueue(0);
  split(0, vertices);
  refine();
  splits_.clear();
}

void Partition::individualise(int vertex) {
  keys_[vertex] = 1;
  split(cells_[vertex], {&vertex, 1});
  refine();
}

void Partition::undo_splits() {
  for (; !splits_.empty(); splits_.pop_back()) {
    const int cell = splits_.back(), parent = cells_[order_[cell - 1]];
    for (int vertex : members(cell))
      cells_[vertex] = parent;
    ends_[parent] = ends_[cell];
  }
}

void Partition::refine() {
  std::vector<int> touched;
  for (size_t next = 0; next < queue_.size(); ++next) {
    is_queued_[queue_[next]] = false;
    touched.clear();
    for (int vertex : members(queue_[next])) {
      work += 1 + std::ssize(edges_[vertex]);
      for (const auto [head, label] : edges_[vertex])
        if (members(cells_[head]).size() > 1) {
          if (!keys_[head])
            touched.push_back(head);
          keys_[head] += hashed(label);
        }
    }
    std::ranges::sort(touched, {}, [&](int v) { return std::pair(cells_[v], keys_[v]); });
    work += 8 * std::ssize(touched);
    for (auto first = touched.begin(); first != touched.end();) {
      const int cell = cells_[*first];
      const auto last =
          std::find_if(first, touched.end(), [&](int v) { return cells_[v] != cell; });
      split(cell, {first, last});
      first = last;
    }
  }
  queue_.clear();
}

// The touched vertices, which ascend by key, move to the end of the cell and part by key.
void Partition::split(int cell, std::span<const int> touched) {
  const int end = ends_[cell], first = end - int(touched.size());
  const size_t old_splits = splits_.size();
  int part = cell;
  for (int place = first; place < end; ++place) {
    const int vertex = touched[place - first];
    move(vertex, place);
    if (place > cell && (place == first || keys_[vertex] != keys_[order_[place - 1]])) {
      ends_[part] = place;
      splits_.push_back(part = place);
    }
    cells_[vertex] = part;
  }
  ends_[part] = end;
  for (int vertex : touched)
    keys_[vertex] = 0;

  // The edges into one part follow from those into the others and into the whole.
  const auto parts = std::span(splits_).subspan(old_splits);
  int spared = cell;
  for (int other : parts)
    if (!is_queued_[cell] && members(other).size() > members(spared).size())
      spared = other;
  if (spared != cell)
    enqueue(cell);
  for (int other : parts)
    if (other != spared)
      enqueue(other);
}

void Partition::move(int vertex, int place) {
  const int displaced = order_[place];
  std::swap(order_[places_[vertex]], order_[place]);
  std::swap(places_[vertex], places_[displaced]);
}

void Partition::enqueue(int cell) {
  is_queued_[cell] = true;
  queue_.push_back(cell);
}
