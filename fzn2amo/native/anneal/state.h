// The values of a graph's nodes, kept up to date as decisions change.
//
// A change is pushed along the edges level by level, so each node is visited once, and only if an
// input has changed. A trail takes a move back at the cost of the nodes that it changed.
#pragma once

#include "anneal/graph.h"

namespace anneal {

class State {
public:
  // Where a move can be taken back to.
  struct Mark {
    size_t trail = 0, broken = 0;
    double penalty = 0;
    int violations = 0;
  };
  // What a broken constraint costs: `weight * (fine + distance from its range)`.
  struct Penalty {
    float weight = 0, base = 0, fine = 0;
    int place = -1; // among the violated
  };

  explicit State(const Graph &graph);

  int64_t value(int node) const { return cells_[node].value; }
  int64_t cost() const { return value(graph_.cost); }
  Range required(int node) const { return cells_[node].required; }
  bool is_violated(int node) const { return !required(node).contains(value(node)); }

  // A decision has its value only after `propagate`.
  void set(int node, int64_t value) { add(node, value - cells_[node].next); }
  // Gives up once constraints have cost more than the limit. Then the move must be taken back.
  bool propagate(double penalty_limit = kNoLimit);
  Mark mark() const { return {trail_size_, broken.size(), penalty_change_, violations_}; }
  void undo(Mark mark);
  void undo() { undo({0, 0, 0, int(violated.size())}); }
  // Calls `changed` with the index of each decision that has moved.
  template <class Visit> void commit(Visit changed);
  // Between moves.
  void require(int node, Range range);

  // These are since the last commit.
  int64_t cost_change() const { return cost() - committed_cost_; }
  double penalty_change() const { return penalty_change_; }
  int violations() const { return violations_; }
  std::vector<int> broken; // constraints that got worse

  // A node that reads this one at its present value, or -1.
  int draw_reader(int node, Random &random) const;
  double penalty_of(int node) const { return penalty_at(node, value(node)); }

  std::vector<int> violated;      // as of the last commit
  std::vector<Penalty> penalties; // by node
  int64_t work = 0;

  static constexpr double kNoLimit = 1e300;

private:
  struct alignas(64) Cell {
    int64_t value = 0, next = 0;
    Range required = kAnything;
    int level = 0;
    uint32_t lines = 0, lines_end = 0, curves = 0, curves_end = 0;
    int column = kNoColumns; // that of the value 0
    int decision = -1;
    bool is_queued = false, is_computed = false;
  };
  struct Line {
    int node;
    int64_t weight;
  };
  struct Saved {
    int node;
    int64_t value;
  };
  static constexpr int kNoColumns = INT32_MIN;

  void link(const std::vector<int> &live);
  void add(int node, int64_t change) {
    Cell &cell = cells_[node];
    cell.next += change;
    uint32_t &end = level_ends_[cell.level];
    queue_[end] = node; // each level has a spare place, since a branch here is hard to predict
    end += !std::exchange(cell.is_queued, true);
    open_levels_[size_t(cell.level) / 64] |= uint64_t(1) << cell.level % 64;
  }
  void visit(int node);
  double penalty_at(int node, int64_t value) const {
    const int64_t distance = cells_[node].required.distance(value);
    return distance ? penalties[node].weight * (penalties[node].fine + double(distance)) : 0;
  }
  void list_if_violated(int node);

  const Graph &graph_;
  std::vector<Cell> cells_;
  // Edges, by their source. A line or a curve is followed at each change. A column has the
  // indicators of one value, so that a change costs by two of them and not by the whole domain.
  std::vector<Line> lines_, column_lines_;
  std::vector<Term> curves_;
  std::vector<uint32_t> columns_;

  std::vector<int> queue_; // a stretch for each level
  std::vector<uint32_t> level_starts_, level_ends_;
  std::vector<uint64_t> open_levels_;

  std::vector<Saved> trail_;
  size_t trail_size_ = 0, live_count_ = 0;
  int64_t committed_cost_ = 0, edges_ = 0;
  double penalty_change_ = 0;
  int violations_ = 0;
};

template <class Visit> void State::commit(Visit changed) {
  const bool may_break = !broken.empty() || !violated.empty();
  for (const Saved &saved : std::span(trail_).first(std::exchange(trail_size_, 0)))
    if (cells_[saved.node].decision >= 0)
      changed(cells_[saved.node].decision);
    else if (may_break)
      list_if_violated(saved.node);
  broken.clear();
  penalty_change_ = 0;
  committed_cost_ = cost();
}

} // namespace anneal
