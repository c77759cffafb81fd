// Finds a change of one decision that is likely to mend a constraint, by a random walk from the
// constraint down the terms that could move it the right way.
#pragma once

#include <optional>

#include "anneal/state.h"

namespace anneal {

struct Change {
  int decision;
  int64_t value;
};

class Tracer {
public:
  Tracer(const Graph &graph, State &state, Random &random)
      : graph_(graph), state_(state), random_(random), stamps_(graph.decisions.size()) {}

  std::optional<Change> mend(int constraint) {
    return trace({constraint, state_.required(constraint).nearest(state_.value(constraint))});
  }
  // It leaves a pinned decision alone.
  void pin(int decision) { stamps_[decision] = stamp_; }
  void unpin_all() { ++stamp_; }

private:
  // That a node should have a value, or come closer to it.
  struct Wish {
    int node;
    int64_t value;
  };

  std::optional<Change> trace(Wish wish);
  std::optional<Wish> through_sum(const Node &node, int64_t change);
  std::optional<Wish> through_term(const Term &term, int64_t change);
  std::optional<Wish> through_operation(const Node &node, int64_t present, int64_t wanted);
  std::optional<Wish> toward(int node, int64_t value) const;
  std::optional<Wish> elsewhere(int node);
  Range reach(int node) const;

  const Graph &graph_;
  State &state_;
  Random &random_;
  std::vector<int64_t> stamps_;
  int64_t stamp_ = 1;
};

} // namespace anneal
