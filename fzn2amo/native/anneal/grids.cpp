#include <bit>

#include "anneal/simplify.h"

namespace anneal {
namespace {

// Each grid learns its own mix of moves, for which one with fewer decisions has too few turns.
constexpr int kFewestDecisions = 3;

} // namespace

void complete_grids(Graph &graph) {
  std::vector<bool> is_live(graph.nodes.size());
  for (int node : graph.live_nodes())
    is_live[node] = graph.nodes[node].kind == Kind::decision;
  const auto can_move = [&](int decision) {
    return decision >= 0 && is_live[graph.decisions[decision].node] &&
           graph.decisions[decision].domain.size() > 1;
  };
  for (Grid &grid : graph.grids)
    std::ranges::replace_if(grid.cells, std::not_fn(can_move), -1);
  std::erase_if(graph.grids, [&](const Grid &grid) {
    return std::ranges::count_if(grid.cells, can_move) < kFewestDecisions;
  });

  std::vector<bool> is_placed(graph.decisions.size());
  for (const Grid &grid : graph.grids)
    for (int decision : grid.cells)
      if (decision >= 0)
        is_placed[decision] = true;
  // The rest are taken to be alike if their domains are about as wide.
  std::map<int, Grid> by_width;
  for (int decision = 0; decision < std::ssize(graph.decisions); ++decision)
    if (can_move(decision) && !is_placed[decision]) {
      const auto span = uint64_t(graph.nodes[graph.decisions[decision].node].bounds.size() - 1);
      by_width[span == 1 ? 0 : 1 + int(std::bit_width(span)) / 6].cells.push_back(decision);
    }
  for (auto &[width, grid] : by_width) {
    grid.sizes = {int(grid.cells.size())};
    graph.grids.push_back(std::move(grid));
  }

  for (Decision &decision : graph.decisions)
    decision.grid = -1;
  for (int grid = 0; grid < std::ssize(graph.grids); ++grid)
    for (int offset = 0; offset < std::ssize(graph.grids[grid].cells); ++offset)
      if (const int decision = graph.grids[grid].cells[offset]; decision >= 0)
        graph.decisions[decision].grid = grid, graph.decisions[decision].offset = offset;
}

} // namespace anneal
