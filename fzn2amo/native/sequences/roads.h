// Finds the arcs of a routing problem that has no `circuit`: successors that differ, or a matrix of
// 0/1 variables. Each arc is in one group for its tail and one for its head, and the two groups of
// one node give themselves away by pushing the same integer.
#pragma once

#include "sequences/effects.h"

namespace sequences {

struct Roads {
  Graph graph;
  // A node that may be visited several times, or -1.
  int depot = -1, fewest_visits = 1, most_visits = 1;

  Roads reversed() const;
};

// The largest set of groups that cross like rows and columns, as arcs from the rows to the columns.
// The last node stands in for the second group of a literal that has only one. Empty if none.
Graph find_matrix(Engine &engine);

std::optional<Roads> join_nodes(const Statement &statement, const Graph &matrix,
                                const std::vector<Selection> &selections);

} // namespace sequences
