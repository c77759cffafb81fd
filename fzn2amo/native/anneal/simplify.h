// Rewrites of a graph that leave fewer decisions, and fewer nodes for a move to visit. A node that
// is rewritten away keeps its meaning, so its value can still be computed.
#pragma once

#include "anneal/builder.h"

namespace anneal {

// Puts the terms of a sum in its place, where it has one term or one use.
void absorb_sums(Builder &builder);
// Makes one decision of each group of Booleans, so that no move can break it.
void merge_groups(Builder &builder);
// Defines each decision that only has to be large enough, such as a makespan or "this site is
// open", as the least value that will do. Whether there was any.
bool define_slack(Builder &builder);
// Turns a maximum of many in the cost into a decision that bounds them all. The maximum itself is
// a plateau, which only a change of all the greatest at once would leave.
void loosen_extremes(Builder &builder);
// Leaves only the decisions that can move in the grids, and finds a grid for those without one.
void complete_grids(Graph &graph);

inline void simplify(Builder &builder) {
  constexpr int kSlackRounds = 3; // one for each link of a chain of such decisions
  absorb_sums(builder);
  merge_groups(builder);
  absorb_sums(builder);
  for (int round = 0; round < kSlackRounds && define_slack(builder); ++round)
    absorb_sums(builder);
  loosen_extremes(builder);
  absorb_sums(builder);
  complete_grids(builder.graph);
}

} // namespace anneal
